"""What has been found in the files so far, before it becomes a `Reading`."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from datetime import date

from solver.files.reading.limits import MOST_BAD_CELLS, MOST_CARRIED_CELLS, MOST_FLIGHTS
from solver.files.reading.results import NO_CREW, FlaggedRow, Layout, ReadOptions, WindowError
from solver.model import Flight, InputError
from solver.model.flights.clock import DAY, to_datetime
from solver.model.flights.period import USUAL_MARGIN
from solver.model.flights.schedule import BadRow

_MOST_MONTHS = 24
_MONTHS_IF_OPEN = 5


@dataclass(frozen=True)
class Record:
    """A flight, with the file and row that it came from."""

    flight: Flight
    """Its number is empty if the file has none."""
    file: str
    row: int
    must_fly: bool = False
    subcontracted: bool = False
    is_assumed_utc: bool = False
    is_marked_utc: bool = False
    """Whether a Z, +00:00, a header or a title says UTC. Some exports say so of local times."""
    table: int = 0
    """The number of its file or sheet, from 0. Two files may have the same name."""
    has_number: bool = True
    """False once its row's number stands in for a flight number."""


@dataclass
class Findings:
    """The flights, bad rows, assumptions and warnings that each step of the reader adds to."""

    options: ReadOptions
    records: list[Record] = field(default_factory=list)
    bad_rows: list[BadRow] = field(default_factory=list)
    assumptions: dict[str, None] = field(default_factory=dict)
    """An ordered set."""
    warnings: list[str] = field(default_factory=list)
    warned_rows: dict[str, list[tuple[str, int]]] = field(default_factory=dict)
    """By the text of a warning, the file and number of each row that it is about."""
    layouts: list[Layout] = field(default_factory=list)
    flagged_rows: list[FlaggedRow] = field(default_factory=list)
    period_error: WindowError | None = None
    """Set if a weekly service runs for too long, or has no end. It is raised only once all is read,
    so that the user can be offered every month.
    """
    wants_every_day: bool = False
    """Ignore the days chosen. For trial readings, such as the one that tests for local times."""
    _months: set[int] = field(default_factory=set)
    _carried_cells: int = 0

    @property
    def months(self) -> tuple[date, ...]:
        return tuple(date(n // 12, n % 12 + 1, 1) for n in sorted(self._months)[:_MOST_MONTHS])

    @property
    def has_too_many_bad_rows(self) -> bool:
        return len(self.bad_rows) > MOST_BAD_CELLS

    @property
    def table(self) -> int:
        """The number of the file or sheet that is being read, from 0."""
        return len(self.layouts)

    def assume(self, text: str) -> None:
        self.assumptions[text] = None

    def warn_about_row(self, text: str, file: str, row: int) -> None:
        """Rows with the same `text` share one warning."""
        self.warned_rows.setdefault(text, []).append((file, row))

    def days_chosen(self, is_weekly: bool = False) -> tuple[date | None, date | None]:
        """The first and last day to read. A period limits only weekly services, as they repeat."""
        first, last, period = self.options.first_day, self.options.last_day, self.options.period
        if first or last or not (period and is_weekly):
            return first, last
        return (
            max(period.first, date.min + USUAL_MARGIN) - USUAL_MARGIN,
            min(period.last, date.max - USUAL_MARGIN) + USUAL_MARGIN,
        )

    def wants(self, day: date, margin: int = 0, is_weekly: bool = False) -> bool:
        """Whether `day` is within `margin` days of those chosen."""
        if self.wants_every_day:
            return True
        first, last = self.days_chosen(is_weekly)
        return ((first or day) - day).days <= margin and (day - (last or day)).days <= margin

    def note_period(self, first: date | None, last: date | None) -> None:
        """Add the months from `first` to `last` to `months`. An open end adds five months."""
        start, end = (day and 12 * day.year + day.month - 1 for day in (first, last))
        if start or end:
            start = start or (end or 0) - _MONTHS_IF_OPEN
            self._months.update(range(start, 1 + (end or start + _MONTHS_IF_OPEN))[:_MOST_MONTHS])

    def flag_row(self, kind: str, file: str, row: int, flight: str) -> bool:
        """Note a row of a kind in NO_CREW or DOUBTFUL, and say whether it is to be read."""
        options = self.options
        is_kept = kind in options.keep if kind in NO_CREW else kind not in options.leave_out
        self.flagged_rows.append(FlaggedRow(kind, file, row, flight, is_kept))
        return is_kept

    def add(self, record: Record, is_weekly: bool = False) -> bool:
        """Keep the flight and return True, unless it departs outside the days chosen."""
        if not self.wants(to_datetime(record.flight.departure).date(), is_weekly=is_weekly):
            return False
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
        return True


def too_many_flights() -> WindowError:
    return WindowError(
        f"There are more than {MOST_FLIGHTS:,} flights, which is the limit. "
        "Choose fewer days, or one fleet at a time."
    )


def days_spanned(records: Sequence[Record]) -> int:
    days = [record.flight.departure // DAY for record in records]
    return max(days) - min(days) + 1
