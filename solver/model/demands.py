"""The planner's demands: which can be kept, and notes on those that cannot."""

from collections import Counter
from collections.abc import Iterable, Sequence, Set

from solver.model.pairing import Pairing
from solver.model.problem import Problem
from solver.model.schedule import Flight, by_departure
from solver.model.wording import listed

_MOST_NAMED = 20


def usable_pairings(
    problem: Problem, pairings: Iterable[Pairing], beside: Sequence[Pairing] = ()
) -> tuple[list[Pairing], list[tuple[Pairing, str]]]:
    """Those that fit one plan with `beside`, longest first, and the others with the reason."""
    steering = problem.steering
    scheduled = set(problem.schedule.flights)
    rideable = scheduled | set(problem.schedule.commercial)
    taken = {flight for pairing in beside for flight in pairing.operated}
    crews = problem.crews
    used = Counter(map(crews.group_of, beside))
    usable: list[Pairing] = []
    refused = []
    for pairing in sorted(
        map(crews.assigned, dict.fromkeys(pairings)), key=lambda p: -len(p.operated)
    ):
        operated, group = set(pairing.operated), crews.group_of(pairing)
        if violations := crews.check(pairing):
            reason = f"it breaks {violations[0].rule}: {violations[0].detail}"
        elif gone := (operated - scheduled) | ({leg.flight for leg in pairing.legs} - rideable):
            reason = f"the schedule does not have {_named(gone)}"
        elif given_away := operated & steering.subcontracted:
            reason = f"{_named(given_away)} is marked as subcontracted"
        elif shared := operated & taken:
            reason = f"another locked pairing operates {_named(shared)}"
        elif steering.max_crews is not None and len(usable) + len(beside) >= steering.max_crews:
            reason = f"max_crews is {steering.max_crews}"
        elif group.max_crews is not None and used[group] >= group.max_crews:
            reason = f"max_crews of group {group.name} is {group.max_crews}"
        else:
            usable.append(pairing)
            used[group] += 1
            taken |= operated
            continue
        refused.append((pairing, reason))
    return usable, refused


def schedule_notes(problem: Problem) -> list[str]:
    warning = problem.schedule.skipped_warning
    return [*filter(None, [warning]), *problem.crews.warnings]


def lock_notes(refused: Iterable[tuple[Pairing, str]]) -> list[str]:
    return [
        f"The locked pairing that starts with {pairing.legs[0].flight} was released: {reason}."
        for pairing, reason in refused
        if pairing.legs
    ]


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
        (missed - set(problem.schedule.flights), "not in the schedule"),
        (steering.subcontracted, "also marked as subcontracted"),
        ({f for f in missed if not problem.crews.groups_for(f)}, "no group operates its fleet"),
        (impossible, "in no legal pairing"),
        (blocked, f"no pairing has it without a flight that is {in_the_way}"),
        (missed, "no plan was found that meets the other demands too"),
    ):
        if missed & flights:
            notes.append(f"Must-fly but not covered ({reason}): {_named(missed & flights)}.")
            missed -= flights
    return notes


def _named(flights: Iterable[Flight]) -> str:
    return listed(by_departure(flights), most=_MOST_NAMED)
