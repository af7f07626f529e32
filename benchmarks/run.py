"""Prints the tables of docs/benchmarks.md. Run nothing else meanwhile."""

import math
import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Sequence
from itertools import product
from pathlib import Path
from statistics import median
from typing import Annotated

import typer

from benchmarks.airlines import airline, subcontract_lists
from benchmarks.awards import awards
from benchmarks.cases import (
    MONTHS,
    REFERENCE,
    apart,
    copies,
    crowded_hub,
    header,
    month,
    row,
    seconds_to_cover,
    seconds_until,
    standing_at,
    watched,
)
from benchmarks.command import command
from benchmarks.pay import pay
from benchmarks.repairs import repairs
from benchmarks.side_by_side import integer_peers, pricing_peer
from sample_data import SAMPLES
from solver import Costs, Problem, Rules, SolveOptions, read_schedule, solve
from solver.cli.terminal import tolerate_any_text
from solver.engine import compile_kernels
from solver.files import parse_crews, parse_rules
from solver.files.settings.rules_file import parse_settings
from solver.model import METHODS
from solver.model.crews.groups import ALL_CREWS
from solver.model.rules.regulations import REGULATIONS
from solver.model.trips import Trips

_SEEDS = (0, 1, 2)
_REPORT_AND_RELEASE = {"report_minutes": 60, "release_minutes": 30}


def months(seconds: float) -> None:
    columns = ["Month", "Break", "LP", "Reference LP", "LP proven (s)", "Gap at 10 s (%)", "Plan"]
    columns += ["Bound", "Gap (%)", "Optimal (s)", "Crews", "At least"]
    header(f"Synthetic months, with a limit of {seconds:g} s", columns)
    for (size, allow_break), lp in REFERENCE.items():
        problem = month(size, allow_break=allow_break)
        plan = solve(problem, SolveOptions(seconds))
        brief = [
            plan,
            *(watched(problem, SolveOptions(seconds, seed=n), 10)[0] for n in _SEEDS[1:]),
        ]
        early = (
            median(each.summary.lp_seconds or math.inf for each in brief),
            median(100 * standing_at(each, 10).gap for each in brief),
        )
        end, proven = plan.summary, seconds_until(plan, lambda r: r.is_optimal)
        result = (
            end.covered,
            end.most_coverable,
            100 * end.gap,
            proven,
            end.crews,
            end.crews_bound,
        )
        row(size, "yes" if allow_break else "no", end.lp_value, lp, *early, *result)


def methods() -> None:
    columns = ["Method", "LP", "LP proven (s)", "Pairings generated", "Plan", "Gap (%)"]
    header("Every method on 606 flights with breaks, with a limit of 20 s", columns)
    for method in METHODS:
        end = solve(month(606), SolveOptions(20, method=method)).summary
        row(
            method, end.lp_value, end.lp_seconds, end.pairings_generated, end.covered, 100 * end.gap
        )


def schedules(problems: dict[str, Problem], seconds: float) -> None:
    columns = ["Schedule", "Flights", "Within 1% (s)", "Covered", "Cost", "Bound", "Gap (%)"]
    columns += [
        "Crews",
        "At least",
        "Breaks",
        "Days away",
        "Longest layover (h)",
        "Ended (s)",
        "MB",
    ]
    header(f"Other schedules, with a limit of {seconds:g} s", columns)
    for name, problem in problems.items():
        plan, memory = apart(watched, problem, SolveOptions(seconds))
        end, trips = plan.summary, Trips.of(plan)
        money = (f"{end.cost or 0:,.0f}", f"{end.cost_bound or 0:,.0f}")
        row(
            *(name, end.flights, seconds_until(plan, lambda r: r.gap <= 0.01), end.covered),
            *(money if problem.costs else ("", end.most_coverable)),
            *(100 * end.gap, end.crews, end.crews_bound, trips.with_a_break),
            *(round(trips.days_away), round(trips.longest_layover_hours or 0), end.seconds, memory),
        )


def extremes() -> None:
    columns = ["Schedule", "Limit (s)", "Half covered (s)", "Coverage (%)", "Ended (s)", "MB"]
    header("Extremes", columns)
    for name, problem, limit in (
        ("32 months in one", copies(32), 30),
        ("Crowded hub", crowded_hub(), 0.5),
    ):
        plan, memory = apart(watched, problem, SolveOptions(limit))
        end = plan.summary
        row(
            name,
            f"{limit:g}",
            seconds_to_cover(plan, end.flights / 2),
            100 * end.coverage,
            end.seconds,
            memory,
        )


def regulations(
    problems: dict[str, Problem], names: Sequence[str], seconds: float, early: float
) -> None:
    """Each run is stopped once it is past `early` seconds and within 3%."""
    columns = ["Schedule", "Regulation", "LP proven (s)", "Within 3% (s)"]
    columns += [f"Gap at {early:g} s (%)", "Plan", "Bound", "Ended (s)"]
    header(f"Regulations, with a limit of {seconds:g} s", columns)
    for (title, problem), name in product(problems.items(), names):
        regulated = problem.updated({"regulation": name, **_REPORT_AND_RELEASE})
        plan, _ = watched(regulated, SolveOptions(seconds), early, gap=0.03)
        end, close = plan.summary, seconds_until(plan, lambda r: r.gap <= 0.03)
        result = (100 * standing_at(plan, early).gap, end.covered, end.most_coverable, end.seconds)
        row(title, name, end.lp_seconds, close, *result)


def peers() -> None:
    integer_peers([606], seconds=30)
    pricing_peer()


def first_run() -> None:
    header("First run after installing", ["From the command to the first plan (s)"])
    with tempfile.TemporaryDirectory() as folder:
        arguments = [sys.executable, "-m", "solver.cli", "solve", str(next(iter(SAMPLES.values())))]
        began, environment = time.monotonic(), {**os.environ, "NUMBA_CACHE_DIR": folder}
        with subprocess.Popen(
            [*arguments, "--out", folder, "--time-limit", "1"],
            env=environment,
            stdout=subprocess.DEVNULL,
            stderr=subprocess.PIPE,
            text=True,
        ) as process:
            times = [
                time.monotonic() - began
                for line in process.stderr or ()
                if "bound" in line and "plan 0 " not in line
            ]
    row(times[0])


def main(
    tables: Annotated[
        list[str],
        typer.Argument(
            help="months, schedules, extremes, command, regulations, repairs, methods, peers, "
            "first-run, subcontract-lists, awards, pay"
        ),
    ],
    schedule: Annotated[
        list[Path] | None, typer.Option(help="For schedules, command, regulations and repairs.")
    ] = None,
    rules: Annotated[Path | None, typer.Option(help="For schedules.")] = None,
    least_cost: Annotated[bool, typer.Option(help="For schedules.")] = False,
    rates: Annotated[Path | None, typer.Option("--costs", help="For schedules.")] = None,
    crews: Annotated[Path | None, typer.Option(help="For schedules.")] = None,
    mix_fleets: Annotated[bool, typer.Option(help="For schedules.")] = False,
    airlines: Annotated[
        Path | None, typer.Option(help="A folder of settings for each schedule, by its name.")
    ] = None,
    published: Annotated[
        Path | None, typer.Option(help="For pay: the published pairings of the first schedule.")
    ] = None,
    seconds: Annotated[
        float, typer.Option(help="For months, schedules, command, repairs and pay.")
    ] = 60,
) -> None:
    tolerate_any_text()
    chosen = parse_rules(rules.read_bytes()) if rules else Rules()
    prices = Costs() if least_cost else None
    if rates:
        prices = Costs().updated(parse_settings(rates.read_bytes(), rates.name))
    groups = parse_crews(crews.read_bytes()) if crews else (ALL_CREWS,) if mix_fleets else None
    problems = {
        path.name: Problem(read_schedule(path).schedule, chosen, costs=prices, groups=groups)
        for path in schedule or ()
    }
    if airlines:
        problems = {path.stem: airline(path, airlines) for path in schedule or ()}
    sections: dict[str, Callable[[], object]] = {
        "months": lambda: months(seconds),
        "schedules": lambda: schedules(problems, seconds),
        "extremes": extremes,
        "command": lambda: command(schedule[0], seconds) if schedule else None,
        "regulations": lambda: (
            regulations(problems, ["faa-3-pilots", "easa-4-pilots"], 60, early=30)
            if problems
            else regulations({str(n): month(n) for n in MONTHS}, list(REGULATIONS), 30, early=10)
        ),
        "repairs": lambda: repairs(
            {name: solve(each, SolveOptions(seconds)) for name, each in problems.items()}, draws=5
        ),
        "awards": lambda: awards(bidders=10, flights=1000, draws=3),
        "subcontract-lists": lambda: subcontract_lists(problems, seconds),
        "pay": lambda: pay(problems, seconds, published),
        "methods": methods,
        "peers": peers,
        "first-run": first_run,
    }
    compile_kernels().result()
    for table in tables:
        sections[table]()


if __name__ == "__main__":
    typer.run(main)
