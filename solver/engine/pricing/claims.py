"""Pricing in a revision, where a pairing either claims an old crew or pays the fee for a new one.

The search charges each early pairing the fee at its start. Each flight of an old crew then offers a
*refund*: the fee, less the dual price of that crew's claim. A pairing gets the best refund among
its flights, once. `old_crews.py` explains claims.
"""

from typing import NamedTuple, Self

import numpy as np

from solver.engine.arrays.columns import PAD
from solver.engine.arrays.kernel import Array


class Claims(NamedTuple):
    """Each has an entry for each leg of a network."""

    opening: Array
    """What it costs to start with the leg: the fee, or the price of a reserved leg's crew."""
    refund: Array

    @classmethod
    def of(cls, legs: Array, fee: float, prices: Array) -> Self:
        reserved_for, claim = legs["reserved_for"], legs["claim"]
        opening = np.where(reserved_for == PAD, fee * legs["is_early"], prices[reserved_for])
        return cls(opening, np.where(claim == PAD, -np.inf, fee - prices[claim]))


def with_claims(paths: Array, first: Array, legs: Array, claims: Claims, leg_ids: int) -> Array:
    """`paths` of leg ids, each followed by the claim that the search counted on, if any.

    `first` has the record of each one's first leg, and `legs` those of the whole network.
    """
    refund, owner = np.full(leg_ids, -np.inf), np.full(leg_ids, PAD, np.int32)
    refund[legs["id"]], owner[legs["id"]] = claims.refund, legs["claim"]
    owners, rows = owner[paths], np.arange(len(paths))
    in_common = (owners[:, :, None] == owners[:, None, :]).sum(axis=2)
    best = np.argmax(refund[paths] + 1e-12 * in_common, axis=1)
    is_worth_it = first["is_early"] & (refund[paths[rows, best]] >= 0)
    longer = np.column_stack([paths, np.full(len(paths), PAD, np.int32)])
    lengths = (paths != PAD).sum(axis=1)
    longer[rows, lengths] = np.where(is_worth_it, owners[rows, best], first["reserved_for"])
    return longer
