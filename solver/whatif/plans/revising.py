"""Following a new schedule, or new rules, with as few changes as are worth making."""

import threading
from collections.abc import Callable
from dataclasses import replace
from datetime import UTC, datetime

from solver.engine import solve
from solver.model import (
    InputError,
    Plan,
    Problem,
    Progress,
    Revision,
    Schedule,
    SolveOptions,
    Steering,
)
from solver.model.flights.clock import DAY, format_time, to_datetime, to_minutes
from solver.model.revision.revision import ScheduleChanges
from solver.model.short_breaks import short_breaks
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
    Raises `InputError` for a schedule of an earlier period, or a cut-off long after every flight.
    """
    old, revision = plan.problem, new_revision(plan, now, change_cost, parent)
    refuse_misfits(plan, revision, new.schedule if isinstance(new, Problem) else new)
    if isinstance(new, Problem):
        return replace(new, revision=revision)
    schedule = replace(new, commercial=new.commercial or old.schedule.commercial)
    held = tuple(lock for lock in old.steering.locked if lock in plan.pairings)
    steering = _followed(replace(old.steering, locked=held), ScheduleChanges(revision, schedule))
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
    if _differs(problem, plan) or short_breaks(plan.problem, plan.pairings):
        return solve(problem, options, warm_start=plan, stop=stop, on_progress=on_progress)
    if problem.revision and problem.revision.now is None:
        return _as_it_was(plan, _under_its_own_bounds(plan, problem))
    # With a cut-off the old bounds may be false. Crews under way have two rules waived, and a crew
    # whose trip is over leaves the plan, with its cost and its place under a cap.
    unmarked = replace(problem, steering=replace(problem.steering, must_fly=frozenset()))
    brief = replace(options, iteration_limit=_ITERATIONS_FOR_A_BOUND)
    bounded = solve(unmarked, brief, warm_start=plan, stop=stop, on_progress=on_progress)
    most = bounded.summary.homecomings + len(problem.steering.must_fly)
    summary = replace(bounded.summary, must_fly_bound=most or None)
    return _as_it_was(plan, replace(bounded, problem=problem, summary=summary, options=options))


def new_revision(
    plan: Plan, now: datetime | int | None, change_cost: float, parent: str
) -> Revision:
    return Revision(
        tuple(replace(p, group=plan.problem.crews.group_of(p).name) for p in plan.pairings),
        plan.uncovered,
        plan.problem.schedule.commercial,
        _cut_off(now, cut_off_of(plan)),
        change_cost,
        parent,
        plan.last_number,
    )


def cut_off_of(plan: Plan | None) -> int | None:
    return plan.problem.revision.now if plan and plan.problem.revision else None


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
    locks = map(flights.carried, steering.locked)
    return replace(
        steering,
        must_fly=flights.matches_of(steering.must_fly),
        subcontracted=flights.matches_of(steering.subcontracted),
        locked=tuple(lock for lock in locks if not lock.is_all_history),
    )


def _differs(new: Problem, plan: Plan) -> bool:
    """In anything that decides which plans are legal, or what they are worth."""
    old = plan.problem
    released = set(old.steering.locked).difference(plan.pairings)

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
            {
                p
                for p in set(steering.locked) - released
                if p.legs and not new.is_past(p.legs[-1].flight)
            },
        )

    return terms(new) != terms(old)


def _under_its_own_bounds(plan: Plan, problem: Problem) -> Plan:
    """No pairing changes, so only the gap is left as room. A charge can only lessen it."""
    own = plan.summary
    room = own.most_coverable - own.covered if own.cost is None else own.gap * own.cost
    summary = replace(own, changes=0, charge=0.0, room_after_charge=room, seconds=0.0)
    if plan.problem.revision:  # Those were for another charge.
        summary = replace(summary, crews_bound=None, pilots_bound=None)
    return replace(plan, problem=problem, summary=summary, history=())


def _as_it_was(old: Plan, bounded: Plan) -> Plan:
    assert bounded.problem.commitments
    pairings = [each.pairing for each in bounded.problem.commitments.all]
    edited = old.edited.intersection(pairings)
    start = replace(bounded, pairings=(), last_number=old.last_number, edited=edited)
    same = with_pairings(start, pairings, old.summary.stop_reason)
    return with_summary(replace(same, notes=(*same.notes, AS_IT_WAS)), same.summary)


_LATEST_CUT_OFF = 7 * DAY
"""After the last flight. A month may be put on record a few days after it has been flown."""


def refuse_misfits(plan: Plan, revision: Revision, new: Schedule) -> None:
    old = plan.problem.schedule
    if _is_earlier(new, old, revision):
        raise InputError(
            f"The new schedule ({new.period}) is for a time before the plan's ({old.period}). "
            "A revision follows the same days, or later ones. Check the file and its dates."
        )
    earlier = plan.problem.revision
    is_new_cut_off = earlier is None or earlier.now != revision.now
    last = max((flight.arrival for flight in (*old.flights, *new.flights)), default=None)
    if is_new_cut_off and revision.now and last and revision.now > last + _LATEST_CUT_OFF:
        days = (revision.now - last) // DAY
        raise InputError(
            f"The cut-off, {_day(revision.now)}, is {days:,} days after the last flight, on "
            f"{_day(last)}, so nothing could change. Are day and month swapped?"
        )


def _is_earlier(new: Schedule, old: Schedule, revision: Revision) -> bool:
    """Most of each, since February's file may well hold the first days of March."""
    if not (new.flights and old.flights):
        return False
    first, last = old.flights[0].departure, new.flights[-1].departure
    if new.flights[len(new) // 2].departure >= first:
        return False
    changes = ScheduleChanges(revision, new)
    early = sum(flight.departure < first for flight in changes.added)
    unlisted = sum(f.departure > last for f in old.flights if f not in changes.match)
    return 2 * early > len(new) and 2 * unlisted > len(old)


def _day(minutes: int) -> str:
    moment = to_datetime(minutes)
    return f"{moment.day} {moment:%B %Y}"
