"""Where a tab's flights come from, and what became of reading them."""

from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from datetime import date
from functools import cached_property
from typing import Any, Self

from dashboard.display.wording import name_on_screen
from sample_data import SAMPLE_CREWS, SAMPLES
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
from solver.model import Flight, InputError, Problem, Schedule, Steering
from solver.model.groups import ALL_CREWS, CrewGroup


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
        return cls(name, (Upload(SAMPLES[name].name, SAMPLES[name].read_bytes()),), is_sample=True)

    @classmethod
    def uploaded(cls, files: tuple[Upload, ...]) -> Self:
        return cls(name_of(files), files)

    @classmethod
    def given(cls, schedule: Schedule) -> Self:
        return cls(name_on_screen(schedule), stored=schedule)

    def replaced_by(self, files: tuple[Upload, ...]) -> Self:
        """Other flights. What the planner said about the old files holds for files like them.

        Rows are dropped only from a file that the planner has seen.
        """
        fresh = replace(self.uploaded(files), commercial=self.commercial)
        options = replace(self.options, skip_bad_rows=False, leave_out=())
        if options == fresh.options:
            return fresh
        alike = replace(fresh, options=options)
        is_read = alike.reading or isinstance(alike.fault, BadRowsError)
        return alike if is_read and alike._headers == self._headers else fresh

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

    def has_column(self, field: str) -> bool:
        return any(field in layout.columns for layout in self.layouts)

    @cached_property
    def _outcome(self) -> Reading | InputError | None:
        """With a stored schedule, only the commercial flights are read."""
        try:
            if self.files:
                return read_schedule(self.files, self.options, self.commercial)
            return read_schedule(self.commercial, self.options) if self.commercial else None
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
        if self.reading is None:
            return None if self.fault else self.stored
        if self.stored is None:
            return replace(self.reading.schedule, name=self.name)
        rides = _in_codes_of(self.stored, self.reading.schedule.flights)
        return replace(self.stored, commercial=rides)

    @cached_property
    def families(self) -> tuple[CrewGroup, ...]:
        """The groups that are made without being asked."""
        return Problem(self.schedule).crews.groups if self.schedule else (ALL_CREWS,)

    @cached_property
    def sample_groups(self) -> tuple[CrewGroup, ...] | None:
        """Those that come with a sample, also when its flights come from a scenario."""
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
