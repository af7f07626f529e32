"""Finding the schedule's flight for each row of a table of pairings."""

import re
from collections import defaultdict
from collections.abc import Iterable
from contextlib import suppress
from datetime import UTC, timedelta, timezone, tzinfo
from typing import NamedTuple
from zoneinfo import ZoneInfo

from solver.files.pairings.layout import MARKED_NUMBER, is_marked_deadhead
from solver.files.quotes.matching import number_key
from solver.files.reading.rows.cells import BadCell, Row
from solver.files.reading.rows.row_reader import airport_code, two_airports
from solver.files.reading.values.dates_and_times import WrittenTime, parse_written_time
from solver.files.reading.values.zones import airport_zone, possible_minutes
from solver.model import Flight, Leg, Schedule
from solver.model.flights.airports import same_airport
from solver.model.flights.clock import HOUR, to_datetime
from solver.model.flights.schedule import Transfer

_DATE_OF = {"departure": "date", "arrival": "arrival_date"}
_SAYS_LOCAL = re.compile(r"(?i)local|(?<![a-z])lt\b")
_SAYS_UTC = re.compile(r"(?i)utc|gmt|(?<![a-z])z\b")
_CARRIER_AND_NUMBER = re.compile(r"([A-Z]{2,3}|[A-Z]\d|\d[A-Z])0*(\d+[A-Z]?)")


class Convention(NamedTuple):
    """How to read the dates and times that do not say it themselves."""

    date_order: str
    timezone: str


class LegFinder:
    def __init__(self, schedule: Schedule) -> None:
        self._own = _by_number(schedule.all_flights)
        self._commercial = _by_number(schedule.commercial)

    def legs(self, row: Row, convention: Convention) -> list[Leg]:
        """All that `row` may mean. Raises `BadCell`."""
        is_deadhead, written = is_marked_deadhead(row), _written(row, "departure", convention)
        if not written.has_date:
            field = "date" if "date" in row.table.columns.index else "departure"
            raise BadCell(field, "the leg needs a date, like 2026-03-01")
        number = _key(_number(row)) if row.cell("flight_id") or not is_deadhead else ""
        origin, destination = _route(row)

        def fitting(flights: Iterable[Flight]) -> list[Flight]:
            return [
                flight
                for flight in flights
                if same_airport(origin or flight.origin, flight.origin)
                and same_airport(destination or flight.destination, flight.destination)
                and _departs_as_written(flight, row, written, convention)
            ]

        if found := fitting(self._own.get(number, ())):
            return [Leg(flight, is_deadhead) for flight in found]
        if not is_deadhead and row.cell("deadhead"):
            return []
        found = fitting(self._commercial.get(number, ()))
        if not found and is_deadhead:
            found = _from_its_own_cells(row, written, convention)
        return [Leg(flight, deadhead=True) for flight in dict.fromkeys(found)]


def leaves_zone_open(row: Row, convention: Convention) -> bool:
    with suppress(BadCell):
        return not _stated_zone(row, "departure", _written(row, "departure", convention))
    return False


def _by_number(flights: Iterable[Flight]) -> dict[str, list[Flight]]:
    """Also under the number alone, since an airline seldom writes its own code."""
    found = defaultdict(list)
    for flight in flights:
        found[key := _key(flight.flight_id)].append(flight)
        if parts := _CARRIER_AND_NUMBER.fullmatch(key):
            found[parts[2]].append(flight)
    return found


def _key(number: str) -> str:
    parts = _CARRIER_AND_NUMBER.fullmatch(key := number_key(number))
    return parts[1] + parts[2] if parts else key


def _number(row: Row) -> str:
    number = row.parse("flight_id", str)
    marked = MARKED_NUMBER.fullmatch(number)
    return marked[1] or marked[2] if marked else number


def _route(row: Row) -> tuple[str | None, str | None]:
    return row.optional("route", two_airports) or (
        row.optional("origin", airport_code),
        row.optional("destination", airport_code),
    )


def _written(row: Row, field: str, convention: Convention) -> WrittenTime:
    """The cell of `field`, with the date from its own column if it has none."""

    def parsed(name: str) -> WrittenTime:
        order = convention.date_order
        return row.optional(name, lambda text: parse_written_time(text, order)) or WrittenTime()

    if (time := parsed(field)).has_date:
        return time
    day = parsed(_DATE_OF[field])
    if time.minute is None:
        return day
    return time._replace(day=day.day, month_and_day=day.month_and_day)


def _stated_zone(row: Row, field: str, written: WrittenTime) -> str:
    if written.offset is not None:
        return "offset"
    header = row.table.header(field if row.cell(field) else _DATE_OF[field])
    if written.is_local or _SAYS_LOCAL.search(header):
        return "local"
    return "UTC" if _SAYS_UTC.search(header) else ""


def _zone(row: Row, field: str, written: WrittenTime, airport: str, otherwise: str) -> tzinfo:
    if written.offset is not None:
        return timezone(timedelta(minutes=written.offset))
    if (name := _stated_zone(row, field, written) or otherwise) != "local":
        return UTC if name == "UTC" else ZoneInfo(name)
    try:
        return airport_zone(airport)
    except ValueError as error:
        raise BadCell(field, str(error)) from None


def _departs_as_written(
    flight: Flight, row: Row, written: WrittenTime, convention: Convention
) -> bool:
    zone = _zone(row, "departure", written, flight.origin, convention.timezone)
    moment = to_datetime(flight.departure).astimezone(zone)
    if written.minute not in (None, moment.hour * HOUR + moment.minute):
        return False
    day = moment.date() - timedelta(written.days_later or 0)
    if written.day:
        return day == written.day
    return written.month_and_day in ((day.month, day.day), (None, day.day))


def _from_its_own_cells(row: Row, leaves: WrittenTime, convention: Convention) -> list[Flight]:
    """A commercial flight or a transfer, if the row has both airports and both times."""
    (origin, destination), lands = _route(row), _written(row, "arrival", convention)
    has_times = row.cell("departure") and row.cell("arrival")
    if not (origin and destination and leaves.day and has_times):
        return []
    if leaves.minute is None and lands.minute is None:  # Either alone is a workbook's midnight.
        return []
    usual = _stated_zone(row, "departure", leaves) or convention.timezone
    if leaves.offset is not None:
        usual = "local" if leaves.offset else "UTC"
    zone = _zone(row, "departure", leaves, origin, usual)
    day = leaves.day + timedelta(leaves.days_later or 0)
    departure = possible_minutes(day, leaves.minute or 0, zone)[0]
    zone = _zone(row, "arrival", lands, destination, usual)
    days_later = (-1, 0, 1, 2) if lands.days_later is None else (lands.days_later,)
    days = [lands.day] if lands.day else [leaves.day + timedelta(later) for later in days_later]
    arrivals = (possible_minutes(day, lands.minute or 0, zone)[0] for day in days)
    if (arrival := next((minute for minute in arrivals if minute > departure), None)) is None:
        raise BadCell("arrival", "it is not after the departure")
    number = _number(row) if row.cell("flight_id") else "Deadhead"
    if number.casefold() == "transfer":
        return [Transfer.of(origin, destination, departure, arrival)]
    return [Flight(number, origin, destination, departure, arrival)]
