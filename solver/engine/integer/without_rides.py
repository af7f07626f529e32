"""A plan for a large schedule with deadheads. Few flights need one, and pricing pays for all."""

from dataclasses import replace

import numpy as np

from solver.engine.arrays.columns import Columns
from solver.engine.integer.diving import dive, reprice
from solver.engine.master.master import Master
from solver.engine.parameters import Diving, Neighbourhoods
from solver.engine.state.run import Run
from solver.engine.state.worker import Worker


def dive_without_rides(run: Run, master: Master) -> None:
    """Rides are kept for the flights left over. `master` goes on from the LP without them."""
    if not run.may_iterate or run.incumbent.is_optimal:
        return
    scope = master.scope
    narrow = Master(run.instance, replace(scope, rides=np.zeros_like(scope.rides)))
    reprice(narrow, run.workers[0], Diving.rounds_without_rides)

    def one_dive(worker: Worker) -> Columns:
        plan = dive(narrow.within(narrow.scope), worker, Diving.without_rides) or Columns.empty()
        rest = dive(master.within(scope.without(plan)), worker, Neighbourhoods.dive)
        return Columns.join([plan, rest or Columns.empty()])

    plans = run.side_by_side(one_dive, run.workers)
    master.continue_from(narrow)
    for plan in plans:
        run.incumbent.offer_plan(plan)
        run.incumbent.pairings_generated += master.add(plan)
    run.end_iteration()
