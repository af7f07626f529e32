"""The transfers that the search may use. One is legal at any time, so it tries only a few times.

Two transfers arrive for each flight that leaves an end of a link: one a connection before it, and
one a day before it. Two leave after each flight that lands there. A link with a base at one end
only is timed at its other end only, since a crew at home is free to leave at any time.
"""

import math
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from solver.model import Flight, InputError, Leg, Pairing, Problem
from solver.model.crews.links import Links, ends_of
from solver.model.flights.airports import airport_key
from solver.model.flights.clock import DAY
from solver.model.flights.schedule import Transfer

MOST_TRANSFERS = 150_000
"""Beyond this the search's tables would take gigabytes."""


class Timing(NamedTuple):
    """A transfer, in a form that is quick to make by the thousand. Airports are `airport_key`s."""

    origin: str
    destination: str
    departure: int
    arrival: int

    @classmethod
    def of(cls, transfer: Flight) -> "Timing":
        ends = airport_key(transfer.origin), airport_key(transfer.destination)
        return cls(*ends, transfer.departure, transfer.arrival)


class Transfers:
    """Numbered from 0. Those of the `known` pairings stay on offer, whatever their times."""

    def __init__(
        self, problem: Problem, flights: Sequence[Flight], known: Iterable[Pairing]
    ) -> None:
        crews = problem.crews
        self.numbers: dict[Timing, int] = {}
        self.timed_against: list[tuple[int, int]] = []
        """Pairs of a transfer's number and an index into `flights`, or -1 for a known transfer."""
        self.of_group: dict[str, list[int]] = {}
        self.fares: dict[int, float] = {}
        """For those whose link has a cost of its own."""
        self._codes: dict[str, str] = {}
        extras = dict.fromkeys(leg.flight for p in known for leg in p.legs if leg.transfer)
        bases, alike = set(map(airport_key, crews.bases)), dict[object, list[int]]()
        for group in filter(crews.may_deadhead, crews.groups):
            links = crews.links_of(group)
            connection = math.ceil(crews.rules_of(group).min_connection_minutes)
            if (terms := (tuple(links.values()), connection)) not in alike:
                timings = [*_timed(links, flights, bases, connection), *_on_links(links, extras)]
                alike[terms] = self._add(timings, links)
            self.of_group[group.name] = alike[terms]
        self.timings = list(self.numbers)

    def leg(self, number: int) -> Leg:
        origin, destination, departure, arrival = self.timings[number]
        transfer = Transfer.of(self._codes[origin], self._codes[destination], departure, arrival)
        return Leg(transfer, deadhead=True)

    def _add(self, timings: list[tuple[Timing, int]], links: Links) -> list[int]:
        for link in links.values():
            self._codes |= {airport_key(code): code for code in (link.origin, link.destination)}
        numbers = [self.numbers.setdefault(timing, len(self.numbers)) for timing, _ in timings]
        has_fares = any(link.cost is not None for link in links.values())
        for number, (timing, flight) in zip(numbers, timings, strict=True):
            self.timed_against.append((number, flight))
            if has_fares and (fare := links[frozenset(timing[:2])].cost) is not None:
                self.fares[number] = fare
        return numbers


def _timed(
    links: Links, flights: Sequence[Flight], bases: set[str], connection: int
) -> Iterator[tuple[Timing, int]]:
    reaches: dict[str, list[tuple[str, int]]] = defaultdict(list)
    for link in links.values():
        ends = airport_key(link.origin), airport_key(link.destination)
        for here, there in (ends, ends[::-1]):
            if link.minutes and (here not in bases or there in bases):
                reaches[here].append((there, link.minutes))
    routes = [Timing.of(flight) for flight in flights] if links else []
    total = 2 * sum(len(reaches[each.origin]) + len(reaches[each.destination]) for each in routes)
    if total > MOST_TRANSFERS:
        raise InputError(
            f"The {len(links):,} links make about {total:,} transfers to choose from, and the most "
            f"is {MOST_TRANSFERS:,}. Shorten the distance for taxis, or remove some links."
        )
    for index, (origin, destination, departure, arrival) in enumerate(routes):
        for gap in (connection, DAY):
            for there, minutes in reaches[origin]:
                yield Timing(there, origin, departure - gap - minutes, departure - gap), index
            for there, minutes in reaches[destination]:
                yield Timing(destination, there, arrival + gap, arrival + gap + minutes), index


def _on_links(links: Links, transfers: Iterable[Flight]) -> Iterator[tuple[Timing, int]]:
    for transfer in transfers:
        if (link := links.get(ends_of(transfer))) and link.minutes == transfer.block_minutes:
            yield Timing.of(transfer), -1
