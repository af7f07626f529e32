"""What a planner should know about the crews that a revision found under way."""

from collections.abc import Iterable

from solver.model.clock import DAY
from solver.model.pairing import Pairing
from solver.model.problem import Problem
from solver.model.wording import count, listed


def history_notes(problem: Problem, pairings: Iterable[Pairing]) -> list[str]:
    commitments = problem.commitments
    if commitments is None:
        return []
    notes = []
    for pairing in pairings:
        own = commitments.of(pairing)
        if own and own.is_under_way and pairing.is_all_history:
            where = pairing.legs[-1].flight.destination
            if commitments.is_away(pairing):
                where += f", away from its base {problem.crews.base_of(pairing)}"
            why = f" It cannot go on: {why}." if (why := commitments.obstacle(own)) else ""
            notes.append(f"{pairing.id} ends with its history, at {where}.{why}")
    flights = problem.schedule.flights
    first_day = flights[0].departure // DAY * DAY if flights else 0
    flown = {flight for each in commitments.begun for flight in each.past.operated}
    if unlisted := [
        f for f in commitments.flights.gone_by if f.departure >= first_day and f in flown
    ]:
        notes.append(
            f"Taken as flown, though the new schedule does not list them: "
            f"{count(len(unlisted), 'flight')} before the cut-off ({listed(unlisted, most=5)})."
        )
    return notes
