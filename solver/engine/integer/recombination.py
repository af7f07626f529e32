"""The best plan that a few plans' pairings can make together, by a small MIP."""

from collections.abc import Sequence

import numpy as np

from solver.engine.arrays.columns import Columns
from solver.engine.arrays.scope import Scope
from solver.engine.master.highs import solve_mip
from solver.engine.master.master import Master
from solver.engine.parameters import Neighbourhoods
from solver.engine.state.worker import Worker


def recombine(worker: Worker, scope: Scope, best: Columns, others: Sequence[Columns]) -> Columns:
    """A plan at least as good as `best`."""
    instance, master = worker.instance, Master(worker.instance, scope)
    master.add(best)
    master.add(Columns.join(others))
    if len(master.columns) == len(best) or worker.halted():
        return best
    master.break_ties()
    chosen = solve_mip(
        master.packing(),
        np.isin(instance.keys(master.columns), instance.keys(best)),
        worker.halted,
        mip_max_nodes=Neighbourhoods.recombination_nodes,
        time_limit=Neighbourhoods.recombination_seconds,
    )
    return best if chosen is None else max(best, master.columns[chosen], key=instance.preference)
