"""Crews' time away from home: in all, for each trip, and day by day."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import Self

from solver.model.flights.clock import DAY, HOUR
from solver.model.pairing import Duty
from solver.model.plan import Plan
from solver.model.text.wording import count


@dataclass(frozen=True)
class Trips:
    pairings: int
    with_a_break: int
    days_away: float
    """Of all crews together, less their breaks."""
    longest_layover_hours: float | None
    """None if no crew has a layover. A break is not one."""
    set_out_before: int | None
    """The crews whose first leg departs before the period. None if there is no period."""
    end_after: int | None
    """The crews whose last leg lands after it."""

    @classmethod
    def of(cls, plan: Plan) -> Self:
        ruled = [(pairing, plan.problem.crews.rules_of(pairing)) for pairing in plan.pairings]
        layovers = (
            (after.report - before.release) / HOUR
            for pairing, rules in ruled
            for before, after in pairwise(pairing.duties(rules))
            if not after.follows_break
        )
        minutes = plan.problem.schedule.days and plan.problem.schedule.days.minutes
        firsts, lasts = ([p.legs[end].flight for p in plan.pairings] for end in (0, -1))
        return cls(
            len(ruled),
            sum(pairing.break_after is not None for pairing in plan.pairings),
            sum(pairing.span_minutes(rules) for pairing, rules in ruled) / DAY,
            max(layovers, default=None),
            sum(flight.departure < minutes.start for flight in firsts) if minutes else None,
            sum(flight.arrival > minutes.stop for flight in lasts) if minutes else None,
        )

    @property
    def across_the_ends(self) -> str:
        """A sentence on the crews that cross the ends of the period. Empty without a period."""
        if self.set_out_before is None or self.end_after is None:
            return ""
        sets, ends = ("s" if crews == 1 else "" for crews in (self.set_out_before, self.end_after))
        return (
            f"{count(self.set_out_before, 'crew')} set{sets} out before the period, and "
            f"{self.end_after:,} end{ends} after it."
        )

    def __str__(self) -> str:
        """Empty for an empty plan."""
        if not self.pairings:
            return ""
        longest = self.longest_layover_hours
        layover = "no layover" if longest is None else f"longest layover {longest:,.1f} h"
        return (
            f"{self.with_a_break:,} of {count(self.pairings, 'pairing')} with a break; "
            f"{self.days_away:,.1f} days away in all; {layover}. {self.across_the_ends}"
        ).rstrip()


def stays(duties: Sequence[Duty]) -> list[tuple[float, float]]:
    """From report to release, on each side of the break."""
    found: list[tuple[float, float]] = []
    for duty in duties:
        start = found.pop()[0] if found and not duty.follows_break else duty.report
        found.append((start, duty.release))
    return found


def crews_away(trips: Iterable[Sequence[Duty]], days: range) -> dict[int, int]:
    """For each day, by its first minute: the crews that are away for any part of it."""
    periods = [stays(duties) for duties in trips]
    return {
        day: sum(any(start < day + DAY and end > day for start, end in own) for own in periods)
        for day in days
    }
