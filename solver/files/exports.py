"""The files that a planner sends on."""

import csv
import io
from collections.abc import Sequence
from datetime import datetime
from pathlib import Path
from typing import Any

import xlsxwriter

from solver.files.atomic import write_together
from solver.files.plan_json import plan_json
from solver.files.tables import (
    Added,
    Cell,
    Table,
    flights_table,
    pairings_table,
    rules_table,
    subcontract_table,
    summary_table,
)
from solver.files.text import guard
from solver.model import Flight, Plan

_WIDEST_COLUMN = 70


def clean_csv(flights: Sequence[Flight]) -> str:
    return _csv(flights_table(flights), "\n")


def template_csv() -> bytes:
    headers = [*flights_table([]).headers, "must_fly", "subcontracted", "subcontract_cost"]
    return excel_csv(Table(headers, []))


def subcontract_csv(
    plan: Plan, flights: Sequence[Flight] | None = None, added: Added | None = None
) -> bytes:
    """All the uncovered flights, or just `flights`."""
    return excel_csv(subcontract_table(plan, flights, added))


def pairings_csv(plan: Plan) -> bytes:
    return excel_csv(pairings_table(plan))


def excel_csv(table: Table) -> bytes:
    # Without the byte-order mark, Excel reads UTF-8 in the local code page.
    return _csv(table, "\r\n").encode("utf-8-sig", "replace")


def workbook(
    plan: Plan, flights: Sequence[Flight] | None = None, added: Added | None = None
) -> bytes:
    content = io.BytesIO()
    with xlsxwriter.Workbook(content, {"in_memory": True, "remove_timezone": True}) as book:
        _add_sheet(book, "Summary", summary_table(plan), is_list=False)
        _add_sheet(book, "Subcontract", subcontract_table(plan, flights, added))
        _add_sheet(book, "Pairings", pairings_table(plan))
        _add_sheet(book, "Rules", rules_table(plan), is_list=False)
    return content.getvalue()


def write_plan(plan: Plan, folder: Path, added: Added | None = None) -> None:
    """Write plan.json, pairings.csv, subcontract.csv and plan.xlsx into an existing folder."""
    contents = {
        "plan.json": plan_json(plan),
        "pairings.csv": pairings_csv(plan),
        "subcontract.csv": subcontract_csv(plan, added=added),
        "plan.xlsx": workbook(plan, added=added),
    }
    write_together(folder, contents)


def _csv(table: Table, line_end: str) -> str:
    text = io.StringIO()
    rows: list[Sequence[Cell]] = [table.headers, *table.rows]
    csv.writer(text, lineterminator=line_end).writerows(map(_text, row) for row in rows)
    return text.getvalue()


def _text(cell: Cell) -> str:
    if isinstance(cell, datetime):
        return cell.strftime("%Y-%m-%dT%H:%MZ" if cell.tzinfo else "%Y-%m-%d %H:%M")
    return guard(cell) if isinstance(cell, str) else "" if cell is None else str(cell)


def _add_sheet(book: Any, name: str, table: Table, is_list: bool = True) -> None:
    sheet = book.add_worksheet(name)
    heading = book.add_format({"bold": True, "bg_color": "#1F3A5F", "font_color": "#FFFFFF"})
    moment = book.add_format({"num_format": "yyyy-mm-dd hh:mm"})
    plain = book.add_format(
        {} if is_list else {"align": "left", "valign": "top", "text_wrap": True}
    )
    for column, header in enumerate(table.headers):
        header = f"{header}_utc" if header in ("departure", "arrival") else header
        sheet.write_string(0, column, header, heading)
        widest = max([len(header) + 2, *(len(_text(row[column])) for row in table.rows)])
        sheet.set_column(column, column, min(_WIDEST_COLUMN, widest + 2))
    for row, cells in enumerate(table.rows, start=1):
        for column, cell in enumerate(cells):
            if isinstance(cell, datetime):
                sheet.write_datetime(row, column, cell, moment)
            elif isinstance(cell, str):
                sheet.write_string(row, column, cell, plain)
            elif cell is not None:
                sheet.write_number(row, column, cell, plain)
    sheet.freeze_panes(1, 0)
    if is_list:
        sheet.autofilter(0, 0, len(table.rows), len(table.headers) - 1)
