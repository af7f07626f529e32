"""Why each uncovered flight is uncovered."""

import math
import threading
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from enum import StrEnum

from solver.engine import Coverable
from solver.model import Flight, Pairing, Plan, Problem, Schedule
from solver.model.clock import HOUR, format_duration
from solver.model.rules import TOLERANCE
from solver.whatif.plans.restating import kept_locks, operated_by
from solver.whatif.uncovered.probe import Probe
from solver.whatif.uncovered.remedies import Remedy, find_remedies


class Cause(StrEnum):
    SUBCONTRACTED = "subcontracted"
    NOTHING_CONNECTS = "nothing_connects"
    NO_LEGAL_PAIRING = "no_legal_pairing"
    NEEDS_SUBCONTRACTED = "needs_subcontracted"
    NEEDS_LOCKED = "needs_locked"
    LOSES = "loses"
    CREW_CAP = "crew_cap"
    CHEAPER = "cheaper"
    MISSED = "missed"
    UNDECIDED = "undecided"

    @property
    def label(self) -> str:
        return _LABELS[self]


_LABELS = {
    Cause.SUBCONTRACTED: "Already subcontracted",
    Cause.NOTHING_CONNECTS: "Nothing connects to it",
    Cause.NO_LEGAL_PAIRING: "In no legal pairing",
    Cause.NEEDS_SUBCONTRACTED: "Coverable, but only with subcontracted flights",
    Cause.NEEDS_LOCKED: "Coverable, but loses to locked pairings",
    Cause.LOSES: "Coverable, but loses to other flights",
    Cause.CREW_CAP: "Coverable, but no crew is left",
    Cause.CHEAPER: "Coverable, but cheaper to subcontract",
    Cause.MISSED: "Coverable with one more crew",
    Cause.UNDECIDED: "Undecided",
}


@dataclass(frozen=True)
class Reason:
    """`str(reason)` is the whole of it in plain words."""

    cause: Cause
    detail: str = ""
    pairing: Pairing | None = None
    """A legal pairing that has the flight, where one is known."""
    remedies: tuple[Remedy, ...] = ()
    """For a flight in no legal pairing: single rule changes that admit it, mildest first."""

    def __str__(self) -> str:
        return f"{self.cause.label}. {self.detail}".strip()


def explain_uncovered(
    plan: Plan, time_limit: float = 10, stop: threading.Event | None = None
) -> dict[Flight, Reason]:
    """A reason for each uncovered flight, by departure.

    What is not settled within `time_limit` seconds, or before `stop` is set, is said to be
    undecided. A limit of 0 does no searching.
    """
    problem, probe = plan.problem, Probe(time_limit, stop)
    reasons = dict.fromkeys(problem.steering.subcontracted, Reason(Cause.SUBCONTRACTED))
    asked = [flight for flight in plan.uncovered if flight not in reasons]
    too_long = {flight for flight in asked if _is_too_long(problem, flight)}
    found = probe.find(problem, set(asked) - too_long, share=0.75)
    impossible = set(asked) - set(found.witnesses) if found.is_proven else too_long
    reasons |= _explain_coverable(plan, found.witnesses, probe)
    reasons |= _explain_impossible(problem, impossible, probe)
    undecided = Reason(Cause.UNDECIDED, "The search for a legal pairing with it was cut short.")
    return {flight: reasons.get(flight, undecided) for flight in plan.uncovered}


def _explain_coverable(
    plan: Plan, witnesses: dict[Flight, Pairing], probe: Probe
) -> dict[Flight, Reason]:
    """Close more and more flights to the search, and see at which stage each runs out."""
    owners = {
        flight: name
        for name, pairing in zip(plan.pairing_ids, plan.pairings, strict=True)
        for flight in pairing.operated
    }
    reasons, closed = {}, set[Flight]()
    for cause, flights in (
        (Cause.NEEDS_SUBCONTRACTED, plan.problem.steering.subcontracted),
        (Cause.NEEDS_LOCKED, operated_by(kept_locks(plan))),
        (Cause.LOSES, set(owners)),
    ):
        closed |= flights
        found = _avoiding(plan.problem, closed, witnesses, probe)
        for flight, pairing in witnesses.items():
            if flight not in found.witnesses:
                needed = [f for f in pairing.operated if f in flights]
                names = sorted({owners.get(f, str(f)) for f in needed})
                reasons[flight] = _blocked(cause, pairing, ", ".join(names), found.is_proven)
        witnesses = found.witnesses
    spare = {pairing: _explain_spare(plan, pairing) for pairing in set(witnesses.values())}
    return reasons | {flight: spare[pairing] for flight, pairing in witnesses.items()}


def _avoiding(
    problem: Problem, closed: set[Flight], known: dict[Flight, Pairing], probe: Probe
) -> Coverable:
    """Pairings for the flights of `known` that operate no closed flight. They may ride one."""
    kept = {flight: p for flight, p in known.items() if closed.isdisjoint(p.operated)}
    if len(kept) == len(known):
        return Coverable(kept, is_proven=True)
    schedule = problem.schedule
    rest = Schedule(
        tuple(flight for flight in schedule.flights if flight not in closed),
        (*schedule.commercial, *(flight for flight in schedule.flights if flight in closed)),
    )
    found = probe.find(Problem(rest, problem.rules), set(known) - set(kept), share=0.5)
    return Coverable(kept | found.witnesses, found.is_proven)


def _blocked(cause: Cause, pairing: Pairing, names: str, is_proven: bool) -> Reason:
    needs = names if cause == Cause.NEEDS_SUBCONTRACTED else f"flights of {names}"
    example = f"One legal pairing with it needs {needs}"
    if not is_proven:
        detail = f"{example}; the search for one that does not was cut short."
        return Reason(cause if cause == Cause.LOSES else Cause.UNDECIDED, detail, pairing)
    return Reason(cause, f"{example}.", pairing)


def _explain_spare(plan: Plan, pairing: Pairing) -> Reason:
    """For a legal pairing made wholly of uncovered flights."""
    problem, cap = plan.problem, plan.problem.steering.max_crews
    if cap is not None and len(plan.pairings) >= cap:
        return Reason(Cause.CREW_CAP, f"max_crews is {cap}, and all are in use.", pairing)
    if problem.costs and problem.steering.must_fly.isdisjoint(pairing.operated):
        flown = problem.costs.of_plan([pairing], [], problem.rules).total
        given_away = problem.costs.of_plan([], pairing.operated, problem.rules).total
        if flown >= given_away:
            detail = (
                f"The pairing found for it among the uncovered flights costs {flown:,.0f}, "
                f"and subcontracting that pairing's flights costs {given_away:,.0f}. "
                "Other pairings with it were not priced."
            )
            return Reason(Cause.CHEAPER, detail, pairing)
    detail = "A legal pairing of uncovered flights has it, so solving again can improve the plan."
    return Reason(Cause.MISSED, detail, pairing)


def _explain_impossible(
    problem: Problem, flights: set[Flight], probe: Probe
) -> dict[Flight, Reason]:
    remedies, is_complete = find_remedies(problem, flights, probe)
    ends = _Ends(problem)
    reasons = {}
    for flight in flights:
        dead_ends = list(ends.dead_ends(flight))
        cause = Cause.NOTHING_CONNECTS if len(dead_ends) == 2 else Cause.NO_LEGAL_PAIRING
        facts = [*dead_ends, _advice(remedies[flight], is_complete)]
        if _is_too_long(problem, flight):
            duty = format_duration(_shortest_duty(problem, flight))
            facts.insert(0, f"It alone makes a duty of {duty}.")
        reasons[flight] = Reason(cause, " ".join(facts), remedies=remedies[flight])
    return reasons


def _advice(remedies: tuple[Remedy, ...], is_complete: bool) -> str:
    if remedies:
        which = "This change" if len(remedies) == 1 else "Any one of these changes"
        return f"{which} would admit it: {'; '.join(map(str, remedies))}."
    if is_complete:
        return "Lifting any one rule does not admit it."
    return "The search for a rule change that admits it was cut short."


def _shortest_duty(problem: Problem, flight: Flight) -> float:
    return problem.rules.report_minutes + flight.block_minutes + problem.rules.release_minutes


def _is_too_long(problem: Problem, flight: Flight) -> bool:
    return _shortest_duty(problem, flight) > problem.rules.max_duty_hours * HOUR + TOLERANCE


class _Ends:
    """The first arrival and the last departure at each airport."""

    def __init__(self, problem: Problem) -> None:
        rides = problem.schedule.commercial if problem.rules.max_deadheads >= 1 else ()
        self._kind = "cargo flight" if problem.schedule.commercial and not rides else "flight"
        self._first: dict[str, float] = defaultdict(lambda: math.inf)
        self._last: dict[str, float] = defaultdict(lambda: -math.inf)
        for flight in problem.schedule.flights + rides:
            self._first[flight.destination] = min(self._first[flight.destination], flight.arrival)
            self._last[flight.origin] = max(self._last[flight.origin], flight.departure)

    def dead_ends(self, flight: Flight) -> Iterator[str]:
        if self._first[flight.origin] > flight.departure:
            yield f"No {self._kind} reaches {flight.origin} before it."
        if self._last[flight.destination] < flight.arrival:
            yield f"No {self._kind} leaves {flight.destination} after it."
