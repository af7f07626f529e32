"""Any table of the user's that is no schedule: its columns are found by their headers alone."""

import re
import warnings
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from itertools import islice
from pathlib import Path
from typing import NamedTuple, TypeVar

from solver.files.disk.atomic import read_bytes
from solver.files.reading.columns.headers import Columns
from solver.files.reading.columns.tables import HEADER_SEARCH_ROWS, Table, column_names
from solver.files.reading.columns.vocabulary import plain
from solver.files.reading.formats.sheets import Sheet, separators_to_try, split_text
from solver.files.reading.formats.workbooks.book import is_workbook, workbook_sheets
from solver.files.reading.limits import LONGEST_VALUE, MOST_BYTES, check_size
from solver.files.reading.results import DOUBTFUL, BadRowsError, ReadOptions, Source, Upload
from solver.files.reading.rows.cells import BadCell, Row
from solver.files.text import decode
from solver.model import InputError
from solver.model.flights.schedule import BadRow
from solver.model.text.wording import listed, quoted

Value = TypeVar("Value")

_IN_BRACKETS = re.compile(r"[(\[].*[)\]]")
_TOTAL = re.compile(r"(?i)(grand |sub-?)?(totals?|sum)\b")


class Field(NamedTuple):
    """What one column holds."""

    headers: str
    """A pattern for the whole header in `plain` form, without a remark in brackets."""
    is_needed: bool = True
    or_else: str = ""
    """Another field, which does in place of this one."""
    usual_header: str = ""
    """As our own files have it. It is taken before any other header that fits."""


Fields = Mapping[str, Field]
"""By name. Of several headers that fit a field, one that is its name is taken."""


def read_field_table(source: Source, fields: Fields, subject: str) -> Table:
    """The table with these `fields`, in a file of any format that a schedule's table may have.

    `subject` is what its rows are, such as "links". Of several sheets that have the fields, the one
    of that name is read.
    """
    if not isinstance(source, Upload):
        source = Upload(Path(source).name, read_bytes(Path(source), MOST_BYTES + 1))
    check_size(source.name, len(source.content))
    if is_workbook(source.content):
        table = _workbook_table(source, fields, subject)
    else:
        table = _text_table(source, fields)
    if table is None:
        raise InputError(f"{source.name} is empty.")
    if table.sheet.size_error:
        raise InputError(f"{table.sheet.label} is too large. Save only the {subject}.")
    faults = [f"no column was found for {name}" for name in _missing(table, fields)]
    if faults := faults + table.columns.doubts:
        needed = ", ".join(name for name, field in fields.items() if field.is_needed)
        raise InputError(
            f"{table.sheet.label}: {'; '.join(faults)}. The headers in row {table.header_row + 1} "
            f"are {listed([quoted(header) for header in table.headers])}. "
            f"A table of {subject} has the headers {needed}."
        )
    return table


def read_rows(table: Table, read: Callable[[Row], Value]) -> list[Value]:
    """Apply `read`, which may raise `BadCell`, to each row. One error names all the bad rows."""
    return read_each(_rows(table), read)


def read_each(rows: Iterable[Row], read: Callable[[Row], Value]) -> list[Value]:
    """As `read_rows`, for a caller that tells the table's entries from its notes itself."""
    values, bad_rows = [], []
    for row in rows:
        if stray := _stray_number(row):
            bad_rows.append(stray)
            continue
        try:
            values.append(read(row))
        except BadCell as fault:
            bad_rows.append(row.bad(fault))
    if bad_rows:
        # A BadRowsError would offer to skip them, as only a schedule's rows can be.
        raise InputError(str(BadRowsError(bad_rows, ())))
    return values


def _text_table(upload: Upload, fields: Fields) -> Table | None:
    text, _ = decode(upload.content)
    if upload.content.startswith(b"%PDF") or text[:2000].count("\x00") > 8:
        raise InputError(f"{upload.name} is not text or a workbook. Save it as CSV or .xlsx.")
    tables, fault = [], None
    for separator in separators_to_try(text):
        try:
            table = _find_table(split_text(upload.name, text, separator, ReadOptions()), fields)
        except InputError as error:
            fault = fault or error
            continue
        if table and not _missing(table, fields):
            return table
        tables.append(table)
    if fault:
        raise fault
    return max(filter(None, tables), key=_fields_found, default=None)


def _workbook_table(upload: Upload, fields: Fields, subject: str) -> Table | None:
    found = (_find_table(sheet, fields) for sheet in workbook_sheets(upload, ReadOptions()))
    tables = list(filter(None, found))
    whole = [table for table in tables if not _missing(table, fields)]
    whole = [table for table in whole if not table.sheet.is_hidden] or whole
    whole = [table for table in whole if plain(table.sheet.name) == plain(subject)] or whole
    if len(whole := [table for table in whole if table.body] or whole[:1]) > 1:
        raise InputError(
            f"{upload.name} has {subject} on several sheets: "
            f"{listed([table.sheet.name for table in whole])}. "
            f"Name the one to read {subject.capitalize()}."
        )
    return max(whole or tables, key=_fields_found, default=None)


def _find_table(sheet: Sheet, fields: Fields) -> Table | None:
    """Under the first row that names every needed field, or else the one that names the most."""
    tables = []
    for number, row in islice(sheet.rows.items(), HEADER_SEARCH_ROWS):
        headers = tuple(column_names([cell[:LONGEST_VALUE] for cell in row], sheet.columns))
        tables.append(Table(sheet, number, headers, _columns(headers, fields)))
        if not _missing(tables[-1], fields):
            return tables[-1]
    return max(tables, key=_fields_found, default=None)


def _columns(headers: Sequence[str], fields: Fields) -> Columns:
    columns = Columns({}, {}, {}, set())
    bare = [plain(_IN_BRACKETS.sub("", header)) for header in headers]
    for name, field in fields.items():
        places = [p for p, header in enumerate(bare) if re.fullmatch(field.headers, header)]
        places = [p for p in places if plain(headers[p]) == plain(field.usual_header)] or places
        if places := [p for p in places if bare[p] == plain(name)] or places:
            columns.index[name] = places[0]
        if len(places) > 1:
            one, other = (quoted(headers[place]) for place in places[:2])
            columns.doubts.append(f"{name} could be {one} or {other}")
    return columns


def _missing(table: Table, fields: Fields) -> list[str]:
    found = table.columns.index.keys()
    return [n for n, field in fields.items() if field.is_needed and not {n, field.or_else} & found]


def _fields_found(table: Table) -> int:
    return len(table.columns.index)


def _rows(table: Table) -> Iterator[Row]:
    """Warns of the rows that it passes over, and of hidden ones that it reads."""
    sheet, notes = table.sheet, list(table.footers)
    header = [plain(cell) for cell in sheet.rows[table.header_row] if cell]
    for number, cells in table.body:
        filled = list(filter(None, cells))
        if list(map(plain, filled)) == header:
            continue
        if _is_note(filled):
            notes.append(number)
        else:
            yield Row(table, number, cells)
    remarks = {"Passed over as totals, headings or notes": sorted(notes)}
    for kind, label in DOUBTFUL.items():
        marked = (n + 1 for n, mark in sheet.marked_rows.items() if mark == kind)
        remarks[f"{label} are read too"] = [n for n in marked if n > table.header_row + 1]
    for remark, numbers in remarks.items():
        if numbers:
            warnings.warn(f"{remark}: {sheet.label}, row {listed(numbers)}.", stacklevel=2)


def _is_note(filled: Sequence[str]) -> bool:
    """A lone cell in capitals, such as an airport's code, is an unfinished row and no note."""
    first = filled[0]
    is_prose = len(set(filled)) == 1 and len(first) > 4 and first != first.upper()
    is_comment = first.startswith("# ")
    return is_prose or is_comment or bool(_TOTAL.match(first) and first != "SUM")


def _stray_number(row: Row) -> BadRow | None:
    """In CSV, 1,200 without quotation marks is two cells, and would be read as 1."""
    sheet = row.table.sheet
    width = len(sheet.rows[row.table.header_row])
    if sheet.name or not (cell := "".join(row.cells[width : width + 1])).isdigit():
        return None
    cause = "this number is under no header. Is there a comma in the number before it?"
    return BadRow(sheet.label, row.number, f"column {width + 1}", cell, cause)
