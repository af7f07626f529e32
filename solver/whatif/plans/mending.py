"""An imported plan's faults by rule, and the value of each rule that would admit them."""

import math
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

from solver.model import InputError, Plan, Problem, Rules, Violation
from solver.model.flights.clock import HOUR
from solver.model.rules.checker import labelled_fault
from solver.model.rules.regulations import is_stricter
from solver.model.text.plain_words import message
from solver.model.text.wording import count

_LAYOVER = "min_layover_hours"
_NEARLY_A_LAYOVER = 0.75
"""In a duty that is too long, a stop of this share of the shortest layover was meant as one."""


@dataclass(frozen=True)
class Mending:
    """So many `trips` break `rule`, which is named as in `Violation`."""

    rule: str
    trips: int
    value: float | bool | None
    """Of the common rule, to admit them all. None if none does, or the regulation forbids it."""
    obstacle: str = ""
    """Why there is no value, where `rule` is a setting."""

    def __str__(self) -> str:
        remedy = self.obstacle and f"; {self.obstacle}"
        if self.value is not None:
            remedy = f"; {Rules.specs()[self.rule].format(self.value)} would admit them all"
        return message("{}: {}{}.", labelled_fault(self.rule), count(self.trips, "trip"), remedy)


def mendings_for(plan: Plan) -> tuple[Mending, ...]:
    """The values hold together: the shortest layover decides what the duties are."""
    problem, faults, found = plan.problem, plan.faults, []
    if layover := _shorter_layover(plan):
        found.append(layover)
        problem = problem.updated({_LAYOVER: layover.value})
        faults = (*plan.unmatched, *problem.violations(plan.pairings))
    by_rule = defaultdict(list)
    for fault in faults:
        by_rule[fault.rule].append(fault)
    found += [_mending(plan, problem, rule, own) for rule, own in by_rule.items()]
    return tuple(sorted(found, key=lambda mending: -mending.trips))


def _shorter_layover(plan: Plan) -> Mending | None:
    """A rest just short of our layover joins two duties. A duty of 30 hours is not the remedy."""
    rests, trips = [], set()
    for pairing in plan.pairings:
        rules = plan.problem.crews.rules_of(pairing)
        for duty in pairing.duties(rules):
            if duty.release - duty.report <= rules.max_duty_hours * HOUR:
                continue
            for before, after in pairwise(leg.flight for leg in duty.legs):
                rest = (
                    after.departure - before.arrival - rules.report_minutes - rules.release_minutes
                )
                if rest >= _NEARLY_A_LAYOVER * rules.min_layover_hours * HOUR:
                    rests.append(rest / HOUR)
                    trips.add(pairing.id)
    if not rests:
        return None
    value = _rounded(min(rests), is_minimum=True)
    is_barred = _obstacle(plan, plan.problem, _LAYOVER, value, trips)
    return None if is_barred else Mending(_LAYOVER, len(trips), value)


def _mending(plan: Plan, problem: Problem, rule: str, faults: Sequence[Violation]) -> Mending:
    trips = {fault.pairing for fault in faults}
    if not Rules.knows(rule):
        return Mending(rule, len(trips), None)
    value = _loosened(plan, problem, rule, faults)
    obstacle = _obstacle(plan, problem, rule, value, trips)
    return Mending(rule, len(trips), None if obstacle else value, obstacle)


def _loosened(plan: Plan, problem: Problem, rule: str, faults: Sequence[Violation]) -> float:
    spec = Rules.specs()[rule]
    if spec.is_switch:
        return spec.looser > 0
    rules = {pairing.id: problem.crews.rules_of(pairing) for pairing in plan.pairings}
    needed = []
    for fault in faults:
        now, measure = rules[fault.pairing].value(rule), fault.measure
        if measure and rule == "min_break_per_flight_hour":
            needed.append(now * measure.value / measure.limit)
        elif measure:  # A limit may be cut for this duty, so the measure's own value will not do.
            needed.append(now + measure.value - measure.limit)
    is_minimum = "min_" in rule
    return _rounded((min if is_minimum else max)(needed, default=0), is_minimum)


def _rounded(value: float, is_minimum: bool) -> float:
    hundredths = round(100 * value, 6)
    return (math.floor(hundredths) if is_minimum else math.ceil(hundredths)) / 100


def _obstacle(plan: Plan, problem: Problem, rule: str, value: float, trips: set[str]) -> str:
    crews, own = problem.crews, [pairing for pairing in plan.pairings if pairing.id in trips]
    for pairing in own:
        law = crews.rules_of(pairing).floor.get(rule)
        if law and is_stricter(rule, law.value, value):
            return f"the regulation allows no value that admits them all ({law.section})"
    if groups := [group for group in map(crews.group_of, own) if rule in group.rules]:
        needed = Rules.specs()[rule].format(value)
        return f"group {groups[0].name} has its own value, which would have to be {needed}"
    try:
        loosened = problem.updated({rule: value}).crews
    except InputError:
        return "no value admits them all"
    remains = any(fault.rule == rule for pairing in own for fault in loosened.check(pairing))
    return "no value admits them all" if remains else ""
