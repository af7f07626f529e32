"""Whole airlines: a schedule with its regulation, bases and caps."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path
from statistics import median

from benchmarks.cases import apart, header, row, watched
from benchmarks.contenders import Contender, Figures, contest
from benchmarks.one_solve import Case
from solver import Period, Problem, SolveOptions
from solver.model import Summary
from solver.model.flights.clock import DAY, to_datetime
from solver.whatif import explain_uncovered
from solver.whatif.uncovered.summary import sum_up

WEEK = 7 * DAY
TRAVEL = {"tickets_from_base": True, "ground_transfer_km": 300}


def airline(schedule: Path, settings: Path) -> Case:
    """`settings` has a folder named as the schedule's file, with rules.toml and crews.toml."""
    own = settings / schedule.stem
    return Case(schedule, own / "rules.toml", own / "crews.toml")


def airlines(
    cases: Mapping[str, Case], contenders: Sequence[Contender], seconds: float, quick: float
) -> None:
    """Each seed has a quick run, a long one, and one that is stopped within `quick` seconds.

    Staff are pilots, or crews where no pilots are stated.
    """

    def measure(case: Case, contender: Contender, seed: int) -> Figures:
        runs = [contender.solve(case, limit, seed) for limit in (quick, seconds)]
        _, stopped = contender.solve(case, seconds, seed, stop_after=quick * (1 + seed % 3) / 5)
        early, late = ends = [plan.summary for plan, _ in runs]
        return (
            *(100 * end.gap for end in ends),
            100 * (_staff_per_flight(early) / _staff_per_flight(late) - 1)
            if late.covered
            else None,
            *(x for end in ends for x in (end.covered, end.most_coverable, end.staff.used)),
            max(measures.megabytes or 0 for _, measures in runs) or None,
            stopped.seconds_to_stop,
        )

    limits = [f"at {limit:g} s" for limit in (quick, seconds)]
    columns = ["Airline", "Code", *(f"Gap {at} (%)" for at in limits)]
    columns += [f"More staff for each flight {limits[0]} (%)"]
    columns += [f"{what} {at}" for at in limits for what in ("Covered", "Bound", "Staff")]
    header("Whole airlines", [*columns, "Most MB", "Slowest Stop (s)"])
    for name, case in cases.items():
        contest([name], contenders, partial(measure, case), worst_of_last=2)


def _staff_per_flight(end: Summary) -> float:
    return end.staff.used / max(1, end.covered)


def threads(cases: Mapping[str, Case], seeds: int, seconds: float) -> None:
    def measure(case: Case, contender: Contender, seed: int) -> Figures:
        plan, measures = contender.solve(case, seconds, seed)
        end = plan.summary
        return 100 * end.gap, end.covered, end.staff.used, end.lp_seconds, measures.megabytes

    columns = ["Airline", "Threads", "Gap (%)", "Covered", "Staff", "LP proven (s)", "Most MB"]
    header(f"One thread against two, with a limit of {seconds:g} s", columns)
    contenders = [Contender(str(n), seeds, options={"threads": n}) for n in (1, 2)]
    for name, case in cases.items():
        contest([name], contenders, partial(measure, case), worst_of_last=1)


def with_margins(problem: Problem) -> Problem:
    """The schedule's days as the period, and its first and last weeks repeated outside them."""
    flights = problem.schedule.flights
    days = Period(*(to_datetime(flights[end].departure).date() for end in (0, -1)))
    margins = [
        replace(flight, departure=flight.departure + shift, arrival=flight.arrival + shift)
        for shift in (-WEEK, WEEK)
        for flight in flights
        if flight.departure + shift not in days.minutes
    ]
    return replace(problem, schedule=replace(problem.schedule, days=days, margins=tuple(margins)))


def subcontract_lists(
    problems: Mapping[str, Problem], seeds: int, seconds: float, quick: float
) -> None:
    """The quick gap is a median of runs of its own. The list is that of seed 0 at `seconds`."""
    columns = ["Airline", "Flights", "Margins", f"Gap at {quick:g} s (%)", "Most MB by then"]
    columns += ["Uncovered", "At least", "Crews", "Transfers", "MB", "Why"]
    header(f"Margins, tickets and taxis, with a limit of {seconds:g} s", columns)
    for name, problem in problems.items():
        travelling = with_margins(problem).updated(TRAVEL)
        runs = [apart(watched, travelling, SolveOptions(quick, seed=n)) for n in range(seeds)]
        plan, memory = (
            runs[0] if seconds == quick else apart(watched, travelling, SolveOptions(seconds))
        )
        end, legs = plan.summary, [leg for pairing in plan.pairings for leg in pairing.legs]
        row(
            *(name, end.flights, len(travelling.schedule.margins)),
            median(100 * each.summary.gap for each, _ in runs),
            max(megabytes or 0 for _, megabytes in runs) or None,
            *(len(plan.uncovered), end.flights - end.most_coverable, end.crews),
            *(sum(leg.transfer for leg in legs), memory),
            "; ".join(each.statement for each in sum_up(explain_uncovered(plan))),
        )
