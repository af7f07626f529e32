"""What a revision owes each crew of the old plan: its past, its id and, if it can, its trip."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from solver.model.crews.crews import Crews
from solver.model.flights.clock import DAY, format_time
from solver.model.flights.schedule import Flight
from solver.model.pairing import Pairing
from solver.model.revision.revision import Revision, ScheduleChanges
from solver.model.rules.checker import Violation, faults_so_far

_NO_GROUP = "its group is gone, and no other fits its base and the fleets that it has flown"


@dataclass(frozen=True)
class Commitment:
    """One crew of the old plan. Its history is its first legs, up to the cut-off."""

    old: Pairing
    """As the crew was told it."""
    pairing: Pairing
    """At the new times, with its history counted. No group means that any will do."""
    cancelled: tuple[Flight, ...]
    """Its legs still to come that the schedule no longer has."""
    charge: float
    """For not keeping it, in flights or in money."""
    may_begin_break: bool
    """Whether the break may follow its history at once. Not if it is already on a layover."""
    has_group: bool
    """False if its own group is gone, and no other fits its base and what it has flown."""

    @property
    def id(self) -> str:
        return self.old.id

    @property
    def is_finished(self) -> bool:
        return self.pairing.is_all_history

    @property
    def is_under_way(self) -> bool:
        return 0 < self.pairing.history < len(self.pairing.legs)

    @property
    def is_on_break(self) -> bool:
        return self.pairing.break_after == self.pairing.history

    @cached_property
    def past(self) -> Pairing:
        """Its history alone, which may be no legs."""
        history, break_after = self.pairing.history, self.pairing.break_after
        taken = break_after if break_after is not None and break_after < history else None
        return replace(self.pairing, legs=self.pairing.legs[:history], break_after=taken)

    def is_continued_by(self, pairing: Pairing) -> bool:
        history, past = self.pairing.history, self.past
        is_over = self.is_finished or not self.has_group
        if pairing.legs[:history] != past.legs or (is_over and pairing != past):
            return False
        if past.break_after is not None or len(pairing.legs) == history:
            return pairing.break_after == past.break_after
        if self.is_on_break or pairing.break_after == history:
            return pairing.break_after == history and self.may_begin_break
        return pairing.break_after is None or pairing.break_after > history

    def is_kept_by(self, pairing: Pairing) -> bool:
        own = self.pairing
        return pairing.legs == own.legs and (not own.group or own.group == pairing.group)


class Commitments:
    """One for each old pairing, except finished ones that have no flight in the schedule."""

    def __init__(self, revision: Revision, flights: ScheduleChanges, crews: Crews) -> None:
        self.revision, self.flights, self._crews = revision, flights, crews
        self.all = tuple(
            each
            for each in map(self._commitment, revision.pairings)
            if not each.is_finished
            or any(flights.followed(leg) for leg in each.old.legs if not leg.transfer)
        )
        self.begun = tuple(each for each in self.all if each.pairing.history)
        """Those with history. Every plan has their crews."""
        self._by_id = {each.id: each for each in self.all}
        self._by_legs = {each.pairing.legs: each for each in self.all if not each.pairing.history}

    def of(self, pairing: Pairing) -> Commitment | None:
        """That of the crew with this pairing's id, or None for a new crew."""
        return self._by_id.get(pairing.id)

    def faults(self, commitment: Commitment) -> list[Violation]:
        """Why it cannot be kept as it is."""
        name, pairing = commitment.id, commitment.pairing
        if commitment.cancelled:
            return [Violation(name, "cancelled", f"{f} is cancelled") for f in commitment.cancelled]
        if not commitment.has_group and not commitment.is_finished:
            return [Violation(name, "fleet", _NO_GROUP)]
        pairing = pairing if pairing.group else self._crews.assigned(pairing)
        return [*self._too_early(pairing, name), *self._crews.check(pairing, name)]

    @cached_property
    def ways_to_keep(self) -> dict[str, list[Pairing]]:
        """By id, the legal pairings with that crew's legs. They differ in where the break is."""
        return {each.id: self._ways_to_keep(each) for each in self.all}

    def _ways_to_keep(self, commitment: Commitment) -> list[Pairing]:
        pairing, crews = commitment.pairing, self._crews
        if commitment.cancelled or commitment.is_finished or any(self._too_early(pairing, "")):
            return []
        ways = (
            replace(pairing, break_after=position, group=group.name)
            for group in crews.groups
            if pairing.group in ("", group.name)
            for position in _break_positions(pairing, crews.rules_of(group).min_break_days)
        )
        return [
            way
            for way in ways
            if (not pairing.history or commitment.is_continued_by(way)) and not crews.check(way)
        ]

    def broken(self) -> dict[str, list[Violation]]:
        """By id, the faults of those that cannot be kept, even with the break elsewhere."""
        return {
            each.id: faults
            for each in self.all
            if not each.is_finished
            and (faults := self.faults(each))
            and not self.ways_to_keep[each.id]
        }

    def keepable(self) -> list[tuple[Pairing, float]]:
        """Every way to keep any of them, with the charge that it saves."""
        return [(way, each.charge) for each in self.all for way in self.ways_to_keep[each.id]]

    def obstacle(self, commitment: Commitment) -> str:
        """What in its history keeps a crew under way from any further leg. Empty if nothing."""
        if not commitment.has_group:
            return _NO_GROUP
        past, crews = commitment.past, self._crews
        return next(iter(faults_so_far(past, crews.rules_of(past), crews.base_of(past))), "")

    def is_away(self, pairing: Pairing) -> bool:
        """Whether it has a base and ends elsewhere."""
        return self._crews.is_away(pairing, pairing.legs[-1].flight.destination)

    @cached_property
    def to_bring_home(self) -> set[tuple[str, Pairing]]:
        """The id and the history of each crew under way that is away from its base."""
        return {(c.id, c.past) for c in self.begun if c.is_under_way and self.is_away(c.past)}

    def homecomings(self, pairings: Iterable[Pairing]) -> int:
        """The crews under way that these pairings bring back to their base."""
        going_on = (self.of(p) for p in pairings if p.history and not p.is_all_history)
        return sum(self.is_away(each.past) for each in going_on if each)

    def kept_by(self, pairing: Pairing) -> Commitment | None:
        found = self.of(pairing) if pairing.history else self._by_legs.get(pairing.legs)
        return found if found and found.is_kept_by(pairing) else None

    def not_kept(self, pairings: Iterable[Pairing]) -> list[Commitment]:
        kept = {each.id for each in map(self.kept_by, pairings) if each}
        return [each for each in self.all if each.id not in kept and not each.is_finished]

    def with_history(self, pairings: list[Pairing]) -> list[Pairing]:
        """`pairings`, plus the history of each crew that has set out and is not among them."""
        going_on = {pairing.id for pairing in pairings if pairing.history}
        return pairings + [each.past for each in self.begun if each.id not in going_on]

    def situated(self, pairing: Pairing) -> Pairing | None:
        """A lock's or warm start's pairing, with the id and history of the crew that it continues.

        None if it has another leg before the cut-off.
        """
        own = self.of(pairing)
        for each in [own] if own and own.pairing.history else self.begun:
            if each.is_continued_by(pairing):
                past = each.past
                pairing = replace(pairing, id=past.id, group=past.group, history=past.history)
                break
        else:
            pairing = replace(pairing, history=0)
            if any(each.id == pairing.id for each in self.begun):
                pairing = replace(pairing, id="")
        return None if any(self._too_early(pairing, "")) else pairing

    def identified(self, pairings: Sequence[Pairing]) -> list[Pairing]:
        """Each with its crew's id, or none for a new crew. Most flights in common decide."""
        ids = {n: p.id for n, p in enumerate(pairings) if p.history}
        owners = {
            flight: each
            for each in self.all
            if not each.pairing.history
            for flight in each.pairing.operated
        }
        shared = Counter(
            (n, owner.id)
            for n, pairing in enumerate(pairings)
            for owner in map(owners.get, pairing.operated)
            if owner and owner.pairing.group in ("", pairing.group)
        )
        claims = [(n, kept.id) for n, p in enumerate(pairings) if (kept := self.kept_by(p))]
        # A lock names the crew that is to fly it.
        claims += [(n, p.id) for n, p in enumerate(pairings) if p.id and self._is_free_for(p)]
        taken = set(ids.values())
        for n, name in [*claims, *(claim for claim, _ in shared.most_common())]:
            if n not in ids and name not in taken:
                ids[n] = name
                taken.add(name)
        return [replace(pairing, id=ids.get(n, "")) for n, pairing in enumerate(pairings)]

    def violations(self, pairings: Sequence[Pairing]) -> Iterator[Violation]:
        """Each way in which a whole plan alters the past."""
        present = {pairing.id: pairing for pairing in pairings}
        for each in self.begun:
            if each.id not in present or not each.is_continued_by(present[each.id]):
                yield Violation(each.id, "history", "it does not go on from what the crew has done")
        for pairing in pairings:
            flown = own.pairing.history if (own := self.of(pairing)) else 0
            if pairing.history != flown:
                detail = f"its history is given as {pairing.history}, and is {flown}"
                yield Violation(pairing.id, "history", detail)
            yield from self._too_early(pairing, pairing.id)

    def _is_free_for(self, pairing: Pairing) -> bool:
        own = self.of(pairing)
        return own is None or (not own.pairing.history and own.pairing.group in ("", pairing.group))

    def _too_early(self, pairing: Pairing, name: str) -> Iterator[Violation]:
        for leg in pairing.legs[pairing.history :]:
            if self.revision.is_past(leg.flight):
                now = format_time(self.revision.now or 0)
                yield Violation(name, "history", f"{leg.flight} departs before the cut-off, {now}")

    def _commitment(self, old: Pairing) -> Commitment:
        crews, pairing = self._crews, self.flights.carried(old)
        has_group = any(group.name == pairing.group for group in crews.groups)
        if not has_group:
            name, has_group = self._group_after(pairing) if pairing.history else ("", True)
            pairing = replace(pairing, group=name)
        rates = crews.costs_of(pairing) if pairing.group else crews.common_costs
        gone = (leg for leg in old.legs[pairing.history :] if not self.flights.followed(leg))
        may_begin_break = True
        if pairing.history and pairing.break_after != pairing.history:
            landed = pairing.legs[pairing.history - 1].flight.arrival
            released = landed + crews.rules_of(pairing).release_minutes
            may_begin_break = released >= (self.revision.now or 0)
        return Commitment(
            old,
            pairing,
            tuple(leg.flight for leg in gone),
            rates.cost_per_change if rates else self.revision.change_cost,
            may_begin_break,
            has_group,
        )

    def _group_after(self, pairing: Pairing) -> tuple[str, bool]:
        """For a crew whose group is gone: the most similar group, and whether it fits the crew."""
        crews, flown = self._crews, Pairing(pairing.legs[: pairing.history]).operated
        home = pairing.legs[0].flight.origin
        misfits, _, name = min(
            (
                sum(not crews.may_operate(group, flight) for flight in flown)
                + crews.is_away(group, home),
                len(crews.check(replace(pairing, group=group.name))),
                group.name,
            )
            for group in crews.groups
        )
        return name, not misfits


def _break_positions(pairing: Pairing, shortest_days: float) -> list[int | None]:
    flights = [leg.flight for leg in pairing.legs]
    gaps = ((n, flights[n].departure - flights[n - 1].arrival) for n in range(1, len(flights)))
    long_enough = [n for n, gap in gaps if gap >= shortest_days * DAY - 1]
    return list(dict.fromkeys([pairing.break_after, None, *long_enough]))
