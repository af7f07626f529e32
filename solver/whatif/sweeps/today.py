"""Today's rules, which are those that a sweep starts from: their point, and their best plan."""

from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress

from solver.model import InputError, Plan, Problem, SettingError, Summary
from solver.model.objective import score
from solver.model.settings import Value
from solver.whatif.plans.comparison import current_values
from solver.whatif.plans.restating import net_value
from solver.whatif.scenarios.store import Store
from solver.whatif.sweeps.points import Point
from solver.whatif.sweeps.sharing import is_plan_for


def values_in_force(problem: Problem) -> dict[str, Value]:
    """Each key that can be varied, with the regulation's value where that is the stricter."""
    return current_values(problem) | problem.rules.in_force.values()


def todays_value(problem: Problem, key: str) -> Value:
    """The value in force, unless it would bind a group that has another regulation."""
    value = values_in_force(problem)[key]
    return value if _gives(problem, {key: value}, problem) else current_values(problem).get(key)


def todays_point(problem: Problem, points: Sequence[Point]) -> Point | None:
    """None if no point has today's values, or the sweep was run with other settings."""
    solved = next((point for point in points if point.plan), None)
    if solved and solved.plan and not _gives(problem, solved.values, solved.plan.problem):
        return None
    in_force, held = values_in_force(problem), problem.rules.floor

    def others(point: Point) -> list[str]:
        return [key for key, value in point.values.items() if value != in_force.get(key)]

    # A value looser than the regulation's is held there, so it may stand for today's.
    likely = sorted(
        (p for p in points if held.keys() >= {*others(p)}), key=lambda p: len(others(p))
    )
    return next((point for point in likely if _gives(problem, point.values, problem)), None)


def best_known_plan(problem: Problem, seen: Iterable[Plan], store: Store) -> Plan | None:
    """Among those of `seen` that will do as they stand, and the scenarios for this problem."""
    plans = [plan for plan in seen if is_plan_for(problem, plan)]
    if saved := _best_scenario(problem, store):
        plans.append(saved)
    return max(plans, key=lambda plan: score(problem, plan.pairings), default=None)


def _best_scenario(problem: Problem, store: Store) -> Plan | None:
    """Plans are slow to read, so the best by their summaries are tried first."""

    def is_alike(summary: Summary) -> bool:
        has_same_aim = (summary.cost is None) == (problem.costs is None)
        return has_same_aim and summary.flights == len(problem.schedule)

    def worth(summary: Summary) -> tuple[float, ...]:
        return summary.must_fly_covered, net_value(summary), -summary.staff.used

    try:
        alike = [scenario for scenario in store.scenarios() if is_alike(scenario.summary)]
    except InputError:  # A sweep can run without the store.
        return None
    for scenario in sorted(alike, key=lambda scenario: worth(scenario.summary), reverse=True):
        with suppress(InputError):
            plan = store.load(scenario.id)
            if _effect(plan.problem) == _effect(problem) and is_plan_for(problem, plan):
                return plan
    return None


def _gives(problem: Problem, values: Mapping[str, Value], wanted: Problem) -> bool:
    try:
        return _effect(problem.updated(values)) == _effect(wanted)
    except SettingError:
        return False


def _effect(problem: Problem) -> tuple[object, ...]:
    """What decides the best plan. Values that a regulation overrules do not."""
    crews, steering, flights = problem.crews, problem.steering, problem.schedule.flights
    return (
        problem.schedule,
        [(crews.fleet_of(f), f.subcontract_cost if problem.costs else None) for f in flights],
        [(group, crews.rules_of(group).values()) for group in crews.groups],
        (steering.must_fly, steering.subcontracted, set(steering.locked), steering.max_crews),
        problem.costs,
        problem.revision,
    )
