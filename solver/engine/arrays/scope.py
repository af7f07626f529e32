"""The part of an instance that is open to a search."""

from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from solver.engine.arrays.columns import Columns
from solver.engine.arrays.kernel import Array
from solver.engine.parameters import Running


@dataclass(frozen=True)
class Scope:
    """The flights, deadheads and crews that a search may still use."""

    flights: Array
    """A mask by leg id of the flights, and of the anchors of crews under way (see `past.py`)."""
    caps: Array
    """How many crews are left in all, and then in each group. May be infinite."""
    deadheads: Array
    """A mask by leg id. A search that leaves some out proves no bound on the whole problem."""
    new_groups: int
    """How many groups are of new crews. They come first, and the rest are of crews under way.

    A crew under way can go on only once, and no other cap applies to it.
    """

    @property
    def crews(self) -> float:
        """How many more pairings there can be."""
        own = self.caps[1:]
        return float(min(self.caps[0], own[: self.new_groups].sum()) + own[self.new_groups :].sum())

    @property
    def binding_caps(self) -> Array:
        """A mask of the caps that need a row in the master."""
        return np.isfinite(self.caps) & (np.arange(len(self.caps)) <= self.new_groups)

    @property
    def is_small(self) -> bool:
        return bool(self.flights.sum() <= Running.small)

    def crews_of(self, group: int) -> float:
        overall = self.caps[0] if group < self.new_groups else np.inf
        return float(min(overall, self.caps[1 + group]))

    def only(self, flights: Array) -> Self:
        return replace(self, flights=self.flights & flights)

    def uncapped(self) -> Self:
        return replace(self, caps=np.full(len(self.caps), np.inf))

    def without(self, fixed: Columns) -> Self:
        """What is left once the pairings `fixed` have taken their flights and crews."""
        flights = self.flights.copy()
        flights[fixed.legs] = False
        by_group = np.bincount(fixed.group, minlength=len(self.caps) - 1)
        used = np.append(by_group[: self.new_groups].sum(), by_group)
        return replace(self, flights=flights, caps=self.caps - used)
