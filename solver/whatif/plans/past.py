"""What a revision forbids when a plan's pairing is altered, besides breaking a rule."""

from solver.model import Pairing, Problem, Violation


def crews_to_bring_home(problem: Problem) -> set[tuple[str, Pairing]]:
    """The id and the history of each crew under way that is away from its base."""
    commitments = problem.commitments
    if commitments is None:
        return set()
    under_way = (each for each in commitments.begun if each.is_under_way)
    return {(each.id, each.past) for each in under_way if commitments.is_away(each.past)}


def history_faults(problem: Problem, pairing: Pairing) -> list[Violation]:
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
