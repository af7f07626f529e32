"""Removing deadheads that a pairing does not need."""

from collections.abc import Iterator
from dataclasses import replace

from solver.model.crews.crews import Crews
from solver.model.flights.schedule import meet
from solver.model.pairing import Pairing
from solver.model.problem import Problem


def with_fewer_deadheads(problem: Problem, pairing: Pairing) -> Pairing:
    """Without needless deadheads, apart from the past and those that its crew was told of."""
    commitments = problem.commitments
    if commitments and commitments.kept_by(pairing):
        return pairing
    shorter = without_needless_deadheads(pairing, problem.crews)
    if not (own := commitments and commitments.of(pairing)):
        return shorter
    loses_its_own = own.legs_to_come.intersection(pairing.legs).difference(shorter.legs)
    return (
        pairing
        if loses_its_own or (pairing.history and not own.is_continued_by(shorter))
        else shorter
    )


def without_needless_deadheads(pairing: Pairing, crews: Crews) -> Pairing:
    """Drop deadheads from a legal pairing, for as long as the rest is legal and no dearer."""
    for start, end in _round_trips(pairing):
        shorter = _without(pairing, start, end)
        if not crews.check(shorter) and not crews.is_dearer(shorter, pairing):
            return without_needless_deadheads(shorter, crews)
    return pairing


def _round_trips(pairing: Pairing) -> Iterator[tuple[int, int]]:
    """Runs of deadheads that end where they began. Dropping any other would strand the crew."""
    legs = pairing.legs
    for start, first in enumerate(legs[pairing.history :], pairing.history):
        for index in range(start, len(legs)):
            if not legs[index].deadhead or start < index == pairing.break_after:
                break
            if meet(legs[index].flight, first.flight):
                yield start, index + 1


def _without(pairing: Pairing, start: int, end: int) -> Pairing:
    legs, before = pairing.legs[:start] + pairing.legs[end:], pairing.break_after or 0
    if end <= before:
        before -= end - start
    return replace(pairing, legs=legs, break_after=before if 0 < before < len(legs) else None)
