"""The columns that keep an old pairing in a revision, and the charge that each saves."""

import math
from collections.abc import Sequence
from fractions import Fraction
from functools import cached_property

import numpy as np

from solver.engine.arrays.columns import Columns
from solver.engine.arrays.kernel import Array
from solver.engine.arrays.leg_table import LegTable

_FINEST_GRAIN = 100


class KeptPairings:
    """A revision charges for each old pairing that it changes, so keeping one is a saving.

    A column keeps an old pairing if it has the same legs and group, wherever its break is.
    """

    def __init__(
        self, legs: LegTable, ways: Columns, charges: Sequence[float], fees: Sequence[float]
    ) -> None:
        self._fees = fees
        self._key_of = legs.keys
        self._keys, first = np.unique(legs.keys(ways), return_index=True)
        self._charges = np.array(charges, float)[first]

    def __bool__(self) -> bool:
        return bool(len(self._keys))

    def mask(self, columns: Columns) -> Array:
        """Which of `columns` keep an old pairing."""
        return self._look_up(columns)[1] if self else np.zeros(len(columns), bool)

    def savings(self, columns: Columns) -> Array:
        """The charge that each column saves, in flights or money. 0 if it keeps no old pairing."""
        if not self:
            return np.zeros(len(columns))
        places, is_kept = self._look_up(columns)
        return self._charges[places] * is_kept

    @cached_property
    def grain(self) -> float:
        """The step between the values that plans can have: 0.5 if each change costs half a flight.

        0 if some charge is not a simple fraction.
        """
        near = {
            c: Fraction(c).limit_denominator(_FINEST_GRAIN)
            for c in (*self._charges.tolist(), *self._fees)
        }
        if any(abs(charge - fraction) > 1e-12 for charge, fraction in near.items()):
            return 0.0
        return 1 / math.lcm(*(fraction.denominator for fraction in near.values()))

    def _look_up(self, columns: Columns) -> tuple[Array, Array]:
        keys = self._key_of(columns)
        places = np.searchsorted(self._keys[:-1], keys)
        return places, self._keys[places] == keys
