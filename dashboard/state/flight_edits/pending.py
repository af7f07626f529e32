"""Edits that were made to other flights than those now loaded: which are held, and which open."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace
from enum import Enum, auto
from typing import NamedTuple

from dashboard.state.flight_edits.edits import Edits, FlightEdit, applied, is_near
from dashboard.state.marks import match_between
from dashboard.state.source import Source
from solver.model import Flight, InputError, Schedule
from solver.model.flights.clock import DAY, HOUR
from solver.model.revision.matching import match_nearest
from solver.model.revision.revision import FARTHEST_MOVE

_NEAR_AN_ADDED_FLIGHT = 12 * HOUR


class Standing(Enum):
    HELD = auto()
    """The schedule already has what the edit asked for."""
    OPEN = auto()
    """The schedule has the flight as it was before the edit."""
    DIFFERS = auto()
    """The schedule has the flight at other times than before or after the edit."""
    NO_FLIGHT = auto()
    """The schedule lacks the flight, or its day."""


@dataclass(frozen=True, eq=False)
class PendingEdit:
    """An edit that is not in force until the planner says so."""

    edit: FlightEdit
    found: Flight | None
    """The edit's flight in the files now loaded."""
    standing: Standing = Standing.OPEN

    @property
    def can_apply(self) -> bool:
        return self.standing in (Standing.OPEN, Standing.DIFFERS)

    @property
    def renewed(self) -> FlightEdit:
        """The same edit, to the flight as the files now have it, with their other columns."""
        now = self.edit.now
        if now and self.found:
            now = replace(self.found, departure=now.departure, arrival=now.arrival)
        return FlightEdit(self.found, now)


class CarriedEdits(NamedTuple):
    in_force: Edits
    pending: tuple[PendingEdit, ...]
    held: Edits = ()
    """Those that were in force, and whose new times are in the new files but not in the old."""


def carried_edits(
    edits: Edits, pending: Sequence[PendingEdit], old: Source, new: Source
) -> CarriedEdits:
    """An edit stays in force only if the same files still give its flight as they did."""
    assert new.schedule is not None
    before = old.schedule or new.schedule
    every = reviewed([*pending, *(PendingEdit(e, e.was) for e in edits)], before, new.schedule)
    own = every[len(pending) :]
    held = [each.edit for each in own if each.standing == Standing.HELD and each.edit.now]
    moved = tuple(edit for edit in held if edit.now not in before.all_flights)
    is_reread = old.files == new.files and old.stored is new.stored
    staying = [each for each in own if is_reread and each.standing == Standing.OPEN]
    in_force = tuple(each.renewed for each in staying)
    try:
        applied(in_force, new.schedule)
    except InputError:
        return CarriedEdits((), every, moved)
    return CarriedEdits(in_force, tuple(each for each in every if each not in staying), moved)


def reviewed(
    pending: Sequence[PendingEdit], old: Schedule, new: Schedule
) -> tuple[PendingEdit, ...]:
    """How edits to `old` stand in `new`. Both schedules are as their files have them."""
    present = {flight: flight for flight in new.all_flights}
    edits = [each.edit for each in pending]
    match = match_between(old, new, FARTHEST_MOVE)
    held = _with_times_held(edits, present.keys())
    # A flight that took over a cancelled one's times must not be cancelled in its turn.
    free = present.keys() - {edit.now for edit in held}
    added = (edit.flight for edit in edits if not edit.was and edit not in held)
    near = match_nearest(added, free - set(match.values()), lambda _: _NEAR_AN_ADDED_FLIGHT)
    days = range(new.all_flights[0].departure // DAY, new.all_flights[-1].departure // DAY + 1)

    def review(each: PendingEdit) -> PendingEdit:
        edit = each.edit
        if edit in held:
            return PendingEdit(edit, present[edit.flight], Standing.HELD)
        if edit.was and edit.was in free:
            return PendingEdit(edit, present[edit.was], Standing.OPEN)
        found = (each.found and match.get(each.found)) or near.get(edit.flight)
        if found in free:
            return PendingEdit(edit, found, Standing.DIFFERS)
        if not edit.now and edit.flight.departure // DAY in days:
            return PendingEdit(edit, None, Standing.HELD)
        if not edit.was and is_near(edit.flight, new):
            return PendingEdit(edit, None, Standing.OPEN)
        return PendingEdit(edit, None, Standing.NO_FLIGHT)

    return tuple(map(review, pending))


def _with_times_held(edits: Sequence[FlightEdit], flights: Collection[Flight]) -> set[FlightEdit]:
    """Those whose flight is at its new times, and at its old ones only if another moved there."""
    held = {edit for edit in edits if edit.now in flights}
    while True:
        taken = {edit.now for edit in held}
        unmoved = {edit for edit in held if edit.was in flights and edit.was not in taken}
        if not unmoved:
            return held
        held -= unmoved
