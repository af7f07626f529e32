"""The part of an instance that is open to a search."""

from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from solver.engine.arrays.columns import Columns
from solver.engine.arrays.kernel import Array
from solver.engine.parameters import Running


@dataclass(frozen=True)
class Scope:
    flights: Array
    """A mask by leg id."""
    caps: Array
    """How many crews are left in all, and then in each group. May be infinite."""
    rides: Array
    """A mask by leg id. A search that leaves some out bounds nothing."""

    @property
    def crews(self) -> float:
        """How many more pairings there can be."""
        return float(min(self.caps[0], self.caps[1:].sum()))

    @property
    def is_small(self) -> bool:
        return bool(self.flights.sum() <= Running.small)

    def crews_of(self, group: int) -> float:
        return float(min(self.caps[0], self.caps[1 + group]))

    def only(self, flights: Array) -> Self:
        return replace(self, flights=self.flights & flights)

    def uncapped(self) -> Self:
        return replace(self, caps=np.full(len(self.caps), np.inf))

    def without(self, fixed: Columns) -> Self:
        flights = self.flights.copy()
        flights[fixed.legs] = False
        used = np.append(len(fixed), np.bincount(fixed.group, minlength=len(self.caps) - 1))
        return replace(self, flights=flights, caps=self.caps - used)
