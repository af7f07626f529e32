"""A quick first plan, with no LP."""

import math

import numpy as np

from solver.engine.arrays.columns import Columns
from solver.engine.master.master import Master
from solver.engine.parameters import FirstPlan
from solver.engine.pricing.prices import Prices
from solver.engine.pricing.search import Effort
from solver.engine.state.run import Run

_DISJOINT = Effort(
    FirstPlan.work_per_start, FirstPlan.total_work, tolerance=0.2, surcharge=math.inf
)


def fill_greedily(run: Run, master: Master) -> None:
    """Add to the best plan pairings of the flights that it leaves, earliest start first."""
    for _ in range(FirstPlan.passes):
        before = run.incumbent.best
        for group in range(len(run.instance.limits)):
            _fill(run, master, group)
        if run.incumbent.best is before:
            return


def _fill(run: Run, master: Master, group: int) -> None:
    instance, pricer, incumbent = run.instance, run.workers[0].pricer, run.incumbent
    scope = master.scope.without(incumbent.best)
    if scope.crews_of(group) < 1 or run.budget.halted():
        return
    network = instance.network(scope, group)
    search = pricer.prepare(network, Prices(np.zeros(len(instance.by_id))))
    found = pricer.search(search, _DISJOINT, network.starts, bounds=False).columns
    incumbent.pairings_generated += master.add(found)
    best_first = np.argsort(-found.value, kind="stable")[
        : int(min(len(found), scope.crews_of(group)))
    ]
    if len(found):
        incumbent.offer_plan(Columns.join([incumbent.best, found[best_first]]))
        incumbent.report()
