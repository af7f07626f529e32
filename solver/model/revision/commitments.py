"""What a revision owes each crew of the old plan: its past, its id and, if it can, its trip."""

import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from solver.model.crews.crews import Crews
from solver.model.crews.groups import CrewGroup
from solver.model.flights.clock import DAY, HOUR, format_time
from solver.model.flights.schedule import Flight
from solver.model.pairing import Leg, Pairing, history_of
from solver.model.revision.revision import NOTICE, Revision, ScheduleChanges
from solver.model.rules.checker import Violation, faults_so_far
from solver.model.rules.rules import TOLERANCE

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
        return history_of(self.pairing)

    @cached_property
    def legs_to_come(self) -> frozenset[Leg]:
        return frozenset(self.pairing.legs[self.pairing.history :])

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
    """One for each old pairing, except finished ones that have no flight in the schedule.

    An unavailable crew counts as finished at the cut-off, and is left out if it had not set out.
    """

    def __init__(self, revision: Revision, flights: ScheduleChanges, crews: Crews) -> None:
        self.revision, self.flights, self._crews = revision, flights, crews
        every = [self._commitment(pairing) for pairing in revision.pairings]
        self.stood_down = tuple(
            each for each in every if each.id in revision.unavailable and not each.is_finished
        )
        """The crews that have become unavailable, with the legs that they were still to fly."""
        available = (
            replace(each, pairing=each.past, cancelled=())
            if each.id in revision.unavailable
            else each
            for each in every
        )
        self.all = tuple(filter(self._is_in_the_plan, available))
        self.begun = tuple(each for each in self.all if each.pairing.history)
        """Those with history. Every plan has their crews."""
        self.waiting = tuple(each for each in self.all if not each.pairing.history)
        """Those that have not set out."""
        self._by_id = {each.id: each for each in self.all}
        self._by_legs = {each.pairing.legs: each for each in self.waiting}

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
        return next(iter(self.breaches(commitment)), "") if self.revision.has_early_terms else ""

    def breaches(self, commitment: Commitment) -> list[str]:
        """The rules that a crew's history breaks, say after a delay."""
        past, crews = commitment.past, self._crews
        return faults_so_far(past, crews.rules_of(past), crews.base_of(past))

    def notice_ends(self, group: CrewGroup | Pairing) -> float:
        """A leg that departs before this may only stay with a crew that had it."""
        revision = self.revision
        if revision.now is None or revision.has_early_terms:
            return -math.inf
        report = self._crews.rules_of(group).report_minutes
        return revision.now + revision.notice * HOUR + report - TOLERANCE

    def at_short_notice(self, pairing: Pairing) -> list[Leg]:
        ends = self.notice_ends(pairing)
        return [leg for leg in pairing.legs[pairing.history :] if leg.flight.departure < ends]

    def notice_faults(self, pairing: Pairing) -> list[Violation]:
        """For a pairing with its crew's id: the legs that come too soon to be new to that crew."""
        had = own.legs_to_come if (own := self.of(pairing)) else frozenset()
        notice = NOTICE.format(self.revision.notice)
        return [
            Violation(
                pairing.id,
                "notice",
                f"{leg.flight} is new to the crew, which would report for it before the cut-off "
                f"plus a notice of {notice}",
            )
            for leg in self.at_short_notice(pairing)
            if leg not in had and not self.revision.is_past(leg.flight)
        ]

    def fee_of(self, group: CrewGroup | Pairing) -> float:
        """What a new crew of this group is charged, if it sets out within the old plan."""
        if self.revision.has_early_terms:
            return 0.0
        rates = self._crews.costs_of(group)
        return rates.cost_per_change if rates else self.revision.change_cost

    def charge_if_new(self, pairing: Pairing) -> float:
        is_early = pairing.legs[0].flight.departure < self.revision.last_departure
        return self.fee_of(pairing) if is_early and not pairing.history else 0.0

    def charge(self, pairings: Sequence[Pairing]) -> float:
        """For a plan with its ids: for the old pairings not kept, and for its new crews."""
        new = (pairing for pairing in pairings if not (self.of(pairing) or self.kept_by(pairing)))
        changed = sum(each.charge for each in self.not_kept(pairings))
        return changed + sum(map(self.charge_if_new, new))

    def legs_moved(self, pairings: Iterable[Pairing]) -> int:
        """For a plan with its ids: the legs that the old crews gain and lose."""
        ahead = {pairing.id: pairing.legs[pairing.history :] for pairing in pairings}
        return sum(len(c.legs_to_come.symmetric_difference(ahead.get(c.id, ()))) for c in self.all)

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

        None if it has another leg before the cut-off, or one that no crew has notice enough for.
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
        if any(self._too_early(pairing, "")):
            return None
        if pairing.history:
            return None if self.notice_faults(pairing) else pairing
        crews = (c.id for c in self.waiting if c.pairing.group in ("", pairing.group))
        choices = (replace(pairing, id=name) for name in (pairing.id, *crews))
        return next((each for each in choices if not self.notice_faults(each)), None)

    def violations(self, pairings: Sequence[Pairing]) -> Iterator[Violation]:
        """Each way in which a whole plan alters the past, or asks what it may not of a crew."""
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
            yield from self.notice_faults(pairing)
            if pairing.id in self.revision.unavailable and not pairing.is_all_history:
                yield Violation(pairing.id, "unavailable", "it has legs after the cut-off")

    def _is_in_the_plan(self, commitment: Commitment) -> bool:
        if not commitment.is_finished:
            return bool(commitment.pairing.legs)
        flights = (leg for leg in commitment.old.legs if not leg.transfer)
        return any(map(self.flights.followed, flights))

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
