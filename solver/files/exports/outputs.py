"""The files that a planner sends on."""

import csv
import io
from collections.abc import Collection, Iterable, Mapping, Sequence
from decimal import Decimal
from functools import lru_cache
from pathlib import Path
from typing import Any

from solver.files.disk.atomic import write_together
from solver.files.exports.changes_table import changes_table, holds_changes
from solver.files.exports.notes import ESTIMATES
from solver.files.exports.report.page import report_html
from solver.files.exports.request import request_workbook
from solver.files.exports.settings_tables import groups_table, rules_table
from solver.files.exports.tables import (
    Added,
    Cell,
    Table,
    cell_text,
    flights_table,
    pairings_table,
    skipped_table,
    subcontract_table,
    summary_table,
    with_warning,
)
from solver.files.exports.travel import links_table, travel_table
from solver.files.exports.xlsx import Sheet, xlsx
from solver.files.plans.plan_json import plan_json
from solver.model import Flight, Link, Plan, Problem
from solver.model.crews.groups import ALL_CREWS
from solver.model.lots import LONGEST_WAIT_HOURS
from solver.model.text.plain_words import in_plain_words

_FILES = (
    "plan.json",
    "pairings.csv",
    "subcontract.csv",
    "plan.xlsx",
    "request.xlsx",
    "report.html",
)
CHANGES = "changes.csv"


def clean_csv(flights: Sequence[Flight]) -> str:
    """`flights` as CSV with the standard headers and UTC times."""
    return _csv(flights_table(flights), "\n")


def template_csv() -> bytes:
    """An empty schedule with the standard headers, to fill in."""
    headers = [*flights_table([]).headers, "must_fly", "subcontracted", "subcontract_cost"]
    return excel_csv(Table(headers, []))


def subcontract_csv(
    plan: Plan, flights: Sequence[Flight] | None = None, added: Added | None = None
) -> bytes:
    """The uncovered flights of `plan`, or just `flights`, as CSV.

    `added` has further columns: for each header, the text for each flight.
    """
    return excel_csv(with_warning(subcontract_table(plan, flights, added), plan.problem.schedule))


def pairings_csv(plan: Plan) -> bytes:
    """A CSV row for each leg of each pairing of `plan`."""
    return excel_csv(with_warning(pairings_table(plan), plan.problem.schedule))


def changes_csv(plan: Plan) -> bytes:
    """For a revised `plan`: what to tell each crew, and what to subcontract or take back."""
    return excel_csv(with_warning(changes_table(plan), plan.problem.schedule))


def links_csv(links: Iterable[Link]) -> bytes:
    """The planner's own `links` as CSV, which `read_links` reads back."""
    table = links_table(links)
    return excel_csv(
        Table(table.headers, [[*row[:-1], amount_cell(row[-1])] for row in table.rows])
    )


def amount_cell(cell: Cell) -> Cell:
    """With no exponent, and never three decimals, which could be read as thousands."""
    if not isinstance(cell, float):
        return cell
    text = f"{Decimal(repr(cell)).normalize():f}"
    return f"{text}0" if len(text.partition(".")[2]) == 3 else text


def excel_csv(table: Table) -> bytes:
    # Without the byte-order mark, Excel reads UTF-8 in the local code page.
    return _csv(table, "\r\n").encode("utf-8-sig", "replace")


def workbook(
    plan: Plan,
    flights: Sequence[Flight] | None = None,
    added: Added | None = None,
    *,
    scenario: str = "",
) -> bytes:
    """The whole `plan` as an Excel file for the airline. `request_workbook` is the one to send on.

    `flights` and `added` are as in `subcontract_csv`. `scenario` heads each printed page.
    """
    return _workbook(plan, subcontract_table(plan, flights, added), pairings_table(plan), scenario)


def _workbook(plan: Plan, subcontract: Table, pairings: Table, scenario: str) -> bytes:
    sheets = [
        Sheet("Summary", summary_table(plan, scenario), is_list=False),
        Sheet("Subcontract", _marked_utc(_with_plain_reasons(subcontract))),
        Sheet("Pairings", _marked_utc(pairings)),
        Sheet("Rules", rules_table(plan), is_list=False),
    ]
    if plan.problem.revision:
        changes = _marked_utc(changes_table(plan), "old_departure", "old_arrival")
        sheets.insert(1, Sheet("Changes", changes))
    if plan.problem.schedule.skipped:
        sheets.append(Sheet("Skipped rows", skipped_table(plan.problem.schedule)))
    if plan.problem.crews.groups != (ALL_CREWS,):
        sheets.append(Sheet("Groups", groups_table(plan), is_list=False))
    if (travel := travel_table(plan)).rows:
        sheets.append(Sheet("Travel to book", travel, heading=["Travel to book", ESTIMATES]))
    if plan.problem.links:
        sheets.append(Sheet("Links", links_table(plan.problem.links)))
    return xlsx(sheets, (plan.problem.schedule.title, scenario))


def write_plan(
    plan: Plan,
    folder: Path,
    added: Added | None = None,
    request_columns: Sequence[str] = (),
    request_flights: Collection[Flight] | None = None,
    *,
    findings: Sequence[object] = (),
    scenario: str = "",
    trip_sheets: bool = False,
    caution: str = "",
    longest_wait_hours: float = LONGEST_WAIT_HOURS,
    further_files: Mapping[str, bytes] | None = None,
) -> list[str]:
    """Write `plan` and every export into the existing `folder`, and return the files' names.

    An earlier revision's changes.csv is removed. `request_flights` narrows the request for quotes,
    and `request_columns` adds the planner's own columns to it. `added`, `findings`, `scenario`,
    `trip_sheets`, `caution` and `longest_wait_hours` are as in `report_html`.
    `further_files`, by name, are written in the same step.
    """
    subcontract, pairings = subcontract_table(plan, added=added), pairings_table(plan)
    shared: dict[str, Any] = {"scenario": scenario, "longest_wait_hours": longest_wait_hours}
    contents = {
        "plan.json": plan_json(plan),
        "pairings.csv": excel_csv(with_warning(pairings, plan.problem.schedule)),
        "subcontract.csv": excel_csv(with_warning(subcontract, plan.problem.schedule)),
        "plan.xlsx": _workbook(plan, subcontract, pairings, scenario),
        "request.xlsx": request_workbook(plan, request_flights, request_columns, **shared),
        "report.html": report_html(
            plan, added, findings, trip_sheets=trip_sheets, caution=caution, **shared
        ),
    }
    if plan.problem.revision:
        contents[CHANGES] = changes_csv(plan)
    contents.update(further_files or {})
    write_together(folder, contents, replaced_files(plan.problem, folder))
    return list(contents)


def replaced_files(problem: Problem, folder: Path) -> list[str]:
    """The names that `write_plan` writes or removes."""
    return [*_FILES, *([CHANGES] if problem.revision or holds_changes(folder / CHANGES) else [])]


def _with_plain_reasons(table: Table) -> Table:
    """The workbook is for reading, and the CSV keeps the keys that --set takes."""
    if "reason" not in table.headers:
        return table
    at = table.headers.index("reason")
    rows = [[*row[:at], in_plain_words(row[at]), *row[at + 1 :]] for row in table.rows]
    return Table(table.headers, rows)


def _marked_utc(table: Table, *other_times: str) -> Table:
    """A workbook's times cannot carry a zone."""
    times = ("departure", "arrival", *other_times)
    headers = [f"{h}_utc" if h in times else h for h in table.headers]
    return Table(headers, table.rows)


def _csv(table: Table, line_end: str) -> str:
    text = io.StringIO()
    rows: list[Sequence[Cell]] = [table.headers, *table.rows]
    as_text = lru_cache(maxsize=None, typed=True)(cell_text)  # Most cells repeat.
    csv.writer(text, lineterminator=line_end).writerows(map(as_text, row) for row in rows)
    return text.getvalue()
