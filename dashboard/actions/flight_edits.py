"""Changing a flight, and answering for edits that were made before an upload.

Each raises `InputError`, and changes nothing, if the result cannot be.
"""

from collections.abc import Collection

from dashboard.state.flight_edits.checks import check_change
from dashboard.state.flight_edits.edits import FlightEdit, in_files, with_change
from dashboard.state.flight_edits.pending import PendingEdit
from dashboard.state.session_state import SessionState
from solver.model import Flight


def change_flight(state: SessionState, flight: Flight | None, now: Flight | None) -> None:
    """With no `flight`, `now` is added. With no `now`, `flight` is cancelled."""
    assert state.schedule is not None
    was = flight and in_files(state.flight_edits, flight)
    if now:
        check_change(state.schedule, flight, now, was)
    moved = {flight: now} if flight and now else {}
    state.edit_flights(with_change(state.flight_edits, flight, now), moved)
    drop_pending(state, [each for each in state.pending_edits if was and each.found == was])


def undo_edit(state: SessionState, edit: FlightEdit) -> None:
    state.edit_flights(tuple(each for each in state.flight_edits if each is not edit))


def apply_pending(state: SessionState, chosen: Collection[PendingEdit]) -> None:
    """Each takes the place of any other edit to its flight."""
    edits = state.flight_edits
    for new in (each.renewed for each in chosen):
        edits = (*(edit for edit in edits if not new.was or edit.was != new.was), new)
    state.edit_flights(edits)
    drop_pending(state, chosen)


def drop_pending(state: SessionState, chosen: Collection[PendingEdit]) -> None:
    state.pending_edits = tuple(each for each in state.pending_edits if each not in chosen)
