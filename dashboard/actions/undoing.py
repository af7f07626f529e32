"""Undo and redo, for edits by hand and for each field that `SessionState` declares `Undoable`."""

from dataclasses import replace
from typing import Any

from dashboard.actions.issuing import reissue_with_awards
from dashboard.state.fields import Undoable, WithPlan, detached, fields_with, value_to_keep
from dashboard.state.session_state import SessionState
from dashboard.state.undo import Snapshot
from solver.model import StopReason
from solver.model.text.wording import listed

BACK, FORWARD = -1, 1
_UNDOABLE = fields_with(SessionState, Undoable)


def note_changes(state: SessionState, action: str = "") -> None:
    """Record a step if anything changed. Every page calls it first, so no widget has to."""
    result, present = _result(state), state.undo.neighbour(0)
    plan = result["plan"]
    is_new_plan = plan and present and plan is not present.result["plan"]
    if is_new_plan and plan.summary.stop_reason == StopReason.EDITED:
        action = action or "the edit by hand"
    state.undo.note(Snapshot(state.source, _choices(state), result, action))


def step(state: SessionState, direction: int) -> None:
    note_changes(state)  # A field may have changed in the same click.
    snapshot = state.undo.neighbour(direction)
    if snapshot is None or state.is_busy:
        return
    state.undo.at += direction
    for name, how in _UNDOABLE.items():
        owner = getattr(state, name) if how.attribute else state
        setattr(owner, how.attribute or name, detached(snapshot.choices[name]))
    if (plan := snapshot.result["plan"]) and plan is not state.plan:
        before, state.previous_plan = state.plan, state.plan_for(plan.problem.schedule)
        for name, value in snapshot.result.items():
            setattr(state, name, value)
        reissue_with_awards(state, before)
    state.undo.steps[state.undo.at] = replace(snapshot, result=_result(state))


def what_a_step_changes(state: SessionState, direction: int) -> str:
    """Empty if there is no such step. It holds none of the user's text, so Markdown is safe."""
    present, other = state.undo.neighbour(0), state.undo.neighbour(direction)
    if present is None or other is None:
        return ""
    earlier, later = (other, present) if direction == BACK else (present, other)
    if later.action:
        return later.action
    changed = []
    for name, how in _UNDOABLE.items():
        if (old := earlier.choices[name]) != (new := later.choices[name]):
            changed += how.name_changes(old, new)
    return f"the change to {listed(changed, most=3) or 'what is set aside'}"


def _choices(state: SessionState) -> dict[str, Any]:
    choices = {}
    for name, how in _UNDOABLE.items():
        value = value_to_keep(state, name)
        choices[name] = getattr(value, how.attribute) if how.attribute else value
    return choices


def _result(state: SessionState) -> dict[str, Any]:
    return {name: value_to_keep(state, name) for name in fields_with(SessionState, WithPlan)}
