"""What each format's reader gives, and a cell's value as text."""

import re
from collections.abc import Collection, Iterator, Sequence
from datetime import datetime, time, timedelta
from functools import lru_cache
from typing import NamedTuple

from solver.files.text import clean

NumberFormat = str | int
"""A code such as "h:mm", or the number of one of Excel's built-in formats."""

_BUILT_IN_TIMES = {*range(18, 22), 32, 33, 45, 47}
_BUILT_IN_DATES = {*range(14, 23), *range(27, 37), *range(50, 59)}
_BUILT_IN_TWO_DECIMALS = (2, 4)
_BUILT_IN_DURATION = 46
_LITERAL = re.compile(r'"[^"]*"|[\\_*].')
_LONGEST_FORMAT = 255
_MOST_HOURS = 100
_MOST_DAYS_IN_A_TIME = 7


class Row(NamedTuple):
    number: int
    """Counted from 0, as columns are."""
    cells: dict[int, str]
    """The filled ones, by column."""
    is_hidden: bool = False
    struck: Collection[int] = ()
    """The columns of the filled cells that are struck through."""

    @property
    def mark(self) -> str | None:
        """One of "hidden", "struck" if the first cell or most cells are struck through, or else
        None.
        """
        if self.is_hidden:
            return "hidden"
        is_struck = min(self.cells) in self.struck or 2 * len(self.struck) > len(self.cells)
        return "struck" if is_struck else None


class Merge(NamedTuple):
    """A merged range, by its first column. Only merging downwards matters to the reader."""

    column: int
    first_row: int
    last_row: int


class Tab(NamedTuple):
    """One sheet of a workbook, as its format's reader yields it."""

    name: str
    rows: Iterator[Row]
    """Read these before asking for the next tab: all tabs may come from one stream."""
    is_hidden: bool = False
    merges: Sequence[Merge] = ()
    """Complete only once the rows have been read."""


def cell_text(value: object, number_format: NumberFormat = 0, is_1904: bool = False) -> str:
    if isinstance(value, float):
        value = _as_formatted(value, number_format, is_1904)
    match value:
        case datetime():
            return (value + timedelta(seconds=0.5)).isoformat(" ", "seconds")
        case timedelta():
            return "{}:{:02}".format(*divmod(round(value.total_seconds() / 60), 60))
        case float():
            return _number_text(value, number_format)
    return clean(str(value))


def _number_text(number: float, number_format: NumberFormat) -> str:
    if not number.is_integer():
        # Spreadsheets show 15 digits; the rest is noise from binary arithmetic.
        number = round(float(f"{number:.15g}"), 12)
    # The zeros matter where the number may be hours and minutes: 2.00, 14.30.
    if (
        0 <= number < _MOST_HOURS
        and round(number, 2) == number
        and _has_two_decimals(number_format)
    ):
        return f"{abs(number):.2f}"
    return str(int(number) if number.is_integer() else number)


def _as_formatted(number: float, number_format: NumberFormat, is_1904: bool) -> object:
    """Excel holds dates, times and durations as days, and only the format tells them apart."""
    kind = _kind(number_format)
    # Past the year 9000 it is no date, whatever its format.
    if kind is float or not 0 <= number < 2_600_000:
        return number
    elapsed = timedelta(milliseconds=round(number * 86_400_000))
    if kind is timedelta or (kind is time and 1 <= number < _MOST_DAYS_IN_A_TIME):
        return elapsed
    # Excel counts a 29 February 1900, its day 60.
    day_zero = datetime(1904, 1, 1) if is_1904 else datetime(1899, 12, 30 + (number < 60))
    moment = day_zero + elapsed
    if number < 1:
        return moment.time()
    return moment.date() if number.is_integer() else moment


@lru_cache(maxsize=1024)
def _kind(number_format: NumberFormat) -> type:
    if isinstance(number_format, int):
        if number_format == _BUILT_IN_DURATION:
            return timedelta
        if number_format in _BUILT_IN_TIMES:
            return time
        return datetime if number_format in _BUILT_IN_DATES else float
    code = _bare(number_format)
    if re.search(r"\[(h+|m+|s+)\]", code):
        return timedelta
    code = re.sub(r"\[.*?\]", "", code)
    if re.search("[hs]", code) and not re.search("[dy]", code):
        return time
    return datetime if re.search("[dmy]", code) else float


@lru_cache(maxsize=1024)
def _has_two_decimals(number_format: NumberFormat) -> bool:
    if isinstance(number_format, int):
        return number_format in _BUILT_IN_TWO_DECIMALS
    return bool(re.fullmatch(r"(\[\w+\])?[#,0]*\.00", _bare(number_format).strip()))


def _bare(code: str) -> str:
    """The part of a number format that is for positive numbers, without its literal text."""
    return _LITERAL.sub("", code[:_LONGEST_FORMAT]).lower().partition(";")[0]
