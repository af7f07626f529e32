"""Flights that would have a legal pairing if the file began earlier or ended later.

We do not have the flights beyond the file, so its first and last weeks stand in for them.
"""

from collections.abc import Collection, Iterable, Iterator
from dataclasses import dataclass, replace
from itertools import filterfalse
from typing import NamedTuple

from solver.model import Flight, Pairing, Period, Problem, Schedule
from solver.model.flights.clock import DAY, to_datetime
from solver.model.text.wording import count
from solver.whatif.uncovered.probe import Probe

ASSUMPTION = "if the timetable repeats weekly"
_WEEK = 7 * DAY


class MoreDays(NamedTuple):
    """Whole UTC days of flights to load, `before` the file's first day and `after` its last."""

    before: int
    after: int

    @classmethod
    def enough_for(cls, needs: Collection["MoreDays"]) -> "MoreDays":
        return cls(max(each.before for each in needs), max(each.after for each in needs))

    def __str__(self) -> str:
        ends = ((self.before, "before the file's start"), (self.after, "after the file's end"))
        return " and ".join(f"{count(days, 'more day')} {end}" for days, end in ends if days)


_WIDER_TRIES = (MoreDays(14, 0), MoreDays(0, 14), MoreDays(14, 14))
_SHORTER_TRIES = (MoreDays(3, 0), MoreDays(0, 3), MoreDays(1, 0), MoreDays(0, 1))


@dataclass(frozen=True)
class BeyondFile:
    """With `days` more in the file as margins, `pairing` is legal and has the flight."""

    days: MoreDays
    pairing: Pairing

    def __str__(self) -> str:
        return f"With {self.days} it has a legal pairing, {ASSUMPTION}."


class FileEnds:
    """The search beyond the file's ends. `closed` and `busy` are as in `coverable_until`."""

    def __init__(
        self, problem: Problem, closed: Collection[Flight] = (), busy: Collection[str] = ()
    ) -> None:
        self._problem, self._closed, self._busy = problem, closed, busy
        self._minutes = _days_of(problem.schedule).minutes if problem.schedule.flights else range(0)
        self._loaded = {*problem.schedule.all_flights, *problem.schedule.commercial}
        self.found: dict[Flight, BeyondFile] = {}

    def search_nearer_end(self, flights: Collection[Flight], probe: Probe, share: float) -> None:
        """Add a week at the end that each flight is nearer to, which is enough for most."""
        asked = [flight for flight in flights if flight not in self.found]
        early, late = filter(self.is_nearer_start, asked), filterfalse(self.is_nearer_start, asked)
        self._try(MoreDays(7, 0), list(early), probe, share)
        self._try(MoreDays(0, 7), list(late), probe, share)

    def search_wider(self, flights: Collection[Flight], probe: Probe, share: float) -> None:
        for days in _WIDER_TRIES:
            self._try(days, [f for f in flights if f not in self.found], probe, share)

    def shorten(self, flights: Collection[Flight], probe: Probe, share: float) -> None:
        """Look for pairings that need fewer days than those found."""
        for days in _SHORTER_TRIES:
            needing_more = [
                flight
                for flight, beyond in self.found.items()
                if flight in flights
                and beyond.days != days
                and MoreDays.enough_for([beyond.days, days]) == beyond.days
            ]
            self._try(days, needing_more, probe, share)

    def is_nearer_start(self, flight: Flight) -> bool:
        return flight.departure - self._minutes.start < self._minutes.stop - flight.departure

    def _try(self, days: MoreDays, flights: list[Flight], probe: Probe, share: float) -> None:
        revision = self._problem.revision
        if revision and revision.now is not None:  # What crews did before the cut-off is settled.
            days = days._replace(before=0)
        has_week_to_repeat = len(self._minutes) >= _WEEK
        if not (flights and any(days) and has_week_to_repeat and probe.seconds_left):
            return
        longer = replace(self._problem, schedule=with_more_days(self._problem.schedule, days))
        found = probe.find(longer, flights, share, self._closed, self._busy)
        for flight, pairing in found.witnesses.items():
            if any(needed := self._days_needed(pairing)):
                self.found[flight] = BeyondFile(needed, pairing)

    def _days_needed(self, pairing: Pairing) -> MoreDays:
        ahead = (leg.flight for leg in pairing.legs[pairing.history :] if not leg.transfer)
        days = [flight.departure // DAY for flight in ahead if flight not in self._loaded]
        first, last = self._minutes[0] // DAY, self._minutes[-1] // DAY
        return MoreDays(first - min([first, *days]), max([last, *days]) - last)


def with_more_days(schedule: Schedule, days: MoreDays) -> Schedule:
    """`schedule`, with its first and last weeks repeated beyond its ends as margins."""
    loaded = _days_of(schedule)
    commercial = (*schedule.commercial, *_repeats(schedule.commercial, loaded, days))
    return replace(
        schedule,
        days=schedule.days or loaded,
        margins=(*schedule.margins, *_repeats(schedule.all_flights, loaded, days)),
        commercial=tuple(dict.fromkeys(commercial)),
    )


def _days_of(schedule: Schedule) -> Period:
    """From the first departure to the last, or the period's own ends where those are further."""
    minutes = [schedule.all_flights[0].departure, schedule.all_flights[-1].departure]
    if schedule.days:
        minutes += [schedule.days.minutes[0], schedule.days.minutes[-1]]
    return Period(to_datetime(min(minutes)).date(), to_datetime(max(minutes)).date())


def _repeats(flights: Iterable[Flight], loaded: Period, days: MoreDays) -> Iterator[Flight]:
    start, end = loaded.minutes.start, loaded.minutes.stop
    for flight in flights:
        departures: list[int] = []
        if start <= flight.departure < start + _WEEK:
            departures += range(flight.departure - _WEEK, start - days.before * DAY - 1, -_WEEK)
        if end - _WEEK <= flight.departure < end:
            departures += range(flight.departure + _WEEK, end + days.after * DAY, _WEEK)
        for departure in departures:
            yield replace(flight, departure=departure, arrival=departure + flight.block_minutes)
