"""Undo and redo, for rules, rates, groups, marks, locks and edits by hand."""

from dataclasses import replace

from dashboard.state.session_state import SessionState
from dashboard.state.undo import Choices, Snapshot
from solver.model import Problem, StopReason
from solver.model.text.wording import listed

BACK, FORWARD = -1, 1


def note_changes(state: SessionState, action: str = "") -> None:
    """Called before each page is drawn, so that no widget need think of it."""
    choices = Choices(
        dict(state.rules.values),
        dict(state.costs.values),
        state.crews.rows,
        state.objective,
        state.steering,
        state.set_aside,
    )
    plan, present = state.plan, state.undo.neighbour(0)
    if (
        plan
        and present
        and plan is not present.plan
        and plan.summary.stop_reason == StopReason.EDITED
    ):
        action = action or "the edit by hand"
    state.undo.note(Snapshot(state.source, choices, plan, state.lineage, state.terms, action))


def step(state: SessionState, direction: int) -> None:
    note_changes(state)  # A field may have changed in the same click.
    snapshot = state.undo.neighbour(direction)
    if snapshot is None or state.is_busy:
        return
    state.undo.at += direction
    rules, costs, state.crews.rows, state.objective, state.steering, state.set_aside = (
        snapshot.choices
    )
    state.rules.values, state.costs.values = dict(rules), dict(costs)
    if snapshot.plan and snapshot.plan is not state.plan:
        state.adopt(snapshot.plan, snapshot.lineage)
        state.terms = snapshot.terms
    kept = replace(snapshot, plan=state.plan, lineage=state.lineage, terms=state.terms)
    state.undo.steps[state.undo.at] = kept


def what_a_step_changes(state: SessionState, direction: int) -> str:
    """In our own words alone. Empty if there is no such step."""
    present, other = state.undo.neighbour(0), state.undo.neighbour(direction)
    if present is None or other is None:
        return ""
    earlier, later = (other, present) if direction == BACK else (present, other)
    if later.action:
        return later.action
    old, new = earlier.choices, later.choices
    before, after = old.rules | old.costs, new.rules | new.costs
    changed = [Problem.spec(k).label for k in before | after if before.get(k) != after.get(k)]
    others = {
        "the groups": old.groups != new.groups,
        "the objective": old.objective != new.objective,
        "marks": (old.steering.must_fly, old.steering.subcontracted)
        != (new.steering.must_fly, new.steering.subcontracted),
        "locks": old.steering.locked != new.steering.locked,
        "the cap on crews": old.steering.max_crews != new.steering.max_crews,
    }
    changed += [name for name, differs in others.items() if differs]
    return f"the change to {listed(changed, most=3) or 'what is set aside'}"
