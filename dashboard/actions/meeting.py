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
    """Its scenario takes the name too, so that Compare and the downloads know it by that."""
    if state.plan is None:
        return
    meeting = state.meeting
    meeting.pin(meeting.add(state.plan, state.lineage), name.strip() or UNNAMED_BASELINE)
    if name.strip() and (scenario := open_scenario(state)):
        with suppress(InputError):  # The store may be busy, or read-only.
            store().update(scenario.id, name)


def return_to(state: SessionState, earlier: Try) -> None:
    """Its settings and its plan. Undo brings back what was on screen."""
    if state.is_busy or state.plan is None:
        return
    note_changes(state)
    # The try that is left still has its locks and its must-fly flights, so they need no warning.
    held = merged(state.plan.problem.steering, locks_on_edits(state.plan))
    held = without(replace(held, subcontracted=frozenset()), state.set_aside)
    state.show(earlier.plan)
    state.adopt(earlier.plan, earlier.lineage)
    state.set_aside = without(state.set_aside, held)
    note_changes(state, f"the return to try {earlier.number}")
