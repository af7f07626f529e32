"""Sorting and filtering pairings and flights for display."""

from collections.abc import Callable, Collection
from dataclasses import dataclass

from solver.model import Flight, Pairing, Plan, Rules
from solver.model.clock import DAY

ORDERS: dict[str, Callable[[Pairing, Rules], float]] = {
    "First departure": lambda pairing, _: pairing.legs[0].flight.departure,
    "Last arrival": lambda pairing, _: pairing.legs[-1].flight.arrival,
    "Most flights": lambda pairing, _: -len(pairing.operated),
    "Most flight time": lambda pairing, _: -pairing.flight_minutes,
    "Longest span": lambda pairing, rules: -pairing.span_minutes(rules),
    "With a break first": lambda pairing, _: pairing.break_after is None,
    "Most deadheads": lambda pairing, _: -pairing.deadheads,
}


@dataclass(frozen=True)
class FlightFilter:
    """An empty field admits every flight."""

    airports: Collection[str] = ()
    number: str = ""
    """Any part of a flight number."""

    def admits(self, flight: Flight) -> bool:
        is_there = flight.origin in self.airports or flight.destination in self.airports
        is_named = self.number.strip().casefold() in flight.flight_id.casefold()
        return is_named and (is_there or not self.airports)


def chosen_pairings(plan: Plan, wanted: FlightFilter, order: str) -> dict[str, Pairing]:
    """The pairings that have a wanted leg, by id."""
    named = [
        (name, pairing)
        for name, pairing in zip(plan.pairing_ids, plan.pairings, strict=True)
        if any(wanted.admits(leg.flight) for leg in pairing.legs)
    ]
    return dict(sorted(named, key=lambda item: ORDERS[order](item[1], plan.problem.rules)))


def whole_days(flights: Collection[Flight]) -> range:
    """The UTC midnights, in minutes, that begin each day on which a flight is in the air."""
    first = min(flight.departure for flight in flights)
    return range(first - first % DAY, max(flight.arrival for flight in flights), DAY)
