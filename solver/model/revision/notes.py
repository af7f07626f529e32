"""What a planner should know about the crews that a revision found under way."""

from collections.abc import Iterable, Iterator

from solver.model.flights.schedule import by_departure
from solver.model.pairing import Pairing
from solver.model.problem import Problem
from solver.model.revision.commitments import Commitments
from solver.model.text.wording import count, listed


def history_notes(problem: Problem, pairings: Iterable[Pairing]) -> list[str]:
    commitments = problem.commitments
    if commitments is None:
        return []
    notes = list(_demands_overruled(problem, commitments))
    for pairing in (each for each in pairings if each.is_all_history):
        own, where = commitments.of(pairing), pairing.legs[-1].flight.destination
        if is_away := own and own.has_group and commitments.is_away(pairing):
            where += f", away from its base {problem.crews.base_of(pairing)}"
        if pairing.id in commitments.revision.unavailable:
            notes.append(f"{pairing.id} is unavailable, and ends at {where}.")
        elif own and own.is_under_way:
            why = f" It cannot go on: {why}." if (why := commitments.obstacle(own)) else ""
            notes.append(f"{pairing.id} ends with its history, at {where}.{why}")
        elif is_away:
            notes.append(f"{pairing.id} ended in an earlier revision, at {where}.")
    notes += [
        f"{c.id} is unavailable, and has not set out."
        for c in commitments.stood_down
        if not c.past.legs
    ]
    notes += _breaches(commitments)
    flown = {flight for each in commitments.begun for flight in each.past.operated}
    if unlisted := [flight for flight in reversed(commitments.flights.gone_by) if flight in flown]:
        notes.append(
            f"Taken as flown, though the new schedule does not list them: "
            f"{count(len(unlisted), 'flight')} before the cut-off. "
            f"The latest first: {listed(unlisted, most=3)}."
        )
    if problem.schedule.flights and problem.is_past(problem.schedule.all_flights[-1]):
        notes.append("Every flight departs before the cut-off, so none can be given to a crew.")
    return notes


def caps_exceeded(problem: Problem) -> list[str]:
    """A note for each cap on crews that those with history exceed by themselves."""
    begun = [each.past.group for each in problem.commitments.begun] if problem.commitments else []
    caps = [("", len(begun), problem.steering.max_crews)]
    caps += [
        (f" in group {g.name}", begun.count(g.name), g.max_crews) for g in problem.crews.groups
    ]
    return [
        f"The cap of {count(cap, 'crew')}{whose} is not met: {crews:,} had set out before the "
        "cut-off, and they stay in the plan. No other crew is added."
        for whose, crews, cap in caps
        if cap is not None and crews > cap
    ]


def _over_before_the_period(problem: Problem, commitments: Commitments) -> Iterator[str]:
    """Last month's crews stay in the plan for as long as their flights are among the margins."""
    days, crews = problem.schedule.days, problem.crews
    is_capped = problem.steering.max_crews is not None or any(
        g.max_crews is not None for g in crews.groups
    )
    lasts = (each.past.legs[-1].flight for each in commitments.begun if each.is_finished)
    over = sum(flight.departure < days.minutes.start for flight in lasts) if days else 0
    if over and (is_capped or problem.costs):
        yield (
            f"{count(over, 'crew')} ended before the period, but flew in its margins, and so count "
            "toward the caps and the cost. To leave them out, load no days before the cut-off."
        )


def _breaches(commitments: Commitments) -> list[str]:
    found = [
        f"{each.id}: {breach}"
        for each in (() if commitments.revision.has_early_terms else commitments.begun)
        for breach in commitments.breaches(each)
    ]
    if not found:
        return []
    return [
        f"A rule was broken before the cut-off, and no later leg adds to it. {listed(found, '. ')}."
    ]


def _demands_overruled(problem: Problem, commitments: Commitments) -> Iterator[str]:
    yield from caps_exceeded(problem)
    yield from _over_before_the_period(problem, commitments)
    flown = {flight for each in commitments.begun for flight in each.past.operated}
    if marked := by_departure(flown & problem.steering.subcontracted):
        yield f"Marked as subcontracted, but operated before the cut-off: {listed(marked)}."
