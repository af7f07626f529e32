"""How much is read, so that no file can exhaust the machine."""

from solver.files.reading.results import ReadOptions, WindowError
from solver.model import InputError

MOST_BYTES = 50_000_000
MOST_FLIGHTS = 20_000
MOST_DAYS = 93
MOST_ROWS = 100_000
"""Filled rows in a sheet, unless days are chosen. Leaves room for repeats, notes and bad rows."""
MOST_LINES = 2_000_000
MOST_COLUMNS = 1_000
MOST_CELLS = 20_000_000
"""Filled rows times filled columns."""
MOST_WORKBOOK_CELLS = 5_000_000
MOST_CARRIED_CELLS = 5_000_000
"""Cells that the flights keep in `Flight.extra`, such as aircraft types and remarks."""
MOST_SHEETS = 500
MOST_BAD_CELLS = 200_000
LONGEST_LINE = 100_000
LONGEST_VALUE = 500
"""Characters in a header, or in a cell that is parsed."""


def check_size(name: str, size: int) -> None:
    if size > MOST_BYTES:
        raise InputError(
            f"{name} holds more than {MOST_BYTES // 10**6} MB, which is the limit. "
            "Save only the flights of the month that you need, as CSV."
        )


def size_error(name: str, rows: int, columns: int, options: ReadOptions) -> InputError | None:
    """The error for a sheet that has reached this size, or None if it is within the limits."""
    if columns > MOST_COLUMNS:
        return InputError(
            f"{name} has more than {MOST_COLUMNS:,} columns, which is the limit. "
            "Save only the columns that you need."
        )
    if rows > MOST_ROWS and not (options.first_day or options.last_day):
        return WindowError(
            f"{name} has more than {MOST_ROWS:,} rows, and the limit is {MOST_FLIGHTS:,} flights. "
            "Choose the days to plan, or one fleet at a time."
        )
    if rows > MOST_LINES or rows * columns > MOST_CELLS:
        return InputError(
            f"{name} has more than {MOST_LINES:,} rows or {MOST_CELLS:,} cells, which is the "
            "limit. Save only the rows and columns that you need."
        )
    return None
