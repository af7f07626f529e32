"""The order of preference as one sum that an LP can maximise.

A plan's value is the *worth* of its legs less its pairings' *charges*. A flight is worth 1, or
under costs what subcontracting it would cost, in units of `money`. A must-fly flight earns a
*bonus* besides. The bonus only guides the search: plans are compared by `Score`, and bounds hold
for any bonus. In a revision, an old pairing that is kept earns a *reward*: the charge for changing
it.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from solver.engine.arrays.column_credit import most_credit
from solver.engine.arrays.extension import Charges, Limits
from solver.engine.arrays.kernel import Array
from solver.engine.arrays.leg_table import LegTable
from solver.engine.parameters import MustFly
from solver.model import Costs, CrewGroup, Problem
from solver.model.flights.clock import DAY, HOUR

ORDINARY_WORTH = 10
"""A flight worth more than this many times the usual is an outlier, and must not set the scale."""
_UNITS_PER_PAIRING = 4
"""The search's tolerances are fractions of a unit, so a pairing's charges must come to a few."""
_MOST_UNITS_PER_FLIGHT = 100
"""The dual of a flight that cannot be flown must fall from its worth to 0 in small steps."""


@dataclass(frozen=True)
class Values:
    plain_worth: Array
    """The worth of each leg, by id, without the must-fly bonus."""
    must_fly: Array
    fares: Array
    """What each leg costs by itself, by id: 0 but for transfers whose link has a cost."""
    charges: tuple[Charges, ...] = ()
    """What a pairing of each group pays. Empty if pairings pay nothing."""
    money: float | None = None
    """What one unit is in the planner's currency. None where flights are counted."""
    bonus: float = 0.0
    most_charged: float = 0.0
    """The most that any one pairing can pay, deadheads included."""
    reward_rate: float = 0.0
    """The value of each flight, or each amount of money, that a kept pairing saves."""

    @classmethod
    def counting(cls, flights: Array) -> Self:
        """Each of these flights is worth 1, and nothing else matters."""
        return cls(flights.astype(float), np.zeros_like(flights), np.zeros(len(flights)))

    @classmethod
    def of(
        cls,
        problem: Problem,
        table: LegTable,
        must_fly: Array,
        groups: Sequence[CrewGroup],
        limits: Sequence[Limits],
    ) -> Self:
        """`groups` has the problem's own, and then those of crews under way."""
        flights, crews, legs = problem.schedule.flights, problem.crews, table.by_id
        worth = np.zeros(len(legs))
        if problem.costs is None:
            worth[: len(flights)] = 1
            return cls(worth, must_fly, table.fares, reward_rate=1.0)
        worth[: len(flights)] = [crews.subcontract_cost(flight) for flight in flights]
        money = 1.0
        if worth.any():
            usual = np.minimum(worth, ORDINARY_WORTH * np.median(worth[worth > 0]))
            money = float(usual.sum() / len(flights))
        rates = [crews.costs_of(group) or problem.costs for group in groups]
        new = len(crews.groups)
        rates[new:] = [replace(costs, cost_per_crew=0) for costs in rates[new:]]

        def most_charged(money: float) -> float:
            fare, own = table.fares.max() / money, zip(rates, limits, strict=True)
            return max(_most_charged(_charges(c, money), fare, each, legs) for c, each in own)

        if 0 < (dearest := most_charged(money)) < 1:
            # Nearly every flight will be flown, and plans differ by their small charges alone.
            money *= max(dearest / _UNITS_PER_PAIRING, 1 / _MOST_UNITS_PER_FLIGHT)
        charges = tuple(_charges(costs, money) for costs in rates)
        fares = table.fares / money
        return cls(
            worth / money, must_fly, fares, charges, money, 0.0, most_charged(money), 1 / money
        )

    def with_bonus(
        self, open_flights: Array, rewards: Array, fee: float, outweighs_all: bool
    ) -> Self:
        """These values with a bonus on each must-fly flight, where one is needed.

        With `outweighs_all`, it is so great that no other gain makes up for one must-fly flight
        fewer. `fee` is the most that a revision charges for a new crew.
        """
        wanted = self.must_fly & open_flights
        is_only_goal = self.money is None and (self.plain_worth * open_flights == wanted).all()
        most_charged = self.most_charged + fee
        if not wanted.any() or (is_only_goal and not rewards.any() and not fee):
            return replace(self, most_charged=most_charged)
        bonus = MustFly.bonus + 2 * (most_charged + rewards.max(initial=0))
        if outweighs_all:
            bonus = self.plain_worth[open_flights].sum() + (wanted.sum() + 1) * most_charged
            bonus += rewards.sum()
        return replace(self, bonus=math.ceil(bonus) + 1.0, most_charged=most_charged)

    def guiding(self, scale: float, further: Sequence[Charges]) -> Self:
        """Values to steer dives by: these times `scale`, with `further` charges for each group."""
        own = self.charges or [Charges()] * len(further)
        charges = tuple(
            Charges(*(scale * old + new for old, new in zip(*both, strict=True)))
            for both in zip(own, further, strict=True)
        )
        worth, bonus, rate = scale * self.plain_worth, scale * self.bonus, scale * self.reward_rate
        fares = scale * self.fares
        return type(self)(worth, self.must_fly, fares, charges, 1.0, bonus, reward_rate=rate)

    def most_must_fly(self, bound: float) -> float:
        """How many must-fly flights a plan can have, given that none is worth more than `bound`.

        Each adds at least its bonus less one pairing's charges, even if it needs a crew of its own.
        """
        least_worth = self.plain_worth[self.must_fly].min(initial=1) * (self.money is None)
        least_gain = self.bonus - self.most_charged + least_worth
        return bound / least_gain if least_gain > 0 else math.inf


def _charges(costs: Costs, money: float) -> Charges:
    return Charges(
        crew=costs.cost_per_crew / money,
        minute_away=costs.cost_per_day_away / DAY / money,
        layover=costs.cost_per_layover / money,
        home_break=costs.cost_per_break / money,
        deadhead=costs.cost_per_deadhead / money,
        credit=costs.cost_per_credit_hour / HOUR / money,
    )


def _most_charged(charges: Charges, fare: float, limits: Limits, legs: Array) -> float:
    span = min(limits.max_span, legs["arrival"].max() + 2 * limits.overhead)
    layovers = min(len(legs), span / max(1.0, limits.min_layover_gap))
    home_break = charges.home_break if limits.break_max_flights >= 0 else 0
    most = charges.crew + home_break + charges.minute_away * span
    most += charges.layover * layovers + charges.credit * most_credit(limits, span, len(legs))
    return most + max(charges.deadhead, fare) * min(limits.max_deadheads, len(legs))
