"""What a planner should know about the crews that a revision found under way."""

from collections.abc import Iterable

from solver.model.pairing import Pairing
from solver.model.problem import Problem
from solver.model.wording import count, listed


def history_notes(problem: Problem, pairings: Iterable[Pairing]) -> list[str]:
    commitments = problem.commitments
    if commitments is None:
        return []
    notes = []
    for pairing in (each for each in pairings if each.is_all_history):
        own, where = commitments.of(pairing), pairing.legs[-1].flight.destination
        if is_away := own and own.has_group and commitments.is_away(pairing):
            where += f", away from its base {problem.crews.base_of(pairing)}"
        if own and own.is_under_way:
            why = f" It cannot go on: {why}." if (why := commitments.obstacle(own)) else ""
            notes.append(f"{pairing.id} ends with its history, at {where}.{why}")
        elif is_away:
            notes.append(f"{pairing.id} ended in an earlier revision, at {where}.")
    flown = {flight for each in commitments.begun for flight in each.past.operated}
    if unlisted := [flight for flight in reversed(commitments.flights.gone_by) if flight in flown]:
        notes.append(
            f"Taken as flown, though the new schedule does not list them: "
            f"{count(len(unlisted), 'flight')} before the cut-off. "
            f"The latest first: {listed(unlisted, most=3)}."
        )
    return notes
