"""Whole airlines: a schedule with its regulation, bases and caps."""

from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path

from benchmarks.cases import apart, header, row, watched
from solver import Period, Problem, SolveOptions, read_schedule
from solver.files import parse_crews, parse_rules
from solver.model.flights.clock import DAY, to_datetime
from solver.whatif import explain_uncovered
from solver.whatif.uncovered.summary import sum_up

WEEK = 7 * DAY
TRAVEL = {"tickets_from_base": True, "ground_transfer_km": 300}


def airline(schedule: Path, settings: Path) -> Problem:
    """`settings` has a folder named as the schedule's file, with rules.toml and crews.toml."""
    own = settings / schedule.stem
    return Problem(
        read_schedule(schedule).schedule,
        parse_rules((own / "rules.toml").read_bytes()),
        groups=parse_crews((own / "crews.toml").read_bytes()),
    )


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


def subcontract_lists(problems: Mapping[str, Problem], seconds: float) -> None:
    columns = ["Airline", "Flights", "Margins", "Uncovered", "At least", "Crews", "Transfers"]
    header(f"Margins, tickets and taxis, with a limit of {seconds:g} s", [*columns, "MB", "Why"])
    for name, problem in problems.items():
        travelling = with_margins(problem).updated(TRAVEL)
        plan, memory = apart(watched, travelling, SolveOptions(seconds))
        end, legs = plan.summary, [leg for pairing in plan.pairings for leg in pairing.legs]
        row(
            *(name, end.flights, len(travelling.schedule.margins), len(plan.uncovered)),
            *(end.flights - end.most_coverable, end.crews, sum(leg.transfer for leg in legs)),
            *(memory, "; ".join(each.statement for each in sum_up(explain_uncovered(plan)))),
        )
