"""The best plan that the planner already has for a problem."""

from collections.abc import Iterable
from contextlib import suppress
from dataclasses import replace

from solver.model import InputError, Plan, Problem, Schedule, Summary
from solver.model.objective import essentials_of, score
from solver.model.sameness import is_same_problem
from solver.whatif.scenarios.store import Store
from solver.whatif.sweeps.sharing import is_plan_for


def best_known_plan(problem: Problem, seen: Iterable[Plan], store: Store) -> Plan | None:
    """Among those of `seen` that will do as they stand, and the scenarios for this problem."""
    plans = [plan for plan in seen if is_plan_for(problem, plan)]
    if saved := _best_scenario(problem, store):
        plans.append(saved)
    return max(plans, key=lambda plan: score(problem, plan.pairings), default=None)


def _best_scenario(problem: Problem, store: Store) -> Plan | None:
    """Plans are slow to read: the best by their summaries go first, if their settings agree."""
    settings = replace(problem, schedule=Schedule(()), groups=problem.crews.groups, revision=None)

    def is_alike(summary: Summary) -> bool:
        has_same_aim = (summary.cost is None) == (problem.costs is None)
        is_same_kind = (summary.changes is None) == (problem.revision is None)
        return has_same_aim and is_same_kind and summary.flights == len(problem.schedule)

    try:
        alike = [scenario for scenario in store.scenarios() if is_alike(scenario.summary)]
    except InputError:  # A sweep can run without the store.
        return None
    for scenario in sorted(
        alike, key=lambda scenario: essentials_of(scenario.summary), reverse=True
    ):
        with suppress(InputError):
            if not is_same_problem(store.load_settings(scenario.id), settings, in_effect=True):
                continue
            plan = store.load(scenario.id)
            if is_same_problem(plan.problem, problem, in_effect=True) and is_plan_for(
                problem, plan
            ):
                return plan
    return None
