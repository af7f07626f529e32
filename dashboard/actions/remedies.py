"""Trying a rule change that would admit uncovered flights."""

from dashboard.actions.solving import start_solve
from dashboard.state.crew_table import as_text
from dashboard.state.session_state import SessionState
from solver.model import Plan
from solver.whatif.uncovered.summary import SharedRemedy


def remedies_apply(state: SessionState, plan: Plan) -> bool:
    """Whether the flights, rules, groups and links on screen are those of the remedies."""
    problem, solved = state.problem, plan.problem
    if not (problem and state.plan_for(problem.schedule) is plan):
        return False
    on_screen = problem.rules, problem.crews.groups, problem.links
    return on_screen == (solved.rules, solved.crews.groups, solved.links)


def try_remedy(state: SessionState, remedy: SharedRemedy) -> None:
    """Put each of its changes on screen, as the common rule or as its group's own, and solve."""
    for key, value, group in remedy.changes:
        if group is None:
            state.rules.values[key] = value
        for row in state.crews.shown(state.source):
            if row.name.strip() == group:
                state.crews.change(state.source, row.id, own={**row.own, key: as_text(value)})
    start_solve(state, is_what_if=True)
