"""Pinning a baseline, and returning to a try."""

from contextlib import suppress

from dashboard.actions.scenarios import store
from dashboard.state.meeting import Try
from dashboard.state.session_state import SessionState
from solver.model import InputError

UNNAMED_BASELINE = "Baseline"


def pin_open_plan(state: SessionState, name: str) -> None:
    """Its scenario takes the name too, so that Compare and the downloads know it by that."""
    if state.plan is None:
        return
    meeting = state.meeting
    meeting.baseline = meeting.add(state.plan, state.lineage)
    meeting.baseline_name = name.strip() or UNNAMED_BASELINE
    if state.lineage.own and name.strip():
        with suppress(InputError):  # The scenario may have been deleted.
            store().update(state.lineage.own, name)


def return_to(state: SessionState, earlier: Try) -> None:
    """Its settings and its plan. Undo brings back what was on screen."""
    if not state.is_busy:
        state.show(earlier.plan)
        state.adopt(earlier.plan, earlier.lineage)
