"""Removing deadheads that a pairing does not need."""

from itertools import combinations

from solver.model.crews import Crews
from solver.model.pairing import Pairing


def without_needless_deadheads(pairing: Pairing, crews: Crews) -> Pairing:
    """Drop runs of deadheads, such as a round trip, for as long as the rest stays legal."""
    legs, break_after = pairing.legs, pairing.break_after
    rides = [index for index, leg in enumerate(legs) if leg.deadhead]
    for first, last in [*zip(rides, rides, strict=True), *combinations(rides, 2)]:
        if not all(leg.deadhead for leg in legs[first : last + 1]):
            continue
        shift = last + 1 - first if break_after and last < break_after else 0
        shorter = Pairing(
            legs[:first] + legs[last + 1 :], break_after and break_after - shift, pairing.group
        )
        if not crews.check(shorter):
            return without_needless_deadheads(shorter, crews)
    return pairing
