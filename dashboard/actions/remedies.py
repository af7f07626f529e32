"""Trying a rule change that would admit uncovered flights."""

from dashboard.actions.solving import start_solve
from dashboard.state.crew_table import as_text
from dashboard.state.session_state import SessionState
from solver.model import Plan
from solver.whatif.uncovered.summary import SharedRemedy


def remedies_apply(state: SessionState, plan: Plan) -> bool:
    """Whether the flights, rules and groups on screen are those that the remedies are for."""
    problem, solved = state.problem, plan.problem
    if not (problem and state.plan_for(problem.schedule) is plan):
        return False
    return (problem.rules, problem.crews.groups) == (solved.rules, solved.crews.groups)


def try_remedy(state: SessionState, remedy: SharedRemedy) -> None:
    """Put it on screen, as the common rule or as its group's own, and solve."""
    if remedy.group is None:
        state.rules.values[remedy.key] = remedy.value
    for row in state.crews.shown(state.source):
        if row.name.strip() == remedy.group:
            own = {**row.own, remedy.key: as_text(remedy.value)}
            state.crews.change(state.source, row.id, own=own)
    start_solve(state)
