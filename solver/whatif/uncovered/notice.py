"""Flights that a revision can give to no crew, for want of notice."""

from collections.abc import Collection, Iterable
from dataclasses import replace

from solver.model import Flight, Leg, Problem
from solver.model.revision.revision import NOTICE
from solver.whatif.uncovered.probe import Probe


def too_soon_for_any_crew(problem: Problem, flights: Iterable[Flight]) -> set[Flight]:
    """Those at short notice that no available crew had. That needs no search."""
    return {f for f in flights if _is_at_short_notice(problem, f) and not _holder(problem, f)}


def barred_by_notice(
    problem: Problem, flights: Collection[Flight], probe: Probe, share: float
) -> dict[Flight, str]:
    """Of `flights`, which are in no legal pairing: those that lack notice, each with a sentence."""
    revision = problem.revision
    if revision is None or revision.now is None:
        return {}
    when = "before the cut-off"
    when += f" plus a notice of {NOTICE.format(revision.notice)}" if revision.notice else ""
    barred = {}
    for flight in (each for each in flights if _is_at_short_notice(problem, each)):
        holder = _holder(problem, flight)
        who = f"{holder} had it, but has no legal pairing with it. Another" if holder else "A"
        barred[flight] = f"{who} crew would have to report for it {when}."
    if revision.notice:
        at_once = replace(problem, revision=replace(revision, notice=0))
        found = probe.find(at_once, [f for f in flights if f not in barred], share)
        fact = f"It has a legal pairing only if a crew reports for a new leg {when}."
        barred |= dict.fromkeys(found.witnesses, fact)
    return barred


def _is_at_short_notice(problem: Problem, flight: Flight) -> bool:
    commitments, groups = problem.commitments, problem.crews.groups_for(flight)
    return commitments is not None and all(
        flight.departure < commitments.notice_ends(group) for group in groups
    )


def _holder(problem: Problem, flight: Flight) -> str:
    """The id of the available crew that was to operate it, if any."""
    crews = problem.commitments.all if problem.commitments else ()
    return next((crew.id for crew in crews if Leg(flight) in crew.legs_to_come), "")
