"""A quick first plan, with no LP."""

import math

import numpy as np

from solver.engine.arrays.columns import Columns
from solver.engine.master.master import Master
from solver.engine.parameters import (
    FirstPlan,
)
from solver.engine.pricing.pricer import Prices
from solver.engine.pricing.search import Effort
from solver.engine.state.run import Run

_DISJOINT = Effort(
    FirstPlan.work_per_start, FirstPlan.total_work, tolerance=0.2, surcharge=math.inf
)


def fill_greedily(run: Run, master: Master) -> None:
    """Add to the best plan pairings of the flights that it leaves, earliest start first."""
    instance, pricer = run.instance, run.workers[0].pricer
    prices = Prices(np.zeros(len(instance.by_id)))
    for _ in range(FirstPlan.passes):
        scope = master.scope.without(run.incumbent.best)
        if scope.crews < 1 or run.budget.halted():
            return
        network = instance.network(scope)
        found = pricer.search(pricer.prepare(network, prices), _DISJOINT, network.starts).columns
        if not len(found):
            return
        run.incumbent.pairings_generated += master.add(found)
        best_first = np.argsort(-found.value, kind="stable")[: int(min(len(found), scope.crews))]
        run.incumbent.offer_plan(Columns.join([run.incumbent.best, found[best_first]]))
        run.incumbent.report()
