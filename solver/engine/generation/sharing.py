"""Sharing one round of pricing among the workers."""

from collections.abc import Sequence

import numpy as np

from solver.engine.arrays.network import Network
from solver.engine.master.master import Master
from solver.engine.parameters import Generation, Running
from solver.engine.pricing.pricer import brief
from solver.engine.pricing.prices import Priced, Prices
from solver.engine.pricing.search import Effort
from solver.engine.state.run import Run


def price_samples(run: Run, master: Master, networks: Sequence[Network], depth: int) -> Priced:
    """Look briefly for pairings, with no bound. `networks` are those of the master's scope.

    Each worker draws its own deadheads, and starts from those and from its share of the flights.
    Its work doubles at every second step of full pricing's `depth`.
    """
    instance, prices, count = run.instance, master.prices(), len(run.workers)
    effort = brief(Generation.quick_work_per_start << depth // 2, Generation.quick_tolerance)
    owner = run.workers[0].rng.integers(count, size=len(instance.by_id))

    def price_share(number: int) -> Priced:
        worker, own, found = run.workers[number], networks, []
        if instance.has_many_deadheads:
            own = instance.networks(master.promising_scope(worker.rng))
        for network in own:
            legs = network.legs.take(network.starts)
            starts = network.starts[(owner[legs["id"]] == number) | legs["is_deadhead"]]
            search = worker.pricer.prepare(network, prices, is_coarse=True)
            found.append(
                worker.pricer.search(search, effort, worker.rng.permutation(starts), False)
            )
        return Priced.join(found)

    return Priced.join(run.side_by_side(price_share, range(count)))


def price_together(
    run: Run, networks: Sequence[Network], prices: Prices, effort: Effort
) -> list[Priced]:
    """Price each network in full. Each table is filled by one worker, and searched by all."""
    at_once = Running.full_size_workers
    return [
        priced
        for first in range(0, len(networks), at_once)
        for priced in _price_at_once(run, networks[first : first + at_once], prices, effort)
    ]


def _price_at_once(
    run: Run, networks: Sequence[Network], prices: Prices, effort: Effort
) -> list[Priced]:
    pricers, rng = [worker.pricer for worker in run.workers], run.workers[0].rng
    searches = run.side_by_side(
        lambda n: pricers[n].prepare(networks[n], prices), range(len(networks))
    )
    starts = [np.array_split(rng.permutation(each.starts), len(pricers)) for each in networks]
    by_worker = run.side_by_side(
        lambda n: [
            pricers[n].search(search, effort, own[n])
            for search, own in zip(searches, starts, strict=True)
        ],
        range(len(pricers)),
    )
    return [Priced.join(parts) for parts in zip(*by_worker, strict=True)]
