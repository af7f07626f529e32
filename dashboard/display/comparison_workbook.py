"""A comparison of scenarios as an Excel workbook."""

from itertools import compress

from dashboard.display.prices import credit_hours, placeholders_left
from dashboard.display.side_by_side import SideBySide
from solver.files.exports.tables import Cell, Table, flight_cells
from solver.files.exports.xlsx import Sheet, xlsx
from solver.model import Costs
from solver.model.costs import rates_in_use
from solver.whatif import Comparison


def comparison_workbook(compared: SideBySide) -> bytes:
    comparisons = dict(zip(compared.headers[1:], compared.comparisons.values(), strict=True))
    schedules = dict.fromkeys(plan.problem.schedule.title for plan in compared.plans.values())
    about = ["; ".join(schedules), f"The base is {compared.headers[0]}"]
    sheets = [
        Sheet("Comparison", _side_by_side(compared), False, ["Scenarios compared", *about]),
        Sheet("Verdicts", _verdicts(compared), False, ["Verdicts against the base", *about]),
        Sheet("Flights", _flights(comparisons), True, ["Changes to the subcontract list", *about]),
    ]
    if rates := compared.rates:
        has_pay = any(credit_hours(plan, rates) for plan in compared.plans.values())
        sheets.append(Sheet("Rates", _rates(rates, has_pay), False, ["The current rates", *about]))
    return xlsx(sheets, about)


def _side_by_side(compared: SideBySide) -> Table:
    numbers = [f"#{number}" for number in compared.plans]
    blanks = [None] * (len(numbers) + 1)
    rows: list[list[Cell]] = [
        ["Warning", line, *blanks] for lines in compared.warnings.values() for line in lines
    ]
    for section in compared.sections:
        for row in section.rows:
            differing = ", ".join(compress(numbers, row.differs))
            rows.append([section.title, row.label, *row.entries, differing or None])
        rows += [[section.title, note, *blanks] for note in section.notes]
    return Table(["Section", "Item", *compared.headers, "Differs from the base"], rows)


def _verdicts(compared: SideBySide) -> Table:
    rows: list[list[Cell]] = [
        [name, compared.verdicts[number], each.explanation]
        for name, (number, each) in zip(
            compared.headers[1:], compared.comparisons.items(), strict=True
        )
    ]
    return Table(["Scenario", "Verdict", "Explanation"], rows)


def _flights(comparisons: dict[str, Comparison]) -> Table:
    rows: list[list[Cell]] = [
        [name, change, *flight_cells(flight)]
        for name, each in comparisons.items()
        for change, flights in (("leaves", each.newly_covered), ("joins", each.newly_uncovered))
        for flight in flights
    ]
    flight = ["Flight", "From", "To", "Departure (UTC)", "Arrival (UTC)"]
    return Table(["Scenario", "Subcontract list", *flight], rows)


def _rates(rates: Costs, has_pay: bool) -> Table:
    specs, amounts, left = Costs.specs(), rates.to_dict(), placeholders_left(rates)
    rows: list[list[Cell]] = [
        [specs[key].label, amounts[key], specs[key].unit, "yes" if key in left else "no"]
        for key in rates_in_use(is_revision=False, has_pay=has_pay)
    ]
    return Table(["Rate", "Amount", "Unit", "Placeholder"], rows)
