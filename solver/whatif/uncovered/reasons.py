"""Why each uncovered flight is uncovered."""

import threading
from collections.abc import Sequence
from dataclasses import replace

from solver.engine import Coverable
from solver.model import Flight, Pairing, Plan, Problem
from solver.model.crews.groups import CAP, CrewGroup
from solver.model.pairing import still_to_operate
from solver.model.text.plain_words import message
from solver.whatif.plans.restating import kept_locks
from solver.whatif.uncovered.causes import Cause, Reason
from solver.whatif.uncovered.impossible import explain_groupless, explain_impossible
from solver.whatif.uncovered.overlong import too_long
from solver.whatif.uncovered.probe import Probe, for_groups


def explain_uncovered(
    plan: Plan, time_limit: float = 10, stop: threading.Event | None = None
) -> dict[Flight, Reason]:
    """A reason for each uncovered flight, by departure.

    What is not settled within `time_limit` seconds, or before `stop` is set, is said to be
    undecided. A limit of 0 does no searching.
    """
    return explain_flights(plan, plan.uncovered, Probe(time_limit, stop))


def explain_flights(plan: Plan, uncovered: Sequence[Flight], probe: Probe) -> dict[Flight, Reason]:
    problem = plan.problem
    reasons = explain_groupless(problem)
    reasons |= dict.fromkeys(filter(problem.is_past, uncovered), Reason(Cause.DEPARTED))
    reasons |= dict.fromkeys(problem.steering.subcontracted, Reason(Cause.SUBCONTRACTED))
    asked = [flight for flight in uncovered if flight not in reasons]
    overlong = too_long(problem, asked)
    found = probe.find(problem, set(asked) - overlong, share=0.75)
    impossible = set(asked) - set(found.witnesses) if found.is_proven else overlong
    reasons |= _explain_coverable(plan, problem, found.witnesses, probe)
    reasons |= explain_impossible(problem, impossible, probe)
    undecided = Reason(Cause.UNDECIDED, "The search for a legal pairing with it was cut short.")
    return {flight: reasons.get(flight, undecided) for flight in uncovered}


def _explain_coverable(
    plan: Plan, problem: Problem, witnesses: dict[Flight, Pairing], probe: Probe
) -> dict[Flight, Reason]:
    """Close more and more flights to the search, and see at which stage each runs out.

    `problem` is the plan's, with the groups that are to be asked.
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
        found = _avoiding(problem, closed, busy, witnesses, probe)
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


def _explain_crewless(
    plan: Plan, witnesses: dict[Flight, Pairing], probe: Probe
) -> dict[Flight, Reason]:
    """For spare pairings of groups that have no crew left. Another group may have one."""
    crews, full = plan.problem.crews, _full_groups(plan)
    others = tuple(group for group in crews.groups if group not in full)
    asked = {f for f in witnesses if any(crews.may_operate(group, f) for group in others)}
    found, by_others = Coverable({}, is_proven=True), {}
    if asked:
        problem = for_groups(plan.problem, others)
        found = probe.find(problem, asked, share=0.5)
        by_others = _explain_coverable(plan, problem, found.witnesses, probe)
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
    """For a legal pairing made wholly of uncovered flights."""
    problem, cap = plan.problem, plan.problem.steering.max_crews
    crew = problem.commitments.of(pairing) if problem.commitments else None
    if _is_at_cap(plan) and not crew:
        return Reason(Cause.CREW_CAP, message("{} is {}, and all are in use.", CAP, cap), pairing)
    if problem.costs and problem.steering.must_fly.isdisjoint(still_to_operate(pairing)):
        flown = problem.crews.cost([pairing], []).total
        flown -= problem.crews.cost([crew.past], []).total if crew else 0
        given_away = problem.crews.cost([], still_to_operate(pairing)).total
        if flown >= given_away:
            detail = (
                f"The pairing found for it among the uncovered flights costs {flown:,.0f}, "
                f"and subcontracting that pairing's flights costs {given_away:,.0f}. "
                "Other pairings with it were not priced."
            )
            return Reason(Cause.CHEAPER, detail, pairing)
    detail = "A legal pairing of uncovered flights has it, so solving again can improve the plan."
    return Reason(Cause.MISSED, detail, pairing)
