"""Which flights some legal pairing can contain."""

from dataclasses import dataclass, replace

import numpy as np

from solver.engine.arrays.columns import Columns
from solver.engine.arrays.kernel import Array
from solver.engine.arrays.scope import Scope
from solver.engine.arrays.values import Values
from solver.engine.pricing.pricer import EXACT
from solver.engine.pricing.prices import Prices
from solver.engine.pricing.search import Effort
from solver.engine.state.worker import Worker

_FIRST_SAMPLE = 400
"""Legs besides the wanted flights: about as many as a month needs to have pairings."""
_SAMPLE_EFFORT = Effort(2000, 500_000, tolerance=0.5, surcharge=1.0, concession=1.0)
_MISSES_PER_SIZE = 2


@dataclass(frozen=True)
class Reach:
    witnesses: Columns
    """Legal pairings, each of which shows that some wanted flight can be covered."""
    unreached: Array
    """A mask of the wanted flights that are in no witness."""
    is_proven: bool
    """Whether no legal pairing has an unreached flight."""


def reach(worker: Worker, scope: Scope, wanted: Array, total_work: int = EXACT.total_work) -> Reach:
    """Find a pairing for each `wanted` flight, by pricing with a profit on those that lack one."""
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


def reach_in_samples(worker: Worker, scope: Scope, wanted: Array) -> Reach:
    """Like `reach`, in ever larger random samples of legs. It cannot prove a flight uncoverable.

    On a dense network a search that goes wrong early spends all its work on the many ways to go on.
    A sample has few of those, is quick to price, and still has pairings for most flights.
    """
    unreached, is_open = wanted & scope.flights, scope.flights | scope.deadheads
    instance = worker.instance.with_values(Values.counting(wanted))
    pricer, found = worker.pricer.for_instance(instance), []
    size, misses = _FIRST_SAMPLE, 0
    while unreached.any() and 3 * size < scope.flights.sum() and not worker.halted():
        drawn = _sample(unreached, size, worker.rng) | _sample(is_open, size, worker.rng)
        drawn |= instance.by_id["is_past"]
        sample = replace(scope.only(drawn).uncapped(), deadheads=scope.deadheads & drawn)
        networks = [n for n in instance.networks(sample) if unreached[n.legs["id"]].any()]
        prices = Prices(instance.worth - unreached)
        found.append(pricer.price(networks, prices, _SAMPLE_EFFORT, bounds=False).columns)
        unreached[found[-1].legs] = False
        misses = 0 if len(found[-1]) else misses + 1
        if misses == _MISSES_PER_SIZE:
            size, misses = 2 * size, 0
    return Reach(worker.instance.revalued(Columns.join(found)), unreached, not unreached.any())


def _sample(marked: Array, size: int, rng: np.random.Generator) -> Array:
    drawn = np.zeros_like(marked)
    drawn[rng.permutation(np.flatnonzero(marked))[:size]] = True
    return drawn
