"""Finding the table of flights in a file."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import islice

from solver.files.reading.columns.footers import is_footer
from solver.files.reading.columns.header_rows import stacked, with_sides
from solver.files.reading.columns.headers import Columns, guess_columns
from solver.files.reading.formats.sheets import Sheet, separators_to_try, split_text
from solver.files.reading.formats.workbooks.book import workbook_sheets
from solver.files.reading.limits import LONGEST_LINE, LONGEST_VALUE
from solver.files.reading.results import (
    FIELDS,
    ColumnsError,
    Layout,
    ReadOptions,
    SheetError,
    Upload,
)
from solver.files.reading.values.weekdays import numbering_in
from solver.model import InputError
from solver.model.flights.airports import find_airport
from solver.model.text.wording import listed

HEADER_SEARCH_ROWS = 60
_HEADER_SEARCH_CELLS = 10_000
_SAMPLE_ROWS = 40
_WIDTH_ROWS = 5000
_LEGEND = re.compile(r"(?i)time|timing|\* ?(lt|local|utc)\b")
_OWN_WORKBOOK = ["Summary", "Subcontract", "Pairings", "Rules"]


@dataclass(frozen=True)
class Table:
    """A sheet, with its header row found and its columns guessed."""

    sheet: Sheet
    header_row: int
    """Counted from 0."""
    headers: tuple[str, ...]
    columns: Columns

    @property
    def layout(self) -> Layout:
        mapping = {name: self.header(name) for name in FIELDS if name in self.columns.index}
        if grid := [self.headers[place] for place in self.columns.grid]:
            mapping["weekdays"] = f"{grid[0]} to {grid[-1]}"
        return Layout(self.sheet.label, self.headers, mapping)

    @property
    def fit(self) -> tuple[int, ...]:
        """A sort key, higher for a row that looks more like a header, in whatever language."""
        row, missing = self.sheet.rows[self.header_row], len(self.columns.missing)
        named = sum(bool(re.search(r"[^\W\d]", cell)) for cell in row)
        is_data = any(re.search(r"\d:\d\d|^\d{3,}$", cell[:LONGEST_VALUE]) for cell in row)
        return -bool(missing), min(named, 3) * (not is_data), -missing, named

    @cached_property
    def lines_around(self) -> list[str]:
        """The sheet's name, the titles above the table, and the notes at its foot."""
        numbers = list(self.sheet.rows)
        above = [n for n in numbers[:HEADER_SEARCH_ROWS] if n < self.header_row]
        lines = [" ".join(dict.fromkeys(filter(None, self.sheet.rows[n]))) for n in above]
        for number in reversed(numbers[-20:]):
            cells = list(dict.fromkeys(filter(None, self.sheet.rows[number])))
            # Of "Printed 13 Mar" and "All times UTC" in one footer, keep only the second.
            is_of_report = is_footer(cells)
            if number <= self.header_row or (len(cells) > 2 and not is_of_report):
                break
            lines += filter(_is_legend, cells if is_of_report else [" ".join(cells)])
        return [self.sheet.name, *(line[:LONGEST_VALUE] for line in lines)]

    @cached_property
    def footers(self) -> set[int]:
        """The rows such as "Printed 13 Mar 2026", counted from 1.

        `body` leaves them out, so that their dates are not taken for those of flights.
        """
        origin = self.columns.index.get("origin", 0)
        return {
            number + 1
            for number, row in self.sheet.rows.items()
            if number > self.header_row
            and not (origin < len(row) and find_airport(row[origin]))
            and is_footer(row)
        }

    def header(self, field: str) -> str:
        return self.headers[self.columns.index[field]] if field in self.columns.index else ""

    @cached_property
    def body(self) -> list[tuple[int, list[str]]]:
        """The rows that are not blank, each with its number as a spreadsheet shows it."""
        width = len(self.headers)
        return [
            (number + 1, row if len(row) >= width else row + [""] * (width - len(row)))
            for number, row in self.sheet.rows.items()
            if number > self.header_row and number + 1 not in self.footers
        ]

    def cells(self, field: str) -> list[str]:
        """The different values in a field's column, leaving out those too long to be read."""
        index = self.columns.index.get(field)
        return [] if index is None else self.values(index)

    def values(self, index: int) -> list[str]:
        values = dict.fromkeys(row[index] for _, row in self.body)
        return [value for value in values if 0 < len(value) <= LONGEST_VALUE]


def text_table(name: str, text: str, options: ReadOptions) -> Table:
    """The table in a text file, split by the separator that gives the likeliest header row."""
    head, found, fault = text[: LONGEST_LINE + 1], [], None
    for separator in separators_to_try(text):
        try:
            sheet = split_text(name, head, separator, options, HEADER_SEARCH_ROWS + _SAMPLE_ROWS)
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
    sheet = split_text(name, text, separator, options)
    return _checked_table(_find_table(sheet, options), sheet, options)


def workbook_tables(upload: Upload, options: ReadOptions) -> list[Table]:
    """The tables on the sheets that were chosen, or else on the one sheet with flights."""
    sheets = workbook_sheets(upload, options)
    if not sheets:
        raise InputError(f"{upload.name} is empty.")
    names = [sheet.name for sheet in sheets]
    wanted = [name for name in options.sheets if name in names]
    if options.sheets and not wanted:
        raise SheetError(f"{upload.name} has no such sheet. It has: {listed(names)}.", names)
    if not wanted and names[: len(_OWN_WORKBOOK)] == _OWN_WORKBOOK:
        wanted = ["Subcontract"]
    tables = {sheet.name: _find_table(sheet, options) for sheet in sheets}
    if wanted:
        return [_checked_table(tables[name], sheets[names.index(name)], options) for name in wanted]
    # A hidden sheet may be last month's, so it is read only if no other holds anything.
    shown = [table for table in tables.values() if table and not table.sheet.is_hidden]
    found = sorted(shown or filter(None, tables.values()), key=lambda t: t.fit, reverse=True)
    with_flights = [t for t in found if not t.columns.missing and (t.body or t.sheet.size_error)]
    if len(with_flights) > 1:
        names = [table.sheet.name for table in with_flights]
        raise SheetError(f"{upload.name} has flights on several sheets: {listed(names)}.", names)
    best = next(iter(with_flights or found), None)
    hidden = [
        t.sheet.name for t in tables.values() if t and t.sheet.is_hidden and not t.columns.missing
    ]
    if best and hidden and not with_flights:
        hint = f"the hidden sheet {listed(hidden)} has flights, and is read only if you choose it"
        best.columns.doubts.append(hint)
    elif best and hidden:
        verb = "read" if best.sheet.is_hidden else "not read"
        best.columns.warnings.append(
            f"the hidden sheet {listed(hidden)} has flights, and is {verb}"
        )
    return [_checked_table(best, best.sheet if best else sheets[0], options)]


def _find_table(sheet: Sheet, options: ReadOptions) -> Table | None:
    """Try the first rows as the header, until one gives every field that a flight needs."""
    best = None
    filled = list(islice(sheet.rows, _WIDTH_ROWS))
    head = [
        [cell[:LONGEST_VALUE] for cell in sheet.rows[number]]
        for number in filled[: HEADER_SEARCH_ROWS + 1 + _SAMPLE_ROWS]
    ]
    footers = {place for place, row in enumerate(head) if is_footer(row)}

    def table_under(place: int, row: list[str]) -> Table:
        beneath = range(place + 1, min(len(head), place + 1 + _SAMPLE_ROWS))
        sample = [head[n] for n in beneath if n not in footers]
        width = max(len(row), *(len(sheet.rows[number]) for number in filled[place:]))
        headers = tuple(column_names(with_sides(row), sheet.columns[:width]))
        return Table(sheet, filled[place], headers, guess_columns(headers, sample, options))

    most_rows = min(HEADER_SEARCH_ROWS, 10 + _HEADER_SEARCH_CELLS // (len(sheet.columns) or 1))
    for place, number in enumerate(filled[:most_rows]):
        table = table_under(place, head[place])
        if number + 1 in filled[place + 1 : place + 2] and (
            both := stacked(head[place], head[place + 1])
        ):
            taller = table_under(place + 1, both)
            table = table if taller.columns.missing else taller
        if best is None or table.fit > best.fit:
            best = table
        if not table.columns.missing:
            break
    return best


def _is_legend(line: str) -> bool:
    return bool(_LEGEND.search(line) or numbering_in(line[:LONGEST_VALUE]))


def column_names(row: list[str], columns: Sequence[int]) -> Iterator[str]:
    """A distinct name for each column. A blank header becomes "column 3" or the like."""
    taken: set[str] = set()
    for cell, column in zip(row + [""] * (len(columns) - len(row)), columns, strict=True):
        name = " ".join(cell.split()) or f"column {column + 1}"
        # A second "STD" becomes "STD_", which can still be chosen for the same field.
        while name in taken:
            name += "_"
        taken.add(name)
        yield name


def _checked_table(table: Table | None, sheet: Sheet, options: ReadOptions) -> Table:
    if sheet.size_error:
        raise sheet.size_error
    if table is None:
        raise InputError(f"{sheet.label} is empty.")
    columns = table.columns
    faults = []
    if columns.missing:
        faults.append(f"no column was found for {', '.join(columns.missing)}")
    if faults or columns.doubts:
        headers = listed([repr(header[:40]) for header in table.headers], most=40)
        raise ColumnsError(
            f"{table.sheet.label}: {'; '.join(faults + columns.doubts)}. "
            f"The headers in row {table.header_row + 1} are {headers}.",
            table.layout,
        )
    return table
