"""How the completion table is laid out. Every shape gives valid bounds, but not equally tight."""

import math
from typing import NamedTuple

import numpy as np

from solver.engine.arrays.extension import Charges, Limits
from solver.engine.arrays.kernel import Array
from solver.engine.parameters import Pricing

Shares = tuple[float, ...]

_FOR_MINIMUM: Shares = (0, 0.7, 1.6, 3.5)
_FOR_MAXIMUM: Shares = (0, -0.3, -0.55, -0.9)
_FOR_BOTH: Shares = (0, -0.25, -0.5, 1.2)
# Closer multipliers take twice as long to fill in, so they are for limits that bind hard.
_CLOSE_FOR_MINIMUM: Shares = (0, 0.3, 0.6, 1, 1.5, 2.2, 4, 10)
_CLOSE_FOR_MAXIMUM: Shares = (0, -0.1, -0.2, -0.35, -0.6, -0.85, -1.1, 1.5)
COARSE, FINE = 22, 94


class Shape(NamedTuple):
    shares: Shares
    """The multipliers, as shares of the profit that a minute of flying typically makes or loses."""
    buckets: int = COARSE
    """Into how many parts the longest span is cut."""
    stretch_buckets: int = 0
    """The same for the longest time between long rests. At 0, long rests are not tracked."""

    @property
    def cells(self) -> int:
        return len(self.shares) * (self.buckets + 2)

    @property
    def coarse(self) -> "Shape":
        """This shape with few buckets, for a search that need prove nothing."""
        return self._replace(buckets=min(self.buckets, COARSE))

    @property
    def slim(self) -> "Shape":
        """This shape with no multiplier but 0, so that its table ignores flight time."""
        return self._replace(shares=(0,))

    @property
    def is_slim(self) -> bool:
        return self == self.slim

    def multipliers(self, legs: Array, profit: Array) -> Array:
        usable = np.isfinite(profit) & (profit != 0) & ~legs["is_deadhead"] & ~legs["is_past"]
        minutes = legs["flown"][usable].sum()
        rate = np.abs(profit[usable]).sum() / minutes if minutes else 1e-3
        return np.array(self.shares) * (rate + 1e-6)

    def affordable_buckets(self, bytes_each: float) -> float:
        """As many of `buckets` as fit in memory. A table has two more than the span needs."""
        coarse = min(COARSE, Pricing.table_bytes / bytes_each - 2)
        return max(1, min(self.buckets, max(coarse, Pricing.fine_table_bytes / bytes_each - 2)))


def first_shape(limits: Limits, charges: Charges) -> Shape:
    has_only_maximum = limits.min_flown <= 0 and math.isfinite(limits.max_flown)
    rest = limits.long_rest_gap - limits.overhead
    has_long_rests = rest > Pricing.long_rest_share * limits.max_stretch > 0
    shares = _FOR_MAXIMUM if has_only_maximum else _FOR_MINIMUM
    if charges.crew and limits.min_flown > 0 and math.isfinite(limits.max_flown):
        shares = _FOR_BOTH  # A crew that costs something flies all that it may.
    return Shape(shares, stretch_buckets=Pricing.stretch_buckets * has_long_rests)


def rivals_of(shape: Shape, limits: Limits) -> list[Shape]:
    """The shapes to try in place of `shape`.

    They scale its multipliers down or up, use those for another limit, or cut the span more finely.
    """
    rivals = [tuple(scale * share for share in shape.shares) for scale in (0.5, 1.7)]
    rivals += [_FOR_MINIMUM, _CLOSE_FOR_MINIMUM]
    if math.isfinite(limits.max_flown):
        rivals += [_CLOSE_FOR_MAXIMUM, _FOR_MAXIMUM]
    same_size = shape.coarse if shape.is_slim else shape
    shapes = [same_size._replace(shares=shares) for shares in dict.fromkeys(rivals)]
    shapes.append(shape._replace(buckets=min(FINE, 2 * shape.buckets)))
    return [rival for rival in shapes if rival != shape]
