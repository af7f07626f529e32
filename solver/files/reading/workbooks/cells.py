"""What each format's reader gives, and a cell's value as text."""

import re
from collections.abc import Iterator
from datetime import datetime, timedelta
from functools import lru_cache
from typing import NamedTuple

from solver.files.text import clean

NumberFormat = str | int
"""A code such as "h:mm", or the number of one of Excel's built-in formats."""

_BUILT_IN_DATES = {*range(14, 23), *range(27, 37), 45, 47, *range(50, 59)}
_BUILT_IN_DURATION = 46
_LITERAL = re.compile(r'"[^"]*"|[\\_*].')
_LONGEST_FORMAT = 255


class Row(NamedTuple):
    number: int
    """Counted from 0, as columns are."""
    cells: dict[int, str]
    """The filled ones, by column."""


class Tab(NamedTuple):
    name: str
    rows: Iterator[Row]
    """To be read, as far as is wanted, before the next tab is asked for."""


def cell_text(value: object, number_format: NumberFormat = 0, is_1904: bool = False) -> str:
    if isinstance(value, float):
        value = _as_formatted(value, number_format, is_1904)
    match value:
        case datetime():
            return (value + timedelta(seconds=0.5)).isoformat(" ", "seconds")
        case timedelta():
            return "{}:{:02}".format(*divmod(round(value.total_seconds() / 60), 60))
        case float() if value.is_integer():
            return str(int(value))
    return clean(str(value))


def _as_formatted(number: float, number_format: NumberFormat, is_1904: bool) -> object:
    """Excel holds dates, times and durations as days, and only the format tells them apart."""
    kind = _kind(number_format)
    # Past the year 9000 it is no date, whatever its format.
    if kind is float or not 0 <= number < 2_600_000:
        return number
    elapsed = timedelta(milliseconds=round(number * 86_400_000))
    if kind is timedelta:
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
        return datetime if number_format in _BUILT_IN_DATES else float
    code = _LITERAL.sub("", number_format[:_LONGEST_FORMAT]).lower().partition(";")[0]
    if re.search(r"\[(h+|m+|s+)\]", code):
        return timedelta
    return datetime if re.search("[dmyhs]", re.sub(r"\[.*?\]", "", code)) else float
