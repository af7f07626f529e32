"""Sharing one round of pricing among the workers."""

from collections.abc import Sequence

import numpy as np

from solver.engine.arrays.network import Network
from solver.engine.parameters import Running
from solver.engine.pricing.prices import Priced, Prices
from solver.engine.pricing.search import Effort
from solver.engine.state.run import Run


def price_together(
    run: Run, networks: Sequence[Network], prices: Prices, effort: Effort, bounds: bool = True
) -> list[Priced]:
    """Price each network. A worker fills one table at a time, and all search every table."""
    at_once = Running.full_size_workers if bounds else len(run.workers)
    return [
        priced
        for first in range(0, len(networks), at_once)
        for priced in _price_at_once(run, networks[first : first + at_once], prices, effort, bounds)
    ]


def _price_at_once(
    run: Run, networks: Sequence[Network], prices: Prices, effort: Effort, bounds: bool
) -> list[Priced]:
    pricers, rng = [worker.pricer for worker in run.workers], run.workers[0].rng
    searches = run.side_by_side(
        lambda n: pricers[n].prepare(networks[n], prices, is_coarse=not bounds),
        range(len(networks)),
    )
    starts = [np.array_split(rng.permutation(each.starts), len(pricers)) for each in networks]
    by_worker = run.side_by_side(
        lambda n: [
            pricers[n].search(search, effort, own[n], bounds)
            for search, own in zip(searches, starts, strict=True)
        ],
        range(len(pricers)),
    )
    return [Priced.join(parts) for parts in zip(*by_worker, strict=True)]
