"""Which column gives each field."""

import re
from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace

from solver.files.reading.columns.contents import (
    are_dates,
    are_offsets,
    have_date_and_time,
    is_error,
    is_open_end,
    possible_times,
    weekdays_in,
)
from solver.files.reading.columns.roles import Role, role_of
from solver.files.reading.columns.vocabulary import (
    ARRIVAL,
    PERIOD_IF_WEEKLY,
    WHEN,
    plain,
    words_of,
    zone_named_in,
)
from solver.files.reading.results import ReadOptions
from solver.files.reading.values.weekdays import grid_columns
from solver.model.flights.airports import find_airport
from solver.model.text.wording import quoted

SIDES = ("departure", "arrival")
"""The two ends of a flight. Throughout the reader, a `side` is one of these."""
ADD_WEEKDAYS = ' (add a column "Days", with cells such as Daily or 1.3.5..)'
_NEEDED = {
    "origin": {"origin", "route"},
    "destination": {"destination", "route"},
    "departure": {"departure"},
    "arrival": {"arrival", "block"},
}
_DATES = ("departure_date", "arrival_date", "valid_from", "valid_to")
_TIES_NOT_ASKED_ABOUT = ("flight_id", "leg", "zone", "status", "via")


@dataclass(frozen=True)
class Columns:
    """What the columns of one table hold. A `place` is a column's position in a row, from 0."""

    index: dict[str, int]
    """The place of each field: keys of FIELDS, and a few that users cannot set, such as "via"."""
    roles: dict[int, Role]
    """By place, what each column could be, whether it was chosen or not."""
    grid: dict[int, int]
    """By place, the weekday of each column in a timetable with headers Mon, Tue and so on."""
    ignored: set[int]
    doubts: list[str] = field(default_factory=list)
    """What the user must be asked before the table is read. They become a `ColumnsError`."""
    warnings: list[str] = field(default_factory=list)

    @property
    def missing(self) -> list[str]:
        return [name for name, any_of in _NEEDED.items() if not any_of & self.index.keys()]

    @property
    def is_weekly(self) -> bool:
        return bool(self.grid or self.index.keys() & {"weekdays", "valid_from", "valid_to"})


def guess_columns(
    headers: Sequence[str], rows: Sequence[Sequence[str]], options: ReadOptions
) -> Columns:
    """Choose a column for each field. `rows` are the first few beneath the headers."""
    return _Guess(headers, rows, options).columns


class _Guess:
    def __init__(
        self, headers: Sequence[str], rows: Sequence[Sequence[str]], options: ReadOptions
    ) -> None:
        # Of several files, only some may have a header that the user names.
        named = _places(headers, options.columns)
        given = {name: h for name, h in options.columns.items() if name in named or not h}
        options = replace(options, columns=given)
        self._headers, self._options = headers, options
        # A heading or a note has a cell or two, and says nothing about its column.
        self._rows = [row for row in rows if sum(map(bool, row)) > 2] or rows
        self._index = _places(headers, options.columns)
        ignored = set(_places(headers, {header: header for header in options.ignore}).values())
        grid = {} if "weekdays" in options.columns else grid_columns(headers)
        roles = {
            place: role
            for place, header in enumerate(headers)
            if place not in ignored | grid.keys() and (role := role_of(header, self._cells(place)))
        }
        self.columns = Columns(self._index, roles, grid, ignored)
        self._reconsider()
        self._choose()
        self._settle_arrival()
        self._settle_days()
        self._check_weekdays_and_clock()
        for side in SIDES:
            self._check_date_and_clock(side)

    def _cells(self, place: int | None) -> list[str]:
        if place is None:
            return []
        cells = (row[place] for row in self._rows if place < len(row))
        return [cell for cell in cells if cell and not is_error(cell)]

    def _dates(self, place: int | None) -> list[str]:
        """The cells of a period's column, without those that leave it open."""
        return [cell for cell in self._cells(place) if not is_open_end(cell)]

    def _having(self, name: str) -> list[int]:
        return [place for place, role in self.columns.roles.items() if role.field == name]

    def _set_field(self, places: Sequence[int], name: str) -> None:
        for place in places:
            self.columns.roles[place] = self.columns.roles.get(place, Role(name))._replace(
                field=name
            )

    def _reconsider(self) -> None:
        """Correct roles by other columns: beside "Days", a "From" with dates starts a period."""
        has = self._index.keys() | {role.field for role in self.columns.roles.values()}
        if "month" in has and "day" not in has:
            self._set_field(
                [p for p in self._having("weekdays") if plain(self._headers[p]) == "day"], "day"
            )
        if self.columns.grid or self._having("weekdays") or "weekdays" in self._index:
            # With no rows at all, an empty "From" is still an airport.
            for name, pattern in PERIOD_IF_WEEKLY.items() if self._rows else ():
                named = (p for p, h in enumerate(self._headers) if re.fullmatch(pattern, plain(h)))
                self._set_field(
                    [p for p in named if not self._dates(p) or are_dates(self._dates(p))], name
                )
        for side, other in (SIDES, SIDES[::-1]):
            # With no column of times, a "Dep date" may hold them too: 2026-03-01 04:35.
            dates = self._having(f"{side}_date")
            has_times = (have_date_and_time(self._cells(p)) for p in dates + self._having(other))
            if not self._having(side) and side not in self._index and any(has_times):
                self._set_field(dates, side)
            for place in self._having(side):
                if self._is_offset_of_its_neighbour(place + 1):
                    self._set_field([place + 1], f"{side}_day")
        # A "Day offset" to the left of the departure time is the departure's, not the arrival's.
        first_time = min(self._having("departure"), default=0)
        early = (p for p in self._having("arrival_day") if p < first_time)
        self._set_field(
            [p for p in early if not words_of(self._headers[p]) & ARRIVAL], "departure_day"
        )

    def _is_offset_of_its_neighbour(self, place: int) -> bool:
        """Whether the column holds day offsets, such as +1, for the time on its left."""
        if place >= len(self._headers) or place in self.columns.ignored:
            return False
        header, cells = self._headers[place], self._cells(place)
        if "+" in header and re.fullmatch(r"(dep|arr|std|sta)?(d|days?)?1?", plain(header)):
            return are_offsets(cells) or set(cells) == {"1"}
        is_one_of_two = place in self._having("arrival_day")[:-1] and not words_of(header) & ARRIVAL
        is_nameless = re.fullmatch(r"|d|d?1|days?|offset|column\d+", plain(header))
        return is_one_of_two or bool(is_nameless and are_offsets(cells))

    def _choose(self) -> None:
        """Give each field its best column. Two that tie, and differ in their cells, are a doubt."""
        rivals = defaultdict(list)
        for place, role in self.columns.roles.items():
            if role.field not in self._options.columns and place not in self._index.values():
                rivals[role.field].append(place)
        # Dates first: beside "Date (UTC)", "STD (UTC)" must be chosen over "STD (local)".
        for name in sorted(rivals, key=lambda name: not name.endswith(("_date", "weekdays"))):
            dated = [place for place in rivals[name] if name in _DATES and self._dates(place)]
            ranked = sorted((self._rank(place), place) for place in dated or rivals[name])
            (rank, place), *others = ranked
            self._index[name] = place
            tied = [p for r, p in others if r == rank and self._differ(place, p)]
            if tied and name not in _TIES_NOT_ASKED_ABOUT:
                one, other = (quoted(self._headers[p]) for p in (place, tied[0]))
                self.columns.doubts.append(f"{name} could be {one} or {other}")
        if "origin" in self._index and "destination" in self._index:
            self._index.pop("route", None)

    def _rank(self, place: int) -> tuple[float, ...]:
        """A sort key among the columns that could give one field. The lowest is chosen."""
        role, wanted = (
            self.columns.roles[place],
            "local" if self._options.times == "local" else "utc",
        )
        dated = [self._index.get(name) for name in (f"{role.field}_date", "departure_date")]
        dated = dated if dated != [None, None] else [self._index.get("weekdays")]
        if role.field in SIDES and not have_date_and_time(self._cells(place)):
            zones = (zone_named_in(self._headers[p]) for p in dated if p is not None)
            wanted = next(filter(None, zones), wanted)
        if role.field == "weekdays":  # A count of flights a week looks like a single day.
            return (
                -max((len(weekdays_in(cell)) for cell in self._cells(place)), default=0),
                all(map(str.isdigit, self._cells(place))),
            )
        clock = 0 if role.zone == wanted else 1 if role.zone is None else 2
        time_kind = role.time_kind if role.is_second_choice else 0
        # "Dep UTC" ranks with "STD", but a bare "Dep" may hold the actual time.
        is_vague = role.time_kind == 1 and not role.zone
        return role.rank, max(1, time_kind), role.is_runway, is_vague, clock, role.time_kind

    def _differ(self, one: int, other: int) -> bool:
        def meant(cell: str) -> object:
            return find_airport(cell.upper()) or cell

        rows = (row for row in self._rows if len(row) > max(one, other))
        return any(meant(row[one]) != meant(row[other]) for row in rows)

    def _settle_arrival(self) -> None:
        """Take the arrival from its own column if there is one, or else from the block time."""
        index, given = self._index, self._options.columns
        arrivals, blocks = (self._cells(index.get(name)) for name in ("arrival", "block"))
        is_filler = len(set(arrivals)) == 1 and len(set(blocks)) > 2 and "arrival" not in given
        if is_filler:
            time, block = (quoted(self._headers[index[name]]) for name in ("arrival", "block"))
            self.columns.warnings.append(
                f"{time} is the same in every row, so the duration in {block} is used"
            )
            self.columns.ignored.add(index["arrival"])
        is_by_block = "block" in index and "block" in given and "arrival" not in given
        unused = ["arrival", "arrival_date", "arrival_day"]
        for name in unused if is_filler or is_by_block or "arrival" not in index else ["block"]:
            index.pop(name, None)

    def _settle_days(self) -> None:
        """Use either the columns for a date, or those for days of the week and a period."""
        index, given = self._index, self._options.columns
        if "period" in index:
            period = index.pop("period")
            index |= {name: index.get(name, period) for name in ("valid_from", "valid_to")}
        dates = self._cells(index.get("departure_date"))
        if (
            "day" in index
            and "month" in index
            and "departure_date" not in given
            and not are_dates(dates)
        ):
            index.pop("departure_date", None)
        is_weekly = self.columns.grid or "weekdays" in index
        if (
            is_weekly
            and "valid_from" not in index
            and "departure_date" in index
            and (self._has_period_end() or "weekdays" in given)
        ):
            index["valid_from"] = index.pop("departure_date")
        has_date = "departure_date" in index or have_date_and_time(
            self._cells(index.get("departure"))
        )
        weekly = ["weekdays", "valid_from", "valid_to", "every_weeks"]
        unused = (
            [*weekly, "year", "month", "day"]
            if has_date
            else weekly
            if "day" in index
            else ["year", "month"]
        )
        for name in unused:
            if name not in given and not (name == "year" and has_date and not _have_years(dates)):
                index.pop(name, None)
        if has_date:
            self.columns.grid.clear()
        if not is_weekly:
            self._check_period_without_weekdays()
        if "weekdays" in index and "weekdays" not in given:
            header, cells = self._headers[index["weekdays"]], self._cells(index["weekdays"])
            if "freq" in plain(header) and all(len(cell) == 1 and cell.isdigit() for cell in cells):
                self.columns.doubts.append(
                    f"{quoted(header)} could be weekdays, or a count of flights a week"
                )

    def _has_period_end(self) -> bool:
        """An empty "Until" beside "Date" and "Monday" does not make that date a period's start."""
        patterns = map(weekdays_in, self._cells(self._index.get("weekdays")))
        has_patterns = self.columns.grid or any(len(days) > 1 for days in patterns)
        end = self._index.get("valid_to")
        return end is not None and bool(has_patterns or self._cells(end))

    def _check_period_without_weekdays(self) -> None:
        start, end = (self._index.get(name) for name in ("valid_from", "valid_to"))
        if end is not None and (start in (None, end) or self._differ(start or 0, end)):
            found = f"{quoted(self._headers[end])} ends"
        elif start is not None and end is None and self._dates(start):
            found = f"{quoted(self._headers[start])} starts"
        else:
            return
        self.columns.doubts.append(f"{found} a period, but no column has weekdays{ADD_WEEKDAYS}")

    def _check_weekdays_and_clock(self) -> None:
        if {"weekdays", "departure"} <= self._index.keys():
            days, time = (self._headers[self._index[name]] for name in ("weekdays", "departure"))
            if len({zone_named_in(days), zone_named_in(time)} - {None}) > 1:
                self.columns.doubts.append(
                    f"{quoted(days)} and {quoted(time)} are in different zones"
                )

    def _check_date_and_clock(self, side: str) -> None:
        index = self._index
        if side not in index or f"{side}_date" not in index:
            return
        day, time = self._headers[index[f"{side}_date"]], self._headers[index[side]]
        rivals = (self.columns.roles[place] for place in self._having(side))
        clocks = {role.zone for role in rivals if not role.is_second_choice} - {None}
        if have_date_and_time(self._cells(index[side])):
            if not words_of(day) & WHEN:
                del index[f"{side}_date"]
        elif len({zone_named_in(day), zone_named_in(time)} - {None}) > 1:
            self.columns.doubts.append(f"{quoted(day)} and {quoted(time)} are in different zones")
        elif len(clocks) > 1 and not zone_named_in(day) and side not in self._options.columns:
            self.columns.doubts.append(
                f"{quoted(day)} could go with the UTC or the local {side} time"
            )


def _have_years(cells: Sequence[str]) -> bool:
    return all(parsed.day for cell in cells for parsed in possible_times(cell))


def _places(headers: Sequence[str], wanted: Mapping[str, str]) -> dict[str, int]:
    """For each key of `wanted`, the place of its header. Case and punctuation need not match."""
    position = {plain(header): index for index, header in reversed(list(enumerate(headers)))}
    position |= {header: index for index, header in enumerate(headers)}
    return {
        name: position[header if header in position else plain(header)]
        for name, header in wanted.items()
        if header and (header in position or (plain(header) and plain(header) in position))
    }
