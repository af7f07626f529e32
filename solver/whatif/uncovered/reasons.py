"""Why each uncovered flight is uncovered."""

import threading
from collections.abc import Sequence
from dataclasses import replace

from solver.engine import Coverable
from solver.model import Flight, Pairing, Plan, Problem
from solver.model.crews.groups import CAP, CrewGroup
from solver.model.pairing import still_to_operate
from solver.model.text.plain_words import joined, message
from solver.whatif.plans.restating import kept_locks
from solver.whatif.uncovered.causes import Cause, Reason
from solver.whatif.uncovered.charges import why_revision_omits
from solver.whatif.uncovered.file_ends import ASSUMPTION, BeyondFile, FileEnds
from solver.whatif.uncovered.impossible import Impossible, explain_groupless
from solver.whatif.uncovered.notice import too_soon_for_any_crew
from solver.whatif.uncovered.overlong import too_long
from solver.whatif.uncovered.probe import Probe, has_slow_breaks


def explain_uncovered(
    plan: Plan, time_limit: float = 10, stop: threading.Event | None = None
) -> dict[Flight, Reason]:
    """A reason for each flight that `plan` leaves uncovered, by departure.

    What is not settled within `time_limit` seconds, or before another thread sets `stop`, is said
    to be undecided. A limit of 0 does no searching.
    """
    return explain_flights(plan, plan.uncovered, Probe(time_limit, stop, plan.pairings))


def explain_flights(plan: Plan, uncovered: Sequence[Flight], probe: Probe) -> dict[Flight, Reason]:
    problem = plan.problem
    reasons = explain_groupless(problem)
    reasons |= dict.fromkeys(filter(problem.is_past, uncovered), Reason(Cause.DEPARTED))
    reasons |= dict.fromkeys(problem.steering.subcontracted, Reason(Cause.SUBCONTRACTED))
    asked = [flight for flight in uncovered if flight not in reasons]
    hopeless = too_long(problem, asked) | too_soon_for_any_crew(problem, asked)
    file_ends = FileEnds(problem)
    found = _find_pairings(problem, set(asked) - hopeless, file_ends, probe)
    unpaired = set(asked) - set(found.witnesses) if found.is_proven else hopeless
    impossible = Impossible(problem, unpaired, file_ends)
    impossible.find_causes(probe)
    reasons |= _explain_coverable(plan, found.witnesses, probe)
    reasons |= _losers_beyond_the_file(plan, reasons, probe)
    reasons |= impossible.explain(probe)
    return {f: reasons.get(f) or _undecided(file_ends.found.get(f)) for f in uncovered}


def _find_pairings(
    problem: Problem, flights: set[Flight], file_ends: FileEnds, probe: Probe
) -> Coverable:
    """With breaks the proof is slow and may not end in time, so the quick searches go first."""
    quick = {}
    if has_slow_breaks(problem):
        quick = probe.without_breaks().find(problem, flights, share=0.3).witnesses
        file_ends.search_nearer_end(flights.difference(quick), probe.without_breaks(), share=0.15)
    found = probe.find(problem, flights.difference(quick), share=0.9)
    return Coverable(quick | found.witnesses, found.is_proven)


def _undecided(beyond: BeyondFile | None) -> Reason:
    facts = ["The search for a legal pairing with it was cut short.", beyond]
    return Reason(Cause.UNDECIDED, joined(filter(None, facts)), beyond_file=beyond)


def _explain_coverable(
    plan: Plan, witnesses: dict[Flight, Pairing], probe: Probe
) -> dict[Flight, Reason]:
    """For flights that have a legal pairing: what stands in the way of using one.

    The search is denied the subcontracted flights, then those of locked pairings too, then those of
    every crew. The step at which a flight has no pairing left gives its cause.
    """
    working = [pairing for pairing in plan.pairings if not pairing.is_all_history]
    owners = {flight: pairing.id for pairing in working for flight in still_to_operate(pairing)}
    locks, reasons, closed = kept_locks(plan), {}, set[Flight]()
    for cause, given_away, pairings in (
        (Cause.NEEDS_SUBCONTRACTED, plan.problem.steering.subcontracted, []),
        (Cause.NEEDS_LOCKED, frozenset(), [pairing for pairing in working if pairing in locks]),
        (Cause.LOSES, frozenset(), working),
    ):
        flights = given_away.union(*map(still_to_operate, pairings))
        closed |= flights
        busy = {pairing.id for pairing in pairings if pairing.history}
        found = _avoiding(plan.problem, closed, busy, witnesses, probe)
        for flight, pairing in witnesses.items():
            if flight not in found.witnesses:
                names = sorted(
                    {owners.get(f, str(f)) for f in still_to_operate(pairing) if f in flights}
                )
                needs = ", ".join(names)
                if cause != Cause.NEEDS_SUBCONTRACTED:
                    needs = (
                        f"the crew {pairing.id}" if pairing.id in busy else f"flights of {needs}"
                    )
                reasons[flight] = _blocked(cause, pairing, needs, found.is_proven)
        witnesses = found.witnesses
    full = {group.name for group in _full_groups(plan)}
    crewless = {flight: p for flight, p in witnesses.items() if p.group in full and not p.history}
    if crewless and not _is_at_cap(plan):
        reasons |= _explain_crewless(plan, crewless, probe)
    witnesses = {flight: p for flight, p in witnesses.items() if flight not in reasons}
    spare = {(p, p.group): p for p in witnesses.values()}
    explained = {key: _explain_spare(plan, pairing) for key, pairing in spare.items()}
    return reasons | {flight: explained[p, p.group] for flight, p in witnesses.items()}


def _losers_beyond_the_file(
    plan: Plan, reasons: dict[Flight, Reason], probe: Probe
) -> dict[Flight, Reason]:
    """For flights that lose to others, but would need no other crew's flights in a longer file."""
    taken = plan.problem.steering.subcontracted.union(*map(still_to_operate, plan.pairings))
    busy = {p.id for p in plan.pairings if p.history and not p.is_all_history}
    losers = [f for f, reason in reasons.items() if reason.cause is Cause.LOSES]
    with_crews = [group for group in plan.problem.crews.groups if group not in _full_groups(plan)]
    if not losers or not with_crews or _is_at_cap(plan):
        return {}
    ends = FileEnds(plan.problem, taken, busy)
    ends.search_nearer_end(losers, probe.among(with_crews).without_breaks(), share=0.15)
    fact = "{} With {} it has one that takes no flight from another crew, {}."
    return {
        flight: replace(
            reasons[flight],
            detail=message(fact, reasons[flight].detail, str(beyond.days), ASSUMPTION),
            beyond_file=beyond,
        )
        for flight, beyond in ends.found.items()
    }


def _explain_crewless(
    plan: Plan, witnesses: dict[Flight, Pairing], probe: Probe
) -> dict[Flight, Reason]:
    """For flights whose pairing is free to fly, but whose group is full. Another may not be."""
    crews, full = plan.problem.crews, _full_groups(plan)
    others = tuple(group for group in crews.groups if group not in full)
    asked = {f for f in witnesses if any(crews.may_operate(group, f) for group in others)}
    found, by_others = Coverable({}, is_proven=True), {}
    if asked:
        found = probe.among(others).find(plan.problem, asked, share=0.5)
        by_others = _explain_coverable(plan, found.witnesses, probe.among(others))
    reasons = {}
    for flight, pairing in witnesses.items():
        own = [group for group in full if crews.may_operate(group, flight)]
        crewless = tuple(group.name for group in own)
        if reason := by_others.get(flight):
            lead = f"Group {pairing.group} could fly it, but has no crew left."
            detail = message("{} Among the groups that have: {}", lead, reason.detail)
            reasons[flight] = replace(reason, detail=detail, crewless=crewless)
        elif flight in asked and not found.is_proven:
            detail = (
                f"Group {pairing.group} could fly it, but has no crew left. "
                "The search among the other groups was cut short."
            )
            reasons[flight] = Reason(Cause.UNDECIDED, detail, pairing)
        else:
            facts = [
                f"The {group.name} crews are all used: the cap is {group.max_crews}."
                for group in own
            ]
            facts += ["No other group has a legal pairing with it."] if flight in asked else []
            reasons[flight] = Reason(Cause.CREW_CAP, " ".join(facts), pairing, crewless=crewless)
    return reasons


def _full_groups(plan: Plan) -> list[CrewGroup]:
    return [
        each.group
        for each in plan.by_group
        if each.group.max_crews is not None and each.crews >= each.group.max_crews
    ]


def _is_at_cap(plan: Plan) -> bool:
    cap = plan.problem.steering.max_crews
    return cap is not None and len(plan.pairings) >= cap


def _avoiding(
    problem: Problem,
    closed: set[Flight],
    busy: set[str],
    known: dict[Flight, Pairing],
    probe: Probe,
) -> Coverable:
    """Pairings for the flights of `known` that operate no `closed` flight, with no `busy` crew."""
    kept = {
        f: p
        for f, p in known.items()
        if closed.isdisjoint(still_to_operate(p)) and p.id not in busy
    }
    found = probe.find(problem, set(known) - set(kept), 0.5, closed, busy)
    return Coverable(kept | found.witnesses, found.is_proven)


def _blocked(cause: Cause, pairing: Pairing, needs: str, is_proven: bool) -> Reason:
    example = f"One legal pairing with it needs {needs}"
    if not is_proven:
        detail = f"{example}; the search for one that does not was cut short."
        return Reason(cause if cause == Cause.LOSES else Cause.UNDECIDED, detail, pairing)
    return Reason(cause, f"{example}.", pairing)


def _explain_spare(plan: Plan, pairing: Pairing) -> Reason:
    """For a legal pairing that operates only flights which no crew has."""
    problem, cap = plan.problem, plan.problem.steering.max_crews
    crew = problem.commitments.of(pairing) if problem.commitments and pairing.history else None
    if _is_at_cap(plan) and not crew:
        return Reason(Cause.CREW_CAP, message("{} is {}, and all are in use.", CAP, cap), pairing)
    counted = list(filter(problem.schedule.is_in_period, still_to_operate(pairing)))
    if problem.costs and problem.steering.must_fly.isdisjoint(counted):
        flown = problem.crews.cost([pairing], []).total
        flown -= problem.crews.cost([crew.past], []).total if crew else 0
        given_away = problem.crews.cost([], counted).total
        if flown >= given_away:
            detail = (
                f"The pairing found for it among the uncovered flights costs {flown:,.0f}, "
                f"and subcontracting that pairing's flights costs {given_away:,.0f}. "
                "Other pairings with it were not priced."
            )
            return Reason(Cause.CHEAPER, detail, pairing)
    detail = "A legal pairing of uncovered flights has it, so solving again can improve the plan."
    return why_revision_omits(plan, pairing) or Reason(Cause.MISSED, detail, pairing)
