"""A table's times of day, and the zones that they are in."""

import re
from datetime import UTC, datetime, timedelta, timezone, tzinfo

from solver.files.reading.columns.contents import possible_times
from solver.files.reading.columns.headers import SIDES
from solver.files.reading.columns.tables import Table
from solver.files.reading.columns.titles import Titles
from solver.files.reading.columns.vocabulary import zone_letters_in, zone_named_in
from solver.files.reading.findings import Findings
from solver.files.reading.results import ColumnsError, ZoneError
from solver.files.reading.rows.cells import BadCell, Row
from solver.files.reading.values.dates_and_times import (
    WrittenTime,
    parse_day_time,
    parse_written_time,
)
from solver.files.reading.values.quantities import clock_unit, number_as_minutes
from solver.files.reading.values.zones import LOCAL, airport_zone, named_zone
from solver.model.flights.airports import find_airport
from solver.model.flights.clock import DAY
from solver.model.text.wording import quoted

_MODES = dict.fromkeys(("u", "utc", "z", "gmt"), "utc") | dict.fromkeys(("l", "lt", "local"), LOCAL)
_UNITS = {"days": "fractions of a day", "hours": "hours", "hhmm": "hhmm", "h.mm": "h.mm"}
_CELLS_TO_JUDGE_BY = 5000
_FIRST_DAY_OF_EXCEL = "1900-01-01"


class Clocks:
    """Reads the departure and arrival cells of one table. `order` is "dmy" or "mdy"."""

    def __init__(self, table: Table, titles: Titles, order: str, findings: Findings) -> None:
        self._table, self._titles, self._order, self._findings = table, titles, order, findings
        cells = [cell for side in SIDES for cell in table.cells(side)[:_CELLS_TO_JUDGE_BY]]
        self._unit = self._unit_of(cells)
        self._are_day_times = self._look_like_day_times(cells)
        parsed_times = (parsed for cell in cells[:50] for parsed in possible_times(cell))
        self._lacks_year = any(
            parsed.month_and_day and parsed.month_and_day[0] for parsed in parsed_times
        )
        # Excel shows 25:30 as 1900-01-01 01:30. Among plain times, that is 01:30 on the next day.
        self._counts_days = len({cell.startswith(_FIRST_DAY_OF_EXCEL) for cell in cells}) > 1
        self.stated = {side: self._stated_zone(side) for side in SIDES}
        """For each side, a value of `ReadOptions.times` or None, and what says so."""
        self.used: dict[str, dict[str, None]] = {side: {} for side in SIDES}

    def time_in(self, row: Row, side: str) -> WrittenTime:
        parsed = row.parse(side, self._parse)
        if parsed.minute is None:
            # Spreadsheets hold midnight as a bare date or a whole number.
            if not (
                parsed.day and (self._table.sheet.name or re.fullmatch(r"\d{5}", row.cell(side)))
            ):
                raise BadCell(side, "there is a date but no time")
            return parsed._replace(minute=0)
        if parsed.minute > DAY:
            self._findings.assume("A time past 24:00 is on the next day.")
        return parsed

    def zone(self, row: Row, parsed: WrittenTime, side: str, airport: str) -> tuple[tzinfo, bool]:
        """The zone of a cell's time, and whether it is only assumed to be UTC."""
        name, why = (LOCAL, "they are marked so") if parsed.is_local else self.stated[side]
        if not name and row.cell("zone"):
            name, why = _MODES.get(row.cell("zone").lower()), "a column says so"
        if parsed.offset is not None:
            self._note(
                side, "its own Z or offset", "Times that carry Z or an offset are read with it."
            )
            return timezone(timedelta(minutes=parsed.offset)), False
        if name is None:
            self._note(side, "UTC, assumed", "Times with no zone are assumed to be UTC.")
            return UTC, True
        zone = named_zone(name)
        text = f"{zone or 'local at each airport'}: {why}"
        self._note(side, text, f"Times are read as {text}.")
        return zone or airport_zone(airport), False

    def warn_if_zone_is_overruled(
        self, row: Row, side: str, written: datetime, airport: str
    ) -> None:
        """Warn if a cell's Z or offset overrules the stated zone: some exports always add Z."""
        name, why = self.stated[side]
        if not name or not (self._findings.options.times or name == LOCAL):
            return
        zone = named_zone(name) or (airport_zone(airport) if find_airport(airport) else None)
        if zone is None or written.astimezone(zone).utcoffset() != written.utcoffset():
            text = (
                f"The times should be {name} ({why}), but these carry another zone's Z, offset or "
                "LT, which is used. If that mark is false, remove it from the file"
            )
            self._findings.warn_about_row(text, self._table.sheet.label, row.number)

    def _note(self, side: str, zone: str, assumption: str) -> None:
        self.used[side][zone] = None
        self._findings.assume(assumption)

    def _parse(self, text: str) -> WrittenTime:
        if self._are_day_times and (group := parse_day_time(text)):
            return group
        is_serial = re.match(r"\d{5}", text)
        minute = number_as_minutes(text, self._unit) if self._unit and not is_serial else None
        if minute is None:
            parsed = parse_written_time(text, self._order)
            if self._lacks_year and parsed.minute is None:
                return parse_written_time(text, self._order, lacks_year=True)
            is_next_day = self._counts_days and text.startswith(_FIRST_DAY_OF_EXCEL)
            return parsed._replace(days_later=1) if is_next_day else parsed
        if minute >= 2 * DAY:
            raise ValueError("there is no such time of day")
        return WrittenTime(minute=minute)

    def _unit_of(self, cells: list[str]) -> str | None:
        table = self._table
        try:
            unit = clock_unit(" ".join(map(table.header, SIDES)), cells)
        except ValueError as error:
            doubt = (
                f"the times in {quoted(table.header('departure'))} could be h.mm or decimal hours"
            )
            raise ColumnsError(f"{table.sheet.label}: {doubt}; {error}.", table.layout) from None
        if unit:
            self._findings.assume(f"Times that are bare numbers are read as {_UNITS[unit]}.")
        return unit

    def _look_like_day_times(self, cells: list[str]) -> bool:
        """161400 is the 16th at 14:00, or 16:14:00. The other rows and the dates tell which."""
        six = [cell for cell in cells if re.fullmatch(r"(?i)\d{6} ?(z|utc|lt?)?", cell)]
        if not six or not all(1 <= int(c[:2]) <= 31 and int(c[2:4]) <= 24 for c in six):
            return False
        if any(cell[4:6] != "00" or int(cell[:2]) > 24 for cell in six):
            return True
        rows = [Row(self._table, number, row) for number, row in self._table.body[:50]]
        dated = [
            (row.cell("departure")[:2], list(possible_times(row.cell("departure_date"))))
            for row in rows
        ]
        agree = [
            any(
                int(lead) == (s.day.day if s.day else s.month_and_day and s.month_and_day[1])
                for s in parsed_times
            )
            for lead, parsed_times in dated
            if parsed_times and lead.isdigit()
        ]
        return 2 * sum(agree) > len(agree) if agree else any(int(cell[2:4]) % 5 for cell in six)

    def _stated_zone(self, side: str) -> tuple[str | None, str]:
        """The zone that the user, a header or a title gives, and the reason to show for it."""
        table, titles = self._table, self._titles
        other = SIDES[side == "departure"]
        fields = (side, f"{side}_date", other, f"{other}_date", "weekdays")
        in_header = next(filter(None, (zone_named_in(table.header(f)) for f in fields)), None)
        in_title = titles.zones[0] if titles.zones and titles.is_zone_clear else None
        if chosen := self._findings.options.times:
            stated = in_header or in_title
            if stated and table.header(side) and named_zone(stated) != named_zone(chosen):
                where = "header" if in_header else "title"
                clash = f"the {where} says {stated} for the {side}, but {chosen} was chosen"
                self._findings.warnings.append(f"{table.sheet.label}: {clash} and is used.")
            return chosen, "you chose so"
        if (letters := zone_letters_in(table.header(side))) and not zone_named_in(
            table.header(side)
        ):
            raise ZoneError(
                f"{table.sheet.label}: the header says {letters}, and a zone's letters can mean "
                "several. Which zone are the times in?"
            )
        if in_header or in_title:
            return in_header or in_title, f"the {'header' if in_header else 'title'} says so"
        parsed_times = (next(possible_times(cell), None) for cell in table.cells(side)[:50])
        if any(parsed and parsed.offset is None and not parsed.is_local for parsed in parsed_times):
            question = "Which zone are the times in?"
            if titles.zones:
                raise ZoneError(
                    f"{table.sheet.label}: the title says {' and '.join(titles.zones)}. {question}"
                )
            if unknown := [cell for cell in table.cells("zone") if cell.lower() not in _MODES]:
                found = f"{quoted(table.header('zone'))} has zones such as {quoted(unknown[0])}"
                raise ZoneError(f"{table.sheet.label}: {found}. {question}")
        return None, ""
