"""The tables in a web page, which is what many systems export under the name .xls."""

import re
from collections import deque
from collections.abc import Iterator
from dataclasses import dataclass, field
from html.parser import HTMLParser

from solver.files.reading.formats.workbooks.cells import Merge, Row, Tab
from solver.files.reading.limits import MOST_COLUMNS, MOST_SHEETS, MOST_WORKBOOK_CELLS
from solver.files.reading.results import Upload
from solver.files.text import clean, decode
from solver.model import InputError

_HEAD = 4096
_MARKUP = re.compile(
    r"\s*(?:<(?:!doctype|!--|\?xml|(?:html|head|meta|title|style|body|div|table|h\d|p|workbook)"
    r"[\s>])|mime-version:)",
    re.IGNORECASE,
)
_UNSEEN = ("script", "style", "title", "xml")
_STRIKES = ("s", "strike", "del")
_BLOCKS = ("br", "p", "div", "li", "caption", "h1", "h2", "h3", "h4", "h5", "h6")
_MOST_NOTES = 4
"""Lines kept from around a table, where its time zone or its date may be stated."""


def is_markup(content: bytes) -> bool:
    return bool(_MARKUP.match(decode(content[:_HEAD])[0]))


def web_page_tabs(upload: Upload) -> Iterator[Tab]:
    text = decode(upload.content)[0]
    advice = "Open it in a spreadsheet, and save the flights as .xlsx or CSV."
    if re.search(r"<(\w+:)?Workbook\s", text[:_HEAD]):
        raise InputError(f"{upload.name} is in Excel 2003 XML, which is not read. {advice}")
    if not text.lstrip().startswith("<"):
        raise InputError(f"{upload.name} is a web page archive, which is not read. {advice}")
    page = _Page()
    try:
        # Not close(), which takes quadratic time over unfinished tags in some Pythons.
        page.feed(f"{text} <br>")
    except AssertionError as error:  # what html.parser raises for a bad declaration
        raise ValueError("the web page is damaged") from error
    if not (tables := page.finish()):
        kind = "XML or a web page" if text.lstrip().startswith("<?") else "a web page"
        raise InputError(f"{upload.name} is {kind} with no table in it. Save it as .xlsx or CSV.")
    for number, table in enumerate(tables, start=1):
        yield Tab(f"Table {number}", iter(table.rows), merges=table.merges)


@dataclass
class _Table:
    rows: list[Row] = field(default_factory=list)
    merges: list[Merge] = field(default_factory=list)
    has_cells: bool = False
    is_row_struck: bool = False
    _struck: set[int] = field(default_factory=set)
    _covered_until: dict[int, int] = field(default_factory=dict)
    """By column, the last row that a cell from above spans."""
    _next_column: int = 0
    cell: int | None = None
    """The column of the cell that is open."""

    def add_note(self, text: str) -> None:
        self.rows.append(Row(len(self.rows), {0: text}))

    def open_row(self, is_hidden: bool = False, is_struck: bool = False) -> None:
        self._struck, self._next_column, self.is_row_struck = set(), 0, is_struck
        self.rows.append(Row(len(self.rows), {}, is_hidden, self._struck))

    def open_cell(self, width: int, height: int) -> None:
        if not self.rows or self.rows[-1].struck is not self._struck:
            self.open_row()
        number, column = len(self.rows) - 1, self._next_column
        while self._covered_until.get(column, -1) >= number:
            column += 1
        self.cell, self._next_column = column, column + width
        if height > 1:
            self.merges.append(Merge(column, number, number + height - 1))
            spanned = range(column, min(column + width, MOST_COLUMNS + 1))
            self._covered_until |= dict.fromkeys(spanned, number + height - 1)

    def fill(self, text: str, is_struck: bool) -> None:
        if self.cell is not None and text:
            self.rows[-1].cells[self.cell], self.has_cells = text, True
            if is_struck or self.is_row_struck:
                self._struck.add(self.cell)
        self.cell = None


class _Page(HTMLParser):
    def __init__(self) -> None:
        super().__init__()
        self._tables: list[_Table] = []
        self._open: list[_Table] = []
        self._notes: deque[str] = deque(maxlen=_MOST_NOTES)
        self._parts: list[str] = []
        self._struck_length = self._size = 0
        self._unseen_in = self._struck_in = ""

    def finish(self) -> list[_Table]:
        self._end_text()
        tables = [table for table in self._tables if table.has_cells]
        for note in self._notes if tables else ():
            tables[-1].add_note(note)
        return tables

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        attributes = {name: value or "" for name, value in attrs}
        style = attributes.get("style", "").lower().replace(" ", "")
        is_struck = tag in _STRIKES or "line-through" in style
        if tag in _UNSEEN:
            self._unseen_in = tag
        elif tag in _BLOCKS:
            self._end_line()
        elif tag == "table":
            self._end_text()
            self._open.append(_Table())
            self._tables.append(self._open[-1])
        elif tag in ("tr", "td", "th") and self._open:
            self._end_text()
            table = self._open[-1]
            while self._notes and not table.has_cells and tag == "tr":
                table.add_note(self._notes.popleft())
            if tag == "tr":
                table.open_row("hidden" in attributes or "display:none" in style, is_struck)
            else:
                table.open_cell(_span(attributes, "colspan"), _span(attributes, "rowspan"))
            self._size += 1
        if is_struck and not self._struck_in:
            self._struck_in = tag
        if self._size > MOST_WORKBOOK_CELLS or len(self._tables) > MOST_SHEETS:
            raise ValueError("the web page has too many tables or cells")

    def handle_endtag(self, tag: str) -> None:
        if tag == self._unseen_in:
            self._unseen_in = ""
        if tag == self._struck_in:
            self._struck_in = ""
        if tag in _BLOCKS:
            self._end_line()
        elif tag in ("td", "th", "tr", "table") and self._open:
            self._end_text()
            if tag == "table":
                self._open.pop()

    def handle_data(self, data: str) -> None:
        if not self._unseen_in:
            self._parts.append(data)
            self._struck_length += len(data.strip()) if self._struck_in else 0

    def _is_in_cell(self) -> bool:
        return bool(self._open) and self._open[-1].cell is not None

    def _end_line(self) -> None:
        if self._is_in_cell():
            self._parts.append(" ")
        else:
            self._end_text()

    def _end_text(self) -> None:
        text = clean(" ".join("".join(self._parts).split()))
        if self._is_in_cell():
            self._open[-1].fill(text, 2 * self._struck_length > len(text))
        elif text:
            self._notes.append(text)
        self._parts, self._struck_length, self._struck_in = [], 0, ""


def _span(attributes: dict[str, str], name: str) -> int:
    found = re.match(r"\s*([1-9]\d{0,5})", attributes.get(name, ""))
    return int(found[1]) if found else 1
