"""Subcontract lots: the fewest chains of uncovered flights that connect in place and time."""

import base64
import hashlib
import math
from collections import Counter, defaultdict, deque
from collections.abc import Hashable, Iterator, Sequence
from dataclasses import dataclass

from solver.model.errors import InputError
from solver.model.flights.airports import airport_key
from solver.model.flights.clock import DAY, HOUR, to_datetime
from solver.model.flights.schedule import Flight, by_departure
from solver.model.plan import Plan
from solver.model.rules.rules import TOLERANCE

LONGEST_WAIT_HOURS = 48.0
"""By default. No bidder would price flights that are further apart as one trip."""


@dataclass(frozen=True)
class Lot:
    """Each flight leaves from where the one before it lands.

    The `id` is made from the `flights`, so they keep it in any plan, and no others get it.
    """

    id: str
    flights: tuple[Flight, ...]

    @property
    def route(self) -> str:
        return "-".join([self.flights[0].origin, *(f.destination for f in self.flights)])

    @property
    def block_minutes(self) -> int:
        return sum(flight.block_minutes for flight in self.flights)


def subcontract_lots(plan: Plan, longest_wait_hours: float = LONGEST_WAIT_HOURS) -> list[Lot]:
    """The lots of `plan`, which hold each of its uncovered flights once, by first departure.

    A lot has one family of aircraft. Its legs are at least `min_connection_minutes` apart, and at
    most `longest_wait_hours`. Flights that are already subcontracted make lots of their own, for
    each bidder, and so do those that departed before a revision's cut-off.
    """
    check_longest_wait(longest_wait_hours)
    problem, flights = plan.problem, by_departure(plan.uncovered)
    arrivals, departures = defaultdict(list), defaultdict(list)
    for flight in flights:
        kind = _kind(plan, flight)
        arrivals[kind, airport_key(flight.destination)].append(flight)
        departures[kind, airport_key(flight.origin)].append(flight)
    waits = problem.rules.min_connection_minutes - TOLERANCE, longest_wait_hours * HOUR + TOLERANCE
    following = {
        arrival: departure
        for place, own in arrivals.items()
        for arrival, departure in _turns(own, departures[place], *waits)
    }
    onward, chains = set(following.values()), []
    for first in (flight for flight in flights if flight not in onward):
        chains.append(chain := [first])
        while chain[-1] in following:
            chain.append(following[chain[-1]])
    numbers = {flight.flight_id for flight in flights}
    on_the_day = Counter(
        _service(f) for f in problem.schedule.all_flights if f.flight_id in numbers
    )
    return [Lot(_number(chain, on_the_day), tuple(chain)) for chain in chains]


def check_longest_wait(hours: float) -> None:
    if math.isnan(hours) or hours < 0:
        raise InputError(f"The longest wait in a lot must be 0 hours or more, not {hours:g}.")


def _kind(plan: Plan, flight: Flight) -> Hashable:
    problem, award = plan.problem, plan.problem.steering.awards.get(flight)
    is_given_away = flight in problem.steering.subcontracted
    return (
        is_given_away,
        award and award.bidder,
        problem.is_past(flight),
        problem.crews.family_of(flight),
    )


def _turns(
    arrivals: Sequence[Flight], departures: Sequence[Flight], shortest: float, longest: float
) -> Iterator[tuple[Flight, Flight]]:
    """The most pairs of an arrival and a departure at one airport. Each saves one chain.

    Serving the arrival that has waited longest feeds the most departures. Those are then fed again,
    last first, by the latest arrival that is ready, which keeps the waits short.
    """
    arrivals = sorted(arrivals, key=lambda flight: flight.arrival)
    waiting, fed = deque(arrivals), []
    for flight in departures:
        while waiting and flight.departure - waiting[0].arrival > longest:
            waiting.popleft()
        if waiting and flight.departure - waiting[0].arrival >= shortest:
            waiting.popleft()
            fed.append(flight)
    for flight in reversed(fed):
        while flight.departure - arrivals[-1].arrival < shortest:
            arrivals.pop()
        yield arrivals.pop(), flight


def _service(flight: Flight) -> tuple[str, str, str, int]:
    origin, destination = airport_key(flight.origin), airport_key(flight.destination)
    return flight.flight_id, origin, destination, flight.departure // DAY


def _number(chain: Sequence[Flight], on_the_day: Counter[tuple[str, str, str, int]]) -> str:
    """Such as L0312-K7Q2M: the first flight's month and day, and a digest of all the flights.

    A new time on the same day keeps the number, unless only the time tells two flights apart.
    """
    names = [
        (*_service(f), (f.departure, f.arrival) if on_the_day[_service(f)] > 1 else None)
        for f in chain
    ]
    digest = base64.b32encode(hashlib.sha256(ascii(names).encode()).digest()).decode()
    return f"L{to_datetime(chain[0].departure):%m%d}-{digest[:5]}"
