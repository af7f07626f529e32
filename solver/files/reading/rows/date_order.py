"""Whether the day or the month comes first in dates such as 01/03/2026."""

import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace

from solver.files.reading.columns.contents import have_date_and_time, weekdays_in
from solver.files.reading.columns.tables import Table
from solver.files.reading.findings import Findings, days_spanned
from solver.files.reading.limits import LONGEST_VALUE, MOST_DAYS
from solver.files.reading.results import DateOrderError, WindowError
from solver.files.reading.rows.row_reader import RowReader
from solver.files.reading.rows.unused_columns import RowAsRead
from solver.files.reading.values.dates_and_times import MONTHS, order_dependent
from solver.model.flights.clock import DAY

ORDERS = {"dmy": "day first", "mdy": "month first"}
_DATE_FIELDS = ("departure", "departure_date", "arrival", "arrival_date", "valid_from", "valid_to")
_PERIOD_JOINT = re.compile(r" to | ?- ?(?=\d+[/.])")
_DAY_RANGE = re.compile(rf"(?i)(?<![\d/.-])\d\d?-\d\d?(?= ?({'|'.join(MONTHS)})\b)")
"""In "1-10 June", neither number is a month."""


def date_order(tables: Sequence[Table], findings: Findings) -> str:
    """Either "dmy" or "mdy": as chosen, or the one that fits. Raises `DateOrderError` to ask."""
    cells = (cell for table in tables for cell in _date_cells(table))
    dates = {cell: pair for cell in cells if (pair := order_dependent(cell)) and pair[0] != pair[1]}
    order, why = findings.options.date_order, "you chose so"
    if not dates:
        return order or "dmy"
    if order is None:
        possible = [
            o
            for place, o in enumerate(("mdy", "dmy"))
            if all(d[place] <= 12 for d in dates.values())
        ]
        if len(possible) != 1:
            # With too many flights to try out, the user is asked.
            with suppress(WindowError):
                possible = [o for o in ORDERS if _is_plausible(tables, o, findings)]
        if len(possible) != 1:
            example = next(iter(dates))
            raise DateOrderError(f"Is the day or the month first in dates such as {example!r}?")
        order, why = possible[0], "only that fits all the rows"
    findings.assume(f"Dates are read {ORDERS[order]}: {why}.")
    return order


def _date_cells(table: Table) -> Iterator[str]:
    for field in _DATE_FIELDS:
        is_period = field.startswith("valid")
        for cell in table.cells(field):
            yield from _PERIOD_JOINT.split(_DAY_RANGE.sub("", cell)) if is_period else [cell]
    if "departure_date" not in table.columns.index and "valid_from" not in table.columns.index:
        headings = (max(row, key=len) for _, row in table.body[:5000] if sum(map(bool, row)) < 3)
        has_own_dates = have_date_and_time(table.cells("departure")[:50])
        lines = [] if has_own_dates else [*table.lines_around, *headings]
        for line in lines:
            yield from _DAY_RANGE.sub("", line[:LONGEST_VALUE]).split()


def _is_plausible(tables: Sequence[Table], order: str, findings: Findings) -> bool:
    """Whether a trial reading in this order gives real dates, a short span and sane flights."""
    # Try all rows, since one outside the days chosen may settle the order. But weekly services
    # and dates with no year need the days chosen, or they give no flights.
    options = findings.options
    lacks_year = any(
        not re.search(r"\d+\D+\d+[-/.] ?\d\d", c)
        for t in tables
        for c in t.cells("departure_date")[:5]
    )
    keeps_days = lacks_year or any(table.columns.is_weekly for table in tables)
    trial = Findings(options if keeps_days else replace(options, first_day=None, last_day=None))
    reads = [read for table in tables for read in RowReader(table, order, trial).read_all()]
    flights = [record.flight for record in trial.records]
    return (
        bool(flights)
        and not trial.period_error
        and not any(re.search("no such date|period's start", row.cause) for row in trial.bad_rows)
        and days_spanned(trial.records) <= MOST_DAYS
        and max(flight.block_minutes for flight in flights) < 7 * DAY
        and not any("weekday" in text for text in trial.warned_rows)
        and 2 * sum(map(_is_on_another_weekday, reads)) <= len(reads)
    )


def _is_on_another_weekday(read: RowAsRead) -> bool:
    roles = read.row.table.columns.roles
    cells = (read.row.cells[place] for place, role in roles.items() if role.field == "weekdays")
    weekdays = {clock.isoweekday() for clock in read.clocks("departure")}
    return any(cell.isalpha() and weekdays.isdisjoint(weekdays_in(cell)) for cell in cells)
