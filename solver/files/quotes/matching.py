"""Finding the plan's flight for each row of a file of quotes."""

import re
from collections import defaultdict
from collections.abc import Iterable, Sequence
from contextlib import suppress
from datetime import UTC, timedelta, timezone, tzinfo
from typing import NamedTuple

from solver.files.quotes.results import QuoteQuestion
from solver.files.reading.rows.cells import BadCell, Row
from solver.files.reading.rows.flight_numbers import number_as_meant
from solver.files.reading.rows.row_reader import airport_code, two_airports
from solver.files.reading.values.dates_and_times import (
    WrittenTime,
    order_dependent,
    parse_written_time,
)
from solver.files.reading.values.zones import airport_zone, possible_minutes
from solver.model import Flight
from solver.model.flights.airports import same_airport
from solver.model.flights.clock import DAY, HOUR
from solver.model.text.wording import quoted

_LONGEST_RETIMING = 12 * HOUR
"""Any further, and the flight of the day before or after would be nearer."""
_ORDERS = {"dmy": "Day first", "mdy": "Month first"}
_SAYS_LOCAL = re.compile(r"(?i)local|\blt\b")


class Match(NamedTuple):
    flight: Flight
    is_retimed: bool


class FlightFinder:
    def __init__(self, flights: Iterable[Flight]) -> None:
        self._by_number: dict[str, list[Flight]] = defaultdict(list)
        for flight in flights:
            self._by_number[number_key(flight.flight_id)].append(flight)

    def knows(self, number: str) -> bool:
        return number_key(number) in self._by_number

    def date_order(self, rows: Sequence[Row]) -> str:
        """The only order that gives real dates, or that finds flights. Raises `QuoteQuestion`."""
        pairs = [(row, order_dependent(row.cell("departure"))) for row in rows]
        doubtful = [(row, pair) for row, pair in pairs if pair and pair[0] != pair[1]]
        if not doubtful:
            return "dmy"
        places = {"dmy": 1, "mdy": 0}
        orders = [o for o in _ORDERS if all(pair[places[o]] <= 12 for _, pair in doubtful)]
        if len(orders) != 1:
            orders = [o for o in _ORDERS if any(self._finds(row, o) for row, _ in doubtful)]
        if len(orders) == 1:
            return orders[0]
        row = doubtful[0][0]
        raise QuoteQuestion(
            f"{row.table.sheet.file}: is the day or the month first in dates such as "
            f"{quoted(row.cell('departure'))}?",
            "date_order",
            _ORDERS,
        )

    def exact(self, row: Row, order: str) -> Match | None:
        """The flight that departs when `row` says. Raises `BadCell`."""
        written = _departure(row, order)
        found = [f for f in self._services(row) if f.departure in _departures(row, written, f)]
        if len(found) > 1:
            raise BadCell("flight_id", "several flights have this number and time; give the route")
        return Match(found[0], _lands_otherwise(row, order, found[0])) if found else None

    def retimed(self, row: Row, order: str, taken: set[Flight]) -> Match | None:
        """The only flight of that service and UTC day that is not `taken` by an exact match."""
        written, found = _departure(row, order), []
        for flight in self._services(row):
            minute = _departures(row, written, flight)[0]
            is_near = written.minute is None or abs(flight.departure - minute) < _LONGEST_RETIMING
            if is_near and flight.departure // DAY == minute // DAY and flight not in taken:
                found.append(flight)
        if len(found) != 1 or self._means_another_leg(row, written, found[0], taken):
            return None
        return Match(found[0], True)

    def _means_another_leg(
        self, row: Row, written: WrittenTime, flight: Flight, taken: set[Flight]
    ) -> bool:
        """Whether the row's time of day fits another route of that number better, on any day.

        With no route in the row, a cancelled leg's price would otherwise move to the next leg.
        """
        if written.minute is None:
            return False

        def minutes_off(other: Flight) -> int:
            ahead = (other.departure - _departures(row, written, other)[0]) % DAY
            return min(ahead, DAY - ahead)

        free = (other for other in self._services(row) if other not in taken)
        nearest = min([flight, *free], key=minutes_off)
        return not (
            same_airport(nearest.origin, flight.origin)
            and same_airport(nearest.destination, flight.destination)
        )

    def _finds(self, row: Row, order: str) -> bool:
        with suppress(BadCell):
            return bool(self.exact(row, order) or self.retimed(row, order, set()))
        return False

    def _services(self, row: Row) -> list[Flight]:
        origin, destination = row.optional("route", two_airports) or (
            row.optional("origin", airport_code),
            row.optional("destination", airport_code),
        )
        return [
            flight
            for flight in self._by_number.get(row.parse("flight_id", number_key), ())
            if same_airport(origin or flight.origin, flight.origin)
            and same_airport(destination or flight.destination, flight.destination)
        ]


def number_key(number: str) -> str:
    """A spreadsheet drops the zeros of 0012, and a person may add a space."""
    return "".join(number_as_meant(number).upper().split()).lstrip("0")


def _departure(row: Row, order: str) -> WrittenTime:
    written = row.parse("departure", lambda text: parse_written_time(text, order))
    if written.day is None:
        raise BadCell("departure", "it needs a date with its year, like 2026-03-01 04:35")
    return written


def _departures(row: Row, written: WrittenTime, flight: Flight) -> tuple[int, int]:
    try:
        return _minutes(written, row.table.header("departure"), flight.origin)
    except ValueError as error:
        raise BadCell("departure", str(error)) from None


def _lands_otherwise(row: Row, order: str, flight: Flight) -> bool:
    with suppress(ValueError, BadCell):  # The arrival is not needed to find the flight.
        written = row.parse("arrival", lambda text: parse_written_time(text, order))
        if written.day:
            header = row.table.header("arrival")
            return flight.arrival not in _minutes(written, header, flight.destination)
    return False


def _minutes(written: WrittenTime, header: str, airport: str) -> tuple[int, int]:
    """A workbook gives midnight as a date alone."""
    assert written.day
    zone: tzinfo = UTC
    if written.offset is not None:
        zone = timezone(timedelta(minutes=written.offset))
    elif written.is_local or _SAYS_LOCAL.search(header):
        zone = airport_zone(airport)
    return possible_minutes(written.day, written.minute or 0, zone)
