"""What column generation starts from."""

from collections.abc import Iterable
from dataclasses import replace

import numpy as np

from solver.engine.arrays.columns import Columns
from solver.engine.arrays.kernel import Array
from solver.engine.arrays.scope import Scope
from solver.engine.generation.greedy import fill_greedily
from solver.engine.generation.reachability import Reach, reach
from solver.engine.master.master import Master
from solver.engine.parameters import FirstPlan, Running
from solver.engine.state.run import Run
from solver.engine.state.worker import Worker
from solver.model import Pairing


def first_columns(run: Run, scope: Scope, known: Iterable[Pairing]) -> Master:
    """Make a first plan, and return a master without the flights that no pairing can have.

    `known` are legal pairings that an earlier run found useful.
    """
    instance, master = run.instance, Master(run.instance, scope)
    if run.budget.halted():
        return master
    master.add(instance.previous)
    fill_greedily(run, master)
    master.add(instance.to_columns(known))
    master = master.within(scope)
    wanted = scope.without(master.columns).flights & (instance.is_flight | instance.is_anchor)
    workers = run.workers[: Running.full_size_workers]
    shares = np.array_split(np.flatnonzero(wanted), len(workers))
    reaches = run.side_by_side(
        lambda n: _reach(workers[n], scope, np.isin(np.arange(len(wanted)), shares[n])),
        range(len(workers)),
    )
    for found in reaches:
        run.incumbent.pairings_generated += master.add(found.witnesses)
    if proven := [found.unreached for found in reaches if found.is_proven]:
        master = master.within(scope.only(~np.any(proven, axis=0)))
        run.incumbent.narrow_to(master.scope)
    return master


def _reach(worker: Worker, scope: Scope, wanted: Array) -> Reach:
    if not worker.instance.has_many_transfers:
        return reach(worker, scope, wanted, FirstPlan.work_to_find_uncoverable)
    # Most have a pairing with the transfers timed for them, and those are quick to search.
    narrowed = worker.instance.narrowed(scope, wanted, Columns.empty())
    near = reach(worker, narrowed, wanted, FirstPlan.work_among_near_transfers)
    far = reach(worker, scope, near.unreached, FirstPlan.work_to_find_uncoverable)
    return replace(far, witnesses=Columns.join([near.witnesses, far.witnesses]))
