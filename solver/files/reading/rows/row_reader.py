"""A table's rows as flights: read each row, expand its days, then check the other columns."""

import re
import unicodedata
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import replace
from datetime import UTC, date, datetime, timedelta, tzinfo
from functools import lru_cache
from itertools import islice
from operator import eq

from solver.files.reading.columns.contents import airports_in, is_error, split_route
from solver.files.reading.columns.headers import ADD_WEEKDAYS, SIDES
from solver.files.reading.columns.tables import Table
from solver.files.reading.columns.titles import Titles
from solver.files.reading.columns.vocabulary import plain
from solver.files.reading.findings import Findings, Record, too_many_flights
from solver.files.reading.limits import LONGEST_VALUE, MOST_ROWS
from solver.files.reading.results import ColumnsError, Example, ReadOptions
from solver.files.reading.rows.cells import BadCell, Row, Value
from solver.files.reading.rows.clocks import Clocks
from solver.files.reading.rows.days import Days, When
from solver.files.reading.rows.entries import Entry, legs_sharing_a_date
from solver.files.reading.rows.flight_numbers import FlightNumbers
from solver.files.reading.rows.no_crew import NoCrew
from solver.files.reading.rows.unused_columns import RowAsRead, check_unused_columns, duration_check
from solver.files.reading.rows.weekly import Weekly
from solver.files.reading.values.dates_and_times import WrittenTime, leading_day, parse_written_time
from solver.files.reading.values.quantities import amount_reader, block_reader, yes_or_no
from solver.files.reading.values.weekdays import numbering_in
from solver.files.reading.values.zones import LOCAL, possible_minutes, utc_minute
from solver.model import Flight
from solver.model.flights.clock import DAY, format_time, to_datetime
from solver.model.text.wording import listed, quoted

_KEPT_AS_EXTRA = ("must_fly", "subcontracted", "subcontract_cost", "status", "leg", "via", "zone")
_CLEAN_HEADERS = ("flight_id", "origin", "destination", "departure", "arrival")
_TOTAL = re.compile(r"(?i)\W*(grand |sub-? ?)?(totals?|sum|summe|count|end of)\b")
_CLOCK_TIME = re.compile(r"\d:\d\d(?::\d\d)?")
_MOST_DAYS_MOVED = 11
"""How far zones and day offsets can move a departure from its written date."""
_PLACEHOLDERS = {"TBA", "TBD", "TBC", "N/A", "NULL", "NONE"}
_NO_STOP = re.compile(r"(?i)\W*|0|no|none|nil|n/a|non-? ?stop|direct")
_ONE_LEG_EACH = "write two airports, like ANC-HKG, and give each leg its own row"
_EXAMPLES, _TRIAL_ROWS = 3, 60


def read_table(table: Table, order: str, findings: Findings) -> None:
    """Add the table's flights and its layout to `findings`. `order` is "dmy" or "mdy"."""
    reader = RowReader(table, order, findings)
    if reader.clocks.stated["departure"][0] is None and _durations_fit_local_times(
        table, order, findings
    ):
        reader.clocks.stated = dict.fromkeys(SIDES, (LOCAL, "only that fits the durations"))
    reads = reader.read_all()
    columns, label = table.columns, table.sheet.label
    findings.warnings += [f"{label}: {warning}." for warning in columns.warnings]
    _check_arrival_date(table, order, reads, findings)
    _warn_of_second_choices(table, findings)
    for row, flight, written in reads:
        for side, time, airport in zip(
            SIDES, written, (flight.origin, flight.destination), strict=True
        ):
            if side in columns.index:
                reader.clocks.warn_if_zone_is_overruled(row, side, time, airport)
    used = {*columns.index.values(), *columns.grid}
    others = {table.headers[p]: "tells the rows that need no crew" for p in reader.no_crew.columns}
    others |= check_unused_columns(table, reads, used | set(reader.no_crew.columns), findings)
    examples = (
        Example(row.number, {table.headers[p]: row.cells[p] for p in sorted(used)}, flight)
        for row, flight, _ in reads[:_EXAMPLES]
    )
    zones = {side: "; ".join(found) for side, found in reader.clocks.used.items() if found}
    findings.layouts.append(
        replace(table.layout, zones=zones, others=others, examples=tuple(examples))
    )


def _durations_fit_local_times(table: Table, order: str, findings: Findings) -> bool:
    """Whether a column of durations shows that the times are local, though nothing says so."""
    place = next((p for p, role in table.columns.roles.items() if role.field == "block"), None)
    if place is None or "block" in table.columns.index or place in table.columns.ignored:
        return False
    cells = [row[place][:LONGEST_VALUE] for _, row in table.body[:_TRIAL_ROWS]]
    agrees, agreeing = duration_check(table.headers[place], cells), {}
    for zone in ("utc", LOCAL):
        blocks = _first_block_times(table, order, replace(findings.options, times=zone))
        agreeing[zone] = sum(agrees(row.cells[place], minutes) for row, minutes in blocks)
    return agreeing[LOCAL] > agreeing["utc"] and agreeing[LOCAL] >= 0.9 * len(blocks)


def _first_block_times(table: Table, order: str, options: ReadOptions) -> list[tuple[Row, int]]:
    """The first rows' block times, even outside the days chosen.

    Choosing other days must not change how the file is understood.
    """
    rows = dict(islice(table.sheet.rows.items(), _TRIAL_ROWS + table.header_row))
    head = replace(table, sheet=replace(table.sheet, rows=rows))
    return list(RowReader(head, order, Findings(options, wants_every_day=True)).block_times())


def _check_arrival_date(
    table: Table, order: str, reads: list[RowAsRead], findings: Findings
) -> None:
    """Ask about an "End date" that makes flights last over a day: it probably ends a period."""
    end = table.header("arrival_date")
    if not end or "arr" in end.lower() or "arrival_date" in findings.options.columns:
        return
    blocks = [minutes for _, minutes in _first_block_times(table, order, findings.options)]
    if max(blocks + [read.flight.block_minutes for read in reads], default=0) > DAY:
        raise ColumnsError(
            f"{table.sheet.label}: {quoted(end)} seems to end a period, but no column was found "
            f"for weekdays{ADD_WEEKDAYS}.",
            table.layout,
        )


def _warn_of_second_choices(table: Table, findings: Findings) -> None:
    """Warn if actual or runway times are used because the table has no scheduled ones."""
    label = table.sheet.label
    for side in SIDES:
        role = table.columns.roles.get(table.columns.index.get(side, -1))
        if (
            role
            and (role.is_runway or role.time_kind == 3)
            and side not in findings.options.columns
        ):
            kind = "runway times, which leave out the taxiing" if role.is_runway else "actual times"
            findings.warnings.append(
                f"{label}: {quoted(table.header(side))} is used, but has {kind}."
            )


class RowReader:
    def __init__(self, table: Table, order: str, findings: Findings) -> None:
        self._table, self._order, self._findings = table, order, findings
        self._index, self._file = table.columns.index, table.sheet.label
        titles = Titles.of(table.lines_around, order)
        self._days, self.clocks = (
            Days(table, titles, order, findings),
            Clocks(table, titles, order, findings),
        )
        self.no_crew = NoCrew(table)
        used = {index for field, index in self._index.items() if field not in _KEPT_AS_EXTRA}
        self._extras = {
            index: f"{header} (in file)" if header in _CLEAN_HEADERS else header
            for index, header in enumerate(table.headers)
            if index not in used | table.columns.grid.keys()
            and (not re.fullmatch(r"column \d+", header) or table.values(index))
        }
        self._numbers = FlightNumbers(table, findings)
        self._day_of_row: dict[int, When | None] = {}
        """By row, the day of each leg that is followed by one with no flight number."""
        self._left_out: set[int] = set()
        self._continued = set(self._numbers.leg_before.values())
        has_typed_cells = bool(table.sheet.name) and not re.fullmatch(
            r"Table \d+", table.sheet.name
        )
        self._amount = amount_reader(table.cells("subcontract_cost"), has_typed_cells)
        self._block, unit = block_reader(table.header("block"), table.cells("block"))
        if unit:
            findings.assume(f"Block times that are bare numbers are read as {unit}.")

    def read_all(self) -> list[RowAsRead]:
        """Add the flights to the findings, and return the first that each row gave."""
        bad_rows, earlier = self._findings.bad_rows, len(self._findings.bad_rows)
        entries = list(islice(self._entries(), MOST_ROWS + 1))
        if len(entries) > MOST_ROWS:
            raise too_many_flights()
        for before, leg in legs_sharing_a_date(entries):
            self._move_past_midnight(before, leg)
        reads = [read for entry in entries for read in list(self._expand(entry))[:1]]
        bad_rows[earlier:] = sorted(bad_rows[earlier:], key=lambda bad: bad.row)
        return reads

    def block_times(self) -> Iterator[tuple[Row, int]]:
        """In minutes, for each row that can be read."""
        for entry in self._entries():
            with suppress(BadCell):
                departure, arrival = self._times(entry, self._one_day(entry))[0]
                yield entry.row, arrival - departure

    def _one_day(self, entry: Entry) -> date:
        return entry.when if isinstance(entry.when, date) else entry.when.first_date(self._findings)

    def _entries(self) -> Iterator[Entry]:
        notes, headers = list(self._table.footers), self._table.sheet.rows[self._table.header_row]
        header = [plain(cell) for cell in headers if cell]
        # A cell to the right of every header and field is no part of the table.
        width = 1 + max(*self._index.values(), *(i for i, cell in enumerate(headers) if cell))
        for number, cells in self._table.body:
            row = Row(self._table, number, cells)
            if self._findings.has_too_many_bad_rows:
                break
            if self._is_outside_chosen_days(leading_day(row.cell("departure"), self._order)):
                continue
            if heading := self._numbers.headings.get(number):
                self._days.take_heading(heading.date)
                if heading.remark:
                    text = "Only the flight number is read from a heading"
                    self._findings.warn_about_row(text, self._file, number)
                continue
            filled = [cell[:LONGEST_VALUE] for cell in cells if cell]
            if len(set(filled)) < 3 and self._days.take_heading(" ".join(dict.fromkeys(filled))):
                continue
            is_header = len(filled) == len(header) and all(map(eq, map(plain, filled), header))
            if is_header or _is_note(row, filled, is_beside=not any(cells[:width])):
                notes.append(number)
                self._days.pass_over("" if is_header else " ".join(filled))
            elif entry := self._entry(row):
                yield entry
        if notes:
            what = "Passed over as totals, headings or notes"
            self._findings.warnings.append(f"{what}: {self._file}, row {listed(sorted(notes))}.")

    def _is_outside_chosen_days(self, day: object, days_moved: int = _MOST_DAYS_MOVED) -> bool:
        """Whether a row departs outside the days chosen, whatever its zone and its faults."""
        if not isinstance(day, date):
            return False
        self._findings.note_period(day, day)
        return not self._findings.wants(day, days_moved)

    def _entry(self, row: Row) -> Entry | None:
        faults: list[BadCell] = []

        def attempt(read: Callable[[], Value]) -> Value | None:
            try:
                return read()
            except BadCell as fault:
                faults.append(fault)
                return None

        name = attempt(lambda: self._numbers.of(row)) or ""
        route = attempt(lambda: self._route(row))
        leaves = attempt(lambda: self.clocks.time_in(row, "departure"))
        # Even a row with a bad time may give the day for the rows beneath it.
        known = len(faults)
        borrowed = self._day_of_leg_before(row, leaves or WrittenTime())
        when = borrowed or attempt(lambda: self._days.of(row, leaves or WrittenTime()))
        if row.number in self._continued:
            self._day_of_row[row.number] = when
        if leaves is None:
            del faults[known:]
        later = attempt(lambda: row.optional("departure_day", _days))
        later = leaves.days_later if leaves and leaves.days_later is not None else later
        if self.no_crew.is_on_some_days_only(row):
            cause = "only some of its days need a crew; give the others their own row"
            self._findings.bad_rows.append(row.bad(BadCell("flight_id", cause)))
            return None
        if self._is_outside_chosen_days(when, 3 + abs(later or 0)) or not self._is_kept(
            row, name, route
        ):
            return None
        must_fly = attempt(lambda: row.optional("must_fly", yes_or_no))
        subcontracted = attempt(lambda: row.optional("subcontracted", yes_or_no))
        cost = attempt(lambda: row.optional("subcontract_cost", self._amount))
        if faults or not (route and leaves and when):
            self._findings.bad_rows += map(row.bad, faults)
            return None
        if later is None and ((leaves.minute or 0) >= DAY or "departure_day" in self._index):
            later = 0
        self._warn_of_doubts(row)
        marks = bool(must_fly), bool(subcontracted)
        return Entry(row, name, route, when, leaves, later, *marks, cost, bool(borrowed))

    def _day_of_leg_before(self, row: Row, leaves: WrittenTime) -> When | None:
        """For a later leg that leaves both its flight number and its day empty."""
        before = self._numbers.leg_before.get(row.number)
        return (
            self._day_of_row.get(before) if before and self._days.lacks_day(row, leaves) else None
        )

    def _warn_of_doubts(self, row: Row) -> None:
        doubts = self.no_crew.doubts_about(row)
        if failed := next(filter(is_error, row.cells), None):
            doubts.append(f"A formula has failed ({failed}) in one of the other columns")
        if self._numbers.leg_before.get(row.number) in self._left_out:
            doubts.append("The leg before it is left out, but this one has no such mark (kept)")
        for text in doubts:
            self._findings.warn_about_row(text, self._file, row.number)

    def _is_kept(self, row: Row, name: str, route: tuple[str, str] | None) -> bool:
        kinds = filter(
            None, (self.no_crew.kind_of(row), self._table.sheet.marked_rows.get(row.number - 1))
        )
        flight = " ".join(filter(None, [name, "-".join(route or ())]))
        if employer := self.no_crew.crew_employer(row):
            flight += f" (crew of {employer})"
        if not all(self._findings.flag_row(kind, self._file, row.number, flight) for kind in kinds):
            self._left_out.add(row.number)
        return row.number not in self._left_out

    def _route(self, row: Row) -> tuple[str, str]:
        if not _NO_STOP.fullmatch(row.cell("via")):
            raise BadCell("via", _ONE_LEG_EACH)
        if "route" in self._index:
            return row.parse("route", two_airports)
        return row.parse("origin", airport_code), row.parse("destination", airport_code)

    def _move_past_midnight(self, before: Entry, leg: Entry) -> None:
        """Move a later leg on by whole days, until it leaves after the one before it lands."""
        day = self._one_day(leg)
        try:
            landed = self._times(before, day)[0][1]
            leaves = self._times(leg, day)[0][0]
        except BadCell:
            return  # It is reported when the row is expanded.
        # A short overlap is a slip in the times, and is warned of later.
        if (days := (landed - leaves + DAY - 3 * 60) // DAY) > 0:
            leg.days_later = days
            text = "A later leg carries its flight's date, so it is moved past midnight"
            self._findings.warn_about_row(text, self._file, leg.row.number)

    def _expand(self, entry: Entry) -> Iterator[RowAsRead]:
        row, when = entry.row, entry.when
        name = entry.name or f"row {row.number}"
        extra = {header: row.cells[index] for index, header in self._extras.items()}
        faults = {}
        for day in when.days(name, self._findings) if isinstance(when, Weekly) else [when]:
            try:
                times, written, is_assumed_utc = self._times(entry, day)
            except BadCell as fault:
                if self._findings.wants(day, 1, isinstance(when, Weekly)):
                    faults[re.sub(r"\d", "", fault.cause)] = row.bad(fault)
                continue
            flight = Flight(entry.name, *entry.route, *times, extra, entry.cost)
            is_marked_utc = not is_assumed_utc and written[0].tzinfo == written[1].tzinfo == UTC
            record = Record(
                flight,
                self._file,
                row.number,
                entry.must_fly,
                entry.subcontracted,
                is_assumed_utc,
                is_marked_utc and "block" not in self._index and not self._findings.options.times,
                self._findings.table,
            )
            if self._findings.add(record, isinstance(when, Weekly)):
                yield RowAsRead(row, flight, written)
        self._findings.bad_rows += faults.values()

    def _times(
        self, entry: Entry, day: date
    ) -> tuple[tuple[int, int], tuple[datetime, datetime], bool]:
        """The departure and arrival in UTC minutes, the same two in the zones that they were
        written in, and whether UTC is only assumed.
        """
        row, leaves = entry.row, entry.leaves
        zone, is_assumed_utc = row.parse(
            "departure", lambda _: self.clocks.zone(row, leaves, "departure", entry.route[0])
        )

        def departs(_: str) -> int:
            own_day = self._days.whole_date(leaves, near=day) if leaves.month_and_day else day
            moved = (
                0 if leaves.month_and_day or (leaves.minute or 0) > DAY else entry.days_later or 0
            )
            return utc_minute(own_day + timedelta(moved), leaves.minute or 0, zone)

        departure, end_zone = row.parse("departure", departs), zone
        if "block" in self._index:
            field, arrival = "block", departure + row.parse("block", self._block)
            if arrival > departure + 30 * DAY:
                raise BadCell(field, "far too long for a block time")
        else:
            field, lands = "arrival", self.clocks.time_in(row, "arrival")
            end_zone = row.parse(
                field, lambda _: self.clocks.zone(row, lands, field, entry.route[1])
            )[0]
            arrival = row.parse(
                field, lambda _: self._arrival(entry, day, departure, lands, end_zone)
            )
        if arrival <= departure:
            end, start = format_time(arrival), format_time(departure)
            cause = f"the arrival, {end}, is not after the departure, {start}"
            raise BadCell(field, cause + (". Are the times local?" if is_assumed_utc else ""))
        written = to_datetime(departure).astimezone(zone), to_datetime(arrival).astimezone(end_zone)
        return (departure, arrival), written, is_assumed_utc

    def _arrival(
        self, entry: Entry, day: date, departure: int, lands: WrittenTime, zone: tzinfo
    ) -> int:
        row, minute = entry.row, lands.minute or 0
        later = (
            lands.days_later if lands.days_later is not None else row.optional("arrival_day", _days)
        )
        dated = (
            lands
            if lands.has_date
            else row.optional("arrival_date", lambda text: parse_written_time(text, self._order))
        )
        if dated:
            field = "arrival" if lands.has_date else "arrival_date"
            own_day = row.parse(field, lambda _: self._days.whole_date(dated, near=day))
            # With its own date, "+1" only repeats it, unless that date is the departure's.
            return utc_minute(own_day + timedelta((later or 0) * (own_day == day)), minute, zone)
        if later is not None and minute <= DAY:
            arrival = utc_minute(day + timedelta(later), minute, zone)
            # The offset counts from the flight's date, or else from a departure that was moved.
            moved = entry.days_later or (entry.leaves.minute or 0) // DAY
            return (
                arrival
                if arrival > departure
                else utc_minute(day + timedelta(later + moved), minute, zone)
            )
        self._findings.assume("An arrival with no date is the first such time after departure.")
        days = (to_datetime(departure).date() + timedelta(n) for n in range(-3, 3))
        return utc_minute(
            next(d for d in days if possible_minutes(d, minute, zone)[0] >= departure), minute, zone
        )


def _is_note(row: Row, filled: list[str], is_beside: bool) -> bool:
    """Whether the row is a total, a remark, a line of dashes or a stray cell, and no flight.

    `is_beside` says that all its filled cells are to the right of the table.
    """
    times = len(_CLOCK_TIME.findall(" ".join(filled)))
    if times >= 2 and len(filled) >= 4:
        return False
    if (is_beside and len(filled) < 3 and times < 2) or any(map(_TOTAL.match, filled[:2])):
        return True
    # A failed formula may have held a flight, unless it is only in the other columns.
    if any(is_error(row.cell(field)) for field in (*_CLEAN_HEADERS, "route")):
        return False
    filled = [cell for cell in filled if not is_error(cell)]
    if len(filled) == 1 and times < 2 and re.search(r"^#|[^\W\d]{3}.* \S", filled[0]):
        return True
    if len(filled) < 3 and numbering_in(" ".join(filled)):
        return True
    has_digits = any(
        re.search(r"\d", row.cell(f)) and not is_error(row.cell(f))
        for f in ("flight_id", *SIDES, "departure_date", "block")
    )
    has_airports = any(
        re.match(r"[A-Z]{3,4}\b|[a-z]{3,4}$", row.cell(f))
        for f in ("origin", "destination", "route")
    )
    return not (has_digits or has_airports) and (
        len(filled) < 4 or not any(map(str.isalnum, "".join(filled)))
    )


@lru_cache(maxsize=4096)
def airport_code(text: str) -> str:
    code = " ".join(unicodedata.normalize("NFKC", text).upper().split()).rstrip(".,;")
    if code in _PLACEHOLDERS or not any(character.isalnum() for character in code):
        raise ValueError("not an airport")
    before_name = re.match(r"([A-Z]{3,4}) [-\u2013] (?=[^\W\d]{4}|.* )", code)
    if before_name and airports_in(before_name[1]) and not airports_in(code) and "(" not in code:
        return before_name[1]
    in_brackets = re.search(r"\(([A-Z]{3,4})(?: ?[/,] ?[A-Z0-9]{3,4})?\)$", code)
    if not in_brackets and len(airports_in(code)) > 1 and not code.isalpha():
        if len(set(airports_in(code))) > 1:
            raise ValueError(_ONE_LEG_EACH)
        return split_route(code)[0]
    return in_brackets[1] if in_brackets else code


def two_airports(text: str) -> tuple[str, str]:
    stops = split_route(text)
    if len(stops) != 2:
        raise ValueError(_ONE_LEG_EACH)
    return airport_code(stops[0]), airport_code(stops[1])


def _days(text: str) -> int:
    found = re.fullmatch(r"\(?D? ?([+-]? ?\d)(\.0+)?\)?", "0" if text == "D" else text)
    return int(found[1].replace(" ", "")) if found else int(yes_or_no(text))
