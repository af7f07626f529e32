"""How few crews a plan of a given value can have, not counting those that have set out already."""

import math
from typing import NamedTuple

import numpy as np

from solver.engine.arrays.instance import Instance
from solver.engine.arrays.scope import Scope

_MARGIN = 1e-6


def surely_below(value: float) -> float:
    """`value`, less a margin greater than the rounding error of any sum that led to it."""
    return value - _MARGIN - 1e-12 * abs(value)


class Fewest(NamedTuple):
    """Lower bounds on a plan's pilots and crews."""

    pilots: int
    """Counts crews instead, unless every group states its number of pilots."""
    crews: int


class CrewBound:
    """Keeps each proof rather than one number, since the bound depends on the plan's value."""

    def __init__(self, instance: Instance, scope: Scope) -> None:
        groups = [g for g in range(scope.new_groups) if scope.crews_of(g) >= 1] or [0]
        sizes = instance.crew_size[groups]
        self.largest, self.step = int(sizes.max()), int(np.gcd.reduce(sizes))
        """Any plan's pilots are a multiple of `step`."""
        under_way = (instance.operable & scope.flights & instance.is_anchor).sum(axis=1)
        self._smallest = 0 if under_way.any() else int(sizes.min())
        self._rewards = float(instance.rewards_within(scope).sum())
        flown, worth = instance.by_id["flown"][scope.flights], instance.worth[scope.flights]
        flown, worth = flown[worth > 0], worth[worth > 0]
        best_first = np.argsort(flown / worth, kind="stable")
        self._worth = np.append(0, np.cumsum(worth[best_first]))
        longest = np.array([min(each.max_flown, each.max_span) for each in instance.limits])
        self._minutes = np.append(0, np.cumsum(flown[best_first]))
        self._minutes_under_way, most = float(under_way @ longest), longest[groups]
        self._pilots_per_minute = float((sizes / most).min())
        self._crews_per_minute = 1 / max(most)
        self._charged: dict[float, float] = {}
        self._proven: list[tuple[float, Fewest]] = []

    def offer_charged_bound(self, charge: float, bound: float) -> None:
        """No plan is worth more than `bound` once it has paid `charge` for each pilot."""
        self._charged[charge] = min(bound, self._charged.get(charge, math.inf))

    def offer(self, value: float, fewest: Fewest) -> None:
        """Record that no plan worth `value` or more has fewer pilots or crews than `fewest`."""
        if any(new > old for new, old in zip(fewest, self.for_value(value), strict=True)):
            self._proven.append((value, fewest))

    def for_value(self, value: float) -> Fewest:
        """The best bounds known for plans worth `value` or more: by flight time, LP or tree."""
        sure = surely_below(value)
        if sure <= 0:
            return Fewest(0, 0)
        minutes = float(np.interp(sure - self._rewards, self._worth, self._minutes))
        minutes = max(0.0, minutes - self._minutes_under_way)
        # A proof holds down to `surely_below(least)`. Half of that margin allows for rounding here.
        proven = [
            fewest for least, fewest in self._proven if 2 * value >= least + surely_below(least)
        ]
        pilots = max(
            minutes * self._pilots_per_minute,
            self._smallest,
            *((sure - bound) / charge for charge, bound in self._charged.items()),
            *(fewest.pilots for fewest in proven),
        )
        pilots = self.step * math.ceil(pilots / self.step - _MARGIN)
        crews = max(
            minutes * self._crews_per_minute,
            pilots / self.largest,
            *(fewest.crews for fewest in proven),
        )
        return Fewest(pilots, math.ceil(crews - _MARGIN))
