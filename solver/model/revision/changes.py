"""What a revision asks the planner to do: tell crews, and buy or cancel subcontracted flights."""

from collections import Counter
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from enum import StrEnum
from typing import NamedTuple, Self

from solver.model.errors import InputError
from solver.model.flights.schedule import Flight, by_departure
from solver.model.pairing import Leg, Pairing
from solver.model.plan import Plan
from solver.model.revision.commitments import Commitment
from solver.model.revision.revision import Revision
from solver.model.text.wording import count


class Fate(StrEnum):
    """What becomes of a crew. Kept means the same flights, at whatever times."""

    CHANGED = "changed"
    NEW = "new"
    RELEASED = "released"
    UNAVAILABLE = "unavailable"
    KEPT = "kept"


@dataclass(frozen=True)
class CrewChange:
    """What a revision means for one crew."""

    id: str
    """The crew's, such as P07."""
    fate: Fate
    """Whether it is kept, changed, new, released or unavailable."""
    old: Pairing | None
    """The trip that it was told, at the old times. None for a new crew."""
    new: Pairing | None
    """Its trip now. None if it is released, or unavailable before it set out."""
    legs_out: tuple[Leg, ...] = ()
    """The legs that it loses, at the old times."""
    legs_in: tuple[Leg, ...] = ()
    """The legs that it gains."""
    retimed: tuple[tuple[Leg, Leg], ...] = ()
    """The legs still to come that stay, but at other times: each as it was and as it is."""

    @property
    def moves_break(self) -> bool:
        """Whether a kept crew goes home at another point of its trip."""
        old, new = self.old, self.new
        return bool(self.fate == Fate.KEPT and old and new and old.break_after != new.break_after)

    @property
    def label(self) -> str:
        """Its fate in words, with what a kept crew must be told, as in "kept, with new times"."""
        news = {"new times": self.retimed, "another break": self.moves_break}
        told = " and ".join(what for what, applies in news.items() if applies)
        return f"{self.fate}, with {told}" if told and self.fate == Fate.KEPT else str(self.fate)

    @property
    def first_affected(self) -> int | None:
        """When the first leg that differs departs, by the sooner of its old and new times.

        In minutes as in `Flight`. A break that moves counts from the landing before it. None if
        nothing differs.
        """
        legs = [*self.legs_out, *self.legs_in, *(leg for pair in self.retimed for leg in pair)]
        minutes = [leg.flight.departure for leg in legs]
        if self.old and self.new:
            if self.moves_break:
                breaks = ((trip, trip.break_after) for trip in (self.old, self.new))
                minutes += [trip.legs[after - 1].flight.arrival for trip, after in breaks if after]
            if self.fate == Fate.CHANGED and not minutes:  # The same legs, for another group.
                minutes.append(self.new.legs[0].flight.departure)
        return min(minutes, default=None)


class BidderChange(NamedTuple):
    """A flight awarded to `bidder`: `old` as it was, and `new` as it is, or None if cancelled."""

    bidder: str
    old: Flight
    new: Flight | None


@dataclass(frozen=True)
class Changes:
    """How a revision differs from the plan that it revises."""

    crews: tuple[CrewChange, ...]
    """Every old and new crew, in the order of `Fate`, and then by id."""
    joining: tuple[Flight, ...]
    """Flights that join the subcontract list: they are new, or have lost their crew."""
    leaving: tuple[Flight, ...]
    """Flights that leave the list: they have a crew now, or are cancelled (at the old times)."""
    retimed: tuple[tuple[Flight, Flight], ...]
    """Flights that stay on the list at other times: each as it was and as it is."""
    lost: tuple[Flight, ...] = ()
    """Those of `joining` that had a crew in the old plan."""
    bidders_to_tell: tuple[BidderChange, ...] = ()
    """The old plan's awarded flights that are cancelled or retimed, by their old departure."""

    @classmethod
    def of(cls, plan: Plan) -> Self:
        """Raises `InputError` unless `plan` is a revision."""
        commitments = plan.problem.commitments
        if commitments is None:
            raise InputError("The plan is not a revision, so it has no changes.")
        present = {pairing.id: pairing for pairing in plan.pairings}
        unavailable = commitments.revision.unavailable
        crews = [
            (_unavailable if name in unavailable else _change)(each, present.pop(name, None))
            for name, each in {c.id: c for c in (*commitments.all, *commitments.stood_down)}.items()
        ]
        crews += [CrewChange(p.id, Fate.NEW, None, p, legs_in=p.legs) for p in present.values()]
        crews.sort(key=lambda crew: (list(Fate).index(crew.fate), len(crew.id), crew.id))
        flights, uncovered = commitments.flights, set(plan.uncovered)
        before = {flights.match.get(old, old): old for old in commitments.revision.uncovered}
        listed = set(flights.cancelled).union(plan.problem.schedule.flights)
        # A flight that is moved out of the period leaves the list too.
        listed.update(
            new for old, new in flights.retimed if plan.problem.schedule.is_in_period(old)
        )
        joining = tuple(flight for flight in plan.uncovered if flight not in before)
        crewed = {flights.match.get(f) for p in commitments.revision.pairings for f in p.operated}
        return cls(
            tuple(crews),
            joining=joining,
            leaving=by_departure(listed.intersection(before) - uncovered),
            retimed=tuple((before[f], f) for f in plan.uncovered if before.get(f, f) != f),
            lost=tuple(flight for flight in joining if flight in crewed),
            bidders_to_tell=tuple(_bidder_changes(commitments.revision, flights.match)),
        )

    @property
    def counts(self) -> Counter[Fate]:
        """How many crews have each fate."""
        return Counter(crew.fate for crew in self.crews)

    @property
    def to_tell(self) -> tuple[CrewChange, ...]:
        """The crews that must be told something, soonest first.

        Those are the changed, new and released ones, and the kept ones that have new times or
        another break. An unavailable crew is not among them.
        """
        available = (crew for crew in self.crews if crew.fate != Fate.UNAVAILABLE)
        affected = (crew for crew in available if crew.first_affected is not None)
        return tuple(sorted(affected, key=lambda crew: crew.first_affected or 0))

    @property
    def headline(self) -> str:
        """How many crews must be told, beside the flights that lose their crew."""
        crews = count(len(self.to_tell), "crew") if self.to_tell else "No crew"
        lose = "loses its" if len(self.lost) == 1 else "lose their"
        flights = f", and {count(len(self.lost), 'flight')} {lose} crew" if self.lost else ""
        return f"{crews} to tell{flights}."

    def __str__(self) -> str:
        crews = ", ".join(
            f"{self.counts[fate]:,} {fate}"
            for fate in (Fate.KEPT, Fate.CHANGED, Fate.NEW, Fate.RELEASED)
        )
        if unavailable := self.counts[Fate.UNAVAILABLE]:
            crews += f", {unavailable:,} {Fate.UNAVAILABLE}"
        return (
            f"Crews: {crews}. The subcontract list gains {count(len(self.joining), 'flight')} "
            f"and loses {len(self.leaving):,}."
        )


def _bidder_changes(revision: Revision, match: Mapping[Flight, Flight]) -> Iterator[BidderChange]:
    for old in by_departure(revision.awards.keys() & {*revision.uncovered, *revision.margins}):
        new = match.get(old)
        # A new schedule need not list what has departed.
        if new != old and (new or not revision.is_past(old)):
            yield BidderChange(revision.awards[old].bidder, old, new)


def _unavailable(commitment: Commitment, past: Pairing | None) -> CrewChange:
    old, history = commitment.old, commitment.pairing.history
    return CrewChange(old.id, Fate.UNAVAILABLE, old, past, legs_out=old.legs[history:])


def _change(commitment: Commitment, new: Pairing | None) -> CrewChange:
    old, carried = commitment.old, commitment.pairing
    if new is None:
        return CrewChange(old.id, Fate.RELEASED, old, None, legs_out=old.legs)
    to_come = list(zip(old.legs, carried.legs, strict=True))[carried.history :]
    return CrewChange(
        old.id,
        Fate.KEPT if commitment.is_kept_by(new) else Fate.CHANGED,
        old,
        new,
        legs_out=tuple(was for was, leg in to_come if leg not in new.legs),
        legs_in=tuple(leg for leg in new.legs if leg not in carried.legs),
        retimed=tuple((was, leg) for was, leg in to_come if was != leg and leg in new.legs),
    )
