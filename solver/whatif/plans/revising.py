"""Following a new schedule, or new rules, with as few changes as are worth making."""

import threading
from collections.abc import Callable
from dataclasses import replace
from datetime import UTC, datetime

from solver.engine import solve
from solver.model import (
    Flight,
    InputError,
    Plan,
    Problem,
    Progress,
    Revision,
    Schedule,
    SolveOptions,
    Steering,
)
from solver.model.clock import format_time, to_minutes
from solver.model.revision import ScheduleChanges
from solver.whatif.plans.restating import AS_IT_WAS, with_pairings, with_summary

SECONDS_FOR_A_REVISION = 10
_ITERATIONS_FOR_A_BOUND = 60


def revised_problem(
    plan: Plan,
    new: Schedule | Problem,
    *,
    now: datetime | int | None = None,
    change_cost: float = Revision.change_cost,
    parent: str = "",
) -> Problem:
    """A `Schedule` takes the plan's settings, marks and locks. A `Problem` keeps its own.

    `now` is a moment, in UTC unless it has a zone, or minutes as in `Flight`. By default it is the
    plan's own cut-off, if it has one. A `Schedule` with no commercial flights gets the plan's.
    """
    old = plan.problem
    revision = Revision(
        tuple(replace(p, group=old.crews.group_of(p).name) for p in plan.pairings),
        plan.uncovered,
        old.schedule.commercial,
        _cut_off(now, old.revision.now if old.revision else None),
        change_cost,
        parent,
        plan.last_number,
    )
    if isinstance(new, Problem):
        return replace(new, revision=revision)
    schedule = replace(new, commercial=new.commercial or old.schedule.commercial)
    steering = _followed(old.steering, ScheduleChanges(revision, schedule))
    return replace(old, schedule=schedule, steering=steering, revision=revision)


def revise(
    plan: Plan,
    new: Schedule | Problem,
    options: SolveOptions | None = None,
    *,
    now: datetime | int | None = None,
    change_cost: float = Revision.change_cost,
    parent: str = "",
    stop: threading.Event | None = None,
    on_progress: Callable[[Progress], None] | None = None,
) -> Plan:
    """Solve `revised_problem`. `Changes.of` says what to do about the result.

    With no difference in flights, rules or demands, the pairings come back as they were.
    """
    options = options or SolveOptions(SECONDS_FOR_A_REVISION)
    problem = revised_problem(plan, new, now=now, change_cost=change_cost, parent=parent)
    if _differs(problem, plan.problem):
        return solve(problem, options, warm_start=plan, stop=stop, on_progress=on_progress)
    # Crews under way have two rules waived, so the plan's old bound may no longer hold.
    unmarked = replace(problem, steering=replace(problem.steering, must_fly=frozenset()))
    brief = replace(options, iteration_limit=_ITERATIONS_FOR_A_BOUND)
    bounded = solve(unmarked, brief, warm_start=plan, stop=stop, on_progress=on_progress)
    return _as_it_was(plan, replace(bounded, problem=problem, options=options))


def _cut_off(given: datetime | int | None, earlier: int | None) -> int | None:
    if isinstance(given, datetime):
        given = to_minutes(given if given.tzinfo else given.replace(tzinfo=UTC))
    if given is not None and earlier is not None and given < earlier:
        raise InputError(
            f"The cut-off, {format_time(given)}, is before the old plan's, {format_time(earlier)}. "
            "What was history then cannot change."
        )
    return earlier if given is None else given


def _followed(steering: Steering, flights: ScheduleChanges) -> Steering:
    def marks(marked: frozenset[Flight]) -> frozenset[Flight]:
        return frozenset(flights.match[flight] for flight in marked if flight in flights.match)

    locks = map(flights.carried, steering.locked)
    return replace(
        steering,
        must_fly=marks(steering.must_fly),
        subcontracted=marks(steering.subcontracted),
        locked=tuple(lock for lock in locks if not lock.is_all_history),
    )


def _differs(new: Problem, old: Problem) -> bool:
    """In anything that decides which plans are legal, or what they are worth."""
    is_past = (new.revision or Revision(())).is_past

    def terms(problem: Problem) -> tuple[object, ...]:
        schedule, steering, crews = problem.schedule, problem.steering, problem.crews
        return (
            [
                (f, crews.fleet_of(f), problem.costs and f.subcontract_cost)
                for f in schedule.flights
            ],
            schedule.commercial,
            (problem.rules, problem.costs, steering.max_crews),
            None if old.groups is new.groups is None else crews.groups,
            steering.must_fly.intersection(schedule.flights),
            steering.subcontracted.intersection(schedule.flights),
            {lock for lock in steering.locked if lock.legs and not is_past(lock.legs[-1].flight)},
        )

    return terms(new) != terms(old)


def _as_it_was(old: Plan, bounded: Plan) -> Plan:
    """The old pairings, under bounds that hold whatever the must-fly flights."""
    problem = bounded.problem
    assert problem.commitments
    pairings = [each.pairing for each in problem.commitments.all]
    wanted = problem.steering.must_fly.intersection(problem.schedule.flights)
    most = len(wanted) + problem.commitments.homecomings(pairings)
    start = replace(
        bounded,
        pairings=(),
        summary=replace(bounded.summary, must_fly_bound=most or None),
        last_number=old.last_number,
        edited=old.edited.intersection(pairings),
    )
    same = with_pairings(start, pairings, old.summary.stop_reason)
    return with_summary(replace(same, notes=(*same.notes, AS_IT_WAS)), same.summary)
