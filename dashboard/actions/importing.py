"""Mending the rules from the faults of imported pairings, and saving those pairings."""

from collections.abc import Iterable

from dashboard.actions.meeting import pin_open_plan
from dashboard.actions.scenarios import keep, show_instead
from dashboard.state.importing import PENDING_TABLE
from dashboard.state.session_state import SessionState
from solver.model import Plan
from solver.whatif import Mending

_NAME = "Our own pairings"


def admit(state: SessionState, mendings: Iterable[Mending]) -> None:
    """Put on screen each value that admits the trips that break its rule."""
    for mending in mendings:
        if mending.value is not None:
            state.rules.values[mending.rule] = mending.value


def save_import(state: SessionState, plan: Plan, file_name: str, is_baseline: bool) -> None:
    """A baseline opens the list of tries, where the next plan is set against it."""
    name = f"{_NAME} ({file_name})"
    if state.schedule and state.schedule.commercial != plan.problem.schedule.commercial:
        show_instead(state, plan)  # Solve needs the commercial flights that these trips use.
    keep(state, plan, name)
    state.choices.pop(PENDING_TABLE, None)
    if is_baseline:
        pin_open_plan(state, name)
        state.meeting.is_open = True
