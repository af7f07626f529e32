"""Subset-row cuts on three flights (Jepsen, Petersen, Spoorendonk and Pisinger, 2008)."""

import numpy as np

from solver.engine.arrays.columns import Columns
from solver.engine.arrays.kernel import Array, kernel
from solver.engine.parameters import Proof
from solver.engine.pricing.subsets import Subsets


def violated_cuts(columns: Columns, x: Array, flights: int, most: int) -> Array:
    """Up to `most` triples of flights, the most violated first."""
    is_fractional = (x > 0.005) & (x < 0.995)
    legs, levels = columns.legs[is_fractional], x[is_fractional]
    used = np.unique(legs[(legs >= 0) & (legs < flights)])
    places = np.where(np.isin(legs, used), np.searchsorted(used, legs), len(used))
    has = np.zeros((len(used) + 1, len(legs)), bool)
    has[places, np.arange(len(legs))[:, None]] = True
    has = has[:-1]

    def flown_with(chosen: Array) -> Array:
        """[row, flight]: the total level on the flight of the columns that the row chooses.

        It is a matrix product, written out because BLAS would start threads of its own.
        """
        row, column = np.nonzero(chosen)
        cells = (row[:, None] * (len(used) + 1) + places[column]).ravel()
        weights = np.repeat(levels[column], places.shape[1])
        sums = np.bincount(cells, weights, len(chosen) * (len(used) + 1))
        return sums.reshape(len(chosen), len(used) + 1)[:, :-1].astype(float)

    shared = flown_with(has)
    # In a violated triple, some two flights are flown together at a level above a third.
    first, second = np.nonzero(np.triu(shared > 1 / 3, 1))
    most_even = np.argsort(np.abs(shared[first, second] - 0.5), kind="stable")
    first, second = (each[most_even[: Proof.most_pairs_for_cuts]] for each in (first, second))
    total = shared[first] + shared[second] - 2 * flown_with(has[first] & has[second])
    total[np.arange(len(first)), first] = total[np.arange(len(first)), second] = -np.inf
    pair, third = np.nonzero(total > 1 + Proof.least_violation - shared[first, second][:, None])
    triples = np.sort(used[np.column_stack([first[pair], second[pair], third])], axis=1)
    triples, once = np.unique(triples.astype(np.int64), axis=0, return_index=True)
    violations = total[pair, third] + shared[first[pair], second[pair]]
    return _varied(triples, violations[once], flights, most)


def _varied(triples: Array, violations: Array, flights: int, most: int) -> Array:
    """The most violated triples, with no flight in too many of them."""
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
