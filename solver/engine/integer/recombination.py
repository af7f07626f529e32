"""The best plan that a few plans' pairings can make together, by a small MIP."""

from collections.abc import Sequence

import numpy as np

from solver.engine.arrays.columns import Columns
from solver.engine.arrays.instance import Scope
from solver.engine.master.highs import solve_mip
from solver.engine.master.master import Master
from solver.engine.state.worker import Worker

_NODES = 50
_SECONDS = 1.0
"""HiGHS can be deaf to a stop until its time limit. These MIPs take far less."""


def recombine(worker: Worker, scope: Scope, best: Columns, others: Sequence[Columns]) -> Columns:
    """A plan at least as good as `best`."""
    instance, master = worker.instance, Master(worker.instance, scope)
    master.add(best)
    if not master.add(Columns.join(others)) or worker.halted():
        return best
    master.break_ties()
    chosen = solve_mip(
        master.packing(),
        np.arange(len(master.columns)) < len(best),
        worker.halted,
        mip_max_nodes=_NODES,
        time_limit=_SECONDS,
    )
    return best if chosen is None else max(best, master.columns[chosen], key=instance.score)
