"""A table's rows as flights."""

import re
import unicodedata
from collections.abc import Callable
from datetime import UTC, date, timedelta, timezone, tzinfo
from operator import eq
from typing import TypeVar

from solver.files.reading.headers import split_route
from solver.files.reading.limits import LONGEST_VALUE
from solver.files.reading.quantities import (
    amount_reader,
    are_day_fractions,
    block_reader,
    day_fraction,
    yes_or_no,
)
from solver.files.reading.records import Harvest, Record
from solver.files.reading.stamps import Stamp, leading_day, parse_stamp
from solver.files.reading.tables import Table
from solver.files.reading.vocabulary import plain, zone_named_in
from solver.files.reading.zones import LOCAL, airport_zone, named_zone, possible_minutes, utc_minute
from solver.model import Flight
from solver.model.clock import DAY, format_time
from solver.model.schedule import BadRow
from solver.model.wording import listed

Value = TypeVar("Value")

_KEPT_AS_EXTRA = ("must_fly", "subcontracted", "subcontract_cost")
_CLEAN_HEADERS = ("flight_id", "origin", "destination", "departure", "arrival")
_TOTAL = re.compile(r"(?i)\W*(grand |sub-? ?)?(totals?|sum|summe|count|end of)\b")
_CARRIER = re.compile(r"(op|operating)?(carrier|airline|operator|cxr|al)(code|designator|iata)?")
_ZONE_DAYS = 2
"""How far a zone and a time such as 24:00 can move a departure from its written date."""
_MOST_DAYS_LATER = 9
_PLACEHOLDERS = {"TBA", "TBD", "TBC", "N/A", "#N/A", "#REF!", "#VALUE!", "NULL", "NONE"}


class _BadCell(Exception):
    def __init__(self, field: str, cause: str) -> None:
        self.field, self.cause = field, cause


class RowReader:
    def __init__(self, table: Table, order: str, harvest: Harvest) -> None:
        self._table, self._order, self._harvest = table, order, harvest
        self._index, self._file = table.columns.index, table.sheet.label
        self._row: list[str] = []
        used = {index for field, index in self._index.items() if field not in _KEPT_AS_EXTRA}
        self._extras = {
            index: f"{header} (in file)" if header in _CLEAN_HEADERS else header
            for index, header in enumerate(table.headers)
            if index not in used
            and (
                not re.fullmatch(r"column \d+", header) or any(row[index] for _, row in table.body)
            )
        }
        self._has_numbers = bool(table.cells("flight_id"))
        self._carrier = _column_of_several_carriers(table)
        sides = ("departure", "arrival")
        self._is_fraction = {side: are_day_fractions(table.cells(side)) for side in sides}
        self._zone_name = {side: self._stated_zone(side) for side in sides}
        self._amount = amount_reader(table.cells("subcontract_cost"), bool(table.sheet.name))
        self._block, unit = block_reader(self._header("block"), table.cells("block"))
        if unit:
            harvest.assume(f"Block times that are bare numbers are read as {unit}.")
        self._is_assumed_utc = False

    def read_all(self) -> None:
        notes, headers = [], self._table.sheet.rows[self._table.header_row]
        header = [plain(cell) for cell in headers if cell]
        # A cell to the right of every header and field is no part of the table.
        width = 1 + max(*self._index.values(), *(i for i, cell in enumerate(headers) if cell))
        for number, row in self._table.body:
            self._row = row
            if self._harvest.has_given_up:
                break
            if self._is_on_another_day():
                continue
            if faults := self._read(number):
                filled = [cell[:LONGEST_VALUE] for cell in row if cell]
                is_header = len(filled) == len(header) and all(map(eq, map(plain, filled), header))
                if is_header or _is_note(filled, is_beside=not any(row[:width])):
                    notes.append(number)
                else:
                    self._harvest.bad_rows += [
                        BadRow(
                            self._file, number, self._header(f.field), self._cell(f.field), f.cause
                        )
                        for f in faults
                    ]
        if notes:
            what = "Passed over as totals, headings or notes"
            self._harvest.warnings.append(f"{what}: {self._file}, row {listed(notes)}.")

    def _is_on_another_day(self) -> bool:
        """Whether the row departs outside the days chosen, whatever its zone and its faults."""
        if not (self._harvest.options.first_day or self._harvest.options.last_day):
            return False
        written = leading_day(self._cell("departure"), self._order)
        if written and not self._harvest.wants(written, _ZONE_DAYS + _MOST_DAYS_LATER):
            return True
        try:
            leaves = self._stamp("departure")
        except _BadCell:
            return False
        if leaves.day is None:
            return False
        return not self._harvest.wants(leaves.day + timedelta(leaves.days_later or 0), _ZONE_DAYS)

    def _read(self, number: int) -> list[_BadCell]:
        faults: list[_BadCell] = []

        def attempt(read: Callable[[], Value]) -> Value | None:
            try:
                return read()
            except _BadCell as fault:
                faults.append(fault)
                return None

        self._is_assumed_utc = False
        name = attempt(
            lambda: self._parse("flight_id", self._designator) if self._has_numbers else ""
        )
        route = attempt(self._route)
        times = attempt(lambda: self._times(route)) if route else attempt(self._check_stamps)
        must_fly = attempt(lambda: self._optional("must_fly", yes_or_no))
        subcontracted = attempt(lambda: self._optional("subcontracted", yes_or_no))
        cost = attempt(lambda: self._optional("subcontract_cost", self._amount))
        if route and times and not faults:
            extra = {header: self._row[index] for index, header in self._extras.items()}
            flight = Flight(name or "", *route, *times, extra, cost)
            self._harvest.add(
                Record(
                    flight,
                    self._file,
                    number,
                    bool(must_fly),
                    bool(subcontracted),
                    self._is_assumed_utc,
                )
            )
        return faults

    def _header(self, field: str) -> str:
        return self._table.headers[self._index[field]] if field in self._index else ""

    def _cell(self, field: str) -> str:
        return self._row[self._index[field]] if field in self._index else ""

    def _parse(self, field: str, parse: Callable[[str], Value]) -> Value:
        if not (cell := self._cell(field)):
            raise _BadCell(field, "it is empty")
        if len(cell) > LONGEST_VALUE:
            raise _BadCell(field, f"it has more than {LONGEST_VALUE} characters")
        try:
            return parse(cell)
        except (ValueError, OverflowError) as error:
            raise _BadCell(field, str(error)) from None

    def _optional(self, field: str, parse: Callable[[str], Value]) -> Value | None:
        return self._parse(field, parse) if self._cell(field) else None

    def _designator(self, number: str) -> str:
        if self._carrier is None or not re.fullmatch(r"\d+[A-Za-z]?", number):
            return number
        self._harvest.assume("There are several carriers, so each flight number has its code.")
        return self._row[self._carrier] + number

    def _route(self) -> tuple[str, str]:
        if "route" in self._index:
            return self._parse("route", _two_airports)
        return self._parse("origin", _airport), self._parse("destination", _airport)

    def _check_stamps(self) -> None:
        self._stamp("departure")

    def _times(self, route: tuple[str, str]) -> tuple[int, int]:
        leaves = self._stamp("departure")
        if leaves.day is None:
            raise _BadCell("departure", "there is a time but no date")
        day = leaves.day + timedelta(leaves.days_later or 0)
        departure = self._parse(
            "departure", lambda _: self._minute(day, leaves, "departure", route[0])
        )
        if "block" in self._index:
            field, arrival = "block", departure + self._parse("block", self._block)
            if arrival > departure + 30 * DAY:
                raise _BadCell(field, "far too long for a block time")
        else:
            field = "arrival"
            arrival = self._parse(
                field, lambda _: self._arrival(leaves.day or day, departure, route[1])
            )
        if arrival <= departure:
            end, start = format_time(arrival), format_time(departure)
            cause = f"the arrival, {end}, is not after the departure, {start}"
            hint = ". Are the times local?" if self._is_assumed_utc else ""
            raise _BadCell(field, cause + hint)
        return departure, arrival

    def _arrival(self, departure_day: date, departure: int, airport: str) -> int:
        lands = self._stamp("arrival")
        later = (
            lands.days_later
            if lands.days_later is not None
            else self._optional("arrival_day", _days)
        )
        if lands.day is not None:
            # With its own date, "+1" only repeats it, unless that date is the departure's.
            day = lands.day + timedelta((later or 0) * (lands.day == departure_day))
        elif later is not None:
            day = departure_day + timedelta(later)
        else:
            zone = self._zone(lands, "arrival", airport)
            days = (departure_day + timedelta(n) for n in range(-2, 4))
            day = next(
                d for d in days if possible_minutes(d, lands.minute or 0, zone)[0] >= departure
            )
            self._harvest.assume("An arrival with no date is the first such time after departure.")
        return self._minute(day, lands, "arrival", airport)

    def _stamp(self, side: str) -> Stamp:
        """The side's time, with the date from its own column if the time has none."""
        stamp = self._parse(side, lambda text: self._clock(text, side))
        dated = self._optional(f"{side}_date", lambda text: parse_stamp(text, self._order))
        if dated and dated.day is None:
            raise _BadCell(f"{side}_date", "not a date with its year; write it like 2026-03-01")
        if (
            stamp.day is None
            and not dated
            and f"{side}_date" in self._index
            and side == "departure"
        ):
            raise _BadCell("departure_date", "it is empty")
        if stamp.minute is None:
            # Spreadsheets hold midnight as a bare date or a whole number.
            if not (self._table.sheet.name or re.fullmatch(r"\d{5}", self._cell(side))):
                raise _BadCell(side, "there is a date but no time")
            stamp = stamp._replace(minute=0)
        return stamp._replace(day=dated.day) if dated and stamp.day is None else stamp

    def _clock(self, text: str, side: str) -> Stamp:
        minute = day_fraction(text) if self._is_fraction[side] else None
        return parse_stamp(text, self._order) if minute is None else Stamp(minute=minute)

    def _minute(self, day: date, stamp: Stamp, side: str, airport: str) -> int:
        return utc_minute(day, stamp.minute or 0, self._zone(stamp, side, airport))

    def _zone(self, stamp: Stamp, side: str, airport: str) -> tzinfo:
        if stamp.offset is not None:
            self._harvest.assume("Times that carry Z or an offset are read with it.")
            return timezone(timedelta(minutes=stamp.offset))
        name, why = (LOCAL, "they are marked so") if stamp.is_local else self._zone_name[side]
        if name is None:
            self._is_assumed_utc = True
            self._harvest.assume("Times with no zone are assumed to be UTC.")
            return UTC
        zone = named_zone(name)
        self._harvest.assume(f"Times are read as {zone or 'local at each airport'}: {why}.")
        return zone or airport_zone(airport)

    def _stated_zone(self, side: str) -> tuple[str | None, str]:
        other = "arrival" if side == "departure" else "departure"
        fields = (side, f"{side}_date", other, f"{other}_date")
        in_header = next(filter(None, (zone_named_in(self._header(f)) for f in fields)), None)
        if chosen := self._harvest.options.times:
            if in_header and side in self._index and named_zone(in_header) != named_zone(chosen):
                clash = f"the header says {in_header} for the {side}, but {chosen} was chosen"
                self._harvest.warnings.append(f"{self._file}: {clash} and is used.")
            return chosen, "you chose so"
        if in_header:
            return in_header, "the header says so"
        above = (row for n, row in self._table.sheet.rows.items() if n < self._table.header_row)
        title = " ".join(cell[:LONGEST_VALUE] for row in above for cell in row).lower()
        if (
            re.search(r"\blocal times?\b|\btimes?\W+(are |in )*local\b", title)
            and "utc" not in title
        ):
            return LOCAL, "the title says so"
        return None, ""


def _column_of_several_carriers(table: Table) -> int | None:
    """Two carriers may use one number, which then does not tell their flights apart."""
    for index, header in enumerate(table.headers):
        if _CARRIER.fullmatch(plain(header)) and len({r[index] for _, r in table.body} - {""}) > 1:
            return index
    return None


def _is_note(filled: list[str], is_beside: bool) -> bool:
    """A total, a stray cell, or a line of prose or dashes: never what holds a flight's times."""
    times = sum(len(re.findall(r"\d:\d\d(?::\d\d)?", cell)) for cell in filled)
    if is_beside and len(filled) < 3 and times < 2:
        return True
    if any(_TOTAL.match(cell) for cell in filled[:2]):
        return times < 2 or len(filled) < 4
    is_rule = not any(character.isalnum() for cell in filled for character in cell)
    return is_rule or (
        len(filled) == 1 and times < 2 and bool(re.search(r"^#|[^\W\d]{3}.* \S", filled[0]))
    )


def _airport(text: str) -> str:
    code = " ".join(unicodedata.normalize("NFKC", text).upper().split()).rstrip(".,;")
    if code in _PLACEHOLDERS or not any(character.isalnum() for character in code):
        raise ValueError("not an airport")
    in_brackets = re.search(r"\(([A-Z]{3,4})\)$", code)
    return in_brackets[1] if in_brackets else code


def _two_airports(text: str) -> tuple[str, str]:
    stops = split_route(text)
    if len(stops) != 2:
        raise ValueError("write two airports, like ANC-HKG, and give each leg its own row")
    return _airport(stops[0]), _airport(stops[1])


def _days(text: str) -> int:
    return int(text) if re.fullmatch(r"[+-]?\d", text) else int(yes_or_no(text))
