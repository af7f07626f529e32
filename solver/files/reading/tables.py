"""Finding the table of flights in a file."""

import re
from dataclasses import dataclass
from functools import cached_property

from solver.files.reading.findings import ColumnsError, Layout, ReadOptions, SheetError, Upload
from solver.files.reading.header_rows import stacked, with_sides
from solver.files.reading.headers import Columns, guess_columns
from solver.files.reading.sheets import (
    HEADER_SEARCH_ROWS,
    Sheet,
    separators_to_try,
    split_text,
    workbook_sheets,
)
from solver.model import InputError
from solver.model.wording import listed

_SAMPLE_ROWS = 40
_OWN_WORKBOOK = ["Summary", "Subcontract", "Pairings", "Rules"]


@dataclass(frozen=True)
class Table:
    sheet: Sheet
    header_row: int
    """Counted from 0."""
    headers: tuple[str, ...]
    columns: Columns

    @property
    def layout(self) -> Layout:
        mapping = {field: self.headers[index] for field, index in self.columns.index.items()}
        return Layout(self.sheet.label, self.headers, mapping)

    @property
    def fit(self) -> tuple[int, int, int]:
        """How much like a table of flights this looks."""
        named = sum(bool(re.search(r"[^\W\d]", c)) for c in self.sheet.rows[self.header_row])
        return -len(self.columns.missing), min(len(self.columns.index), 2), min(named, 3)

    @cached_property
    def body(self) -> list[tuple[int, list[str]]]:
        """The rows that are not blank, each with its number as a spreadsheet shows it."""
        rows = enumerate(self.sheet.rows[self.header_row + 1 :], start=self.header_row + 2)
        return [(n, row + [""] * (len(self.headers) - len(row))) for n, row in rows if any(row)]

    def cells(self, field: str) -> list[str]:
        index = self.columns.index.get(field)
        return [] if index is None else [row[index] for _, row in self.body if row[index]]


def text_table(name: str, text: str, options: ReadOptions) -> Table:
    head, found, fault = text[:100_000], [], None
    for separator in separators_to_try(text):
        try:
            sheet = split_text(name, head, separator, HEADER_SEARCH_ROWS + _SAMPLE_ROWS)
        except InputError as error:
            fault = fault or error
            continue
        if table := _find_table(sheet, options):
            found.append((table.fit, separator))
            if not table.columns.missing:
                break
    if fault and not any(fit[0] == 0 for fit, _ in found):
        raise fault
    separator = max(found, key=lambda pair: pair[0])[1] if found else ","
    return _complete(_find_table(split_text(name, text, separator), options), name, options)


def workbook_tables(upload: Upload, options: ReadOptions) -> list[Table]:
    sheets = workbook_sheets(upload)
    names = [sheet.name for sheet in sheets]
    wanted = [name for name in options.sheets if name in names]
    if options.sheets and not wanted:
        raise SheetError(f"{upload.name} has no such sheet. It has: {listed(names)}.", names)
    if not wanted and names[: len(_OWN_WORKBOOK)] == _OWN_WORKBOOK:
        wanted = ["Subcontract"]
    tables = {sheet.name: _find_table(sheet, options) for sheet in sheets}
    if wanted:
        return [_complete(tables[name], upload.name, options) for name in wanted]
    found = sorted(filter(None, tables.values()), key=lambda table: table.fit, reverse=True)
    with_flights = [t for t in found if not t.columns.missing and t.body]
    if len(with_flights) > 1:
        names = [table.sheet.name for table in with_flights]
        raise SheetError(f"{upload.name} has flights on several sheets: {listed(names)}.", names)
    return [_complete(next(iter(with_flights or found), None), upload.name, options)]


def _find_table(sheet: Sheet, options: ReadOptions) -> Table | None:
    best = None
    filled = [number for number, row in enumerate(sheet.rows[:5000]) if any(row)]

    def table_under(place: int, row: list[str]) -> Table:
        number = filled[place]
        sample = [sheet.rows[below] for below in filled[place + 1 : place + 1 + _SAMPLE_ROWS]]
        headers = _names(with_sides(row), max(map(len, sheet.rows[number : number + 5000])))
        return Table(sheet, number, headers, guess_columns(headers, sample, options))

    for place, number in enumerate(filled[:HEADER_SEARCH_ROWS]):
        table = table_under(place, sheet.rows[number])
        if number + 1 in filled[place + 1 : place + 2] and (
            both := stacked(sheet.rows[number], sheet.rows[number + 1])
        ):
            taller = table_under(place + 1, both)
            table = table if taller.columns.missing else taller
        if best is None or table.fit > best.fit:
            best = table
        if not table.columns.missing:
            break
    return best


def _names(row: list[str], width: int) -> tuple[str, ...]:
    names: list[str] = []
    for index, cell in enumerate(row + [""] * (width - len(row)), start=1):
        name = " ".join(cell.split()) or f"column {index}"
        # A repeated header keeps its words, so that it is still a rival for the same field.
        while name in names:
            name += "_"
        names.append(name)
    return tuple(names)


def _complete(table: Table | None, file: str, options: ReadOptions) -> Table:
    if table is None:
        raise InputError(f"{file} is empty.")
    columns = table.columns
    faults = [
        f"there is no column {header!r}"
        for field, header in options.columns.items()
        if header and field not in columns.index
    ]
    if columns.missing:
        faults.append(f"no column was found for {', '.join(columns.missing)}")
    if faults or columns.doubts:
        headers = listed([repr(header[:40]) for header in table.headers])
        raise ColumnsError(
            f"{table.sheet.label}: {'; '.join(faults + columns.doubts)}. "
            f"The headers in row {table.header_row + 1} are {headers}.",
            table.layout,
        )
    return table
