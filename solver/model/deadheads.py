"""Removing deadheads that a pairing does not need."""

from itertools import combinations

from solver.model.checker import check_pairing
from solver.model.pairing import Pairing
from solver.model.rules import Rules


def without_needless_deadheads(pairing: Pairing, rules: Rules) -> Pairing:
    """Drop runs of deadheads, such as a round trip, for as long as the rest stays legal."""
    legs, break_after = pairing.legs, pairing.break_after
    rides = [index for index, leg in enumerate(legs) if leg.deadhead]
    for first, last in [*zip(rides, rides, strict=True), *combinations(rides, 2)]:
        if not all(leg.deadhead for leg in legs[first : last + 1]):
            continue
        shift = last + 1 - first if break_after and last < break_after else 0
        shorter = Pairing(legs[:first] + legs[last + 1 :], break_after and break_after - shift)
        if not check_pairing(shorter, rules):
            return without_needless_deadheads(shorter, rules)
    return pairing
