"""Times and tables as the report writes them."""

from collections.abc import Collection, Sequence
from datetime import datetime
from functools import lru_cache
from typing import NamedTuple

from solver.model import Flight
from solver.model.flights.airports import local_time
from solver.model.flights.clock import HOUR, to_datetime


class Listing(NamedTuple):
    headers: Sequence[str]
    blocks: Sequence[Sequence[Sequence[str]]]
    """Runs of rows that belong together."""
    numeric: Collection[str] = ()
    """The headers of the columns to align on the right."""


def listing(blocks: Sequence[Sequence[dict[str, str]]], numeric: Collection[str] = ()) -> Listing:
    """From rows of cells by header. A column that is empty throughout is left out."""
    rows = [row for block in blocks for row in block]
    headers = [h for h in (rows[0] if rows else ()) if any(row[h] for row in rows)]
    cells = [[[row[header] for header in headers] for row in block] for block in blocks]
    return Listing(headers, cells, numeric)


def moment(time: datetime) -> str:
    return f"{_day(time.toordinal())} {time.hour:02}:{time.minute:02}"


def utc(minute: float) -> str:
    return moment(to_datetime(minute))


def local(minute: float, airport: str) -> str:
    time = local_time(int(minute), airport)
    return moment(time) if time else "unknown"


def block_hours(flight: Flight) -> str:
    return f"{flight.block_minutes / HOUR:.1f}"


@lru_cache(maxsize=512)
def _day(ordinal: int) -> str:
    day = datetime.fromordinal(ordinal)
    return f"{day:%a} {day.day} {day:%b}"
