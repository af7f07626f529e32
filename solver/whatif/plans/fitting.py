"""Which flights can be added to a pairing by hand."""

import math
from bisect import bisect
from collections.abc import Iterable
from itertools import pairwise

from solver.model import Flight, Pairing, Plan, Rules
from solver.model.flights.clock import DAY, HOUR
from solver.model.flights.schedule import meet
from solver.whatif.plans.editing import can_add

_ROUNDING_MINUTES = 1


def flights_that_fit(plan: Plan, pairing: Pairing, flights: Iterable[Flight]) -> list[Flight]:
    """Those of the schedule's `flights` for which `add_flight` gives a legal plan."""
    crews = plan.problem.crews
    group, room = crews.group_of(pairing), _Room(pairing, crews.rules_of(pairing))
    operators = {flight: other for other in plan.pairings for flight in other.operated}
    return [
        flight
        for flight in flights
        if room.may_take(flight)
        and crews.may_operate(group, flight)
        and can_add(plan, pairing, flight, operators.get(flight))
    ]


class _Room:
    """Rules out most flights far faster than the checker, and never one that it would pass.

    An edit may drop the deadheads to come and move the break. The other legs are fixed. Gaps
    within the history are not judged, since a breach there does not stop the crew.
    """

    def __init__(self, pairing: Pairing, rules: Rules) -> None:
        self._rules = rules
        self._deadheads = [leg.flight for leg in pairing.legs[pairing.history :] if leg.deadhead]
        self._legs = [leg for leg in pairing.legs if leg.flight not in self._deadheads]
        self._fixed = [leg.flight for leg in self._legs]
        self._departures = [flight.departure for flight in self._fixed]
        self._spare_minutes = _limit(rules.max_flight_hours, HOUR) - pairing.flight_minutes
        layover = max(_limit(rules.max_layover_hours, HOUR), rules.min_layover_hours * HOUR)
        self._longest_stop = layover + rules.report_minutes + rules.release_minutes
        self._breaks = [
            place
            for place, (before, after) in enumerate(pairwise(self._fixed), start=1)
            if place >= pairing.history and not self._may_join(before, after)
        ]

    def may_take(self, flight: Flight) -> bool:
        if flight.block_minutes > self._spare_minutes:
            return False
        place = bisect(self._departures, flight.departure)
        flights = [*self._fixed[:place], flight, *self._fixed[place:]]
        breaks = [old + (old > place) for old in self._breaks if old != place]
        for gap in (place, place + 1):
            if 0 < gap < len(flights) and not self._may_join(flights[gap - 1], flights[gap]):
                breaks.append(gap)
        if len(breaks) != 1:
            return not breaks
        (gap,) = breaks
        flown = [not leg.deadhead for leg in self._legs]
        flown.insert(place, True)
        return self._may_break(flights[gap - 1], flights[gap], sum(flown[:gap]))

    def _may_join(self, before: Flight, after: Flight) -> bool:
        """Without a break: directly, or by way of deadheads."""
        reached = [before]
        for flight in (*self._deadheads, after):
            if any(self._connects(earlier, flight) for earlier in reached):
                reached.append(flight)
        return len(reached) > 1 and reached[-1] is after

    def _connects(self, before: Flight, after: Flight) -> bool:
        stop = after.departure - before.arrival
        return meet(before, after) and 0 <= stop <= self._longest_stop

    def _may_break(self, before: Flight, after: Flight, flown: int) -> bool:
        rules = self._rules
        shortest = rules.min_break_days * DAY - _ROUNDING_MINUTES
        return (
            rules.allow_break
            and after.departure - before.arrival >= shortest
            and (rules.break_after_min_flights or 0) <= flown
            and flown < _limit(rules.break_after_max_flights, 1)
        )


def _limit(value: float | None, unit: float) -> float:
    """Just above a maximum, which may be off."""
    return math.inf if value is None else value * unit + _ROUNDING_MINUTES
