"""Sets of pairings as arrays: the columns of the master problem."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Self

import numpy as np

from solver.engine.arrays.kernel import Array

PAD = -1
"""Fills short rows. Arrays indexed by leg id have one spare last entry for it to hit."""


@dataclass(frozen=True)
class Columns:
    legs: Array
    """A row of leg ids for each pairing."""
    break_after: Array
    """The number of legs before each pairing's break, or 0 without a break."""
    group: Array
    """The index of each pairing's group of crews."""
    value: Array
    """What each pairing adds to the objective."""

    @classmethod
    def empty(cls) -> Self:
        return cls(
            np.empty((0, 1), np.int32), np.empty(0, np.int32), np.empty(0, np.int32), np.empty(0)
        )

    @classmethod
    def join(cls, parts: Sequence[Self]) -> Self:
        parts = [part for part in parts if len(part)]
        if len(parts) < 2:
            return parts[0] if parts else cls.empty()
        width = max(part.legs.shape[1] for part in parts)
        legs = np.full((sum(map(len, parts)), width), PAD, np.int32)
        start = 0
        for part in parts:
            legs[start : start + len(part), : part.legs.shape[1]] = part.legs
            start += len(part)
        return cls(
            legs,
            np.concatenate([part.break_after for part in parts]),
            np.concatenate([part.group for part in parts]),
            np.concatenate([part.value for part in parts]),
        )

    def __len__(self) -> int:
        return len(self.value)

    def __getitem__(self, which: Array | slice) -> Self:
        rows = np.arange(len(self))[which]  # Taking by number is several times faster than by mask.
        return type(self)(
            self.legs.take(rows, axis=0), self.break_after[rows], self.group[rows], self.value[rows]
        )

    def total(self, per_leg: Array) -> Array:
        """For each pairing, the sum of `per_leg` over its legs."""
        values = per_leg.take(self.legs)
        # On short rows, einsum takes half the time of sum.
        return values.sum(axis=1) if values.dtype == bool else np.einsum("ij->i", values)

    def touches(self, marked: Array) -> Array:
        """For each pairing, whether it has a leg that is set in this mask by leg id."""
        return np.asarray(marked.take(self.legs).any(axis=1))
