"""The dates on which a weekly service runs. Timetables and SSIM share this."""

from dataclasses import dataclass
from datetime import date, timedelta

from solver.files.reading.findings import Findings
from solver.files.reading.limits import MOST_DAYS
from solver.files.reading.results import WindowError
from solver.files.reading.values.dates_and_times import YEARS

_MARGIN = 4
"""Days by which zones and day offsets can move a departure from its day of operation."""


@dataclass(frozen=True)
class Weekly:
    weekdays: frozenset[int]
    """Monday is 1."""
    first_day: date | None = None
    last_day: date | None = None
    """Both ends of the period are included, and an open end is None."""
    every_weeks: int = 1

    def days(self, name: str, findings: Findings) -> list[date]:
        """The dates that it runs on, in or near the days chosen. `name` is for a message."""
        findings.note_period(self.first_day, self.last_day)
        chosen = findings.days_chosen(is_weekly=True)
        first = max(_numbers((self.first_day, 0), (chosen[0], -_MARGIN)), default=None)
        last = min(_numbers((self.last_day, 0), (chosen[1], _MARGIN)), default=None)
        if first is None or last is None or last - first > MOST_DAYS + 2 * _MARGIN:
            findings.period_error = findings.period_error or self._too_long(name)
            return []
        first = max(first, date(YEARS[0], 1, 1).toordinal())
        days = map(date.fromordinal, range(first, 1 + min(last, date(YEARS[-1], 1, 1).toordinal())))
        return [day for day in days if self._runs_on(day)]

    def first_date(self, findings: Findings) -> date:
        """One day on which it runs. Only a service with no period depends on the days chosen."""
        first_chosen, _ = findings.days_chosen(is_weekly=True)
        start = self.first_day or self.last_day or first_chosen or date.today()
        week = (start + timedelta(days) for days in range(7))
        return next((day for day in week if self._runs_on(day)), start)

    def _runs_on(self, day: date) -> bool:
        week = (day - self.first_day) // timedelta(7) if self.first_day else 0
        return day.isoweekday() in self.weekdays and week % self.every_weeks == 0

    def _too_long(self, name: str) -> WindowError:
        if not (self.first_day or self.last_day):
            return WindowError(
                f"This is a weekly timetable with no period: {name} has days of the week, but no "
                f"dates. Choose the month to plan, or up to {MOST_DAYS} days."
            )
        return WindowError(
            f"The timetable runs for more than {MOST_DAYS} days: {name} operates from "
            f"{self.first_day or 'an open start'} to {self.last_day or 'further notice'}. "
            "Choose the month to plan."
        )


def _numbers(*days: tuple[date | None, int]) -> list[int]:
    """Each date as an ordinal plus its shift. Shifting 9999-12-31 as a date would overflow."""
    return [day.toordinal() + shift for day, shift in days if day]
