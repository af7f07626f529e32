"""Which crew of the old plan flies each pairing of a revision, and which need a new one."""

from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace

from solver.model.pairing import Pairing
from solver.model.revision.commitments import Commitment, Commitments

# Each outweighs all that comes after it, over a whole plan.
_NEEDS_ITS_CREW, _SAVES_A_CHARGE, _PER_LEG_IN_COMMON, _HAS_THE_ID = 10**15, 10**9, 10**3, 1


def identified(
    commitments: Commitments, pairings: Sequence[Pairing], locked: Collection[Pairing] = ()
) -> list[Pairing]:
    """Each with its old crew's id. For a new crew it has none, or one that is no old crew's.

    An old crew that has not set out can be given only a pairing with one of its own flights. As few
    crews as possible are charged as new, and then the most legs in common decide. The `locked`
    pairings choose first, and keep the crew that they name if they can.
    """
    ids = {n: pairing.id for n, pairing in enumerate(pairings) if pairing.history}
    ids |= {n: kept.id for n, p in enumerate(pairings) if (kept := commitments.kept_by(p))}
    for is_lock in (True, False):
        free = [each for each in commitments.waiting if each.id not in ids.values()]
        own = {n: p for n, p in enumerate(pairings) if n not in ids and (p in locked) == is_lock}
        ids |= _matched(commitments, own, free)
    old = {pairing.id for pairing in commitments.revision.pairings}
    old |= commitments.revision.unavailable
    return [
        replace(pairing, id=ids.get(n, "" if pairing.id in old else pairing.id))
        for n, pairing in enumerate(pairings)
    ]


def _matched(
    commitments: Commitments, pairings: dict[int, Pairing], crews: Sequence[Commitment]
) -> dict[int, str]:
    choices = list(_choices(commitments, pairings, crews))
    if not choices:
        return {}
    import networkx as nx  # Slow to load, and most repairs need no matching.

    graph = nx.Graph()
    graph.add_weighted_edges_from(choices)
    pairs = (sorted(pair) for pair in nx.max_weight_matching(graph))
    return {place: crews[-1 - crew].id for crew, place in pairs}


def _choices(
    commitments: Commitments, pairings: dict[int, Pairing], crews: Sequence[Commitment]
) -> Iterator[tuple[int, int, int]]:
    """(a pairing's place, a crew's number from -1 down, the weight of joining them)"""
    had = defaultdict(list)
    for number, crew in enumerate(crews, start=1):
        for leg in crew.legs_to_come:
            had[leg].append(-number)
    charges = {place: commitments.charge_if_new(pairing) for place, pairing in pairings.items()}
    ranks = {charge: rank for rank, charge in enumerate(sorted({0.0, *charges.values()}))}
    for place, pairing in pairings.items():
        urgent = commitments.at_short_notice(pairing)
        marks = urgent or [leg for leg in pairing.legs if not leg.deadhead]
        for number in sorted({number for leg in marks for number in had[leg]}):
            crew = crews[-1 - number]
            if crew.pairing.group in ("", pairing.group) and crew.legs_to_come.issuperset(urgent):
                weight = _NEEDS_ITS_CREW * bool(urgent) + _SAVES_A_CHARGE * ranks[charges[place]]
                weight += _PER_LEG_IN_COMMON * len(crew.legs_to_come.intersection(pairing.legs))
                yield place, number, weight + _HAS_THE_ID * (crew.id == pairing.id)
