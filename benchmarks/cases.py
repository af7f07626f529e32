"""Running one case in a fresh process, and reading times off its history."""

import multiprocessing
import sys
import threading
from collections.abc import Callable, Sequence
from concurrent.futures import ProcessPoolExecutor
from dataclasses import replace
from typing import Any, TypeVar

from sample_data import SAMPLES
from solver import Plan, Problem, Progress, SolveOptions, read_schedule, solve

Result = TypeVar("Result")

MONTHS = (541, 606, 644)
REFERENCE = {
    (541, False): (281.697, 271, 272),
    (606, False): (350.826, 346, 347),
    (644, False): (345.544, 335, 337),
    (541, True): (489.348, 475, 479),
    (606, True): (565.788, 550, 552),
    (644, True): (586.359, 565, 570),
}
"""By (flights, break): an independent trial solver's LP optimum, one dive and best plan."""


def month(size: int, **changes: Any) -> Problem:
    schedule = read_schedule(SAMPLES[f"Synthetic month, {size} flights"]).schedule
    return Problem(schedule).updated(changes)


def apart(task: Callable[..., Result], *arguments: Any) -> Result:
    """In a process of its own, so that peak memory and libraries are its own."""
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        return pool.submit(task, *arguments).result()


def watched(problem: Problem, options: SolveOptions, seconds: float) -> tuple[Plan, int | str]:
    """The plan when Stop is pressed after `seconds`, and the process's peak memory in MB."""
    stop = threading.Event()
    plan = solve(
        problem,
        options,
        stop=stop,
        on_progress=lambda r: stop.set() if r.seconds >= seconds else None,
    )
    return replace(plan, spare_pairings=()), _peak_megabytes()


def _peak_megabytes() -> int | str:
    if sys.platform == "win32":
        return "not measured"
    import resource

    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    return peak >> (20 if sys.platform == "darwin" else 10)  # macOS counts bytes, Linux kB.


def seconds_until(plan: Plan, reached: Callable[[Progress], bool]) -> float | None:
    return next((record.seconds for record in plan.history if reached(record)), None)


def seconds_to_cover(plan: Plan, flights: float) -> float | None:
    return seconds_until(plan, lambda record: record.covered >= flights)


def row(*cells: object) -> None:
    texts = ("no" if c is None else f"{c:.2f}" if isinstance(c, float) else str(c) for c in cells)
    print("|", " | ".join(texts), "|", flush=True)


def header(title: str, columns: Sequence[str]) -> None:
    print(f"\n### {title}\n")
    row(*columns)
    row(*["---"] * len(columns))
