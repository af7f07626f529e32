"""How much of a plan outlasts a small revision of its schedule."""

import random
import time
from dataclasses import replace
from statistics import median

from benchmarks.cases import header, row
from solver import Problem, Schedule, SolveOptions, revise, solve
from solver.model import Changes, Fate
from solver.model.flights.clock import HOUR

_CANCELLED, _RETIMED, _ADDED = 3, 6, 3


def disturbed(schedule: Schedule, rng: random.Random) -> Schedule:
    """Cancel a few flights, move a few by up to 6 hours, and repeat a few up to 3 days away."""
    flights = rng.sample(schedule.flights, len(schedule))[_CANCELLED:]
    for n, flight in enumerate(flights[:_RETIMED]):
        by = rng.choice([-1, 1]) * rng.randint(HOUR // 2, 6 * HOUR)
        flights[n] = replace(flight, departure=flight.departure + by, arrival=flight.arrival + by)
    for n, flight in enumerate(flights[-_ADDED:]):
        by = rng.randint(-72 * HOUR, 72 * HOUR)
        times = flight.departure + by, flight.arrival + by
        flights.append(replace(flight, flight_id=f"ADD{n}", departure=times[0], arrival=times[1]))
    return replace(schedule, flights=tuple(flights))


def revisions(problems: dict[str, Problem], seconds: float, draws: int) -> None:
    """The old plan and each fresh solve get `seconds`. A revision has its default limit."""
    columns = ["Schedule", "Pairings", "Intact (%)", "Kept (%)", "Coverage of a fresh solve's (%)"]
    columns += ["Final plan found (s)", "Ended (s)", "Proven"]
    header(f"Revisions: the median of {draws} draws, and the worst", columns)
    for name, problem in problems.items():
        old = replace(solve(problem, SolveOptions(seconds)), spare_pairings=())
        trials, proven = [], 0
        for draw in range(draws):
            schedule, began = disturbed(problem.schedule, random.Random(draw)), time.monotonic()
            plan = revise(old, schedule)
            ended, end, commitments = (
                time.monotonic() - began,
                plan.summary,
                plan.problem.commitments,
            )
            assert commitments
            fresh = solve(replace(problem, schedule=schedule), SolveOptions(seconds))
            intact = sum(map(bool, commitments.ways_to_keep.values()))
            found = (
                r for r in plan.history if (r.covered, r.changes) == (end.covered, end.changes)
            )
            trials.append(
                (
                    100 * intact / len(old.pairings),
                    100 * Changes.of(plan).counts[Fate.KEPT] / len(old.pairings),
                    100 * end.covered / fresh.summary.covered,
                    next(found).seconds,
                    ended,
                )
            )
            proven += end.is_optimal
        figures = zip(zip(*trials, strict=True), (min, min, min, max, max), strict=True)
        cells = (f"{median(each):.1f} ({worst(each):.1f})" for each, worst in figures)
        row(name, len(old.pairings), *cells, f"{proven} of {draws}")
