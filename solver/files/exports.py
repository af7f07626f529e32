"""The files that a planner sends on."""

import csv
import io
from collections.abc import Sequence
from functools import lru_cache
from pathlib import Path

from solver.files.atomic import write_together
from solver.files.export_tables import (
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
from solver.files.plan_json import plan_json
from solver.files.request import request_workbook
from solver.files.settings_tables import groups_table, rules_table
from solver.files.xlsx import Sheet, xlsx
from solver.model import Flight, Plan
from solver.model.groups import ALL_CREWS


def clean_csv(flights: Sequence[Flight]) -> str:
    return _csv(flights_table(flights), "\n")


def template_csv() -> bytes:
    headers = [*flights_table([]).headers, "must_fly", "subcontracted", "subcontract_cost"]
    return excel_csv(Table(headers, []))


def subcontract_csv(
    plan: Plan, flights: Sequence[Flight] | None = None, added: Added | None = None
) -> bytes:
    """All the uncovered flights, or just `flights`."""
    return excel_csv(with_warning(subcontract_table(plan, flights, added), plan.problem.schedule))


def pairings_csv(plan: Plan) -> bytes:
    return excel_csv(with_warning(pairings_table(plan), plan.problem.schedule))


def excel_csv(table: Table) -> bytes:
    # Without the byte-order mark, Excel reads UTF-8 in the local code page.
    return _csv(table, "\r\n").encode("utf-8-sig", "replace")


def workbook(
    plan: Plan, flights: Sequence[Flight] | None = None, added: Added | None = None
) -> bytes:
    """The whole plan, for the airline's own use. `request_workbook` is the one to send on."""
    return _workbook(plan, subcontract_table(plan, flights, added), pairings_table(plan))


def _workbook(plan: Plan, subcontract: Table, pairings: Table) -> bytes:
    sheets = [
        Sheet("Summary", summary_table(plan), is_list=False),
        Sheet("Subcontract", _marked_utc(subcontract)),
        Sheet("Pairings", _marked_utc(pairings)),
        Sheet("Rules", rules_table(plan), is_list=False),
    ]
    if plan.problem.schedule.skipped:
        sheets.append(Sheet("Skipped rows", skipped_table(plan.problem.schedule)))
    if plan.problem.crews.groups != (ALL_CREWS,):
        sheets.append(Sheet("Groups", groups_table(plan), is_list=False))
    return xlsx(sheets)


def write_plan(
    plan: Plan, folder: Path, added: Added | None = None, request_columns: Sequence[str] = ()
) -> list[str]:
    """Write plan.json and every export into an existing folder, and return their names."""
    subcontract, pairings = subcontract_table(plan, added=added), pairings_table(plan)
    contents = {
        "plan.json": plan_json(plan),
        "pairings.csv": excel_csv(with_warning(pairings, plan.problem.schedule)),
        "subcontract.csv": excel_csv(with_warning(subcontract, plan.problem.schedule)),
        "plan.xlsx": _workbook(plan, subcontract, pairings),
        "request.xlsx": request_workbook(plan, columns=request_columns),
    }
    write_together(folder, contents)
    return list(contents)


def _marked_utc(table: Table) -> Table:
    """A workbook's times cannot carry a zone."""
    headers = [f"{h}_utc" if h in ("departure", "arrival") else h for h in table.headers]
    return Table(headers, table.rows)


def _csv(table: Table, line_end: str) -> str:
    text = io.StringIO()
    rows: list[Sequence[Cell]] = [table.headers, *table.rows]
    as_text = lru_cache(maxsize=None, typed=True)(cell_text)  # Most cells repeat.
    csv.writer(text, lineterminator=line_end).writerows(map(as_text, row) for row in rows)
    return text.getvalue()
