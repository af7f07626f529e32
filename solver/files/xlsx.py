"""Tables as an Excel workbook."""

import io
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import datetime
from typing import Any

import xlsxwriter

from solver.files.export_tables import Table, cell_text

_WIDEST_COLUMN = 70


@dataclass(frozen=True)
class Sheet:
    name: str
    table: Table
    is_list: bool = True
    """A list gets filters. Any other table wraps its text."""
    heading: Sequence[str] = ()
    """A title and further lines, above the table."""


def xlsx(sheets: Iterable[Sheet]) -> bytes:
    content = io.BytesIO()
    with xlsxwriter.Workbook(content, {"in_memory": True, "remove_timezone": True}) as book:
        for sheet in sheets:
            _add_sheet(book, sheet)
    return content.getvalue()


def _add_sheet(book: Any, sheet: Sheet) -> None:
    page, table = book.add_worksheet(sheet.name), sheet.table
    title = book.add_format({"bold": True, "font_size": 14})
    header_style = book.add_format({"bold": True, "bg_color": "#1F3A5F", "font_color": "#FFFFFF"})
    moment = book.add_format({"num_format": "yyyy-mm-dd hh:mm"})
    plain = book.add_format(
        {} if sheet.is_list else {"align": "left", "valign": "top", "text_wrap": True}
    )
    for row, line in enumerate(sheet.heading):
        page.write_string(row, 0, line, None if row else title)
    top = len(sheet.heading) + bool(sheet.heading)
    for column, header in enumerate(table.headers):
        page.write_string(top, column, header, header_style)
        widest = max([len(header) + 2, *(len(cell_text(row[column])) for row in table.rows)])
        page.set_column(column, column, min(_WIDEST_COLUMN, widest + 2))
    for row, cells in enumerate(table.rows, start=top + 1):
        for column, cell in enumerate(cells):
            if isinstance(cell, datetime):
                page.write_datetime(row, column, cell, moment)
            elif isinstance(cell, str):
                page.write_string(row, column, cell, plain)
            elif cell is not None:
                page.write_number(row, column, cell, plain)
    page.freeze_panes(top + 1, 0)
    if sheet.is_list:
        page.autofilter(top, 0, top + len(table.rows), len(table.headers) - 1)
