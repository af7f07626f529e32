"""Following a new schedule, or new rules, with as few changes as are worth making."""

import threading
from collections.abc import Callable, Iterable
from dataclasses import replace
from datetime import UTC, datetime

from solver.engine import solve
from solver.model import (
    Flight,
    InputError,
    Pairing,
    Plan,
    Problem,
    Progress,
    Revision,
    Schedule,
    SolveOptions,
    Steering,
    StopReason,
)
from solver.model.flights.clock import format_time, to_minutes
from solver.model.revision.following import follow
from solver.model.revision.revision import ScheduleChanges
from solver.model.sameness import is_same_problem
from solver.model.text.wording import listed, quoted
from solver.whatif.plans.mistakes import refuse_mistakes
from solver.whatif.plans.restating import AS_IT_WAS, NOTHING_BROKEN, with_pairings, with_summary

SECONDS_FOR_A_REVISION = 10
_ITERATIONS_FOR_A_BOUND = 60
_SECONDS_FOR_A_BOUND = 0.3
"""Where nothing is broken the plan is known at once, so its bound must not keep anyone waiting."""


def revised_problem(
    plan: Plan,
    new: Schedule | Problem,
    *,
    now: datetime | int | None = None,
    change_cost: float = Revision.change_cost,
    parent: str = "",
    notice: float = 0,
    unavailable: Iterable[str] = (),
) -> Problem:
    """The problem of revising `plan`, whose crews have been told their trips, to follow `new`.

    If `new` is a `Schedule`, it takes the plan's settings, marks and locks, and the plan's
    commercial flights unless it has its own. A `Problem` keeps its own settings. Either takes the
    plan's period, unless it has one or has no flight in that one.
    `now` is the cut-off: a moment, in UTC unless it has a zone, or minutes as in `Flight`. By
    default it is the plan's own cut-off, if it has one. `change_cost` is the weight of a change in
    flights, and `parent` is the name by which exports call the old plan. No crew gets a new leg
    for which it would report within `notice` hours of the cut-off. The crews whose ids are in
    `unavailable` get no further leg, and neither do those that were unavailable in `plan`.

    Raises `InputError` for a schedule of an earlier period, or a cut-off long after every flight.
    """
    revision = new_revision(plan, now, change_cost, parent, notice, unavailable)
    refuse_mistakes(plan, revision, new.schedule if isinstance(new, Problem) else new)
    if isinstance(new, Problem):
        return replace(new, schedule=in_period_of(plan, new.schedule), revision=revision)
    return _with_settings_of(plan, new, revision)


def _with_settings_of(plan: Plan, new: Schedule, revision: Revision) -> Problem:
    old = plan.problem
    schedule = in_period_of(
        plan, replace(new, commercial=new.commercial or old.schedule.commercial)
    )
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
    notice: float = 0,
    unavailable: Iterable[str] = (),
    stop: threading.Event | None = None,
    on_progress: Callable[[Progress], None] | None = None,
) -> Plan:
    """Solve `revised_problem(plan, new, ...)`. `Changes.of` says what to do about the result.

    `now`, `change_cost`, `parent`, `notice` and `unavailable` are as for `revised_problem`.
    `options` (by default 10 seconds), `stop` and `on_progress` are as for `solve`.

    If no pairing is broken, no flight is added, no crew is newly unavailable and the settings are
    the same, every crew is kept and none is added.
    """
    problem = revised_problem(
        plan,
        new,
        now=now,
        change_cost=change_cost,
        parent=parent,
        notice=notice,
        unavailable=unavailable,
    )
    return repair(plan, problem, options, stop=stop, on_progress=on_progress)


def repair(
    plan: Plan,
    problem: Problem,
    options: SolveOptions | None = None,
    *,
    stop: threading.Event | None = None,
    on_progress: Callable[[Progress], None] | None = None,
) -> Plan:
    """`revise`, for a `problem` that already has its revision of `plan`."""
    options = options or SolveOptions(SECONDS_FOR_A_REVISION)
    if needs_repair(plan, problem):
        return solve(problem, options, warm_start=plan, stop=stop, on_progress=on_progress)
    is_same = problem.schedule == plan.problem.schedule
    note = AS_IT_WAS if is_same else NOTHING_BROKEN
    if is_same and problem.revision and problem.revision.now is None and not plan.is_imported:
        return _as_it_was(plan, _under_its_own_bounds(plan, problem), note)
    # With a cut-off the old bounds may be false. Crews under way have two rules waived, and a crew
    # whose trip is over leaves the plan, with its cost and its place under a cap.
    unmarked = replace(problem, steering=replace(problem.steering, must_fly=frozenset()))
    brief = replace(options, time_limit=min(options.time_limit, _SECONDS_FOR_A_BOUND))
    if options.iteration_limit is not None:
        brief = replace(options, iteration_limit=_ITERATIONS_FOR_A_BOUND)
    bounded = solve(unmarked, brief, warm_start=plan, stop=stop, on_progress=on_progress)
    most = bounded.summary.homecomings + len(
        problem.steering.must_fly.intersection(problem.schedule.flights)
    )
    summary = replace(bounded.summary, must_fly_bound=most or None)
    bounded = replace(bounded, problem=problem, summary=summary, options=options)
    return _as_it_was(plan, bounded, note)


def new_revision(
    plan: Plan,
    now: datetime | int | None,
    change_cost: float,
    parent: str,
    notice: float = 0,
    unavailable: Iterable[str] = (),
) -> Revision:
    if twice := [fault for fault in plan.faults if fault.rule == "operated_twice"]:
        raise InputError(
            f"The plan cannot be revised while two trips operate one flight. {twice[0].pairing}: "
            f"{twice[0].detail}. Mark one of them as a deadhead."
        )
    earlier = plan.problem.revision.unavailable if plan.problem.revision else frozenset()
    crews = frozenset([unavailable] if isinstance(unavailable, str) else unavailable)
    if unknown := sorted(crews - earlier - set(plan.pairing_ids)):
        raise InputError(
            f"The plan has no crew {listed(list(map(quoted, unknown)))} to be unavailable."
        )
    return Revision(
        tuple(replace(p, group=plan.problem.crews.group_of(p).name) for p in plan.pairings),
        plan.uncovered,
        plan.problem.schedule.commercial,
        _cut_off(now, cut_off_of(plan)),
        change_cost,
        parent,
        plan.last_number,
        plan.problem.schedule.margins,
        notice,
        earlier | crews,
        awards=plan.problem.steering.awards,
    )


def in_period_of(plan: Plan, schedule: Schedule) -> Schedule:
    """`schedule` with the plan's period, unless it has its own, or no flight in that one."""
    old = plan.problem.schedule
    if schedule.days is None and any(map(old.is_in_period, schedule.flights)):
        return replace(schedule, days=old.days)
    return schedule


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


def _followed(demands: Steering, flights: ScheduleChanges) -> Steering:
    """A lock that has lost a flight is kept, so that the solve releases it with a note."""

    def moved(lock: Pairing) -> Pairing | None:
        carried = flights.carried(lock)
        return None if carried.is_all_history else carried

    return follow(demands, flights.match, moved).kept


def needs_repair(plan: Plan, problem: Problem) -> bool:
    """Whether anything in `problem`, a revision of `plan`, is a reason to change a crew."""
    commitments, old = problem.commitments, plan.problem
    assert commitments
    flights, revision = commitments.flights, commitments.revision
    return bool(
        plan.faults
        or flights.added
        or flights.added_commercial
        or commitments.stood_down
        or commitments.broken()
        or problem.schedule.days != old.schedule.days
        # A lighter weight is a request to move more crews.
        or (old.revision and not old.costs and revision.change_cost < old.revision.change_cost)
        or any(
            _worth(old, was) != _worth(problem, now)
            for was, now in flights.match.items()
            if not problem.is_past(now)
        )
        or _settings_differ(plan, problem, revision)
    )


def _worth(problem: Problem, flight: Flight) -> tuple[object, ...]:
    return problem.crews.fleet_of(flight), problem.costs and flight.subcontract_cost


def _settings_differ(plan: Plan, new: Problem, revision: Revision) -> bool:
    """Apart from demands that no longer ask for anything."""
    released = set(plan.problem.steering.locked).difference(plan.pairings)

    def bare(problem: Problem) -> Problem:
        demands, flights = problem.steering, new.schedule.all_flights
        locks = (lock for lock in demands.locked if lock.legs and lock not in released)
        demands = replace(
            demands,
            must_fly=demands.must_fly.intersection(flights),
            subcontracted=demands.subcontracted.intersection(flights),
            locked=tuple(lock for lock in locks if not new.is_past(lock.legs[-1].flight)),
        )
        return replace(problem, schedule=new.schedule, steering=demands, revision=None)

    return not is_same_problem(bare(new), bare(_with_settings_of(plan, new.schedule, revision)))


def _under_its_own_bounds(plan: Plan, problem: Problem) -> Plan:
    """The plan as a revision of itself. Other plans pay a charge, so its gap bounds their gain."""
    own = plan.summary
    room = own.most_coverable - own.covered if own.cost is None else own.gap * own.cost
    summary = replace(own, changes=0, charge=0.0, room_after_charge=room, seconds=0.0)
    if plan.problem.revision:  # Its bounds on crews counted changes to an older plan.
        summary = replace(summary, crews_bound=None, pilots_bound=None)
    return replace(plan, problem=problem, summary=summary, history=())


def _as_it_was(old: Plan, bounded: Plan, note: str) -> Plan:
    """The old plan's pairings, with the problem and the bounds of `bounded`."""
    commitments = bounded.problem.commitments
    assert commitments
    ways = commitments.ways_to_keep
    pairings = [next(iter(ways[each.id]), each.pairing) for each in commitments.all]
    edited = old.edited.intersection(pairings)
    start = replace(bounded, pairings=(), last_number=old.last_number, edited=edited)
    same = with_pairings(start, pairings, StopReason.NOTHING_BROKEN)
    return with_summary(replace(same, notes=(*same.notes, note)), same.summary)
