"""Recognising the same flights in another version of a schedule."""

from bisect import bisect_left, bisect_right
from collections import defaultdict
from collections.abc import Callable, Iterable
from functools import partial

from solver.model.flights.schedule import Flight, Service, by_departure, service_of

Match = dict[Flight, Flight]
"""The new flight for each old one that has one. No new flight stands for two old ones."""
Reach = Callable[[Flight], int]
"""How many minutes an old flight's departure may have moved."""


def match_nearest(old: Iterable[Flight], new: Iterable[Flight], within: Reach) -> Match:
    """Flights match by number and route, those with the nearest departures first."""
    return _match(old, new, partial(_nearest, within=within))


def match_reread(old: Iterable[Flight], new: Iterable[Flight], within: int) -> Match:
    """The same for two readings of one file, in which all of a service's flights move alike."""

    def match_service(old: list[Flight], new: list[Flight]) -> Match:
        shifts = [after.departure - was.departure for was, after in zip(old, new, strict=False)]
        # Read in another zone, a daily flight may move nearer to its neighbour than to itself.
        if len(old) == len(new) and all(abs(shift) <= within for shift in shifts):
            return dict(zip(old, new, strict=True))
        return _nearest(old, new, lambda _: within)

    return _match(old, new, match_service)


def _match(
    old: Iterable[Flight],
    new: Iterable[Flight],
    match_service: Callable[[list[Flight], list[Flight]], Match],
) -> Match:
    present = {flight: flight for flight in new}
    old = by_departure(set(old))
    matched = {flight: present.pop(flight) for flight in old if flight in present}
    before, after = _by_service(f for f in old if f not in matched), _by_service(present)
    for service, flights in before.items():
        matched |= match_service(flights, after.get(service, []))
    return matched


def _by_service(flights: Iterable[Flight]) -> dict[Service, list[Flight]]:
    services = defaultdict(list)
    for flight in by_departure(flights):
        services[service_of(flight)].append(flight)
    return services


def _nearest(old: list[Flight], new: list[Flight], within: Reach) -> Match:
    times = [flight.departure for flight in new]
    candidates = sorted(
        (abs(times[later] - flight.departure), earlier, later)
        for earlier, flight in enumerate(old)
        for later in range(
            bisect_left(times, flight.departure - within(flight)),
            bisect_right(times, flight.departure + within(flight)),
        )
    )
    matched, taken = Match(), set[int]()
    for _, earlier, later in candidates:
        if old[earlier] not in matched and later not in taken:
            matched[old[earlier]] = new[later]
            taken.add(later)
    return matched
