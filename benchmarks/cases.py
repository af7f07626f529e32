"""Running one case in a fresh process, and reading times off its history."""

import math
import multiprocessing
import random
import threading
from collections.abc import Callable, Sequence
from concurrent.futures import ProcessPoolExecutor
from dataclasses import replace
from typing import Any, TypeVar

from benchmarks.one_solve import Case, peak_megabytes
from sample_data import SAMPLES
from solver import (
    Flight,
    Plan,
    Problem,
    Progress,
    Rules,
    Schedule,
    SolveOptions,
    solve,
)
from solver.model.flights.clock import DAY

Result = TypeVar("Result")

MONTHS = (541, 606, 644)
REFERENCE = {
    (541, False): 281.697,
    (606, False): 350.826,
    (644, False): 345.544,
    (541, True): 489.348,
    (606, True): 565.788,
    (644, True): 586.359,
}
"""The LP optimum that an independent trial solver found, by (flights, break allowed)."""


def month_case(size: int, **changes: Any) -> Case:
    return Case(SAMPLES[f"Synthetic month, {size} flights"], rule_changes=changes)


def month(size: int, **changes: Any) -> Problem:
    return month_case(size, **changes).problem()


def copies(count: int) -> Problem:
    """A synthetic month many times over, each copy shifted by up to a day."""
    flights, rng = month(606).schedule.flights, random.Random(0)
    shifted = [
        replace(
            f, flight_id=f"{f.flight_id}-{n}", departure=f.departure + by, arrival=f.arrival + by
        )
        for n, by in enumerate(rng.randrange(DAY) for _ in range(count))
        for f in flights
    ]
    return Problem(Schedule(tuple(shifted)))


def crowded_hub() -> Problem:
    """2,000 short flights to and from one hub in two days, with three deadheads."""
    rng, flights = random.Random(0), []
    for number in range(2000):
        route = ["HUB", f"S{rng.randrange(3)}"][:: (-1) ** number]
        start = 29_500_000 + rng.randrange(2 * DAY)
        flights.append(
            Flight(f"F{number}", route[0], route[1], start, start + rng.randint(40, 120))
        )
    rules = Rules(min_span_days=0, min_flight_hours=0, max_deadheads=3)
    return Problem(Schedule(tuple(flights)), rules)


def apart(task: Callable[..., Result], *arguments: Any) -> Result:
    """Run `task` in a fresh process, so that its peak memory and its libraries are its own."""
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        return pool.submit(task, *arguments).result()


def watched(
    problem: Problem, options: SolveOptions, seconds: float = math.inf, gap: float = math.inf
) -> tuple[Plan, int | None]:
    """Solve, and return the plan and the process's peak memory in MB.

    The run is stopped once it is past `seconds` and within `gap`.
    """
    stop = threading.Event()
    plan = solve(
        problem,
        options,
        stop=stop,
        on_progress=lambda r: stop.set() if r.seconds >= seconds and r.gap <= gap else None,
    )
    return replace(plan, spare_pairings=()), peak_megabytes()


def seconds_until(plan: Plan, reached: Callable[[Progress], bool]) -> float | None:
    return next((record.seconds for record in plan.history if reached(record)), None)


def standing_at(plan: Plan, seconds: float) -> Progress:
    return [record for record in plan.history if record.seconds <= seconds][-1]


def seconds_to_cover(plan: Plan, flights: float) -> float | None:
    return seconds_until(plan, lambda record: record.covered >= flights)


def row(*cells: object) -> None:
    print("|", " | ".join(map(_text, cells)), "|", flush=True)


def _text(cell: object) -> str:
    if isinstance(cell, float):
        return f"{cell:,.0f}" if cell >= 1000 else f"{cell:.2f}"
    return "no" if cell is None else str(cell)


def header(title: str, columns: Sequence[str]) -> None:
    print(f"\n### {title}\n")
    row(*columns)
    row(*["---"] * len(columns))
