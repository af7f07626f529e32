"""Prints the tables of docs/benchmarks.md. Run nothing else meanwhile."""

import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path
from typing import Annotated

import typer

from benchmarks.cases import (
    MONTHS,
    REFERENCE,
    apart,
    header,
    month,
    row,
    seconds_to_cover,
    seconds_until,
    watched,
)
from benchmarks.side_by_side import integer_peers, pricing_peer
from sample_data import SAMPLES
from solver import Costs, Problem, Rules, SolveOptions, read_schedule, solve
from solver.cli.terminal import tolerate_any_text
from solver.engine import compile_kernels, count_pairings
from solver.files import parse_crews, parse_rules
from solver.files.settings_toml import parse_settings
from solver.model import METHODS
from solver.model.groups import ALL_CREWS
from solver.model.regulations import REGULATIONS

_RULE_CHANGES = ({"min_break_days": 5}, {"max_duty_hours": 16}, {"max_span_days": 17})


def months() -> None:
    columns = ["Month", "Break", "LP", "Reference LP", "LP proven (s)", "First plan (s)"]
    columns += ["Reference plan", "Reached (s)", "Plan", "Crews", "Gap (%)", "Meets the reference"]
    header("Synthetic months: default settings, stopped after 12 s", columns)
    for (size, allow_break), (lp, dive, best) in REFERENCE.items():
        plan, _ = apart(watched, month(size, allow_break=allow_break), SolveOptions(), 12)
        end = plan.summary
        meets = end.lp_proven and abs(end.lp_value - lp) <= 0.05 and end.covered >= dive
        times = (end.lp_seconds, seconds_to_cover(plan, 1), best, seconds_to_cover(plan, best))
        row(
            size,
            _yes(allow_break),
            end.lp_value,
            lp,
            *times,
            end.covered,
            end.crews,
            100 * end.gap,
            _yes(meets),
        )


def methods() -> None:
    header("The network", ["Month", "Break", "Arcs", "Legal pairings", "Counted in (s)"])
    for size, allow_break in REFERENCE:
        problem = month(size, allow_break=allow_break)
        found = count_pairings(problem.schedule, problem.rules, time_limit=3)
        pairings = f"{'' if found.is_complete else 'over '}{found.pairings:,}"
        row(size, _yes(allow_break), f"{found.arcs + found.break_arcs:,}", pairings, found.seconds)
    columns = [
        "Month",
        "Break",
        "Method",
        "LP",
        "LP proven (s)",
        "Iterations",
        "Pairings generated",
    ]
    header(
        "Every method: 30 s with breaks, 10 s without",
        [*columns, "Plan", "Gap (%)", "Coverage (%)"],
    )
    for size, allow_break in REFERENCE:
        for method in METHODS:
            options = SolveOptions(30 if allow_break else 10, method=method)
            plan = solve(month(size, allow_break=allow_break), options)
            end = plan.summary
            rounds = max(r.iterations for r in plan.history if r.phase in ("bounding", "diving"))
            lp = (end.lp_value, end.lp_seconds, rounds, end.pairings_generated)
            row(
                size, _yes(allow_break), method, *lp, end.covered, 100 * end.gap, 100 * end.coverage
            )


def deadheads() -> None:
    columns = ["Month", "Deadheads", "Best reference plan without", "Beaten (s)", "Plan", "Bound"]
    header("Deadheads, with breaks: default settings, stopped after 15 s", columns)
    for size in MONTHS:
        for most in (1, 2):
            end, best = (
                watched(month(size, max_deadheads=most), SolveOptions(), 15)[0],
                REFERENCE[size, True][2],
            )
            row(
                size,
                most,
                best,
                seconds_to_cover(end, best + 1),
                end.summary.covered,
                end.summary.upper_bound,
            )


def costs() -> None:
    columns = ["Month", "Cost", "Lower bound on cost", "Gap (%)", "LP proven (s)", "Covered"]
    header("Least cost at the placeholder rates, with a limit of 5 s", columns)
    for size in MONTHS:
        end = solve(replace(month(size), costs=Costs()), SolveOptions(5)).summary
        money = (f"{end.cost:,.0f}", f"{end.cost_bound:,.0f}")
        row(size, *money, 100 * end.gap, end.lp_seconds, end.covered)


def warm_start() -> None:
    columns = ["Change", "Plan", "Cold (s)", "Warm (s)", "Warm / cold", "Pairings kept"]
    header("Warm start on 606 flights: time to the coverage of a cold 4 s run", columns)
    before = solve(month(606), SolveOptions(8))
    for change in _RULE_CHANGES:
        problem = before.problem.updated(change)
        cold, warm = (solve(problem, SolveOptions(4), warm_start=start) for start in (None, before))
        slow, fast = (seconds_to_cover(plan, cold.summary.covered) for plan in (cold, warm))
        kept = f"{len(set(before.pairings) & set(warm.pairings))} of {len(before.pairings)}"
        name = ", ".join(f"{key}={value}" for key, value in change.items())
        row(name, cold.summary.covered, slow, fast, fast and slow and fast / slow, kept)


def exact(seconds: float, seconds_with_breaks: float) -> None:
    header("--exact", ["Month", "Break", "Limit (s)", "LP", "Bound", "Plan", "Gap (%)", "Time (s)"])
    for size, allow_break in REFERENCE:
        limit = seconds_with_breaks if allow_break else seconds
        end = solve(month(size, allow_break=allow_break), SolveOptions(limit, exact=True)).summary
        row(
            size,
            _yes(allow_break),
            round(limit),
            end.lp_value,
            end.upper_bound,
            end.covered,
            100 * end.gap,
            end.seconds,
        )


def schedules(problems: dict[str, Problem], seconds: float) -> None:
    columns = ["Schedule", "Flights", "90% (s)", "Within 1% (s)", "Optimal (s)", "Covered"]
    columns += ["Cost", "Bound", "Gap (%)", "Crews", "Ended (s)", "MB"]
    header(f"Other schedules, with a limit of {seconds:g} s", columns)
    for name, problem in problems.items():
        plan, memory = apart(watched, problem, SolveOptions(seconds), 2 * seconds)
        end = plan.summary
        times = (
            seconds_to_cover(plan, 0.9 * end.flights),
            seconds_until(plan, lambda r: r.gap <= 0.01),
            seconds_until(plan, lambda r: r.is_optimal),
        )
        result = (
            (f"{end.cost:,.0f}", f"{end.cost_bound:,.0f}")
            if problem.costs
            else ("", end.most_coverable)
        )
        rest = (100 * end.gap, end.crews, end.seconds, memory)
        row(name, end.flights, *times, end.covered, *result, *rest)


def regulations(seconds: float) -> None:
    columns = ["Month", "Regulation", "LP", "LP proven (s)", "Within 3% (s)", "Plan", "Bound"]
    header(f"Regulations, with a limit of {seconds:g} s", [*columns, "Gap (%)"])
    for size in MONTHS:
        for name in REGULATIONS:
            problem = month(size, regulation=name, report_minutes=60, release_minutes=30)
            plan = solve(problem, SolveOptions(seconds))
            end, close = plan.summary, seconds_until(plan, lambda r: r.gap <= 0.03)
            result = (end.covered, end.most_coverable, 100 * end.gap)
            row(size, name, end.lp_value, end.lp_seconds, close, *result)


def first_run() -> None:
    header("First run after installing", ["From the command to the first plan (s)"])
    with tempfile.TemporaryDirectory() as folder:
        command = [sys.executable, "-m", "solver.cli", "solve", str(next(iter(SAMPLES.values())))]
        began, environment = time.monotonic(), {**os.environ, "NUMBA_CACHE_DIR": folder}
        with subprocess.Popen(
            [*command, "--out", folder, "--time-limit", "1"],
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


def _yes(truth: bool) -> str:
    return "yes" if truth else "no"


def main(
    tables: Annotated[
        list[str],
        typer.Argument(
            help="months, methods, peers, deadheads, costs, warm, exact, regulations, first-run, "
            "schedules"
        ),
    ],
    schedule: Annotated[list[Path] | None, typer.Option(help="For schedules.")] = None,
    rules: Annotated[Path | None, typer.Option(help="For schedules.")] = None,
    least_cost: Annotated[bool, typer.Option(help="For schedules.")] = False,
    rates: Annotated[Path | None, typer.Option("--costs", help="For schedules.")] = None,
    crews: Annotated[Path | None, typer.Option(help="For schedules.")] = None,
    mix_fleets: Annotated[bool, typer.Option(help="For schedules.")] = False,
    seconds: Annotated[float, typer.Option(help="For schedules, regulations and exact.")] = 60,
    proof_seconds: Annotated[float, typer.Option(help="For exact without breaks.")] = 600,
    peer_month: Annotated[list[int] | None, typer.Option(help="Default: all three.")] = None,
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
    sections: dict[str, list[Callable[[], None]]] = {
        "months": [months],
        "methods": [methods],
        "peers": [lambda: integer_peers(peer_month or list(MONTHS)), pricing_peer],
        "deadheads": [deadheads],
        "costs": [costs],
        "warm": [warm_start],
        "exact": [lambda: exact(proof_seconds, seconds)],
        "regulations": [lambda: regulations(seconds)],
        "first-run": [first_run],
        "schedules": [lambda: schedules(problems, seconds)],
    }
    compile_kernels().result()
    for table in tables:
        for section in sections[table]:
            section()


if __name__ == "__main__":
    typer.run(main)
