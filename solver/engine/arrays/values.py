"""The order of preference as one sum that an LP can maximise.

A plan's value is the worth of its legs less its pairings' charges. A flight is worth 1, or under
costs its subcontracting in units of `money`. A must-fly flight earns a bonus besides. That only
guides the search, since plans are compared by `Score`, and bounds hold for any bonus.
"""

import math
from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from solver.engine.arrays.extension import Charges, Limits
from solver.engine.arrays.kernel import Array
from solver.engine.parameters import MustFly
from solver.model import Problem
from solver.model.clock import DAY

ORDINARY_WORTH = 10
"""Times the usual price. A flight above it is an outlier, which must not set the scale."""


@dataclass(frozen=True)
class Values:
    plain_worth: Array
    """By leg id, without the bonus."""
    must_fly: Array
    charges: Charges = Charges()
    money: float | None = None
    """What one unit is in the planner's currency. None where flights are counted."""
    bonus: float = 0.0
    most_charged: float = 0.0
    """No pairing pays more, rides included."""

    @classmethod
    def counting(cls, flights: Array) -> Self:
        """Each of these flights is worth 1, and nothing else matters."""
        return cls(flights.astype(float), np.zeros_like(flights))

    @classmethod
    def of(cls, problem: Problem, legs: Array, must_fly: Array, limits: Limits) -> Self:
        flights, costs = problem.schedule.flights, problem.costs
        worth = np.zeros(len(legs))
        if costs is None:
            worth[: len(flights)] = 1
            return cls(worth, must_fly)
        worth[: len(flights)] = [costs.of_subcontracting(flight) for flight in flights]
        usual = (
            np.minimum(worth, ORDINARY_WORTH * np.median(worth[worth > 0]))
            if worth.any()
            else worth
        )
        money = float(usual.sum() / len(flights)) if worth.any() else 1.0
        worth[legs["is_ride"]] = -costs.cost_per_deadhead
        charges = Charges(
            crew=costs.cost_per_crew / money,
            minute_away=costs.cost_per_day_away / DAY / money,
            layover=costs.cost_per_layover / money,
            home_break=costs.cost_per_break / money,
        )
        span = min(limits.max_span, legs["arrival"].max() + 2 * limits.overhead)
        layovers = min(len(legs), span / max(1.0, limits.min_layover_gap))
        rides = min(limits.max_rides, len(legs)) * costs.cost_per_deadhead / money
        most = charges.crew + charges.home_break + charges.minute_away * span
        return cls(
            worth / money, must_fly, charges, money, 0.0, most + charges.layover * layovers + rides
        )

    def with_bonus(self, open_flights: Array, outweighs_all: bool) -> Self:
        """With `outweighs_all`, no gain in value makes up for one must-fly flight fewer."""
        wanted = self.must_fly & open_flights
        if not wanted.any() or (self.money is None and wanted.sum() == open_flights.sum()):
            return self
        bonus = MustFly.bonus + 2 * self.most_charged
        if outweighs_all:
            bonus = self.plain_worth[open_flights].sum() + (wanted.sum() + 1) * self.most_charged
        return replace(self, bonus=math.ceil(bonus) + 1.0)

    def most_must_fly(self, bound: float) -> float:
        """From a bound on the value. One crew for each must-fly flight is enough to fly them."""
        least_gain = self.bonus - self.most_charged + (self.money is None)
        return bound / least_gain if least_gain > 0 else math.inf
