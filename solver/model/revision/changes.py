"""What a revision asks the planner to do: tell crews, and buy or cancel subcontracted flights."""

from collections import Counter
from dataclasses import dataclass
from enum import StrEnum
from typing import Self

from solver.model.errors import InputError
from solver.model.flights.schedule import Flight, by_departure
from solver.model.pairing import Leg, Pairing
from solver.model.plan import Plan
from solver.model.revision.commitments import Commitment
from solver.model.text.wording import count


class Fate(StrEnum):
    CHANGED = "changed"
    NEW = "new"
    RELEASED = "released"
    KEPT = "kept"


@dataclass(frozen=True)
class CrewChange:
    id: str
    fate: Fate
    old: Pairing | None
    """At the old times."""
    new: Pairing | None
    legs_out: tuple[Leg, ...] = ()
    """At the old times."""
    legs_in: tuple[Leg, ...] = ()
    retimed: tuple[tuple[Leg, Leg], ...] = ()
    """The legs still to come that stay, but at other times: each as it was and as it is."""

    @property
    def moves_break(self) -> bool:
        """Whether a kept crew goes home at another point of its trip."""
        old, new = self.old, self.new
        return bool(self.fate == Fate.KEPT and old and new and old.break_after != new.break_after)


@dataclass(frozen=True)
class Changes:
    crews: tuple[CrewChange, ...]
    """In the order of `Fate`, and then by id."""
    joining: tuple[Flight, ...]
    """Uncovered now, and added or with a crew before."""
    leaving: tuple[Flight, ...]
    """Uncovered before, and now with a crew or cancelled. A cancelled one has its old times."""
    retimed: tuple[tuple[Flight, Flight], ...]
    """Uncovered both before and now, but at other times."""

    @classmethod
    def of(cls, plan: Plan) -> Self:
        commitments = plan.problem.commitments
        if commitments is None:
            raise InputError("The plan is not a revision, so it has no changes.")
        present = {pairing.id: pairing for pairing in plan.pairings}
        crews = [_change(each, present.pop(each.id, None)) for each in commitments.all]
        crews += [CrewChange(p.id, Fate.NEW, None, p, legs_in=p.legs) for p in present.values()]
        crews.sort(key=lambda crew: (list(Fate).index(crew.fate), len(crew.id), crew.id))
        flights, uncovered = commitments.flights, set(plan.uncovered)
        before = {flights.match.get(old, old): old for old in commitments.revision.uncovered}
        listed = set(flights.cancelled).union(plan.problem.schedule.flights)
        return cls(
            tuple(crews),
            joining=tuple(flight for flight in plan.uncovered if flight not in before),
            leaving=by_departure(listed.intersection(before) - uncovered),
            retimed=tuple((before[f], f) for f in plan.uncovered if before.get(f, f) != f),
        )

    @property
    def counts(self) -> Counter[Fate]:
        return Counter(crew.fate for crew in self.crews)

    def __str__(self) -> str:
        crews = ", ".join(
            f"{self.counts[fate]:,} {fate}"
            for fate in (Fate.KEPT, Fate.CHANGED, Fate.NEW, Fate.RELEASED)
        )
        return (
            f"Crews: {crews}. The subcontract list gains {count(len(self.joining), 'flight')} "
            f"and loses {len(self.leaving):,}."
        )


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
