"""Least cost under pay: whole airlines, and the instances that have published pairings."""

from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path

from benchmarks.cases import header, row, seconds_until
from benchmarks.gerad_pairings import published_table
from solver import Costs, Plan, Problem, SolveOptions, solve
from solver.files import Upload
from solver.model.credit_hours import CreditHours
from solver.whatif import import_pairings

AIRLINE_RATES = Costs(
    cost_per_block_hour=3000,
    cost_per_crew=0,
    cost_per_day_away=300,
    cost_per_credit_hour=800,
    trip_rig=3.75,
    duty_rig=2,
    min_credit_hours_per_duty=4,
)
"""Invented, and such that most flights are flown."""


def pay(problems: Mapping[str, Problem], seconds: float, published: Path | None) -> None:
    """A problem without costs gets `AIRLINE_RATES`. `published` has pairings for the first."""
    columns = ["Schedule", "Flights", "Flown", "Cost", "Of which subcontracting", "Bound"]
    columns += ["Gap (%)", "Within 3% (s)", "Credit minutes", "Beyond flown (%)"]
    header(f"Pay, with a limit of {seconds:g} s", columns)
    for name, problem in problems.items():
        paid = replace(problem, costs=problem.costs or AIRLINE_RATES)
        if published:
            table = Upload("published.csv", published_table(published))
            _show(f"{name}, published", import_pairings(table, paid).plan)
            published = None
        _show(name, solve(paid, SolveOptions(seconds)))


def _show(name: str, plan: Plan) -> None:
    end, cost = plan.summary, plan.cost_breakdown
    credit = CreditHours.of(plan.problem.crews, plan.pairings)
    assert cost and credit
    close = seconds_until(plan, lambda record: record.gap <= 0.03)
    proof = ("", "", "") if plan.is_imported else (f"{end.cost_bound:,.0f}", 100 * end.gap, close)
    row(
        *(name, end.flights, end.covered, f"{cost.total:,.0f}", f"{cost.subcontracting:,.0f}"),
        *(*proof, f"{60 * credit.paid:,.0f}", credit.percent_beyond_flown),
    )
