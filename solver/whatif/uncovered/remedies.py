"""The single rule changes that would give a flight a legal pairing."""

import math
from collections.abc import Collection, Iterable
from dataclasses import dataclass, field, replace
from statistics import median_low

from solver.engine import Coverable
from solver.model import Flight, Pairing, Problem, Rules, check_pairing
from solver.model.crews.groups import CrewGroup
from solver.model.settings import Value
from solver.model.text.plain_words import joined
from solver.whatif.leeway import is_idle, within_floor
from solver.whatif.uncovered.overlong import short_enough
from solver.whatif.uncovered.probe import Probe
from solver.whatif.uncovered.rule_change import RuleChange

_NOTCH = {"minutes": 5, "hours": 0.25, "days": 0.25}
"""Suggested values are multiples of these, or whole numbers."""
THERE_AND_BACK = 2
"""The deadheads that take a crew to a flight and home again."""


@dataclass(frozen=True)
class Remedy:
    """With the rule `key` set to `value`, `pairing` is legal and has the flight."""

    key: str
    value: Value
    pairing: Pairing
    group: str | None = None
    """The group whose own rule it is, or None for the common rule."""
    steps: float = field(default=1, compare=False)
    """The size of the change, in steps that a planner would consider."""
    along_with: tuple[RuleChange, ...] = ()
    """Further changes that it needs, as (key, value, group). Empty in `Reason.remedies`."""

    @property
    def changes(self) -> tuple[RuleChange, ...]:
        """All that it changes, as (key, value, group)."""
        return RuleChange(self.key, self.value, self.group), *self.along_with

    def __str__(self) -> str:
        return joined(self.changes, " and ")


def find_remedies(
    problem: Problem, flights: Collection[Flight], probe: Probe
) -> tuple[dict[Flight, tuple[Remedy, ...]], set[Flight]]:
    """Each flight's remedies, mildest first, and those for which some rule was cut short."""
    crews, ladders = problem.crews, []
    for group in crews.groups:
        own = [flight for flight in flights if crews.may_operate(group, flight)]
        rules = crews.rules_of(group)
        for key in rules.values():
            if own and _can_matter(rules, key):
                ladders.append(_Ladder(problem, group, key, short_enough(rules.lifted(key), own)))
    # Most rules are settled at once, so the few slow ones wait for the time that those leave.
    for ladder in ladders:
        ladder.lift(probe, share=0.2)
    slow = [ladder for ladder in ladders if ladder.undecided]
    for done, ladder in enumerate(slow):
        ladder.lift(probe, share=0.8 / (len(slow) - done))
    while probe.seconds_left and (unsettled := [each for each in ladders if each.open_ranges]):
        for ladder in unsettled:
            ladder.narrow(probe)
    remedies = {
        flight: mildest(ladder.remedy(flight) for ladder in ladders if flight in ladder.admitted)
        for flight in flights
    }
    return remedies, {flight for ladder in slow for flight in ladder.undecided}


def mildest(remedies: Iterable[Remedy]) -> tuple[Remedy, ...]:
    """The smallest change of each rule, smallest first. Several groups may share a common rule."""
    by_rule: dict[tuple[str, str | None], Remedy] = {}
    for remedy in sorted(remedies, key=lambda remedy: remedy.steps):
        by_rule.setdefault((remedy.key, remedy.group), remedy)
    return tuple(by_rule.values())


def _can_matter(rules: Rules, key: str) -> bool:
    return rules.lifted(key) != rules and not is_idle(rules, key)


class _Ladder:
    """The search for the smallest change of one group's rule that admits each flight.

    A rung is a number of steps from the present value: with a longest duty of 17 hours, rung 2 is
    17.5 hours.
    """

    def __init__(self, problem: Problem, group: CrewGroup, key: str, flights: set[Flight]) -> None:
        self._problem, self._group = problem, group
        self._in_force = rules = problem.crews.rules_of(group)
        self._base = problem.crews.base_of(group)
        self._owner = group.name if key in group.rules else None
        self._key, self._spec, self._present = key, Rules.specs()[key], rules.value(key)
        self._rungs: dict[int, Rules] = {}
        self._refused: dict[Flight, int] = {}
        """The highest rung at which a search found nothing."""
        self.admitted: dict[Flight, tuple[int, Pairing]] = {}
        """The lowest rung at which a pairing is known."""
        self.undecided = flights
        """Neither admitted, nor proven to have no pairing with the rule lifted."""

    def lift(self, probe: Probe, share: float) -> None:
        """Find the flights that have a pairing once the rule is lifted altogether."""
        # A few deadheads first, since the wider search for any number may be cut short.
        if self._key == "max_deadheads" and self._present < THERE_AND_BACK:
            self._try(self._in_force.updated({self._key: THERE_AND_BACK}), probe, share)
        if self._try(self._in_force.lifted(self._key), probe, share):
            self.undecided = set()

    def _find(
        self, rules: Rules, flights: Collection[Flight], probe: Probe, share: float
    ) -> Coverable:
        """Search with `rules` as the group's own."""
        if not (flights and probe.seconds_left):
            return Coverable({}, is_proven=not flights)
        return probe.among([self._group]).find(self._problem_under(rules), flights, share)

    def _problem_under(self, rules: Rules) -> Problem:
        own = replace(self._group, rules=rules.values() | {self._key: rules.value(self._key)})
        groups = tuple(own if g == self._group else g for g in self._problem.crews.groups)
        return replace(self._problem, groups=groups)

    def _try(self, rules: Rules, probe: Probe, share: float) -> bool:
        found = self._find(rules, self.undecided, probe, share)
        self._admit(found.witnesses)
        self.undecided.difference_update(found.witnesses)
        return found.is_proven

    @property
    def open_ranges(self) -> dict[Flight, range]:
        """For each flight, the rungs below its best that have not been ruled out."""
        return {
            flight: rungs
            for flight, (rung, _) in self.admitted.items()
            if (rungs := range(self._refused.get(flight, 0) + 1, rung))
        }

    def narrow(self, probe: Probe) -> None:
        """One step of a bisection for all flights at once, at a rung that is open for many."""
        ranges = self.open_ranges
        rung = median_low(median_low(rungs) for rungs in ranges.values())
        asked = [flight for flight, rungs in ranges.items() if rung in rungs]
        found = self._find(self._rules(rung), asked, probe, share=0.25)
        self._refused |= {flight: rung for flight in asked if flight not in found.witnesses}
        self._admit(found.witnesses, rung)

    def remedy(self, flight: Flight) -> Remedy:
        rung, pairing = self.admitted[flight]
        value = self._rules(rung).value(self._key)
        steps = abs((value or 0) - self._present) / self._spec.step
        return Remedy(self._key, value, pairing, self._owner, steps)

    def _admit(self, witnesses: dict[Flight, Pairing], legal_at: int | None = None) -> None:
        rungs = {p: self._lowest_rung(p, legal_at) for p in set(witnesses.values())}
        self.admitted |= {flight: (rungs[p], p) for flight, p in witnesses.items()}

    def _lowest_rung(self, pairing: Pairing, legal_at: int | None) -> int:
        """Bisect with the checker. The rung returned is always one that it accepted."""
        low, high = 0, legal_at or 1
        while not self._is_legal(pairing, high):
            if self._rules(high) == self._rules(2 * high):
                raise RuntimeError(f"A pairing found with {self._key} lifted failed its check.")
            low, high = high, 2 * high
        while high - low > 1:
            middle = (low + high) // 2
            low, high = (low, middle) if self._is_legal(pairing, middle) else (middle, high)
        return high

    def _is_legal(self, pairing: Pairing, rung: int) -> bool:
        rules = self._rules(rung)
        if check_pairing(pairing, rules, base=self._base):
            return False
        # In a revision the report time also decides which legs come at too short notice.
        if self._key == "report_minutes" and self._problem.revision:
            return self._problem_under(rules).situated(pairing) is not None
        return True

    def _rules(self, rung: int) -> Rules:
        if rung not in self._rungs:
            rules = self._in_force
            value = within_floor(rules, self._key, self._value(rung))
            self._rungs[rung] = rules.updated({self._key: value})
        return self._rungs[rung]

    def _value(self, rung: int) -> float | None:
        if self._spec.is_switch:
            return self._spec.looser > 0
        notch = _NOTCH.get(self._spec.unit, 1)
        if self._spec.looser > 0:
            return min(self._spec.highest, (math.floor(self._present / notch) + rung) * notch)
        value = (math.ceil(self._present / notch) - rung) * notch
        # A rest of 0 after heavy flying still ends the duty, so off is a rung further.
        return None if value < 0 and self._spec.can_be_off else max(0, value)
