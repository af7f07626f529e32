"""What a reading takes, what it gives, and the questions that it may have to ask."""

import re
from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date
from itertools import islice
from typing import NamedTuple

from solver.model import Flight, InputError, Schedule, Steering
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
"""What a column can mean."""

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
    name: str
    content: bytes


@dataclass(frozen=True)
class ReadOptions:
    times: str | None = None
    """For times that carry no offset: utc, local or the name of a zone."""
    date_order: str | None = None
    """Either dmy or mdy."""
    first_day: date | None = None
    last_day: date | None = None
    """With `first_day`: keep the flights that depart on these UTC days, both included."""
    sheets: tuple[str, ...] = ()
    columns: Mapping[str, str] = field(default_factory=dict)
    """A key of FIELDS to a header, or to "" for none. The other fields are guessed."""
    skip_bad_rows: bool = False
    keep: tuple[str, ...] = ()
    """Keys of NO_CREW."""
    leave_out: tuple[str, ...] = ()
    """Keys of DOUBTFUL."""
    ignore: tuple[str, ...] = ()
    """Headers of columns that do not change the flights, whatever they seem to hold."""


class Example(NamedTuple):
    """One of the first rows: its cells by header, and the first flight that they gave."""

    row: int
    cells: Mapping[str, str]
    flight: Flight


class FlaggedRow(NamedTuple):
    """A row of one of the kinds in NO_CREW or DOUBTFUL."""

    kind: str
    file: str
    row: int
    flight: str
    """Its number and route."""
    is_kept: bool


@dataclass(frozen=True)
class Layout:
    """How one file or sheet was understood."""

    file: str
    headers: tuple[str, ...]
    columns: Mapping[str, str]
    """The header that gave each field."""
    zones: Mapping[str, str] = field(default_factory=dict)
    """For the departure and the arrival: the zone, and what said so."""
    others: Mapping[str, str] = field(default_factory=dict)
    """By header: what became of each other column that bears on the flights, or might have."""
    examples: tuple[Example, ...] = ()


@dataclass(frozen=True)
class Reading:
    schedule: Schedule
    steering: Steering
    """From the must_fly and subcontracted columns."""
    layouts: tuple[Layout, ...]
    assumptions: tuple[str, ...]
    warnings: tuple[str, ...]
    skipped: tuple[BadRow, ...]
    unmapped_airports: tuple[str, ...]
    singled: tuple[FlaggedRow, ...] = ()
    """The warnings name these rows too."""
    months: tuple[date, ...] = ()
    """The first day of each month that the files have flights in, chosen or not."""


class BadRowsError(InputError):
    """The message names each cause once. `rows` has every row that was found."""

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
    """The user must say which column is which, or that the `unexplained` ones can be ignored."""

    def __init__(self, message: str, layout: Layout, unexplained: Sequence[str] = ()) -> None:
        super().__init__(message)
        self.layouts, self.unexplained = (layout,), tuple(unexplained)


class AllLeftOutError(InputError):
    """The user must take some of the `singled` rows back, or give another file."""

    def __init__(self, message: str, singled: Sequence[FlaggedRow]) -> None:
        super().__init__(message)
        self.singled = tuple(singled)


class ZoneError(InputError):
    """The user must say which zone the times are in."""


class DateOrderError(InputError):
    """The user must say whether the day or the month comes first."""


class SheetError(InputError):
    """The user must say which sheets to read."""

    def __init__(self, message: str, sheets: Sequence[str]) -> None:
        super().__init__(message)
        self.sheets = tuple(sheets)


class WindowError(InputError):
    """The user must choose fewer days, or other ones."""

    months: tuple[date, ...] = ()
    """As in a `Reading`, as far as they are known."""
