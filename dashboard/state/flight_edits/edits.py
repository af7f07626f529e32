"""The planner's edits to the flights of a schedule: cancellations, new times and new flights."""

from dataclasses import dataclass, replace
from functools import lru_cache

from dashboard.state.source import Source
from solver.model import Flight, InputError, Schedule
from solver.model.flights.clock import DAY
from solver.model.flights.period import USUAL_MARGIN


@dataclass(frozen=True, eq=False)
class FlightEdit:
    """Compared by identity, since equal flights may differ in their type of aircraft."""

    was: Flight | None
    """As the files have it. None for a flight that is added."""
    now: Flight | None
    """None for a flight that is cancelled."""

    @property
    def flight(self) -> Flight:
        """The flight that its marks and locks name, even while it is cancelled."""
        flight = self.now or self.was
        assert flight
        return flight


Edits = tuple[FlightEdit, ...]
"""In the order made, and at most one for each flight."""


def applied(edits: Edits, schedule: Schedule) -> Schedule:
    """Raises `InputError` if a flight would be there twice, or none would be left to plan."""
    gone = {edit.was for edit in edits}
    flights = [flight for flight in schedule.all_flights if flight not in gone]
    flights += [edit.now for edit in edits if edit.now]
    if not any(map(schedule.is_in_period, flights)):
        raise InputError("No flight would be left to plan.")
    return replace(schedule, flights=tuple(flights), margins=())


@lru_cache(maxsize=16)
def edited_schedule(source: Source, edits: Edits) -> Schedule | None:
    return applied(edits, source.schedule) if edits and source.schedule else source.schedule


def in_files(edits: Edits, flight: Flight) -> Flight | None:
    """A flight on screen as the files have it. None if it was added."""
    return next((edit.was for edit in edits if edit.now == flight), flight)


def with_change(edits: Edits, flight: Flight | None, now: Flight | None) -> Edits:
    """`flight`, as it is on screen, becomes `now`. This takes the place of its earlier edit."""
    was = flight and in_files(edits, flight)
    others = tuple(edit for edit in edits if flight is None or edit.now != flight)
    return others if was == now else (*others, FlightEdit(was, now))


def moves(before: Edits, after: Edits) -> dict[Flight, Flight]:
    """Where the files' flights go when one set of edits gives way to another."""
    old, new = ({e.was: e.flight for e in edits if e.was} for edits in (before, after))
    return {old.get(was, was): new.get(was, was) for was in old | new}


def is_near(flight: Flight, schedule: Schedule) -> bool:
    """Whether it departs in the period, or within a margin's length of the flights to plan."""
    margin = USUAL_MARGIN.days * DAY
    first, last = schedule.flights[0].departure, schedule.flights[-1].departure
    if schedule.days:
        first, last = schedule.days.minutes[0], schedule.days.minutes[-1]
    return first - margin <= flight.departure <= last + margin
