"""Editing a plan by hand, one flight at a time."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import combinations, islice

from solver.model import (
    Flight,
    InputError,
    Leg,
    Pairing,
    Plan,
    Problem,
    Rules,
    StopReason,
    Violation,
)
from solver.model.deadheads import with_fewer_deadheads
from solver.model.flights.clock import DAY
from solver.model.objective import net_value
from solver.model.revision.identity import identified
from solver.model.short_breaks import short_breaks
from solver.whatif.plans.restating import kept_locks, with_pairings

_MOST_DEADHEAD_CHOICES = 64

Legs = tuple[Leg, ...]


@dataclass(frozen=True)
class Edit:
    """The outcome of `add_flight` or `remove_flight`."""

    changed: dict[str, Pairing]
    """Each pairing as the edit leaves it, by its id in the old plan. No legs means it is gone."""
    violations: tuple[Violation, ...]
    """Why the edit is refused. For a broken limit, `measure.slack` says by how much."""
    plan: Plan | None
    """The edited plan, or None if there are violations. Its crews keep their ids."""


def add_flight(plan: Plan, pairing_id: str, flight: Flight) -> Edit:
    """Have the pairing `pairing_id` of `plan` operate `flight`, taking it from any that does."""
    problem, target = plan.problem, _pairing(plan, pairing_id)
    flight = scheduled_flight(plan, flight)
    if flight in target.operated:
        raise InputError(f"{pairing_id} already operates {flight}.")
    if too_late := _in_the_past(plan, target, flight):
        return Edit({}, tuple(too_late), None)
    changed = {pairing_id: _with(target, flight, problem)}
    for name, pairing in zip(plan.pairing_ids, plan.pairings, strict=True):
        if flight in pairing.operated:
            changed[name] = _without(pairing, flight, problem)
    unmet = []
    if flight in plan.problem.steering.subcontracted:
        unmet.append(Violation(pairing_id, "subcontracted", f"{flight} is already subcontracted"))
    return _edit(plan, changed, unmet)


def can_add(plan: Plan, target: Pairing, flight: Flight, operator: Pairing | None) -> bool:
    """Whether `add_flight` would give a plan, without the time that building one takes."""
    problem = plan.problem
    if operator is target or flight in problem.steering.subcontracted:
        return False
    if _in_the_past(plan, target, flight) or _faults(problem, _with(target, flight, problem)):
        return False
    left = operator and _without(operator, flight, problem)
    return not (left and left.legs and _faults(problem, left))


def remove_flight(plan: Plan, pairing_id: str, flight: Flight) -> Edit:
    """Take `flight` out of the pairing `pairing_id` of `plan`.

    If the crew needs it to reach its next flight, and may deadhead, it stays as a deadhead.
    """
    pairing = _pairing(plan, pairing_id)
    if all(leg.flight != flight for leg in pairing.legs):
        raise InputError(f"{pairing_id} does not have {flight}.")
    if too_late := _in_the_past(plan, pairing, flight):
        return Edit({}, tuple(too_late), None)
    unmet = []
    if flight in pairing.operated and flight in plan.problem.steering.must_fly:
        unmet.append(Violation(pairing_id, "must_fly", f"{flight} is marked as must-fly"))
    return _edit(plan, {pairing_id: _without(pairing, flight, plan.problem)}, unmet)


def scheduled_flight(plan: Plan, flight: Flight) -> Flight:
    """The schedule's own copy, which has the planner's columns and cost."""
    flights = plan.problem.schedule.all_flights
    if flight not in flights:
        raise InputError(f"{flight} is not in the schedule.")
    return flights[flights.index(flight)]


def _pairing(plan: Plan, pairing_id: str) -> Pairing:
    if pairing_id not in plan.pairing_ids:
        raise InputError(f"The plan has no pairing {pairing_id}.")
    return plan.pairings[plan.pairing_ids.index(pairing_id)]


def _in_the_past(plan: Plan, pairing: Pairing, flight: Flight) -> list[Violation]:
    commitments = plan.problem.commitments
    if commitments is None:
        return []
    own = commitments.of(pairing)
    flown = {f for each in commitments.begun for f in each.past.operated}
    flown.update(leg.flight for leg in pairing.legs[: pairing.history])
    if pairing.id in commitments.revision.unavailable:
        detail = "the crew is unavailable"
    elif own and own.is_finished:
        detail = "its trip is over"
    elif flight in flown or commitments.revision.is_past(flight):
        detail = f"{flight} is in the past, which cannot change"
    else:
        return []
    return [Violation(pairing.id, "history", detail)]


def _with(pairing: Pairing, flight: Flight, problem: Problem) -> Pairing:
    past, ahead = pairing.legs[: pairing.history], pairing.legs[pairing.history :]
    legs = [leg for leg in ahead if leg.flight != flight] + [Leg(flight)]
    legs.sort(key=lambda leg: leg.flight.departure)
    return _arrange(pairing, [(*past, *legs)], problem)


def _without(pairing: Pairing, flight: Flight, problem: Problem) -> Pairing:
    choices = [tuple(leg for leg in pairing.legs if leg.flight != flight)]
    if not pairing.history and not any(
        map(problem.schedule.is_in_period, Pairing(choices[0]).operated)
    ):
        return Pairing(())
    if flight in pairing.operated:
        deadhead = Leg(flight, deadhead=True)
        choices.append(tuple(deadhead if leg.flight == flight else leg for leg in pairing.legs))
    return _arrange(pairing, choices, problem)


def _arrange(old: Pairing, choices: list[Legs], problem: Problem) -> Pairing:
    """A legal pairing of one of the choices, or else the first choice with its fewest faults."""
    group, rules = problem.crews.group_of(old).name, problem.crews.rules_of(old)

    def ways(legs: Legs) -> list[Pairing]:
        positions = break_positions(old, legs, rules)
        return [replace(old, legs=legs, break_after=at, group=group) for at in positions]

    for choice in choices:
        for legs in islice(_with_fewer_deadheads(choice, old.history), _MOST_DEADHEAD_CHOICES):
            for pairing in ways(legs):
                if not _faults(problem, pairing):
                    return with_fewer_deadheads(problem, pairing)
    return min(ways(choices[0]), key=lambda pairing: len(_faults(problem, pairing)))


def _faults(problem: Problem, pairing: Pairing) -> list[Violation]:
    too_soon = problem.commitments.notice_faults(pairing) if problem.commitments else []
    return [
        *_history_faults(problem, pairing),
        *too_soon,
        *problem.crews.check(pairing, pairing.id),
    ]


def _history_faults(problem: Problem, pairing: Pairing) -> list[Violation]:
    """Whether a crew's new pairing alters what it has done, or leaves it away from its base."""
    commitments = problem.commitments
    own = commitments.of(pairing) if commitments and pairing.history else None
    if commitments is None or own is None:
        return []
    if not own.is_continued_by(pairing):
        detail = "it does not go on from what the crew has done"
        return [Violation(pairing.id, "history", detail)]
    if pairing.is_all_history and commitments.is_away(pairing):
        where, base = pairing.legs[-1].flight.destination, problem.crews.base_of(pairing)
        detail = f"the crew would be left at {where}, away from its base {base}"
        return [Violation(pairing.id, "base", detail)]
    return []


def _with_fewer_deadheads(legs: Legs, history: int) -> Iterator[Legs]:
    deadheads = [leg for leg in legs[history:] if leg.deadhead]
    for count in range(len(deadheads) + 1):
        for dropped in combinations(deadheads, count):
            yield tuple(leg for leg in legs if leg not in dropped)


def break_positions(old: Pairing, legs: Legs, rules: Rules) -> list[int | None]:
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
        for pairing in changed.values()
        if pairing.legs
        for violation in _faults(plan.problem, pairing)
    ]
    violations += short_breaks(plan.problem, [p for p in plan.pairings if p.id not in changed])
    if violations:
        return Edit(changed, tuple(violations), None)
    successors = {_pairing(plan, name): pairing for name, pairing in changed.items()}
    if kept_locks(plan) & set(successors):
        plan = _relocked(plan, successors)
    pairings = [new for old in plan.pairings if (new := changed.get(old.id, old)).legs]
    if commitments := plan.problem.commitments:
        # A trip that is put back as a crew was told it is that crew's again.
        pairings = identified(commitments, pairings, kept_locks(plan))
    edited = plan.edited.union(changed.values()).intersection(pairings)
    plan = with_pairings(replace(plan, edited=edited), pairings, StopReason.EDITED)
    return Edit(changed, (), plan)


def _relocked(plan: Plan, successors: dict[Pairing, Pairing]) -> Plan:
    """A lock follows its pairing. The bound assumed the old lock, so only a trivial one is left."""
    steering, summary = plan.problem.steering, plan.summary
    locks = (successors.get(lock, lock) for lock in steering.locked)
    steering = replace(steering, locked=tuple(p for p in locks if p.legs and not p.is_all_history))
    # A flight in a crew's history is covered, whatever its mark.
    most = len(plan.problem.schedule) - len(steering.subcontracted.intersection(plan.uncovered))
    room = (most if summary.cost is None else 0) - net_value(summary)
    homeward = len(plan.problem.commitments.to_bring_home) if plan.problem.commitments else 0
    summary = replace(
        summary,
        upper_bound=most,
        cost_bound=None if summary.cost is None else 0.0,
        room_after_charge=room if plan.problem.revision else None,
        must_fly_bound=len(steering.must_fly) + homeward or None,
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
