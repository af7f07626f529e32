"""What it takes to fly one uncovered flight."""

import threading
from collections.abc import Callable
from dataclasses import dataclass, replace

from solver.engine import solve
from solver.model import Flight, Plan, Progress, SolveOptions
from solver.whatif.plans.comparison import Comparison, compare
from solver.whatif.plans.editing import scheduled_flight


@dataclass(frozen=True)
class Forced:
    plan: Plan
    is_covered: bool
    """If not, the plan's notes say why."""
    comparison: Comparison
    """`newly_uncovered` is what drops out, and `newly_covered` what comes in."""


def force_in(
    plan: Plan,
    flight: Flight,
    options: SolveOptions | None = None,
    *,
    stop: threading.Event | None = None,
    on_progress: Callable[[Progress], None] | None = None,
) -> Forced:
    """Solve again from `plan` with the flight marked must-fly, even if it was subcontracted."""
    flight, steering = scheduled_flight(plan, flight), plan.problem.steering
    steering = replace(
        steering,
        must_fly=steering.must_fly | {flight},
        subcontracted=steering.subcontracted - {flight},
    )
    forced = solve(
        replace(plan.problem, steering=steering),
        options or plan.options,
        warm_start=plan,
        stop=stop,
        on_progress=on_progress,
    )
    return Forced(forced, flight not in forced.uncovered, compare(plan, forced))
