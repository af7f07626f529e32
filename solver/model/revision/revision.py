"""The earlier plan that a problem revises, and how its flights map onto the new schedule."""

import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import takewhile

from solver.model.errors import InputError
from solver.model.flights.clock import DAY, HOUR
from solver.model.flights.schedule import Flight, Schedule, by_departure
from solver.model.pairing import Leg, Pairing, highest_number, with_ids
from solver.model.quotes import Award
from solver.model.revision.matching import match_nearest
from solver.model.settings import Spec
from solver.model.text.wording import listed, quoted

CHANGE_COST = Spec(
    "Weight of a change",
    "flights",
    "Revision",
    "A crew's trip is changed, or a crew is added, only if that gains more than this many flights.",
    highest=10_000,
    step=0.5,
)
NOTICE = Spec(
    "Notice",
    "hours",
    "Revision",
    "No crew is given a new leg for which it would report sooner than this after the cut-off.",
    highest=10_000,
)
FARTHEST_MOVE = 48 * HOUR
_FARTHEST_MOVE_ONCE_FLOWN = 18 * HOUR
"""For flown flights at the start of the new schedule. With 48 hours, the daily flight of 31 March
would be taken for that of 1 April, running a day late."""


@dataclass(frozen=True)
class Revision:
    """What the crews were told, at the old times. `whatif.revised_problem` makes one."""

    pairings: tuple[Pairing, ...]
    """The old plan's, with their ids and groups."""
    uncovered: tuple[Flight, ...] = ()
    """The old plan's subcontract list."""
    commercial: tuple[Flight, ...] = ()
    """The old schedule's commercial flights."""
    now: int | None = None
    """The cut-off, in minutes since 1970 UTC. What departs before it is history."""
    change_cost: float = 2
    """The charge in flights for a pairing not kept. Under costs, `cost_per_change` is used."""
    parent: str = field(default="", compare=False)
    """What the planner knows the old plan by."""
    last_number: int = 0
    """The highest number in any crew's id so far, so that no id is used twice."""
    margins: tuple[Flight, ...] = ()
    """The old schedule's flights outside its period, whether or not a crew operates them."""
    notice: float = 0
    """The hours after the cut-off in which no crew may have to report for a new leg."""
    unavailable: frozenset[str] = frozenset()
    """The ids of crews that get no further leg, here and in later revisions."""
    has_early_terms: bool = False
    """True only for revisions stored by early releases, which keep the terms they were made under.

    Those charge for no new crew, give no notice, and end a crew whose history breaks a rule.
    """
    awards: Mapping[Flight, Award] = field(default_factory=dict, hash=False)
    """Who was given which of the old plan's flights."""

    def __post_init__(self) -> None:
        object.__setattr__(self, "change_cost", CHANGE_COST.parse("change_cost", self.change_cost))
        object.__setattr__(self, "pairings", with_ids(self.pairings, self.last_number))
        last_number = max(self.last_number, highest_number(self.pairings))
        object.__setattr__(self, "last_number", last_number)
        object.__setattr__(self, "notice", NOTICE.parse("notice", self.notice))
        object.__setattr__(self, "unavailable", frozenset(self.unavailable))
        if self.unavailable and self.now is None:
            crews = listed(sorted(map(quoted, self.unavailable)))
            raise InputError(f"Give a cut-off, from which {crews} is to be unavailable.")
        for pairing in self.pairings:
            if not pairing.legs or not 0 <= pairing.history <= len(pairing.legs):
                raise InputError(f"The old pairing {pairing.id} has no legs, or too much history.")

    @cached_property
    def last_departure(self) -> float:
        """That of the old plan's last flight, margins aside. A new crew before it is charged."""
        operated = {flight for pairing in self.pairings for flight in pairing.operated}
        flights = operated.union(self.uncovered).difference(self.margins)
        return max((flight.departure for flight in flights), default=-math.inf)

    def is_past(self, flight: Flight) -> bool:
        """Whether `flight` departs before the cut-off."""
        return self.now is not None and flight.departure < self.now


class ScheduleChanges:
    """The old plan's flights against the new schedule's. Each list is by departure."""

    def __init__(self, revision: Revision, schedule: Schedule) -> None:
        self._revision, self._schedule = revision, schedule
        operated = {flight for pairing in revision.pairings for flight in pairing.operated}
        self._old = by_departure(operated.union(revision.uncovered))
        self.match = self._matched({*self._old, *revision.margins}, schedule.all_flights)
        """The new flight for each old one that has one."""
        deadheads = {leg.flight for p in revision.pairings for leg in p.legs if leg.deadhead}
        others = deadheads.union(revision.commercial).difference(self.match)
        self._deadheads = self._matched(others, schedule.commercial) | self.match

    @cached_property
    def added(self) -> tuple[Flight, ...]:
        known = set(self.match.values())
        return tuple(flight for flight in self._schedule.all_flights if flight not in known)

    @cached_property
    def added_commercial(self) -> tuple[Flight, ...]:
        known = set(self._deadheads.values())
        return tuple(flight for flight in self._schedule.commercial if flight not in known)

    @cached_property
    def cancelled(self) -> tuple[Flight, ...]:
        """Not those before the cut-off, which a new schedule need not list."""
        return tuple(f for f in self._old if f not in self.match and not self._revision.is_past(f))

    @cached_property
    def retimed(self) -> tuple[tuple[Flight, Flight], ...]:
        """Each as it was and as it is."""
        return tuple((f, self.match[f]) for f in self._old if self.match.get(f, f) != f)

    @cached_property
    def gone_by(self) -> tuple[Flight, ...]:
        """Flights before the cut-off that crews operated, and that the schedule no longer lists."""
        flown = (flight for pairing in self._revision.pairings for flight in pairing.operated)
        return by_departure(f for f in flown if f not in self.match and self._revision.is_past(f))

    def followed(self, leg: Leg) -> Leg | None:
        """At its new times, or None if the schedule does not have it. A transfer stays as it is."""
        if leg.transfer:
            return leg
        flight = (self._deadheads if leg.deadhead else self.match).get(leg.flight)
        return Leg(flight, leg.deadhead) if flight else None

    def carried(self, pairing: Pairing) -> Pairing:
        """At the new times, with its history counted. A leg that is gone stays as it was."""
        legs = tuple(self.followed(leg) or leg for leg in pairing.legs)
        # No crew can have flown a leg while it still waits for the one before.
        since = takewhile(lambda leg: self._revision.is_past(leg.flight), legs[pairing.history :])
        return replace(pairing, legs=legs, history=pairing.history + len(list(since)))

    def _matched(self, old: Iterable[Flight], new: tuple[Flight, ...]) -> dict[Flight, Flight]:
        # A month in local times begins at each airport's own midnight, so up to a day apart.
        has_begun = new[0].departure + DAY if new else 0

        def farthest(flight: Flight) -> int:
            is_over = self._revision.is_past(flight) and flight.departure < has_begun
            return _FARTHEST_MOVE_ONCE_FLOWN if is_over else FARTHEST_MOVE

        return match_nearest(old, new, farthest)
