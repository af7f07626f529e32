"""Today's rules, which are those that a sweep starts from, and their point in it."""

from collections.abc import Mapping, Sequence

from solver.model import Problem, SettingError
from solver.model.sameness import is_same_problem
from solver.model.settings import Value
from solver.whatif.plans.differences import current_values
from solver.whatif.sweeps.points import Point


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


def _gives(problem: Problem, values: Mapping[str, Value], wanted: Problem) -> bool:
    try:
        return is_same_problem(problem.updated(values), wanted, in_effect=True)
    except SettingError:
        return False
