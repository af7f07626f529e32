"""What it takes to fly one uncovered flight."""

import threading
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import partial

from solver.engine import solve
from solver.model import CrewGroup, Flight, Plan, Problem, Progress, SolveOptions
from solver.model.cores import within_cores
from solver.whatif.plans.comparison import Comparison, compare
from solver.whatif.plans.editing import scheduled_flight
from solver.whatif.plans.restating import kept_locks
from solver.whatif.sweeps.control import with_control
from solver.whatif.uncovered.causes import IN_NO_PAIRING, Cause, Reason
from solver.whatif.uncovered.notice import too_soon_for_any_crew
from solver.whatif.uncovered.overlong import too_long
from solver.whatif.uncovered.probe import Probe
from solver.whatif.uncovered.reasons import explain_flights

_OBSTACLES = {
    **dict.fromkeys(IN_NO_PAIRING, "these rules allow no pairing with it"),
    Cause.SHORT_NOTICE: "no crew has notice enough for it",
    Cause.NEEDS_SUBCONTRACTED: "it needs a flight that is already subcontracted",
    Cause.NEEDS_LOCKED: "locked pairings stay as they are",
}


@dataclass(frozen=True)
class Forced:
    """The `plan` that `force_in` found, and how it compares with the one before."""

    plan: Plan
    is_covered: bool
    """If not, the plan's notes say why."""
    comparison: Comparison
    """`newly_uncovered` is what drops out, and `newly_covered` what comes in."""
    control: Plan | None = None
    """What the same effort gave with nothing forced. The price of forcing is against this."""


def force_in(
    plan: Plan,
    flight: Flight,
    options: SolveOptions | None = None,
    *,
    stop: threading.Event | None = None,
    on_progress: Callable[[Progress], None] | None = None,
    problem: Problem | None = None,
) -> Forced:
    """Solve again from `plan` with `flight` marked must-fly, even if it was subcontracted.

    `options` and `problem` are by default the plan's own. Give another `problem` for demands that
    were set since. `stop` and `on_progress` are as in `solve`.
    """
    flight = scheduled_flight(plan, flight)
    marked = _with_must_fly(problem or plan.problem, flight)
    search = partial(solve, marked, warm_start=plan, stop=stop, on_progress=on_progress)
    options = options or within_cores(plan.options)
    forced, control = with_control(search, options, plan, problem=problem, stop=stop)
    return Forced(forced, flight not in forced.uncovered, compare(plan, forced), control)


def obstacle_to_forcing(plan: Plan, flight: Flight, reason: Reason, time_limit: float = 1) -> str:
    """A clause on why `force_in(plan, flight)` is sure to fail. Empty if it may succeed.

    `reason` is the flight's own. Any further search takes at most `time_limit` seconds.
    """
    problem = plan.problem
    # These need no search, so they hold even if the reason is undecided.
    if problem.is_past(flight):
        return "it has departed"
    if not problem.crews.groups_for(flight):
        return "no group may operate it"
    if too_long(problem, [flight]):
        return _OBSTACLES[Cause.NO_LEGAL_PAIRING]
    if too_soon_for_any_crew(problem, [flight]):
        return _OBSTACLES[Cause.SHORT_NOTICE]
    if reason.cause is Cause.SUBCONTRACTED:  # Forcing removes that mark, so look behind it.
        unmarked = replace(plan, problem=_with_must_fly(problem, flight))
        reason = explain_flights(unmarked, [flight], Probe(time_limit, None, plan.pairings))[flight]
    if reason.cause in _OBSTACLES and not reason.crewless:
        return _OBSTACLES[reason.cause]
    groups = problem.crews.groups_for(flight)
    if reason.crewless and reason.cause in (*_OBSTACLES, Cause.CREW_CAP):
        # Only the full groups can fly it, so one of them would have to drop a pairing.
        groups = [group for group in groups if group.name in reason.crewless]
    return "" if _can_free_a_crew(plan, groups) else "the cap on crews leaves none to fly it"


def _with_must_fly(problem: Problem, flight: Flight) -> Problem:
    steering = replace(
        problem.steering,
        must_fly=problem.steering.must_fly | {flight},
        subcontracted=problem.steering.subcontracted - {flight},
    )
    return replace(problem, steering=steering)


def _can_free_a_crew(plan: Plan, groups: Sequence[CrewGroup]) -> bool:
    """Whether the caps leave one of these groups a crew that is not locked."""
    problem, crews, locks = plan.problem, plan.problem.crews, kept_locks(plan)
    locked = [crews.group_of(pairing) for pairing in plan.pairings if pairing in locks]
    begun = problem.commitments.begun if problem.commitments else ()
    under_way = {crew.id for crew in begun if crew.is_under_way}
    free = (p for p in plan.pairings if p.id in under_way and p not in locks)
    if any(crews.group_of(pairing) in groups for pairing in free):
        return True  # No cap stops a crew under way.
    if problem.steering.max_crews is not None and problem.steering.max_crews <= len(locked):
        return False
    return any(g.max_crews is None or g.max_crews > locked.count(g) for g in groups)
