"""Which one-step relaxation of a rule gains most."""

import threading
from collections.abc import Callable
from dataclasses import dataclass

from solver.model import Plan, Problem, SolveOptions
from solver.model.objective import score
from solver.model.settings import Value
from solver.whatif.plans.comparison import Comparison, compare, current_values
from solver.whatif.sweeps.points import Point, new_point
from solver.whatif.sweeps.sweeping import solve_points
from solver.whatif.sweeps.workers import Workers
from solver.whatif.uncovered.remedies import is_idle


@dataclass(frozen=True)
class Relaxation:
    key: str
    old: Value
    new: Value
    point: Point
    comparison: Comparison | None
    """Against `control`, once both are solved. Its `gain` is in flights or money."""
    control: Plan | None = None
    """What the same effort gave with no rule changed."""

    @property
    def rank(self) -> tuple[float, ...]:
        """The greater is the better, by the order of preference."""
        plan = self.point.plan
        return score(plan.problem, plan.pairings) if plan and self.comparison else ()


def relaxation_steps(problem: Problem) -> dict[str, Value]:
    """The next looser value of each rule that has one, and of each cap on crews that is set."""
    values = current_values(problem)
    rules = [key for key in problem.rules.specs() if _binds_a_group(problem, key)]
    caps = [group.cap_key for group in problem.crews.groups if group.max_crews is not None]
    steps: dict[str, Value] = {}
    for key in [*rules, "max_crews", *caps]:
        spec, old = Problem.spec(key), values[key]
        if old is None:
            continue
        moved = round(old + spec.step * (spec.looser or -1), 9)
        new = True if spec.is_switch else spec.parse(key, min(max(moved, 0), spec.highest))
        if new != old:
            steps[key] = new
    return steps


def _binds_a_group(problem: Problem, key: str) -> bool:
    crews = problem.crews
    return any(key not in g.rules and not is_idle(crews.rules_of(g), key) for g in crews.groups)


def rank_relaxations(
    base: Plan,
    options: SolveOptions | None = None,
    *,
    workers: Workers | None = None,
    stop: threading.Event | None = None,
    on_result: Callable[[Relaxation], None] | None = None,
    problem: Problem | None = None,
) -> list[Relaxation]:
    """Solve from `base` with each of `relaxation_steps` alone; the greatest gain comes first.

    Further search gains something by itself, so each is measured against a control: a run with the
    same start and effort that changes nothing. The steps are from `problem`, by default that of
    `base`. The other arguments are as for `sweep`.
    """
    problem = problem or base.problem
    old = current_values(problem)
    changes = [{}, *({key: new} for key, new in relaxation_steps(problem).items())]
    points = [new_point(problem, index, values) for index, values in enumerate(changes)]
    results: dict[str, Relaxation] = {}

    def record(ended: Point) -> None:
        points[ended.index] = ended
        control = points[0].plan
        for point in [ended] if ended.values else [each.point for each in results.values()]:
            [(key, new)] = point.values.items()
            comparison = compare(control, point.plan) if control and point.plan else None
            results[key] = Relaxation(key, old[key], new, point, comparison, control)
            if on_result:
                on_result(results[key])

    options = options or base.options
    solve_points(problem, list(points), options, base, workers, stop, record, equal_effort=True)
    in_order = sorted(results.values(), key=lambda each: each.point.index)
    return sorted(in_order, key=lambda each: each.rank, reverse=True)
