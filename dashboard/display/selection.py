"""Sorting and filtering pairings and flights for display."""

from collections.abc import Callable, Collection
from dataclasses import dataclass
from functools import cached_property
from typing import Self

from dashboard.display.revisions import has_news
from solver.model import Changes, Flight, Pairing, Plan, Schedule
from solver.model.crews.crews import Crews
from solver.model.flights.airports import airport_key
from solver.model.flights.clock import DAY

BY_GROUP = "Group"
BY_CHANGE = "Changed first"
ORDERS: dict[str, Callable[[Pairing, Crews], float]] = {
    "First departure": lambda pairing, _: pairing.legs[0].flight.departure,
    "Last arrival": lambda pairing, _: pairing.legs[-1].flight.arrival,
    "Most flights": lambda pairing, _: -len(pairing.operated),
    "Most flight time": lambda pairing, _: -pairing.flight_minutes,
    "Longest span": lambda pairing, crews: -pairing.span_minutes(crews.rules_of(pairing)),
    "With a break first": lambda pairing, _: pairing.break_after is None,
    "Most deadheads": lambda pairing, _: -pairing.deadheads,
    BY_GROUP: lambda pairing, crews: crews.groups.index(crews.group_of(pairing)),
}


@dataclass(frozen=True)
class FlightFilter:
    """An empty field admits every flight."""

    airports: Collection[str] = ()
    """By any of their codes, in any letter case."""
    number: str = ""
    """Any part of a flight number. Case and spaces do not matter."""
    is_whole_number: bool = False

    @classmethod
    def on(cls, schedule: Schedule, airports: Collection[str], number: str) -> Self:
        """A whole flight number matches only itself: if there is an EY1, it does not find EY12."""
        wanted = _squeezed(number)
        return cls(
            airports, number, any(_squeezed(f.flight_id) == wanted for f in schedule.all_flights)
        )

    @property
    def is_empty(self) -> bool:
        return not (self.airports or self.number.strip())

    def admits(self, flight: Flight) -> bool:
        is_there = any(_key(code) in self._keys for code in (flight.origin, flight.destination))
        wanted, own = _squeezed(self.number), _squeezed(flight.flight_id)
        is_named = wanted == own if self.is_whole_number else wanted in own
        return is_named and (is_there or not self.airports)

    @cached_property
    def _keys(self) -> set[str]:
        return set(map(_key, self.airports))


def _key(code: str) -> str:
    return airport_key(code.strip().upper())


def _squeezed(text: str) -> str:
    return "".join(text.split()).casefold()


def chosen_pairings(plan: Plan, order: str, groups: Collection[str] = ()) -> dict[str, Pairing]:
    """The pairings that pass the filters, by id and in order. Empty `groups` means any group."""
    crews = plan.problem.crews
    named = [
        (pairing.id, pairing)
        for pairing in plan.pairings
        if not groups or crews.group_of(pairing).name in groups
    ]
    if order == BY_CHANGE:
        places = {c.id: (not has_news(c), n) for n, c in enumerate(Changes.of(plan).crews)}
        return dict(sorted(named, key=lambda item: places[item[0]]))
    return dict(sorted(named, key=lambda item: ORDERS[order](item[1], crews)))


def uncovered_of(plan: Plan, groups: Collection[str]) -> list[Flight]:
    """The uncovered flights that one of these groups may operate. With no groups, all."""
    crews = plan.problem.crews
    return [
        flight
        for flight in plan.uncovered
        if not groups or any(group.name in groups for group in crews.groups_for(flight))
    ]


def whole_days(flights: Collection[Flight]) -> range:
    """The UTC midnights, in minutes, that begin each day on which a flight is in the air."""
    first = min(flight.departure for flight in flights)
    return range(first - first % DAY, max(flight.arrival for flight in flights), DAY)
