"""Tables as an Excel workbook, laid out for the screen and for printing."""

import io
import math
import textwrap
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import datetime
from functools import lru_cache
from typing import Any

import xlsxwriter

from solver.files.exports.tables import Cell, Table, cell_text
from solver.files.text import one_line

_WIDEST_IN_A_LIST, _WIDEST_COLUMN = 50, 70
_TIME_WIDTH = 17
_MOST_ROWS_ON_ONE_PAGE = 45
_LINE_HEIGHT, _TALLEST_ROW = 15, 409
"""In points. Excel allows no taller row."""
_FONT = {"font_name": "Arial", "font_size": 10}
"""Where Excel's own font is missing, its stand-in is wider, and a page is shrunk to suit."""
_CELL = {"align": "left", "valign": "top", "bottom": 1, "bottom_color": "#D5DAE1"}
_TO_FILL, _WIDTH_TO_FILL = "#FFF8DC", 12
_A4 = 9
_PAGE_WIDTH = 134
"""In characters, at full size."""
_SMALLEST_SCALE = 0.6
"""This makes the type 6 points. A sheet that would need less goes on several pages across."""
_KEY_COLUMNS = 2
_LONGEST_LINE = 110
"""Excel refuses a header of more than 255 UTF-16 units, codes included."""


@dataclass(frozen=True)
class Sheet:
    name: str
    table: Table
    is_list: bool = True
    """A list gets filters."""
    heading: Sequence[str] = ()
    """A title and further lines, above the table."""
    blanks: Sequence[str] = ()
    """Below the heading, labels that each have a cell to fill in."""
    columns_to_fill: int = 0
    """How many of the last columns are for the reader to fill in."""


def xlsx(sheets: Iterable[Sheet], titles: Sequence[str] = ()) -> bytes:
    """`titles` head every printed page."""
    content = io.BytesIO()
    options = {"in_memory": True, "remove_timezone": True, "default_format_properties": _FONT}
    with xlsxwriter.Workbook(content, options) as book:
        for sheet in sheets:
            _add_sheet(book, sheet, titles)
    return content.getvalue()


def _add_sheet(book: Any, sheet: Sheet, titles: Sequence[str]) -> None:
    page, table = book.add_worksheet(sheet.name), sheet.table
    title = book.add_format({"bold": True, "font_size": 14})
    header_style = book.add_format(
        {"bold": True, "bg_color": "#1F3A5F", "font_color": "#FFFFFF", "valign": "top"}
    )
    moment = book.add_format({**_CELL, "num_format": "yyyy-mm-dd hh:mm"})
    plain, wrapped = book.add_format(_CELL), book.add_format({**_CELL, "text_wrap": True})
    number = book.add_format({**_CELL, "align": "right", "indent": 1}) if sheet.is_list else plain
    for row, line in enumerate(sheet.heading):
        page.write_string(row, 0, line, None if row else title)
    to_fill = book.add_format({**_CELL, "align": "right", "bg_color": _TO_FILL})
    text_to_fill = book.add_format({**_CELL, "bg_color": _TO_FILL, "num_format": "@"})
    for row, label in enumerate(sheet.blanks, start=len(sheet.heading)):
        page.write_string(row, 0, label)
        page.write_blank(row, 1, None, text_to_fill)
    top, widths = len(sheet.heading) + len(sheet.blanks) + bool(sheet.heading), _widths(sheet)
    first_to_fill = len(widths) - sheet.columns_to_fill
    widths[first_to_fill:] = [_WIDTH_TO_FILL] * sheet.columns_to_fill
    for column, (header, width) in enumerate(zip(table.headers, widths, strict=True)):
        page.write_string(top, column, header, header_style)
        page.set_column(column, column, width)
    for row, cells in enumerate(table.rows, start=top + 1):
        lines = 1
        for column, cell in enumerate(cells):
            if isinstance(cell, datetime):
                page.write_datetime(row, column, cell, moment)
            elif isinstance(cell, str):
                if len(cell) < widths[column] or (needed := _lines(cell, widths[column])) <= 1:
                    page.write_string(row, column, cell, plain)
                else:
                    page.write_string(row, column, cell, wrapped)
                    lines = max(lines, needed)
            elif cell is None:
                page.write_blank(row, column, None, plain if column < first_to_fill else to_fill)
            else:
                page.write_number(row, column, cell, number)
        if lines > 1:  # Not every program fits a row to its text before printing.
            page.set_row(row, min(_TALLEST_ROW, lines * _LINE_HEIGHT))
    page.freeze_panes(top + 1, 0)
    if sheet.is_list:
        # On a second line, a filter's button hides no header and needs no width of its own.
        page.set_row(top, 2 * _LINE_HEIGHT)
        page.autofilter(top, 0, top + len(table.rows), len(table.headers) - 1)
    set_up_page(
        page,
        widths,
        top,
        titles,
        is_one_page=not sheet.is_list and len(table.rows) <= _MOST_ROWS_ON_ONE_PAGE,
    )


def _widths(sheet: Sheet) -> list[int]:
    widest = _WIDEST_IN_A_LIST if sheet.is_list else _WIDEST_COLUMN
    columns = zip(sheet.table.headers, *sheet.table.rows, strict=True)
    return [min(widest, max(map(_width, set(column)))) for column in columns]


def _width(cell: Cell) -> int:
    if isinstance(cell, datetime):
        return _TIME_WIDTH
    text = cell_text(cell)
    capitals = sum(map(str.isupper, text))  # They are wider than digits.
    return len(text) + capitals // 2 + (1 if isinstance(cell, str) else 2)


@lru_cache(maxsize=4096)
def _lines(text: str, width: int) -> int:
    return len(textwrap.wrap(text, width - 1))


def set_up_page(
    page: Any, widths: Sequence[int], header_row: int, titles: Sequence[str], is_one_page: bool
) -> None:
    """`titles` are one or two lines for the top of each page. `is_one_page` fits the height too."""
    page.set_landscape()
    page.set_paper(_A4)
    page.set_margins(left=0.4, right=0.4, top=0.85, bottom=0.65)
    page.repeat_rows(header_row)
    page.fit_to_pages(pages_across := _pages_across(widths), int(is_one_page))
    if pages_across > 1:
        page.repeat_columns(0, _KEY_COLUMNS - 1)
        page.print_across()
    lines = "\n".join(_literal(title) for title in titles if title)
    page.set_header(f"&L{lines}", {"scale_with_doc": False})
    page.set_footer("&L&A&RPage &P of &N", {"scale_with_doc": False})


def _pages_across(widths: Sequence[int]) -> int:
    room = _PAGE_WIDTH / _SMALLEST_SCALE - sum(widths[:_KEY_COLUMNS])
    return max(1, math.ceil(sum(widths[_KEY_COLUMNS:]) / room))


def _literal(text: str) -> str:
    """Shortened in the middle if need be, since a title ends with its period."""
    line = text = one_line(text)
    kept = _LONGEST_LINE // 2
    while len(_escaped(line).encode("utf-16-le")) > 2 * _LONGEST_LINE:
        kept = min(kept, len(text) // 2) - 1
        line = f"{text[:kept]}…{text[-kept:]}"
    return _escaped(line)


def _escaped(text: str) -> str:
    # XlsxWriter takes any &G for a picture, so bold goes on and off between the two.
    return text.replace("&", "&&").replace("&G", "&&B&BG")
