"""The planner's demands: which can be kept, and notes on those that cannot."""

import math
from collections import defaultdict
from collections.abc import Iterable, Sequence, Set
from dataclasses import replace

from solver.model.crews.group_assignment import GroupAssignment
from solver.model.crews.groups import ALL_CREWS, CAP, CrewGroup
from solver.model.crews.warnings import crew_warnings
from solver.model.flights.schedule import Flight, by_departure
from solver.model.pairing import Pairing, still_to_operate
from solver.model.problem import Problem
from solver.model.rules.checker import Violation, labelled_fault
from solver.model.text.plain_words import joined, message
from solver.model.text.wording import listed

_MOST_NAMED = 20


def usable_pairings(
    problem: Problem, pairings: Iterable[Pairing], beside: Sequence[Pairing] = ()
) -> tuple[list[Pairing], list[tuple[Pairing, str]]]:
    """Those that fit one plan with `beside`, longest first, and the others with the reason.

    In a revision, one that has history becomes its crew's. One that has nothing else is left out.
    """
    steering = problem.steering
    scheduled = set(problem.schedule.all_flights)
    for_deadheads = scheduled | set(problem.schedule.commercial)
    crews, commitments = problem.crews, problem.commitments
    begun = [each.past for each in commitments.begun] if commitments else []
    present = [*begun, *(pairing for pairing in beside if not pairing.history)]
    taken = {flight for pairing in (*begun, *beside) for flight in pairing.operated}
    going_on = {pairing.id for pairing in beside if pairing.history}
    assignment = GroupAssignment(
        crews.groups, (crews.group_of(pairing).name for pairing in present)
    )
    room = math.inf if steering.max_crews is None else steering.max_crews - len(present)
    usable: list[Pairing] = []
    refused = []
    for given in sorted(dict.fromkeys(pairings), key=lambda p: -len(p.operated)):
        pairing = problem.situated(given)
        if pairing is None:
            refused.append(
                (
                    given,
                    "it would alter what departed before the cut-off, or give too little notice",
                )
            )
            continue
        if pairing.is_all_history:
            continue
        ahead = [leg for leg in pairing.legs[pairing.history :] if not leg.transfer]
        choices = list(crews.choices_for(pairing))
        operated = set(still_to_operate(pairing))
        if not choices:
            reason = _breaks(crews.check(crews.assigned(pairing))[0])
        elif gone := (operated - scheduled) | ({leg.flight for leg in ahead} - for_deadheads):
            reason = f"the schedule does not have {_named(gone)}"
        elif given_away := operated & steering.subcontracted:
            reason = f"{_named(given_away)} is marked as subcontracted"
        elif shared := operated & taken:
            reason = f"another locked pairing operates {_named(shared)}"
        elif pairing.history and pairing.id in going_on:
            reason = f"another locked pairing is for {pairing.id}"
        elif not pairing.history and len(assignment.assigned_groups) >= room:
            reason = message("{} is {}", CAP, steering.max_crews)
        elif not pairing.history and not assignment.add(choices):
            reason = _caps(group for group in crews.groups if group.name in choices)
        else:
            usable.append(pairing)
            taken |= operated
            going_on |= {pairing.id} if pairing.history else set()
            continue
        refused.append((pairing, reason))
    assigned_groups = iter(assignment.assigned_groups)
    return [p if p.history else replace(p, group=next(assigned_groups)) for p in usable], refused


def schedule_notes(problem: Problem) -> list[str]:
    warning = problem.schedule.skipped_warning
    return [*filter(None, [warning]), *crew_warnings(problem.crews)]


def lock_notes(refused: Iterable[tuple[Pairing, str]]) -> list[str]:
    return [
        message("{} was released: {}.", _lock(pairing), reason)
        for pairing, reason in refused
        if pairing.legs
    ]


def moved_lock_notes(problem: Problem, kept: Iterable[Pairing]) -> list[str]:
    """For each lock that is `kept` in another group than the one that it names."""
    now, notes = {pairing: pairing.group for pairing in kept}, []
    for lock in dict.fromkeys(problem.steering.locked):
        if lock.group in ("", ALL_CREWS.name, now.get(lock, lock.group)):
            continue
        if faults := problem.crews.check(lock):
            why = faults[0].detail
            if faults[0].rule != "unknown_group":
                why = message("in {} {}", lock.group, _breaks(faults[0]))
            move = f"from group {lock.group} to group {now[lock]}"
            notes.append(message("{} was moved {}: {}.", _lock(lock), move, why))
    return notes


def must_fly_notes(
    problem: Problem,
    pairings: Iterable[Pairing],
    impossible: Set[Flight] = frozenset(),
    blocked: Set[Flight] = frozenset(),
) -> list[str]:
    """`impossible` flights are in no legal pairing, and `blocked` ones in none that is allowed."""
    steering = problem.steering
    missed = steering.must_fly - {flight for pairing in pairings for flight in pairing.operated}
    obstacles = {"subcontracted": steering.subcontracted, "locked": steering.locked}
    in_the_way = " or ".join(word for word, demands in obstacles.items() if demands)
    notes = []
    for flights, reason in (
        (set(problem.schedule.margins), "outside the period"),
        (missed - set(problem.schedule.flights), "not in the schedule"),
        (set(filter(problem.is_past, missed)), "departed before the cut-off"),
        (steering.subcontracted, "also marked as subcontracted"),
        ({f for f in missed if not problem.crews.groups_for(f)}, "no group operates its fleet"),
        (impossible, "in no legal pairing"),
        *_without_crews(problem, missed),
        (blocked, f"no pairing has it without a flight that is {in_the_way}"),
        (missed, "no plan was found that meets the other demands too"),
    ):
        if missed & flights:
            names = _named(missed & flights)
            notes.append(message("Must-fly but not covered ({}): {}.", reason, names))
            missed -= flights
    return notes


def _without_crews(problem: Problem, flights: Set[Flight]) -> list[tuple[Set[Flight], str]]:
    """The flights that a cap of 0 crews rules out, grouped by the words for that cap."""
    if problem.steering.max_crews == 0:
        return [(flights, message("{} is 0", CAP))]
    by_reason = defaultdict(set)
    for flight in by_departure(flights):
        groups = problem.crews.groups_for(flight)
        if groups and all(group.max_crews == 0 for group in groups):
            by_reason[_caps(groups)].add(flight)
    return [(own, reason) for reason, own in by_reason.items()]


def _caps(groups: Iterable[CrewGroup]) -> str:
    caps = (message("{} of group {} is {}", CAP, g.name, g.max_crews) for g in groups)
    return joined(caps, " and ")


def _lock(pairing: Pairing) -> str:
    return f"The locked pairing that starts with {pairing.legs[0].flight}"


def _breaks(violation: Violation) -> str:
    return message("it breaks {}: {}", labelled_fault(violation.rule), violation.detail)


def _named(flights: Iterable[Flight]) -> str:
    return listed(by_departure(flights), most=_MOST_NAMED)
