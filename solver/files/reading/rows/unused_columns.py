"""The columns that gave no field, which must not hide anything that changes the flights.

Each is checked against the flights (a second block time), set aside for a reason (actual times), or
asked about (a "New STD").
"""

import re
from collections import Counter, defaultdict
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from datetime import datetime
from typing import NamedTuple

from solver.files.reading.columns.contents import (
    UNTIL_FURTHER_NOTICE,
    airports_in,
    are_offsets,
    evident_kind,
    is_error,
    possible_times,
    weekdays_in,
)
from solver.files.reading.columns.headers import ADD_WEEKDAYS, SIDES
from solver.files.reading.columns.roles import Role
from solver.files.reading.columns.tables import Table
from solver.files.reading.columns.titles import dates_in
from solver.files.reading.columns.vocabulary import (
    ACTUAL,
    ANOTHER_VERSION,
    ESTIMATED,
    NOT_ABOUT_THE_FLIGHT,
    spaced,
    words_of,
)
from solver.files.reading.findings import Findings
from solver.files.reading.limits import LONGEST_VALUE
from solver.files.reading.results import ColumnsError
from solver.files.reading.review import flying_minutes
from solver.files.reading.rows.cells import Row
from solver.files.reading.values.dates_and_times import WrittenTime
from solver.files.reading.values.quantities import block_reader, number_as_minutes
from solver.files.reading.values.weekdays import grid_columns
from solver.files.reading.values.zones import named_zone
from solver.model import Flight
from solver.model.flights.airports import find_airport, local_time
from solver.model.flights.clock import DAY, HOUR, to_datetime
from solver.model.text.wording import listed, quoted

_CELLS_TO_JUDGE_BY = 200
_TAXIING = HOUR
_NEAR = 3 * HOUR


class RowAsRead(NamedTuple):
    """A row with the flight that was read from it."""

    row: Row
    flight: Flight
    """The first, if the row gave several."""
    written: tuple[datetime, datetime]
    """The flight's departure and arrival, in the zones that the row wrote them in."""

    def clocks(self, side: str, zone: str | None = None) -> list[datetime]:
        """The departure or arrival in `zone`. With no zone: as written, in UTC and local."""
        flight, end = self.flight, SIDES.index(side)
        minute = (flight.departure, flight.arrival)[end]
        local = local_time(minute, (flight.origin, flight.destination)[end])
        if zone is None:
            return [self.written[end], to_datetime(minute), *filter(None, [local])]
        fixed = named_zone(zone)
        return [to_datetime(minute).astimezone(fixed)] if fixed else [*filter(None, [local])]


Check = Callable[[str, RowAsRead], bool]
"""Whether a cell agrees with its flight. A cell that cannot be compared counts as agreeing."""


def check_unused_columns(
    table: Table, reads: Sequence[RowAsRead], used: set[int], findings: Findings
) -> dict[str, str]:
    """What was done with each unused column, for `Layout.others`. Raises `ColumnsError` to ask."""
    outcomes, questions = {}, {}
    grid = grid_columns(table.headers)
    for place, header in enumerate(table.headers):
        if place in used:
            continue
        filled = [read for read in reads if (cell := read.row.cells[place]) and not is_error(cell)]
        if not filled:
            continue
        role = table.columns.roles.get(place)
        if place in table.columns.ignored:
            outcomes[header] = "ignored"
        elif place in grid:
            if not _lists_each_date(reads):
                questions[header] = "days of operation, though each flight has one date"
        elif outcome := _reason_not_used(table, role):
            outcomes[header] = outcome
        elif (
            role
            and role.field == "weekdays"
            and _has_patterns(filled, place)
            and not _lists_each_date(reads)
        ):
            questions[header] = "days of operation, though each flight has one date"
        elif role and (check := _check_for(role, table, place, filled)):
            wrong = [read.row.number for read in filled if not check(read.row.cells[place], read)]
            outcomes[header] = "checked, and disagrees" if wrong else "checked, and agrees"
            for number in wrong:
                what = "the duration in" if role.field == "block" else "the column"
                text = f"As read, the flight disagrees with {what} {quoted(header)}"
                findings.warn_about_row(text, table.sheet.label, number)
        elif kind := _kind_of(header, _sample(filled, place)):
            if outcome := _outcome_without_role(
                header, kind, [(read.row.cells[place], read) for read in filled]
            ):
                outcomes[header] = outcome
            else:
                questions[header] = f"{kind}, such as {quoted(filled[0].row.cells[place])}"
        elif table.columns.is_weekly and not re.search(NOT_ABOUT_THE_FLIGHT, spaced(header)):
            for read in filled:
                if _limits_the_days(read.row.cells[place][:LONGEST_VALUE]):
                    outcomes[header] = "not used, but may change the days"
                    text = f"The column {quoted(header)} may change the days, and is not applied"
                    findings.warn_about_row(text, table.sheet.label, read.row.number)
    if questions:
        found = listed(
            [f"{quoted(header)} holds {what}" for header, what in questions.items()], "; "
        )
        message = f"{table.sheet.label}: {found}, which could change the flights. Use or ignore it?"
        raise ColumnsError(message, table.layout, list(questions))
    return outcomes


def check_for_period_end(table: Table) -> None:
    """Ask about an "Until" beside the date, which may make each row a period of flights."""
    roles, index = table.columns.roles, table.columns.index
    ends = [p for p, role in roles.items() if role.field == "valid_to" and p not in index.values()]
    has_own_start = any(role.field == "valid_from" for role in roles.values())
    if not ends or has_own_start or table.columns.is_weekly:
        return
    start = index.get("departure_date", index["departure"])
    service = [index[f] for f in ("flight_id", "origin", "destination", "route") if f in index]
    dates = defaultdict(set)
    for _, row in table.body:
        if _has_later_days(row[start][:LONGEST_VALUE], row[ends[0]][:LONGEST_VALUE]):
            dates[row[ends[0]], *(row[place] for place in service)].add(row[start])
    # A file that lists each day of its periods has most services on several dates.
    if 2 * sum(len(found) for found in dates.values() if len(found) > 1) < sum(
        map(len, dates.values())
    ):
        header = table.headers[ends[0]]
        raise ColumnsError(
            f"{table.sheet.label}: {quoted(header)} ends a period, but no column has weekdays"
            f"{ADD_WEEKDAYS}. If each row is one flight, ignore that column.",
            table.layout,
            [header],
        )


def _has_later_days(start: str, end: str) -> bool:
    """Whether a period has more days than its first. An empty end says nothing."""
    firsts, lasts = (
        {s.day or s.month_and_day for s in possible_times(cell)} for cell in (start, end)
    )
    return bool(UNTIL_FURTHER_NOTICE.fullmatch(end) or (lasts and lasts.isdisjoint(firsts)))


def duration_check(header: str, cells: Sequence[str]) -> Callable[[str, int], bool]:
    """A test of whether a cell, read in any unit, fits a block time in minutes.

    A "Flight time" may be up to an hour shorter, since it may leave out the taxiing.
    """
    as_written = block_reader(header, cells)[0]
    slack = _TAXIING if re.search(r"(?i)fl(igh)?t|flying", header) else 0

    def agrees(cell: str, block_minutes: int) -> bool:
        found = []
        with suppress(ValueError, OverflowError):
            found.append(as_written(cell))
        for unit in ("minutes", "hours", "hhmm", "h.mm", "days"):
            with suppress(ValueError, OverflowError):
                found += filter(None, [number_as_minutes(cell, unit)])
        return not found or any(-3 <= block_minutes - m <= 3 + slack for m in found)

    return agrees


def _sample(filled: Sequence[RowAsRead], place: int) -> list[str]:
    cells = dict.fromkeys(read.row.cells[place][:100] for read in filled)
    return [cell for cell in cells if cell != "-"][:_CELLS_TO_JUDGE_BY]


def _kind_of(header: str, cells: Sequence[str]) -> str | None:
    """As `evident_kind`, but cells of 0 and 1 are day offsets under a header such as "Day"."""
    counts_days = words_of(header) & {"day", "offset"} and are_offsets(cells)
    return "day offsets" if counts_days and set(cells) != {"0"} else evident_kind(cells)


def _limits_the_days(remark: str) -> bool:
    """Whether a remark, such as "not 25 Dec" or "fortnightly", may change the days flown."""
    is_not_weekly = re.search(r"(?i)fortnight|bi-?weekly|(other|odd|even|alternate) week", remark)
    return bool(is_not_weekly or dates_in(remark, "dmy") or dates_in(remark, "mdy"))


def _reason_not_used(table: Table, role: Role | None) -> str | None:
    if role is None:
        return None
    if role.is_second_choice:
        kind = "actual" if role.time_kind == 3 else "estimated" if role.time_kind == 2 else "runway"
        return f"not used: {kind} times"
    chosen = table.columns.roles.get(table.columns.index.get(role.field, -1))
    if role.field in SIDES and chosen and chosen.time_kind < role.time_kind and not role.zone:
        return "not used: the scheduled time is preferred"
    if role.field in ("valid_from", "valid_to", "period", "year", "month", "day"):
        return "not used: each row has its own date"
    return None


def _has_patterns(filled: Sequence[RowAsRead], place: int) -> bool:
    return any(len(weekdays_in(cell)) > 1 for cell in _sample(filled, place))


def _lists_each_date(reads: Sequence[RowAsRead]) -> bool:
    """Whether some flight number and route has several rows, as when each date is listed."""
    services = Counter((r.flight.flight_id, r.flight.origin, r.flight.destination) for r in reads)
    return max(services.values()) > 1


def _check_for(role: Role, table: Table, place: int, filled: Sequence[RowAsRead]) -> Check | None:
    side = role.field.removesuffix("_date")
    if role.field == "block":
        agrees = duration_check(table.headers[place], _sample(filled, place))
        return lambda cell, read: agrees(cell, read.flight.block_minutes)
    if role.field == "weekdays":
        return _weekday_check(filled, place)
    if role.field in ("origin", "destination", "route"):
        return lambda cell, read: _has_airports(cell, read.flight, role.field)
    if side not in SIDES or (table.columns.is_weekly and side != role.field):
        return None
    # A plain "Date" may be that of the flight's first leg, up to two days from this one's.
    days = 2 if role.rank and side != role.field else 0
    return lambda cell, read: _shows(cell, read.clocks(side, role.zone), days) is not False


def _weekday_check(filled: Sequence[RowAsRead], place: int) -> Check:
    def weekdays(read: RowAsRead) -> set[int]:
        return {clock.isoweekday() for clock in read.clocks("departure")}

    # Single digits may count from Sunday.
    digits = [
        (int(c), read) for read in filled if len(c := read.row.cells[place]) == 1 and c.isdigit()
    ]
    from_sunday = sum(
        (n - 2) % 7 + 1 in weekdays(read) and n not in weekdays(read) for n, read in digits
    )
    shift = 2 * from_sunday > len(filled)
    # Beside the days of operation, "Frequency" may count them.
    if digits and all(n == len(weekdays_in(read.row.cell("weekdays"))) for n, read in digits):
        return lambda cell, read: True
    return lambda cell, read: (
        not (days := weekdays_in(cell))
        or any((d - 1 - shift) % 7 + 1 in weekdays(read) for d in days)
    )


def _has_airports(cell: str, flight: Flight, field: str) -> bool:
    ends = {"origin": [flight.origin], "destination": [flight.destination]}
    known = {find_airport(code) for code in ends.get(field, [flight.origin, flight.destination])}
    named = airports_in(cell)
    return not named or None in known or known <= set(named)


def _shows(cell: str, clocks: Sequence[datetime], days: int = 0) -> bool | None:
    """Whether the cell shows one of `clocks`, give or take `days`. None if it cannot be told."""

    def fits(parsed: WrittenTime, clock: datetime) -> bool:
        if parsed.offset is not None and parsed.minute is not None:
            clock = to_datetime(clock.timestamp() / 60 + parsed.offset)
        is_day = not parsed.day or abs((parsed.day - clock.date()).days) <= days
        is_date_alone = parsed.has_date and not parsed.minute
        return is_day and (is_date_alone or (parsed.minute or 0) % DAY == _minute_of(clock))

    parsed_times = list(possible_times(cell))
    return (
        any(fits(s, clock) for s in parsed_times for clock in clocks)
        if parsed_times and clocks
        else None
    )


def _minute_of(clock: datetime) -> int:
    return clock.hour * HOUR + clock.minute


def _outcome_without_role(
    header: str, kind: str, cells: Sequence[tuple[str, RowAsRead]]
) -> str | None:
    """The outcome for a column whose header is not known, or None if the user must be asked."""
    if all(_repeats(kind, cell, read) for cell, read in cells):
        return "checked, and agrees"
    if (
        kind in ("times", "dates")
        and re.search(ANOTHER_VERSION, spaced(header))
        and not re.search("last|date|on$|at$", spaced(header))
    ):
        return None
    is_harmless = re.search(NOT_ABOUT_THE_FLIGHT, spaced(header)) or words_of(header) & (
        ACTUAL | ESTIMATED
    )
    if is_harmless or not any(_could_matter(kind, cell, read) for cell, read in cells):
        return f"not used: {kind} that are not the flight's"
    return None


def _repeats(kind: str, cell: str, read: RowAsRead) -> bool:
    """Whether the cell only repeats the flight's own airports, day, times or duration."""
    flight, clocks = read.flight, [clock for side in SIDES for clock in read.clocks(side)]
    if kind == "airports":
        return set(airports_in(cell)) <= {
            find_airport(flight.origin),
            find_airport(flight.destination),
        }
    if kind == "weekdays":
        days = weekdays_in(cell)
        return any(clock.isoweekday() in days for clock in clocks) and (
            len(days) == 1 or read.row.table.columns.is_weekly
        )
    if kind == "day offsets":
        days_later = (read.written[1].date() - read.written[0].date()).days
        return int(re.sub(r"[^\d-]|-$|\.0", "", cell) or 0) == days_later
    is_duration = any(parsed.minute == flight.block_minutes for parsed in possible_times(cell))
    return is_duration or _shows(cell, clocks) is not False


def _could_matter(kind: str, cell: str, read: RowAsRead) -> bool:
    flight = read.flight
    if kind == "airports":  # Could the flight have stopped there?
        detours = (_via(flight, stop.code) for stop in airports_in(cell))
        return any(minutes is None or 0 < minutes <= flight.block_minutes for minutes in detours)
    if kind in ("dates", "times"):
        return any(_are_near(cell, read))
    return True


def _via(flight: Flight, stop: str) -> float | None:
    """The flying minutes by way of `stop`: 0 if it is one of the ends, None if any is unknown."""
    legs = flying_minutes(flight.origin, stop), flying_minutes(stop, flight.destination)
    return None if legs[0] is None or legs[1] is None else (legs[0] + legs[1]) * all(legs)


def _are_near(cell: str, read: RowAsRead) -> Iterator[bool]:
    """For each way to read the cell, whether it is close enough to the flight to matter.

    A later date may end a period. A time within hours of the flight may be a retiming or a stop.
    """
    leaves = read.written[0]
    for parsed in possible_times(cell):
        if parsed.has_date and not parsed.minute:
            yield (
                read.row.table.columns.is_weekly
                or not parsed.day
                or (parsed.day - leaves.date()).days >= -1
            )
        elif not parsed.day or abs((parsed.day - leaves.date()).days) <= 2:
            after = ((parsed.minute or 0) - _minute_of(leaves) + _NEAR) % DAY
            yield after <= read.flight.block_minutes + 2 * _NEAR
