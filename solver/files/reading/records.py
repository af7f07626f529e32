"""Flights as they come out of a file, before they become a schedule."""

from dataclasses import dataclass, field

from solver.files.reading.findings import MOST_FLIGHTS, ReadOptions, WindowError
from solver.model import Flight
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

    def assume(self, text: str) -> None:
        self.assumptions[text] = None

    def add(self, record: Record) -> None:
        first, last = self.options.first_day, self.options.last_day
        if first or last:
            day = to_datetime(record.flight.departure).date()
            if not (first or day) <= day <= (last or day):
                return
        self.records.append(record)
        # Repeats are dropped later, so leave room for a file that is given twice.
        if len(self.records) > 2 * MOST_FLIGHTS:
            raise too_many_flights()


def too_many_flights() -> WindowError:
    return WindowError(
        f"There are more than {MOST_FLIGHTS:,} flights, which is the limit. "
        "Choose fewer days, or one fleet at a time."
    )
