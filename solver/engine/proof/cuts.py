"""Subset-row cuts on three flights (Jepsen, Petersen, Spoorendonk and Pisinger, 2008)."""

import numpy as np

from solver.engine.arrays.columns import Columns
from solver.engine.arrays.kernel import Array, kernel
from solver.engine.parameters import Proof
from solver.engine.pricing.subsets import Subsets


def violated_cuts(columns: Columns, x: Array, flights: int, most: int) -> Array:
    """Up to `most` triples of flights, the most violated first."""
    is_fractional = (x > 0.005) & (x < 0.995)
    legs, levels = columns.legs[is_fractional], x[is_fractional].astype(np.float32)
    used = np.unique(legs[(legs >= 0) & (legs < flights)])
    has = np.zeros((max(flights, legs.max(initial=0) + 1) + 1, len(legs)), np.float32)
    has[legs, np.arange(len(legs))[:, None]] = 1
    has = has[used]
    shared = (has * levels) @ has.T
    triples, violations = [np.empty((0, 3), np.int64)], [np.empty(0, np.float32)]
    for first in range(len(used)):
        # A violated triple has three different pairings, so each two of its flights share one.
        others = first + 1 + np.flatnonzero(shared[first, first + 1 :])
        with_first = np.flatnonzero(has[first])
        block = has[np.ix_(others, with_first)]
        pairs = shared[first, others]
        total = pairs[:, None] + pairs + shared[np.ix_(others, others)]
        total -= 2 * (block * levels[with_first]) @ block.T
        second, third = np.nonzero(np.triu(total > 1 + Proof.least_violation, 1))
        triples.append(
            used[np.column_stack([np.full(len(second), first), others[second], others[third]])]
        )
        violations.append(total[second, third])
    return _varied(np.concatenate(triples), np.concatenate(violations), flights, most)


def _varied(triples: Array, violations: Array, flights: int, most: int) -> Array:
    uses, chosen = [0] * flights, list[list[int]]()
    for triple in triples[np.argsort(-violations, kind="stable")[: 200 * most]].tolist():
        if len(chosen) < most and all(
            uses[flight] < Proof.most_cuts_per_flight for flight in triple
        ):
            chosen.append(triple)
            for flight in triple:
                uses[flight] += 1
    return np.array(chosen, np.int64).reshape(-1, 3)


@kernel
def list_cuts(subsets: Subsets, columns: Array, cuts: Array, counts: Array) -> None:
    """For each column, write the cuts of which it has two or more flights, and their count."""
    for column in range(len(columns)):
        for step in (1, -1):
            for leg in columns[column]:
                if leg < 0:
                    break
                for cut in subsets.members[subsets.starts[leg] : subsets.starts[leg + 1]]:
                    subsets.met[cut] += step
                    if step == 1 and subsets.met[cut] == 2:
                        cuts[column, counts[column]] = cut
                        counts[column] += 1
