"""The options that `read_schedule` takes, what it returns, and the errors by which it asks."""

import re
from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date
from itertools import islice
from pathlib import Path
from typing import NamedTuple

from solver.model import Flight, InputError, Period, Schedule, Steering
from solver.model.flights.schedule import BadRow
from solver.model.text.wording import count, listed

_MOST_CAUSES_SHOWN = 20

FIELDS = {
    "flight_id": "Flight number",
    "origin": "From",
    "destination": "To",
    "route": "Route (ANC-HKG)",
    "departure": "Departure time",
    "departure_date": "Departure date",
    "departure_day": "Departure day (+1)",
    "arrival": "Arrival time",
    "arrival_date": "Arrival date",
    "arrival_day": "Arrival day (+1)",
    "block": "Block time",
    "weekdays": "Days of operation",
    "valid_from": "Valid from",
    "valid_to": "Valid until",
    "year": "Year",
    "month": "Month",
    "day": "Day of the month",
    "status": "Status (cancelled)",
    "must_fly": "Must fly",
    "subcontracted": "Already subcontracted",
    "subcontract_cost": "Subcontract cost",
}
"""What a column of a schedule can hold: each field's key, with the label that a planner sees.

The keys are those of `ReadOptions.columns` and `Layout.columns`.
"""

NO_CREW = {
    "cancelled": "Cancelled flights",
    "trucks": "Trucks and other surface services",
    "codeshares": "Codeshares that another carrier operates",
    "leased": "Wet leases that another carrier crews",
}
"""Kinds of row that are left out, unless `ReadOptions.keep` names them."""
DOUBTFUL = {"hidden": "Hidden or filtered rows", "struck": "Rows that are struck through"}
"""Kinds of row that are kept, unless `ReadOptions.leave_out` names them."""


class Upload(NamedTuple):
    """A file that is already in memory, which `read_schedule` takes in place of a path."""

    name: str
    """What messages call the file. Its format is told from `content`, not from this name."""
    content: bytes
    """The file's bytes."""


Source = str | Path | Upload


@dataclass(frozen=True)
class ReadOptions:
    """The user's choices about how to read a schedule. Most files need none.

    Where the files leave a choice open, `read_schedule` raises an error that asks for it.
    """

    times: str | None = None
    """The zone of times that carry no Z or offset: "utc", "local" for each airport's own, an offset
    such as "utc+2", or a name such as "Europe/Paris". With None, a header, a title or a column
    decides, and failing those UTC is assumed. An SSIM file always states its own.
    """
    date_order: str | None = None
    """Give "dmy" if 01/03/2026 is 1 March, or "mdy" if it is 3 January. With None, the order that
    fits all the rows is taken.
    """
    first_day: date | None = None
    """Read only the flights that depart on or after this UTC day."""
    last_day: date | None = None
    """Read only the flights that depart on or before this UTC day."""
    sheets: tuple[str, ...] = ()
    """The names of the workbook sheets to read. If empty, the one sheet with flights is read."""
    columns: Mapping[str, str] = field(default_factory=dict)
    """The header that holds a field, by key of `FIELDS`, such as `{"origin": "Von"}`. A header of
    "" says that no column holds the field. Fields that are not named are guessed.
    """
    skip_bad_rows: bool = False
    """Leave out rows that cannot be read and list them in `Reading.skipped`, instead of raising
    `BadRowsError`.
    """
    keep: tuple[str, ...] = ()
    """Kinds of row to plan although they seem to need no crew: any of "cancelled", "trucks",
    "codeshares" and "leased".
    """
    leave_out: tuple[str, ...] = ()
    """Kinds of spreadsheet row to drop, which are otherwise planned: "hidden", or "struck" for
    those that are struck through.
    """
    ignore: tuple[str, ...] = ()
    """Headers of columns that do not change the flights, whatever they seem to hold."""
    period: Period | None = None
    """The days that the plan is for. The other flights that are read become the schedule's margins.
    With no `first_day` and no `last_day`, a weekly timetable is expanded a week beyond each end.
    """


class Example(NamedTuple):
    """One of a file's first rows, to show the user how it was read."""

    row: int
    """Its number, counted from 1."""
    cells: Mapping[str, str]
    """The cells that were used, by header."""
    flight: Flight
    """The first flight that the row gave."""


class FlaggedRow(NamedTuple):
    """A row that may need no crew, such as a cancelled flight or a hidden row."""

    kind: str
    """A key of NO_CREW or DOUBTFUL."""
    file: str
    row: int
    flight: str
    """Its number and route, such as "ZX101 ANC-HKG"."""
    is_kept: bool


@dataclass(frozen=True)
class Layout:
    """How one file or sheet was understood."""

    file: str
    """The file's name, with the sheet's if it has one: "march.xlsx (Flights)"."""
    headers: tuple[str, ...]
    """The table's headers, from left to right. Empty for an SSIM file."""
    columns: Mapping[str, str]
    """The header that gave each field, by key of `FIELDS`."""
    zones: Mapping[str, str] = field(default_factory=dict)
    """For "departure" and "arrival", the zone that the times were read in, and why: "UTC: the
    header says so".
    """
    others: Mapping[str, str] = field(default_factory=dict)
    """By header, what was done with each other column that could bear on the flights, such as
    "checked, and agrees" or "not used: actual times".
    """
    examples: tuple[Example, ...] = ()
    """The first few rows. Each has its `row` number, its `cells` by header, and the first `flight`
    that it gave.
    """


@dataclass(frozen=True)
class Reading:
    """What `read_schedule` returns: the schedule, and what the user should know about it."""

    schedule: Schedule
    """The flights to cover and the commercial flights, with all times in UTC."""
    steering: Steering
    """The flights that the files mark as must-fly or subcontracted, to pass to `Problem`."""
    layouts: tuple[Layout, ...]
    """How each file or sheet was understood."""
    assumptions: tuple[str, ...]
    """A sentence for each thing that was assumed, such as "Times with no zone are assumed to be
    UTC."
    """
    warnings: tuple[str, ...]
    """A sentence for each thing that the user should check, such as an implausible block time."""
    skipped: tuple[BadRow, ...]
    """The faults in the rows that `ReadOptions.skip_bad_rows` left out, one for each bad cell."""
    unmapped_airports: tuple[str, ...]
    """Airport codes whose position and time zone are not known. Their flights are kept."""
    singled: tuple[FlaggedRow, ...] = ()
    """The rows of the kinds that `ReadOptions.keep` and `ReadOptions.leave_out` decide about. Each
    has its `kind`, `file`, `row` number and `flight`, and whether it `is_kept`. `warnings` names
    them too.
    """
    months: tuple[date, ...] = ()
    """The first day of each month that the files have flights in, even outside the days chosen. At
    most the first 24 are given.
    """


class BadRowsError(InputError):
    """Some rows cannot be read. Correct them, or set `ReadOptions.skip_bad_rows`.

    The message names each cause once. `rows` has a `BadRow` for every bad cell found, and `layouts`
    says how each file was understood. `is_complete`, kept as `can_skip`, is false if there were so
    many faults that reading stopped, and then they cannot be skipped.
    """

    def __init__(
        self, rows: Sequence[BadRow], layouts: Sequence[Layout], is_complete: bool = True
    ) -> None:
        places = list(dict.fromkeys((row.file, row.row) for row in rows))
        causes = defaultdict(list)
        for row in rows:
            causes[row.column, re.sub(r"'.*'|\d", "", row.cause)].append(row)
        lines = [_with_others(alike) for alike in islice(causes.values(), _MOST_CAUSES_SHOWN)]
        if len(causes) > len(lines):
            lines.append(f"and {count(len(causes) - len(lines), 'other cause')}")
        heading = f"{count(len(places), 'row')} cannot be read"
        if not is_complete:
            heading += ", which is too many to skip, and reading stopped there"
        super().__init__("\n  ".join([f"{heading}:", *lines]))
        self.rows, self.layouts = tuple(rows), tuple(layouts)
        self.can_skip = is_complete


def _with_others(rows: Sequence[BadRow]) -> str:
    first, *others = rows
    places = [row.row if row.file == first.file else f"{row.row} of {row.file}" for row in others]
    return f"{str(first).rstrip('.?')}. Likewise row {listed(places)}" if others else str(first)


class ColumnsError(InputError):
    """A column is missing, or it is not clear what one holds. `message` says which.

    Answer with `ReadOptions.columns`. `layout`, kept as the one item of `layouts`, has the table's
    headers and the fields found so far. `unexplained` has the headers of unused columns that could
    change the flights: give each a field, or name it in `ReadOptions.ignore`.
    """

    def __init__(self, message: str, layout: Layout, unexplained: Sequence[str] = ()) -> None:
        super().__init__(message)
        self.layouts, self.unexplained = (layout,), tuple(unexplained)


class AllLeftOutError(InputError):
    """Every row is left out, as when all are cancelled. `singled` has them, as in a `Reading`."""

    def __init__(self, message: str, singled: Sequence[FlaggedRow]) -> None:
        super().__init__(message)
        self.singled = tuple(singled)


class ZoneError(InputError):
    """It is not clear which zone the times are in, as when a header says CST.

    Answer with `ReadOptions.times`.
    """


class DateOrderError(InputError):
    """It is not clear whether the day or the month comes first in dates such as 01/03/2026.

    Answer with `ReadOptions.date_order`.
    """


class SheetError(InputError):
    """A workbook has flights on several sheets, or lacks the sheet that was asked for.

    `message` says which, and `sheets` has the names to choose from. Answer with
    `ReadOptions.sheets`.
    """

    def __init__(self, message: str, sheets: Sequence[str]) -> None:
        super().__init__(message)
        self.sheets = tuple(sheets)


class WindowError(InputError):
    """The days to plan must be chosen, or chosen differently.

    There are too many days or flights, none on the days chosen, or dates that lack their year or
    month. Answer with `ReadOptions.first_day` and `ReadOptions.last_day`.
    """

    months: tuple[date, ...] = ()
    """The months to choose from, as in `Reading.months`, as far as the files were read."""


class EmptyPeriodError(WindowError):
    """No flight departs in `ReadOptions.period`."""
