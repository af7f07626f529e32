"""Pinning a baseline, and returning to a try."""

from contextlib import suppress
from dataclasses import replace

from dashboard.actions.scenarios import open_scenario, store
from dashboard.actions.undoing import note_changes
from dashboard.state.marks import locks_on_edits, merged, without
from dashboard.state.meeting import Try
from dashboard.state.session_state import SessionState
from solver.model import InputError

UNNAMED_BASELINE = "Baseline"


def pin_open_plan(state: SessionState, name: str) -> None:
    """Make it the baseline. Its scenario takes the name too, for Compare and the downloads."""
    if state.plan is None:
        return
    meeting = state.meeting
    meeting.pin(meeting.add(state.plan, state.lineage), name.strip() or UNNAMED_BASELINE)
    if name.strip() and (scenario := open_scenario(state)):
        with suppress(InputError):  # The store may be busy, or read-only.
            store().update(scenario.id, name)


def return_to(state: SessionState, earlier: Try, number: int | None) -> None:
    """Put a try's settings and plan on screen, as a step that Undo can take back."""
    if state.is_busy or state.plan is None:
        return
    note_changes(state)
    # The try being left keeps its own locks and must-fly flights, so do not list them as set aside.
    held = merged(state.plan.problem.steering, locks_on_edits(state.plan))
    held = without(replace(held, subcontracted=frozenset()), state.set_aside)
    state.show(earlier.plan)
    state.adopt(earlier.plan, earlier.lineage)
    state.set_aside = without(state.set_aside, held)
    note_changes(state, f"the return to try {number}" if number else "the return to a try")
