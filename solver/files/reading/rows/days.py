"""The day of each row: its own date, one given above it, or days of the week."""

import re
from contextlib import suppress
from datetime import date
from itertools import pairwise

from solver.files.reading.columns.contents import DITTO, is_error, is_open_end, weekdays_in
from solver.files.reading.columns.tables import Table
from solver.files.reading.columns.titles import Titles, dates_in
from solver.files.reading.findings import Findings
from solver.files.reading.results import WindowError
from solver.files.reading.rows.cells import BadCell, Row
from solver.files.reading.rows.weekly import Weekly
from solver.files.reading.values.dates_and_times import MONTHS, WrittenTime, parse_written_time
from solver.files.reading.values.weekdays import (
    MONDAY_IS_1,
    marked_days,
    numbering_in,
    parse_weekdays,
)

When = date | Weekly

_DAY_FIELDS = ("departure_date", "day", "weekdays", "valid_from", "valid_to")


class Days:
    """Finds each row's day. Give it the rows in order: a row may take its day from one above."""

    def __init__(self, table: Table, titles: Titles, order: str, findings: Findings) -> None:
        self._table, self._titles, self._order, self._findings = table, titles, order, findings
        self._index = table.columns.index
        self._has_headings = False
        self._above: When | None = None
        self._day_field = next(
            (f for f in ("departure_date", "day", "weekdays") if f in self._index), ""
        )
        legends = (table.header("weekdays"), *table.lines_around)
        self._numbering = next(filter(None, map(numbering_in, legends)), MONDAY_IS_1)
        self._is_in_blocks = self._comes_in_blocks()
        if not (self._day_field or table.columns.is_weekly):
            for line in table.lines_around:
                self.take_heading(line)
            if self._above is None and len(titles.days) == 1:
                self._above = titles.days[0]

    def take_heading(self, text: str) -> bool:
        """If the line is a day, such as "Monday" or "16 March 2026", use it for the rows beneath.

        Returns whether it is one.
        """
        text = re.sub(r"(?i)\W+\d+ (flights?|legs?|sectors?)\W*$", "", text)
        text = re.sub(r"(?i)^\W*(date|day|flights (for|on))\b\W*|^\W+|[^\w)]+$", "", text)
        if re.fullmatch(r"[A-Za-z]{3,9}", text) and len(weekdays := weekdays_in(text)) == 1:
            self._above, self._has_headings = self._weekly(weekdays, None, None), True
            return True
        with suppress(ValueError):
            if (
                not text.isdigit()
                and (parsed := parse_written_time(text, self._order)).has_date
                and not parsed.minute
            ):
                self._above, self._has_headings = self.whole_date(parsed), True
                return True
        return False

    def pass_over(self, text: str) -> None:
        """Forget the day above after a note, which may be a heading that was not understood."""
        if (
            self._has_headings
            and re.search(r"\d|day\b", text)
            and self._titles.days != (self._above,)
        ):
            self._above = None

    def lacks_day(self, row: Row, leaves: WrittenTime) -> bool:
        """Whether the table has columns for the day, and the row leaves them all empty."""
        places = [self._index[field] for field in _DAY_FIELDS if field in self._index]
        cells = {row.cells[place] for place in (*places, *self._table.columns.grid)}
        return cells == {""} and not leaves.has_date

    def of(self, row: Row, leaves: WrittenTime) -> When:
        """The row's date, or its weekly pattern. `leaves` is its departure, which may be dated."""
        if leaves.day:
            return leaves.day
        is_blank = not self._day_field or row.cell(self._day_field).lower() in {"", *DITTO}
        if (
            leaves.month_and_day
            and is_blank
            and not self._is_in_blocks
            and not isinstance(self._above, date)
        ):
            return row.parse("departure", lambda _: self.whole_date(leaves))
        if (
            is_blank
            and self._above
            and (self._is_in_blocks or self._has_headings or not self._day_field)
        ):
            self._findings.assume("A row with no day of its own takes the one given above it.")
            return self._above
        self._above = None
        when = self._own(row)
        self._above = when if self._day_field else None
        return when

    def whole_date(self, parsed: WrittenTime, near: date | None = None) -> date:
        """The whole date, taking what it lacks from `near`, the title or the days chosen."""
        if parsed.day:
            return parsed.day
        if not parsed.month_and_day:
            raise ValueError("not a date; write it like 2026-03-01")
        if near:
            return _nearest(parsed.month_and_day, near, near)[0]
        first, last = self._findings.days_chosen()
        if not (first or last) and (period := self._findings.options.period):
            first, last = period.first, period.last
        chosen = (first or last, last or first)
        lacking = "year" if parsed.month_and_day[0] else "month"
        for source, (start, end) in (
            ("title", self._titles.span or (None, None)),
            ("days chosen", chosen),
        ):
            if start and end and len(found := _nearest(parsed.month_and_day, start, end)) == 1:
                self._findings.assume(f"Dates with no {lacking} take it from the {source}.")
                return found[0]
        raise WindowError(
            f"{self._table.sheet.label}: the dates have no {lacking}, and no title settles it. "
            "Choose the month to plan."
        )

    def _own(self, row: Row) -> When:
        if "departure_date" in self._index:
            return row.parse("departure_date", lambda text: self._date(text, row))
        if "day" in self._index:
            month = row.parse("month", _month) if "month" in self._index else None
            return row.parse(
                "day",
                lambda text: self._in_year(WrittenTime(month_and_day=(month, _whole(text))), row),
            )
        if not self._table.columns.is_weekly:
            raise BadCell("departure", "there is a time but no date")
        first = row.optional("valid_from", lambda text: self._end(text, 0))
        last = row.optional("valid_to", lambda text: self._end(text, -1))
        if first and last and last < first:
            raise BadCell("valid_to", "it is before the period's start")
        grid = self._table.columns.grid
        if failed := next((row.cells[p] for p in grid if is_error(row.cells[p])), None):
            raise BadCell("weekdays", f"a formula has failed in a day's column: {failed}")
        weekdays = marked_days({day: row.cells[place] for place, day in grid.items()})
        if not weekdays and not row.cell("weekdays"):
            if first and first == last:
                return first
            raise BadCell("weekdays", "no day of the week is given")
        weekdays = weekdays or row.parse("weekdays", lambda t: parse_weekdays(t, self._numbering))
        return self._weekly(weekdays, first, last, row.optional("every_weeks", _whole) or 1)

    def _weekly(
        self, weekdays: frozenset[int], first: date | None, last: date | None, every_weeks: int = 1
    ) -> Weekly:
        number, day = self._numbering
        why = "" if self._numbering == MONDAY_IS_1 else ", as the file says"
        self._findings.assume(
            f"Each row is a weekly service. Numbered days start with {number} on {day}{why}."
        )
        start, end = self._titles.period
        if (start and not first) or (end and not last):
            period = f"{start or 'an open start'} to {end or 'further notice'}"
            self._findings.assume(f"The title gives the period: {period}.")
            first, last = first or start, last or end
        elif self._titles.span and not (first or last):
            self._findings.note_period(*self._titles.span)
        return Weekly(weekdays, first, last, every_weeks)

    def _date(self, text: str, row: Row) -> date:
        is_day_alone = re.fullmatch(r"[0-3]?\d", text)
        parsed = (
            WrittenTime(month_and_day=(None, int(text)))
            if is_day_alone
            else parse_written_time(text, self._order)
        )
        day = self._in_year(parsed, row)
        if parsed.weekday not in (None, day.isoweekday()):
            self._findings.warn_about_row(
                "The weekday is not that of its date, which is used",
                self._table.sheet.label,
                row.number,
            )
        return day

    def _in_year(self, parsed: WrittenTime, row: Row) -> date:
        if not (parsed.month_and_day and parsed.month_and_day[0] and "year" in self._index):
            return self.whole_date(parsed)
        year = row.parse("year", _whole)
        return self.whole_date(
            parse_written_time(
                f"{year + 2000 * (year < 100)}-{parsed.month_and_day[0]}-{parsed.month_and_day[1]}"
            )
        )

    def _end(self, text: str, which: int) -> date | None:
        """The period's start (`which` is 0) or end (-1). One cell may hold both."""
        if self._index.get("valid_from") == self._index.get("valid_to") and re.search(r"\d", text):
            if len(ends := dates_in(text, self._order)) not in (1, 2):
                raise ValueError("not a period; write it like 16MAR26 - 29MAR26")
            return self.whole_date(ends[which])
        return None if is_open_end(text) else self.whole_date(parse_written_time(text, self._order))

    def _comes_in_blocks(self) -> bool:
        """Whether a day is written once and left blank beneath. A single blank may be a slip."""
        if not self._day_field or "valid_from" in self._index:
            return False
        day, time = self._index[self._day_field], self._index["departure"]
        cells = [row[day] for _, row in self._table.body if re.search(r"\d", row[time])]
        given = [cell for cell in cells if cell]
        if DITTO & {cell.lower() for cell in given}:
            return True
        return len(cells) - len(given) > 1 and all(a != b for a, b in pairwise(given))


def _nearest(month_and_day: tuple[int | None, int], start: date, end: date) -> list[date]:
    """The dates of this month and day from `start` to `end`, or else the one nearest to them."""
    month, day = month_and_day
    distances = {}
    for year in range(start.year - 1, min(end.year, start.year + 2) + 2):
        for each in [month] if month else range(1, 13):
            with suppress(ValueError):
                found = date(year, each, day)
                distances[found] = max(0, (start - found).days, (found - end).days)
    if not distances:
        raise ValueError("there is no such date")
    least = min(distances.values())
    return [found for found, distance in distances.items() if distance == least]


def _whole(text: str) -> int:
    if not re.fullmatch(r"\d{1,4}(\.0+)?", text):
        raise ValueError("not a whole number")
    return int(float(text))


def _month(text: str) -> int:
    return MONTHS.get(text.lower()) or _whole(text) or 13
