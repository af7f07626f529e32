"""Flights against crews: what a plan loses under lower and lower caps."""

import threading
from collections.abc import Callable
from dataclasses import replace

from solver.engine import solve
from solver.model import InputError, Pairing, Plan, Problem, SolveOptions
from solver.model.cores import within_cores
from solver.model.demands import usable_pairings
from solver.model.sameness import is_same_problem
from solver.whatif.sweeps.cap_bounds import with_bounds_of
from solver.whatif.sweeps.control import is_settled, searched_on
from solver.whatif.sweeps.points import Point, Status, failure
from solver.whatif.sweeps.sharing import SharedPlans, is_plan_for

SECONDS_FOR_A_POINT = 6
_SHARES_DROPPED = (0.02, 0.05, 0.1, 0.17, 0.25, 0.35, 0.5)
"""Of the crews that can be dropped. The first few crews are those that may be worth dropping."""


def trade_off_points(base: Plan, problem: Problem | None = None) -> list[Point]:
    """The caps, rising to the plan's own crews. None would drop a lock or a crew with history."""
    problem = problem or base.problem
    locks, commitments = usable_pairings(problem, problem.steering.locked)[0], problem.commitments
    begun = len(commitments.begun) if commitments else 0
    staying = begun + sum(not lock.history for lock in locks)
    most, limit = max(base.summary.crews, staying), problem.steering.max_crews
    caps = [most if limit is None else min(most, limit)]
    for share in _SHARES_DROPPED:
        caps.append(min(caps[-1] - 1, caps[0] - round(share * (caps[0] - staying))))
    caps = [cap for cap in reversed(caps) if cap >= max(staying, 1)]
    if len(caps) < 2:
        others = "each that has history or is locked" if begun else "each locked one"
        raise InputError(f"There is no crew to drop: one must stay, and so must {others}.")
    return [Point(index, {"max_crews": cap}) for index, cap in enumerate(caps)]


def trade_off(
    base: Plan,
    options: SolveOptions | None = None,
    *,
    stop: threading.Event | None = None,
    on_point: Callable[[Point], None] | None = None,
    problem: Problem | None = None,
) -> list[Point]:
    """A sweep of `max_crews` over up to eight caps, of which the last is the crews of `base`.

    The points are solved from the top down, each within `options` and from the plan above it, since
    a cold start under a cap falls short. The top one is searched further too, or dropping crews
    would seem to cost too little. They share their plans and their bounds. With another `problem`
    than its own, `base` is only the start. `stop` and `on_point` are as for `sweep`.
    """
    usual = replace(base.options, time_limit=SECONDS_FOR_A_POINT, method="auto")
    options = options or within_cores(usual)
    problem = problem or base.problem
    points, shared, seed = trade_off_points(base, problem), SharedPlans(), base
    is_own_problem = is_same_problem(problem, base.problem, in_effect=True) and is_plan_for(
        problem, base
    )

    def end(index: int, status: Status, message: str = "") -> None:
        points[index] = Point(index, points[index].values, status, shared.plans.get(index), message)
        if on_point:
            on_point(points[index])

    for index in reversed(range(len(points))):
        capped = problem.updated(points[index].values)
        try:
            is_own_cap = len(base.pairings) == capped.steering.max_crews
            if is_own_problem and is_own_cap and not base.is_imported:
                plan = _under_own_cap(base, capped)
                if not is_settled(plan):
                    plan = searched_on(plan, solve(capped, options, warm_start=base, stop=stop))
            elif stop and stop.is_set():
                plan = None
            else:
                plan = solve(capped, options, warm_start=_trimmed(seed, capped), stop=stop)
                plan = None if plan.was_stopped_too_soon else plan
        except Exception as error:
            end(index, Status.FAILED, failure(error))
            continue
        if plan is None:
            end(index, Status.CANCELLED)
            continue
        shared.add(index, plan)
        for each in sorted(shared.plans, reverse=True):
            shared.plans[each] = with_bounds_of(shared.plans[each], [*shared.plans.values()])
            if shared.plans[each] is not points[each].plan:
                end(each, Status.SOLVED)
        seed = shared.plans[index]
    return points


def _under_own_cap(plan: Plan, capped: Problem) -> Plan:
    """The plan as the point of its own crews. Its bounds hold there, but its LP may not fit."""
    summary = plan.summary
    if capped != plan.problem:
        summary = replace(
            summary,
            lp_value=summary.covered,
            lp_cost=summary.cost,
            lp_proven=False,
            lp_seconds=None,
        )
    return replace(plan, problem=capped, summary=summary)


def _trimmed(plan: Plan, capped: Problem) -> Plan:
    """A warm start with the pairings that are worth most. The others stay at hand as spares."""
    crews, steering, commitments = capped.crews, capped.steering, capped.commitments

    def worth(pairing: Pairing) -> tuple[bool, int, float]:
        flown = pairing.operated
        value: float = len(flown)
        if capped.costs:
            own = crews.cost([crews.assigned(pairing)], []).total
            value = sum(map(crews.subcontract_cost, flown)) - own
        if commitments and (kept := commitments.kept_by(pairing)):
            value += kept.charge
        elif commitments and not commitments.of(pairing):
            value -= commitments.charge_if_new(crews.assigned(pairing))
        must_stay = pairing in steering.locked or bool(commitments and pairing.history)
        return must_stay, len(steering.must_fly.intersection(flown)), value

    ranked = tuple(sorted(plan.pairings, key=worth, reverse=True))
    kept, dropped = ranked[: steering.max_crews], ranked[steering.max_crews :]
    return replace(plan, pairings=kept, spare_pairings=dropped + plan.spare_pairings)
