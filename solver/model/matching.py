"""Recognising the same flights in another version of a schedule."""

from bisect import bisect_left, bisect_right
from collections import defaultdict
from collections.abc import Iterable

from solver.model.schedule import Flight, by_departure


def match_flights(
    old: Iterable[Flight], new: Iterable[Flight], within: int
) -> dict[Flight, Flight]:
    """The new flight for each old one that has one: same number and route, nearest first.

    Their departures are at most `within` minutes apart. No new flight stands for two old ones.
    """
    present = {flight: flight for flight in new}
    old = by_departure(set(old))
    matched = {flight: present.pop(flight) for flight in old if flight in present}
    before, after = _by_service(f for f in old if f not in matched), _by_service(present)
    for service, flights in before.items():
        matched |= _match_service(flights, after.get(service, []), within)
    return matched


def _by_service(flights: Iterable[Flight]) -> dict[tuple[str, str, str], list[Flight]]:
    services = defaultdict(list)
    for flight in by_departure(flights):
        services[flight.flight_id, flight.origin, flight.destination].append(flight)
    return services


def _match_service(old: list[Flight], new: list[Flight], within: int) -> dict[Flight, Flight]:
    shifts = [after.departure - before.departure for before, after in zip(old, new, strict=False)]
    # Read in another zone, a daily flight may move nearer to its neighbour than to itself.
    if len(old) == len(new) and all(abs(shift) <= within for shift in shifts):
        return dict(zip(old, new, strict=True))
    times = [flight.departure for flight in new]
    candidates = sorted(
        (abs(times[later] - flight.departure), earlier, later)
        for earlier, flight in enumerate(old)
        for later in range(
            bisect_left(times, flight.departure - within),
            bisect_right(times, flight.departure + within),
        )
    )
    matched, taken = dict[Flight, Flight](), set[int]()
    for _, earlier, later in candidates:
        if old[earlier] not in matched and later not in taken:
            matched[old[earlier]] = new[later]
            taken.add(later)
    return matched
