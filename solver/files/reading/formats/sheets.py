"""`Sheet`, the grid of text that a file is read into, and the splitting of text such as CSV."""

import csv
import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import lru_cache
from itertools import islice

from solver.files.reading.limits import LONGEST_LINE, MOST_COLUMNS, MOST_LINES, size_error
from solver.files.reading.results import ReadOptions
from solver.files.text import clean, unguard
from solver.model import InputError

_SEPARATORS = (",", ";", "\t", "|", r"\s{2,}|\t", r"\s+")
_LINE = re.compile(r"(?!\Z)([^\r\n]*)(?:\r?\r?\n|\r|\Z)")


@dataclass(frozen=True)
class Sheet:
    file: str
    name: str
    """Empty for a text file."""
    rows: dict[int, list[str]]
    """Those that are not blank, in order, by their number counted from 0."""
    columns: Sequence[int]
    """For each place in a row, its column in the file. A workbook's empty ones are left out."""
    size_error: InputError | None = None
    """Set if the sheet is too large, and only its start was read. It is raised only if this sheet
    is the one to read.
    """
    is_hidden: bool = False
    marked_rows: Mapping[int, str] = field(default_factory=dict)
    """A key of DOUBTFUL for each row that is hidden or struck through, numbered as in `rows`."""

    @property
    def label(self) -> str:
        return f"{self.file} ({self.name})" if self.name else self.file


def lines_of(file: str, text: str) -> Iterator[str]:
    for number, found in enumerate(_LINE.finditer(text), start=1):
        if found.end() - found.start() > LONGEST_LINE:
            raise InputError(
                f"{file}, line {number}: it has more than {LONGEST_LINE:,} characters, which is "
                "the limit. Give each flight its own line."
            )
        if number > MOST_LINES:
            raise InputError(f"{file} has more than {MOST_LINES:,} lines, which is the limit.")
        yield found[1]


def separators_to_try(text: str) -> tuple[str, ...]:
    declared = re.match(r'"?sep=(.)', text)
    return (declared[1],) if declared and declared[1] not in '"\r' else _SEPARATORS


def split_text(
    file: str, text: str, separator: str, options: ReadOptions, most_rows: int | None = None
) -> Sheet:
    # Most cells repeat, and the cache lets equal ones share one string.
    tidy = lru_cache(maxsize=1 << 16)(lambda cell: unguard(clean(cell)))
    rows: dict[int, list[str]] = {}
    width, fault = 0, None
    for number, cells in enumerate(islice(_split(file, text, separator), most_rows)):
        if not any(cells):
            continue
        row = list(map(tidy, cells[:MOST_COLUMNS]))
        while row and not row[-1]:
            row.pop()
        if row:
            rows[number] = row
        is_too_wide = any(map(str.strip, cells[MOST_COLUMNS:]))
        width = max(width, len(cells if is_too_wide else row))
        if fault := size_error(file, len(rows), width, options):
            break
    return Sheet(file, "", rows, range(width), fault)


def _split(file: str, text: str, separator: str) -> Iterator[list[str]]:
    # Spreadsheets do not show a "sep=" line, so it does not count as a row.
    skipped = 1 if re.match(r'"?sep=', text) else 0
    lines = (f"{line}\n" for line in islice(lines_of(file, text), skipped, None))
    if len(separator) > 1:
        yield from (re.split(separator, line.strip()) for line in lines)
        return
    number = last_line = 0
    reader = csv.reader(lines, delimiter=separator, skipinitialspace=True)
    try:
        for number, row in enumerate(reader, 1):
            spans_lines, last_line = reader.line_num > last_line + 1, reader.line_num
            if spans_lines and any(_has_swallowed_rows(cell, separator) for cell in row):
                raise InputError(f"{file}, row {number}: a quotation mark is not closed.")
            yield row
    except csv.Error as error:
        raise InputError(f"{file}, row {number + 1}: {error}. Is a quotation mark open?") from error


def _has_swallowed_rows(cell: str, separator: str) -> bool:
    """Whether a quoted cell holds what look like later flights, as after an unclosed quote."""
    later_lines = cell.split("\n")[1:]
    return any(
        line.count(separator) >= 2 and re.search(r"\d\d:?\d\d", line) for line in later_lines
    )
