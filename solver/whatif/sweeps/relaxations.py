"""Which one-step relaxation of a rule gains most."""

import threading
from collections.abc import Callable
from dataclasses import dataclass

from solver.model import Plan, Problem, Rules, SolveOptions
from solver.model.cores import within_cores
from solver.model.objective import score
from solver.model.settings import Spec, Value
from solver.whatif.leeway import is_idle, within_floor
from solver.whatif.plans.comparison import Comparison, compare
from solver.whatif.plans.differences import current_values
from solver.whatif.sweeps.points import Point, new_point
from solver.whatif.sweeps.sweeping import solve_points
from solver.whatif.sweeps.workers import Workers


@dataclass(frozen=True)
class Relaxation:
    """What came of loosening one rule or cap by one step."""

    key: str
    """Of the rule or cap, as for `Problem.updated`."""
    old: Value
    """Its value before the step."""
    new: Value
    """Its value after the step."""
    point: Point
    """The solve with that value."""
    comparison: Comparison | None
    """Against `control`, once both are solved. Its `gain` is in flights or money."""
    control: Plan | None = None
    """What the same effort gave with no rule changed."""

    @property
    def rank(self) -> tuple[float, ...]:
        """A sort key by the order of preference: the greater, the better the plan."""
        plan = self.point.plan
        return score(plan.problem, plan.pairings) if plan and self.comparison else ()


def relaxation_steps(problem: Problem) -> dict[str, Value]:
    """By key: the next looser value of each rule of `problem`, and of each cap that is set.

    A step ends at the regulation's limit.
    """
    values = current_values(problem)
    bound = {key: _rules_bound_by(problem, key) for key in problem.rules.values()}
    caps = [group.cap_key for group in problem.crews.groups if group.max_crews is not None]
    steps: dict[str, Value] = {}
    for key in [*filter(bound.get, bound), "max_crews", *caps]:
        spec, old = Problem.spec(key), values[key]
        if old is None or isinstance(old, str):
            continue
        new = _one_step(spec, old)
        if key in bound:
            allowed = [within_floor(rules, key, new) or 0 for rules in bound[key]]
            new = max(allowed) if spec.looser > 0 else min(allowed)
        if new != old:
            steps[key] = spec.parse(key, new)
    return steps


def _one_step(spec: Spec, old: float) -> float:
    if spec.is_switch:
        return spec.looser > 0
    return min(max(round(old + spec.step * (spec.looser or -1), 9), 0), spec.highest)


def _rules_bound_by(problem: Problem, key: str) -> list[Rules]:
    """The rules of each group that might gain if the common rule were looser."""
    if key == "tickets_from_base" and not problem.crews.bases:
        return []
    following = (problem.crews.rules_of(g) for g in problem.crews.groups if key not in g.rules)
    return [rules for rules in following if not is_idle(rules, key)]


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

    options = options or within_cores(base.options)
    solve_points(problem, list(points), options, base, workers, stop, record, equal_effort=True)
    in_order = sorted(results.values(), key=lambda each: each.point.index)
    return sorted(in_order, key=lambda each: each.rank, reverse=True)
