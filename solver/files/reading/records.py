"""Flights as they come out of a file, before they become a schedule."""

from dataclasses import dataclass, field
from datetime import date

from solver.files.reading.findings import ReadOptions, WindowError
from solver.files.reading.limits import MOST_BAD_CELLS, MOST_CARRIED_CELLS, MOST_FLIGHTS
from solver.model import Flight, InputError
from solver.model.clock import to_datetime
from solver.model.schedule import BadRow


@dataclass(frozen=True)
class Record:
    flight: Flight
    """Its number is empty if the file has none."""
    file: str
    row: int
    must_fly: bool = False
    subcontracted: bool = False
    is_assumed_utc: bool = False


@dataclass
class Harvest:
    options: ReadOptions
    records: list[Record] = field(default_factory=list)
    bad_rows: list[BadRow] = field(default_factory=list)
    assumptions: dict[str, None] = field(default_factory=dict)
    """An ordered set."""
    warnings: list[str] = field(default_factory=list)
    _carried_cells: int = 0

    @property
    def has_given_up(self) -> bool:
        return len(self.bad_rows) > MOST_BAD_CELLS

    def assume(self, text: str) -> None:
        self.assumptions[text] = None

    def wants(self, day: date, margin: int = 0) -> bool:
        """Whether `day` is within `margin` days of those chosen."""
        first, last = self.options.first_day or day, self.options.last_day or day
        return (first - day).days <= margin and (day - last).days <= margin

    def add(self, record: Record) -> None:
        if not self.wants(to_datetime(record.flight.departure).date()):
            return
        self.records.append(record)
        self._carried_cells += len(record.flight.extra)
        if self._carried_cells > MOST_CARRIED_CELLS:
            raise InputError(
                f"{record.file}: the flights' other columns hold more than "
                f"{MOST_CARRIED_CELLS:,} cells, which is the limit. Save only those that you need."
            )
        # Repeats are dropped later, so leave room for a file that is given twice.
        if len(self.records) > 2 * MOST_FLIGHTS:
            raise too_many_flights()


def too_many_flights() -> WindowError:
    return WindowError(
        f"There are more than {MOST_FLIGHTS:,} flights, which is the limit. "
        "Choose fewer days, or one fleet at a time."
    )
