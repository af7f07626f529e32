"""Where a tab's flights come from, and what became of reading them."""

from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from datetime import date
from functools import cached_property
from typing import Any, NamedTuple, Self

from dashboard.display.wording import name_on_screen, whole_month
from sample_data import SAMPLE_CREWS, SAMPLE_PERIODS, SAMPLES
from solver.files import (
    BadRowsError,
    Layout,
    Reading,
    ReadOptions,
    Upload,
    find_airport,
    parse_crews,
    read_schedule,
)
from solver.files.reading.reader import name_of
from solver.model import Flight, InputError, Period, Problem, Schedule, Steering
from solver.model.crews.groups import ALL_CREWS, CrewGroup
from solver.model.flights.clock import to_datetime
from solver.model.flights.period import USUAL_MARGIN

_MOST_BYTES_TO_COUNT = 5_000_000
"""Counting a season's flights reads its files again for each month. This limits the wait."""


class LeftOut(NamedTuple):
    flights: int
    is_exact: bool
    """If False, the count is only a minimum."""


@dataclass(frozen=True, eq=False)
class Source:
    name: str = ""
    files: tuple[Upload, ...] = ()
    commercial: tuple[Upload, ...] = ()
    options: ReadOptions = field(default_factory=ReadOptions)
    is_sample: bool = False
    stored: Schedule | None = None
    """In place of files: the schedule of a saved plan."""

    @classmethod
    def sample(cls, name: str | None = None) -> Self:
        name = name or next(iter(SAMPLES))
        file, days = (
            Upload(SAMPLES[name].name, SAMPLES[name].read_bytes()),
            SAMPLE_PERIODS.get(name),
        )
        options = ReadOptions(period=Period(*days) if days else None)
        return cls(name, (file,), options=options, is_sample=True)

    @classmethod
    def uploaded(cls, files: tuple[Upload, ...]) -> Self:
        return cls(name_of(files), files)

    @classmethod
    def given(cls, schedule: Schedule) -> Self:
        return cls(
            name_on_screen(schedule), options=ReadOptions(period=schedule.days), stored=schedule
        )

    def replaced_by(self, files: tuple[Upload, ...]) -> Self:
        """New files, read with the old choices (such as the zone) if their headers are the same.

        A choice that leaves flights out (the period, days, sheets or rows) is only for the files
        that it was made on.
        """
        fresh = replace(self.uploaded(files), commercial=self.commercial)
        narrowed = replace(fresh, options=replace(self.options, skip_bad_rows=False, leave_out=()))
        alike = narrowed.with_options(first_day=None, last_day=None, period=None, sheets=())
        if alike.options == fresh.options:
            return fresh
        # Files that ask for a month or a sheet show their headers only once they have one.
        trials = [alike, *map(alike.with_month, alike.months[:1]), narrowed]
        read = (each for each in trials if each.reading or isinstance(each.fault, BadRowsError))
        return alike if next((each._headers for each in read), None) == self._headers else fresh

    def with_more(self, files: tuple[Upload, ...]) -> Self:
        """A file with the name of one that is already there takes its place."""
        joined = tuple({file.name: file for file in (*self.files, *files)}.values())
        options = replace(self.options, skip_bad_rows=False)
        return replace(self, name=name_of(joined), files=joined, options=options, is_sample=False)

    def with_commercial(self, files: tuple[Upload, ...]) -> Self:
        stored = None if self.stored is None else replace(self.stored, commercial=())
        return replace(self, commercial=files, stored=stored)

    def with_options(self, **changes: Any) -> Self:
        return replace(self, options=replace(self.options, **changes))

    def with_month(self, month: date | None) -> Self:
        """`month` is its first day. With None, every day is read and planned."""
        return self.with_period(whole_month(month) if month else None)

    def with_period(self, period: Period | None) -> Self:
        """The files are read from a week before it to a week after. With None, every day is."""
        if not self.files:
            return self.with_options(period=period)
        first = period and period.first - USUAL_MARGIN
        last = period and period.last + USUAL_MARGIN
        return self.with_options(period=period, first_day=first, last_day=last)

    def has_column(self, field: str) -> bool:
        return any(field in layout.columns for layout in self.layouts)

    @cached_property
    def _outcome(self) -> Reading | InputError | None:
        """With a stored schedule, only the commercial flights are read."""
        try:
            if self.files:
                return read_schedule(self.files, self.options, self.commercial)
            if self.stored is not None:
                replace(self.stored, days=self.options.period)  # Raises if it has no flight then.
            every_day = replace(self.options, period=None)
            return read_schedule(self.commercial, every_day) if self.commercial else None
        except InputError as error:
            return error

    @property
    def _headers(self) -> set[tuple[str, ...]]:
        return {layout.headers for layout in self.layouts}

    @property
    def reading(self) -> Reading | None:
        return self._outcome if isinstance(self._outcome, Reading) else None

    @property
    def fault(self) -> InputError | None:
        return self._outcome if isinstance(self._outcome, InputError) else None

    @property
    def layouts(self) -> tuple[Layout, ...]:
        return getattr(self._outcome, "layouts", ())

    @property
    def months(self) -> tuple[date, ...]:
        return getattr(self._outcome, "months", ())

    @cached_property
    def schedule(self) -> Schedule | None:
        """None while a file cannot be read."""
        if self.fault:
            return None
        if self.stored is None:
            return replace(self.reading.schedule, name=self.name) if self.reading else None
        stored = replace(self.stored, days=self.options.period)
        if self.reading is None:
            return stored
        return replace(stored, commercial=_in_codes_of(stored, self.reading.schedule.flights))

    @property
    def has_window(self) -> bool:
        """Whether a first or a last day is chosen for the flights to read."""
        return bool(self.files and (self.options.first_day or self.options.last_day))

    @cached_property
    def all_days(self) -> Self:
        """The same files with no days chosen, and without the rows that cannot be read."""
        return self.with_month(None).with_options(skip_bad_rows=True) if self.has_window else self

    @cached_property
    def left_out(self) -> LeftOut | None:
        """The flights that depart outside the days chosen. None if there are none."""
        if not (self.has_window and self.schedule):
            return None
        if whole := self.all_days.schedule:
            flights = len(whole) - len(self.schedule.all_flights)
            return LeftOut(flights, is_exact=True) if flights > 0 else None
        # A season is too long to read at once, and a weekly timetable may have no end.
        size = sum(len(file.content) for file in (*self.files, *self.commercial))
        months = self.months[: _MOST_BYTES_TO_COUNT // size]
        parts = filter(None, (self.all_days.with_month(month).schedule for month in months))
        first, last = self.options.first_day or date.min, self.options.last_day or date.max
        days = (to_datetime(flight.departure).date() for part in parts for flight in part.flights)
        flights = sum(not first <= day <= last for day in days)
        return LeftOut(flights, is_exact=False) if flights or months != self.months else None

    @cached_property
    def families(self) -> tuple[CrewGroup, ...]:
        """The default groups of crews: one for each family of aircraft."""
        return Problem(self.schedule).crews.groups if self.schedule else (ALL_CREWS,)

    @property
    def fleets(self) -> list[str]:
        """The values of the schedule's fleet column."""
        return [fleet for family in self.families for fleet in family.fleets or ()]

    @cached_property
    def sample_groups(self) -> tuple[CrewGroup, ...] | None:
        """The groups that come with a sample, even if its flights were opened from a scenario."""
        path = SAMPLE_CREWS.get(self.name) if self.is_sample or self.stored else None
        return tuple(parse_crews(path.read_bytes(), path.name)) if path else None

    @property
    def steering(self) -> Steering:
        return self.reading.steering if self.reading and self.files else Steering()


def _in_codes_of(schedule: Schedule, flights: Iterable[Flight]) -> tuple[Flight, ...]:
    """So that an airport is one airport, whether a file gives its IATA or its ICAO code."""
    codes = {airport: code for code in schedule.airports if (airport := find_airport(code))}

    def spelled(code: str) -> str:
        airport = find_airport(code)
        return codes.get(airport, code) if airport else code

    return tuple(
        replace(f, origin=spelled(f.origin), destination=spelled(f.destination)) for f in flights
    )
