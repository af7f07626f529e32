"""Single schedules: the synthetic months, the user's own, extremes and regulations."""

from collections.abc import Mapping, Sequence
from functools import partial
from itertools import product

from benchmarks.cases import (
    REFERENCE,
    apart,
    copies,
    crowded_hub,
    header,
    month,
    month_case,
    row,
    seconds_to_cover,
    seconds_until,
    standing_at,
    watched,
)
from benchmarks.contenders import Contender, Figures, contest
from benchmarks.one_solve import Case
from solver import Problem, SolveOptions, solve
from solver.model import METHODS
from solver.model.trips import Trips

_REPORT_AND_RELEASE = {"report_minutes": 60, "release_minutes": 30}


def months(
    contenders: Sequence[Contender], seconds: float, early: float, breaks: bool | None
) -> None:
    """The gap at `early` seconds is read off the same run. `breaks` of None means both kinds."""

    def measure(case: Case, contender: Contender, seed: int) -> Figures:
        plan, _ = contender.solve(case, seconds, seed)
        end, proven = plan.summary, seconds_until(plan, lambda r: r.is_optimal)
        return (
            *(end.lp_value, end.lp_seconds, 100 * standing_at(plan, early).gap),
            *(end.covered, end.most_coverable, 100 * end.gap, proven, end.crews, end.crews_bound),
        )

    columns = ["Month", "Break", "Reference LP", "Code", "LP", "LP proven (s)"]
    columns += [f"Gap at {early:g} s (%)", "Plan", "Bound", "Gap (%)", "Optimal (s)", "Crews"]
    header(f"Synthetic months, with a limit of {seconds:g} s", [*columns, "At least"])
    for (size, allow_break), lp in REFERENCE.items():
        if breaks in (None, allow_break):
            case = month_case(size, allow_break=allow_break)
            contest([size, "yes" if allow_break else "no", lp], contenders, partial(measure, case))


def schedules(cases: Mapping[str, Case], contenders: Sequence[Contender], seconds: float) -> None:
    def measure(case: Case, contender: Contender, seed: int) -> Figures:
        plan, measures = contender.solve(case, seconds, seed)
        end, trips = plan.summary, Trips.of(plan)
        return (
            *(end.flights, seconds_until(plan, lambda r: r.gap <= 0.01), end.covered),
            *((end.cost, end.cost_bound) if has_costs else (end.most_coverable,)),
            *(100 * end.gap, end.crews, end.crews_bound, trips.with_a_break),
            *(round(trips.days_away), round(trips.longest_layover_hours or 0)),
            *(end.seconds, measures.megabytes),
        )

    has_costs = any(case.rates is not None for case in cases.values())
    columns = ["Schedule", "Code", "Flights", "Within 1% (s)", "Covered"]
    columns += [*(["Cost"] if has_costs else []), "Bound", "Gap (%)", "Crews", "At least"]
    columns += ["Breaks", "Days away", "Longest layover (h)", "Ended (s)", "Most MB"]
    header(f"Other schedules, with a limit of {seconds:g} s", columns)
    for name, case in cases.items():
        contest([name], contenders, partial(measure, case), worst_of_last=1)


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


def methods() -> None:
    columns = ["Method", "LP", "LP proven (s)", "Pairings generated", "Plan", "Gap (%)"]
    header("Every method on 606 flights with breaks, with a limit of 20 s", columns)
    for method in METHODS:
        end = solve(month(606), SolveOptions(20, method=method)).summary
        row(
            method, end.lp_value, end.lp_seconds, end.pairings_generated, end.covered, 100 * end.gap
        )
