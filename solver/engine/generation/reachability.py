"""Which flights some legal pairing can contain."""

from dataclasses import dataclass

import numpy as np

from solver.engine.arrays.columns import Columns
from solver.engine.arrays.kernel import Array
from solver.engine.arrays.scope import Scope
from solver.engine.arrays.values import Values
from solver.engine.pricing.pricer import EXACT
from solver.engine.pricing.prices import Prices
from solver.engine.pricing.search import Effort
from solver.engine.state.worker import Worker


@dataclass(frozen=True)
class Reach:
    witnesses: Columns
    unreached: Array
    """A mask of the wanted flights that are in no witness."""
    is_proven: bool
    """Whether no legal pairing has an unreached flight."""


def reach(worker: Worker, scope: Scope, wanted: Array, total_work: int = EXACT.total_work) -> Reach:
    """Price with a profit on the wanted flights alone, until no pairing has one that is new."""
    instance = worker.instance.with_values(Values.counting(wanted))
    unreached = wanted & scope.flights
    networks = [n for n in instance.networks(scope.uncapped()) if unreached[n.legs["id"]].any()]
    pricer, found, work = worker.pricer.for_instance(instance), [], 2000
    is_proven = False
    while unreached.any() and not is_proven and total_work > 0 and not worker.halted():
        effort = Effort(work, total_work, tolerance=0.5, surcharge=1.0)
        priced = pricer.price(networks, Prices(instance.worth - unreached), effort, bounds=False)
        total_work -= priced.work + 200 * sum(len(network.legs) for network in networks)
        found.append(priced.columns)
        unreached[priced.columns.legs] = False
        if not len(priced.columns):
            is_proven = priced.is_exact
            if work >= EXACT.work:
                break
            work = min(10 * work, EXACT.work)
    witnesses = Columns.join(found)
    is_proven = is_proven or not np.any(unreached)
    return Reach(worker.instance.revalued(witnesses), unreached, is_proven)
