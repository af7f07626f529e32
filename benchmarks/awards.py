"""How soon the best set of quotes is found, when the bidders' lots overlap."""

import random
import time
from collections.abc import Iterator, Sequence

from benchmarks.cases import copies, header, row
from solver import Flight, Plan, Problem, Schedule
from solver.model import Quote, StopReason, Summary
from solver.model.flights.clock import HOUR
from solver.model.lots import subcontract_lots
from solver.whatif import award


def awards(bidders: int, flights: int, draws: int) -> None:
    plan = _with_no_crews(flights)
    in_lots = [flight for lot in subcontract_lots(plan) for flight in lot.flights]
    header("Awarding synthetic quotes", ["Bidders", "Flights", "Quotes", "Bought", "Seconds"])
    for seed in range(draws):
        rng = random.Random(seed)
        quotes = [q for n in range(bidders) for q in _synthetic_quotes(f"B{n}", in_lots, rng)]
        started = time.perf_counter()
        bought = award(plan, quotes).bought
        row(bidders, flights, len(quotes), len(bought), f"{time.perf_counter() - started:.2f}")


def _with_no_crews(size: int) -> Plan:
    flights = copies(size // 606 + 1).schedule.flights[:size]
    summary = Summary(
        flights=size,
        covered=0,
        crews=0,
        lp_value=0,
        upper_bound=size,
        lp_proven=False,
        seconds=0,
        lp_seconds=None,
        stop_reason=StopReason.STOPPED,
    )
    return Plan(Problem(Schedule(flights)), (), summary)


def _synthetic_quotes(
    bidder: str, flights: Sequence[Flight], rng: random.Random
) -> Iterator[Quote]:
    """The bidder cuts the list into lots of its own, and prices most flights alone too."""
    # Lots cut from one common order would make the MIP as easy as its LP.
    places = sorted(range(len(flights)), key=lambda place: place + rng.uniform(0, 10))
    flights, start = [flights[place] for place in places], 0
    while lot := tuple(flights[start : start + rng.randint(2, 8)]):
        start += len(lot)
        prices = [rng.uniform(1200, 1800) * flight.block_minutes / HOUR for flight in lot]
        yield Quote(bidder, lot, round(sum(prices) * rng.uniform(0.75, 0.95), 2), str(start))
        for flight, price in zip(lot, prices, strict=True):
            if rng.random() < 0.8:
                yield Quote(bidder, (flight,), round(price, 2))
