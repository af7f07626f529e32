"""Editing a plan by hand, one flight at a time."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import combinations, islice

from solver.model import Flight, InputError, Leg, Pairing, Plan, Rules, StopReason, Violation
from solver.model.clock import DAY
from solver.model.crews import Crews
from solver.model.deadheads import without_needless_deadheads
from solver.whatif.plans.restating import kept_locks, with_pairings

_MOST_DEADHEAD_CHOICES = 64

Legs = tuple[Leg, ...]


@dataclass(frozen=True)
class Edit:
    changed: dict[str, Pairing]
    """Each pairing as the edit leaves it, by its id in the old plan. No legs means it is gone."""
    violations: tuple[Violation, ...]
    """A broken rule has a `measure`, whose `slack` is the amount."""
    plan: Plan | None
    """The edited plan, or None if there are violations. Its pairings are numbered afresh."""


def add_flight(plan: Plan, pairing_id: str, flight: Flight) -> Edit:
    """Have this pairing operate the flight, taking it from any other that does."""
    crews, target = plan.problem.crews, _pairing(plan, pairing_id)
    flight = scheduled_flight(plan, flight)
    if flight in target.operated:
        raise InputError(f"{pairing_id} already operates {flight}.")
    legs = [leg for leg in target.legs if leg.flight != flight] + [Leg(flight)]
    legs.sort(key=lambda leg: leg.flight.departure)
    changed = {pairing_id: _arrange(target, [tuple(legs)], crews)}
    for name, pairing in zip(plan.pairing_ids, plan.pairings, strict=True):
        if flight in pairing.operated:
            changed[name] = _without(pairing, flight, crews)
    unmet = []
    if flight in plan.problem.steering.subcontracted:
        unmet.append(Violation(pairing_id, "subcontracted", f"{flight} is already subcontracted"))
    return _edit(plan, changed, unmet)


def remove_flight(plan: Plan, pairing_id: str, flight: Flight) -> Edit:
    """Take a leg out. If the crew still needs the ride and may deadhead, it stays as a deadhead."""
    pairing = _pairing(plan, pairing_id)
    if all(leg.flight != flight for leg in pairing.legs):
        raise InputError(f"{pairing_id} does not have {flight}.")
    unmet = []
    if flight in pairing.operated and flight in plan.problem.steering.must_fly:
        unmet.append(Violation(pairing_id, "must_fly", f"{flight} is marked as must-fly"))
    return _edit(plan, {pairing_id: _without(pairing, flight, plan.problem.crews)}, unmet)


def scheduled_flight(plan: Plan, flight: Flight) -> Flight:
    """The schedule's own copy, which has the planner's columns and cost."""
    flights = plan.problem.schedule.flights
    if flight not in flights:
        raise InputError(f"{flight} is not in the schedule.")
    return flights[flights.index(flight)]


def _pairing(plan: Plan, pairing_id: str) -> Pairing:
    if pairing_id not in plan.pairing_ids:
        raise InputError(f"The plan has no pairing {pairing_id}.")
    return plan.pairings[plan.pairing_ids.index(pairing_id)]


def _without(pairing: Pairing, flight: Flight, crews: Crews) -> Pairing:
    choices = [tuple(leg for leg in pairing.legs if leg.flight != flight)]
    if all(leg.deadhead for leg in choices[0]):
        return Pairing(())
    if flight in pairing.operated:
        ridden = Leg(flight, deadhead=True)
        choices.append(tuple(ridden if leg.flight == flight else leg for leg in pairing.legs))
    return _arrange(pairing, choices, crews)


def _arrange(old: Pairing, choices: list[Legs], crews: Crews) -> Pairing:
    """A legal pairing of one of the choices, or else the first choice with its fewest faults."""
    group, rules = crews.group_of(old).name, crews.rules_of(old)
    for choice in choices:
        for legs in islice(_with_fewer_deadheads(choice), _MOST_DEADHEAD_CHOICES):
            for position in _break_positions(old, legs, rules):
                if not crews.check(pairing := Pairing(legs, position, group)):
                    return without_needless_deadheads(pairing, crews)
    nearest = [Pairing(choices[0], at, group) for at in _break_positions(old, choices[0], rules)]
    return min(nearest, key=lambda pairing: len(crews.check(pairing)))


def _with_fewer_deadheads(legs: Legs) -> Iterator[Legs]:
    rides = [leg for leg in legs if leg.deadhead]
    for count in range(len(rides) + 1):
        for dropped in combinations(rides, count):
            yield tuple(leg for leg in legs if leg not in dropped)


def _break_positions(old: Pairing, legs: Legs, rules: Rules) -> list[int | None]:
    """Where the break was, then no break, then every other gap that is long enough for one."""
    gaps = {n: (legs[n - 1].flight, legs[n].flight) for n in range(1, len(legs))}
    as_before = []
    if old.break_after is not None:
        left, resumed = (old.legs[old.break_after + n].flight.departure for n in (-1, 0))
        as_before = [
            n for n, (a, b) in gaps.items() if a.departure < resumed and b.departure > left
        ]
    shortest = rules.min_break_days * DAY - 1
    others = [n for n, (a, b) in gaps.items() if b.departure - a.arrival >= shortest]
    return list(dict.fromkeys([*as_before, None, *(others if rules.allow_break else [])]))


def _edit(plan: Plan, changed: dict[str, Pairing], unmet: list[Violation]) -> Edit:
    violations = unmet + [
        violation
        for name, pairing in changed.items()
        if pairing.legs
        for violation in plan.problem.crews.check(pairing, name)
    ]
    if violations:
        return Edit(changed, tuple(violations), None)
    successors = {_pairing(plan, name): pairing for name, pairing in changed.items()}
    if kept_locks(plan) & set(successors):
        plan = _relocked(plan, successors)
    pairings = _succeeded(plan.pairings, successors)
    edited = plan.edited.union(changed.values()).intersection(pairings)
    plan = with_pairings(replace(plan, edited=edited), pairings, StopReason.EDITED)
    return Edit(changed, (), plan)


def _succeeded(pairings: tuple[Pairing, ...], successors: dict[Pairing, Pairing]) -> list[Pairing]:
    return [new for old in pairings if (new := successors.get(old, old)).legs]


def _relocked(plan: Plan, successors: dict[Pairing, Pairing]) -> Plan:
    """A lock follows its pairing. The bound assumed the old lock, so only a trivial one is left."""
    steering, summary = plan.problem.steering, plan.summary
    steering = replace(steering, locked=tuple(_succeeded(steering.locked, successors)))
    summary = replace(
        summary,
        upper_bound=len(set(plan.problem.schedule.flights) - steering.subcontracted),
        cost_bound=None if summary.cost is None else 0.0,
        must_fly_bound=len(steering.must_fly) or None,
        crews_bound=None,
        pilots_bound=None,
        lp_proven=False,
        lp_seconds=None,
    )
    note = "A locked pairing was edited, so the earlier bound no longer holds. Solve for a new one."
    notes = tuple(dict.fromkeys([*plan.notes, note]))
    return replace(
        plan, problem=replace(plan.problem, steering=steering), summary=summary, notes=notes
    )
