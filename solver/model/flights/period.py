"""The days that a plan is for."""

from dataclasses import dataclass
from datetime import date, timedelta
from functools import cached_property

from solver.model.errors import InputError
from solver.model.flights.clock import DAY
from solver.model.text.wording import period

USUAL_MARGIN = timedelta(days=7)
"""On each side of a period: enough for most trips that cross its ends."""


@dataclass(frozen=True)
class Period:
    """The UTC days from `first` to `last`, both included."""

    first: date
    last: date

    def __post_init__(self) -> None:
        if self.last < self.first:
            raise InputError(f"The period ends on {self.last}, before it begins on {self.first}.")

    @cached_property
    def minutes(self) -> range:
        """Its minutes since 1970 UTC, so `flight.departure in period.minutes` tells a margin."""
        first, last = ((day - date(1970, 1, 1)).days for day in (self.first, self.last))
        return range(first * DAY, (last + 1) * DAY)

    def __str__(self) -> str:
        return period(self.minutes[0], self.minutes[-1])
