"""Whether a scenario's id still means the plan that a tab remembers it for.

A new store starts again at 1, and one restored from a copy gives out its later ids a second time.
"""

from solver.model import InputError, Plan, Summary
from solver.whatif import Scenario, Store

Run = tuple[float | None, ...]


def run_of(summary: Summary) -> Run:
    """Figures that tell one run from another. The times are to the millisecond."""
    effort = summary.seconds, summary.lp_seconds, summary.iterations, summary.pairings_generated
    return *effort, summary.flights, summary.covered, summary.crews, summary.cost


def is_of(scenario: Scenario, plan: Plan) -> bool:
    return run_of(scenario.summary) == run_of(plan.summary)


def scenario_of(store: Store, number: int | None, plan: Plan) -> Scenario | None:
    """None if that scenario is gone, damaged, or of another run."""
    try:
        scenario = store.get(number) if number else None
    except InputError:
        return None
    return scenario if scenario and is_of(scenario, plan) else None


def is_revised_by(parent: Plan, child: Plan) -> bool:
    told = child.problem.revision
    return bool(told and (parent.pairings, parent.uncovered) == (told.pairings, told.uncovered))
