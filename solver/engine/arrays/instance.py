"""A problem as arrays, and the way back from columns to pairings."""

import copy
import math
from collections.abc import Iterable
from dataclasses import dataclass
from typing import NamedTuple, Self

import numpy as np

from solver.engine.arrays.columns import PAD, Columns
from solver.engine.arrays.extension import Charges, Limits
from solver.engine.arrays.kernel import Array
from solver.engine.arrays.network import LEG, Network, build_network
from solver.model import Flight, Leg, Pairing, Problem
from solver.model.clock import DAY

_MUST_FLY_WORTH = 40
"""How many other flights the LP will give up for a must-fly one. Any value keeps bounds valid."""


@dataclass(frozen=True)
class Scope:
    """The part of an instance that is open to a search."""

    flights: Array
    """A mask by leg id."""
    crews: float
    """How many crews are left; may be infinite."""

    def without(self, fixed: Columns) -> "Scope":
        flights = self.flights.copy()
        flights[fixed.legs] = False
        return Scope(flights, self.crews - len(fixed))


class Score(NamedTuple):
    """Orders plans: the greater is the better."""

    must_fly: int
    value: float
    crews_saved: int
    previous: int
    rides_saved: int


class Instance:
    """Leg ids run over the schedule's flights as operated, then over the flights as ridden.

    The engine maximises the worth of the flights covered less the pairings' charges. A flight is
    worth 1, or with costs its subcontracting cost in units of `money`, plus `bonus` if must-fly.
    """

    def __init__(self, problem: Problem, previous: Iterable[Pairing] = ()) -> None:
        schedule = problem.schedule
        self.limits = Limits.of(problem.rules)
        self.flight_count = len(schedule)
        rides = dict.fromkeys(schedule.flights + schedule.commercial)
        self._legs = [Leg(flight) for flight in schedule.flights]
        if self.limits.max_rides >= 1:
            self._legs += [Leg(flight, deadhead=True) for flight in rides]
        self._ids = {leg: number for number, leg in enumerate(self._legs)}
        self.by_id = _leg_table(self._legs)
        self._by_time = self.by_id[np.argsort(self.by_id["departure"][:-1], kind="stable")]
        self.is_flight = np.arange(len(self.by_id)) < self.flight_count
        self._hashes = np.append(np.random.default_rng(0).integers(2**62, size=len(self._legs)), 0)
        self.must_fly = self.mask(problem.steering.must_fly)
        self.counts_flights = problem.costs is None
        self.money, worth, self.charges = _objective(problem, self.by_id)
        self.bonus = _MUST_FLY_WORTH * float(max(1.0, worth.max(), sum(self.charges)))
        self.worth = worth + self.bonus * self.must_fly
        self._worth_of_all = float(worth[self.is_flight].sum())
        self.previous = self.to_columns(previous)
        """What is left of the previous plan, to be kept where that costs nothing."""
        self.previous_keys = self.keys(self.previous)

    def without_charges(self) -> Self:
        other = copy.copy(self)
        other.charges = Charges()
        return other

    def with_limits(self, limits: Limits) -> Self:
        other = copy.copy(self)
        other.limits = limits
        return other

    def cost(self, value: float) -> float:
        """The total cost of a plan with this value, bonus aside."""
        return max(0.0, float(self._worth_of_all - value) * self.money)

    def mask(self, flights: Iterable[Flight]) -> Array:
        marked = np.zeros(len(self.by_id), bool)
        marked[[self._ids[leg] for leg in map(Leg, flights) if leg in self._ids]] = True
        return marked

    def network(self, scope: Scope) -> Network:
        legs = self._by_time
        return build_network(legs[scope.flights[legs["id"]] | legs["is_ride"]], self.limits)

    def most_crews(self, scope: Scope) -> float:
        """No solution within `scope`, even a fractional one, has more pairings."""
        flown = self.by_id["flown"][scope.flights]
        by_flight_time = flown.sum() / max(1.0, self.limits.min_flown)
        return min(scope.crews, len(flown), math.ceil(by_flight_time))

    def plain_bound(self, scope: Scope) -> float:
        """With no search: each flight bears its share of the least that a pairing is charged."""
        limits, charges = self.limits, self.charges
        least_charge = charges.crew + charges.minute_away * max(0.0, limits.min_span)
        most_flown = max(1.0, min(limits.max_flown, limits.max_span))
        net = self.worth - self.by_id["flown"] * least_charge / most_flown
        return float(np.maximum(0, net[scope.flights]).sum()) if scope.crews else 0.0

    def columns(self, legs: Array, break_after: Array) -> Columns:
        value = self.worth[legs].sum(axis=1)
        if any(self.charges) and len(legs):
            value -= self._charged(legs, break_after)
        return Columns(legs, break_after.astype(np.int32), value)

    def keys(self, columns: Columns) -> Array:
        """A hash of each pairing's legs and break."""
        return columns.total(self._hashes) + columns.break_after

    def score(self, columns: Columns) -> Score:
        return Score(
            must_fly=int(self.must_fly[columns.legs].sum()),
            value=round(float(columns.value.sum()), 9),
            crews_saved=-len(columns),
            previous=int(np.isin(self.keys(columns), self.previous_keys).sum()),
            rides_saved=-int((columns.legs >= self.flight_count).sum()),
        )

    def to_columns(self, pairings: Iterable[Pairing]) -> Columns:
        """Those of `pairings` whose legs all exist here. Their legality is the caller's care."""
        known = [p for p in pairings if all(leg in self._ids for leg in p.legs)]
        legs = np.full((len(known), max((len(p.legs) for p in known), default=1)), PAD, np.int32)
        for row, pairing in zip(legs, known, strict=True):
            row[: len(pairing.legs)] = [self._ids[leg] for leg in pairing.legs]
        return self.columns(legs, np.array([p.break_after or 0 for p in known], np.int32))

    def to_pairings(self, columns: Columns) -> list[Pairing]:
        return [
            Pairing(tuple(self._legs[leg] for leg in legs if leg != PAD), break_after or None)
            for legs, break_after in zip(
                columns.legs.tolist(), columns.break_after.tolist(), strict=True
            )
        ]

    def _charged(self, legs: Array, break_after: Array) -> Array:
        departure, arrival = self.by_id["departure"][legs], self.by_id["arrival"][legs]
        gap = departure[:, 1:] - arrival[:, :-1]
        is_break = np.arange(1, legs.shape[1]) == break_after[:, None]
        is_layover = (gap >= self.limits.min_layover_gap) & (legs[:, 1:] != PAD) & ~is_break
        at_home = ((gap - self.limits.overhead) * is_break).sum(axis=1)
        span = arrival.max(axis=1) - departure[:, 0] + self.limits.overhead - at_home
        return (
            self.charges.crew
            + self.charges.minute_away * span
            + self.charges.layover * is_layover.sum(axis=1)
            + self.charges.home_break * (break_after > 0)
        )


def _leg_table(legs: list[Leg]) -> Array:
    """By leg id, with a blank last entry for padding. Times count from the first departure."""
    flights = [leg.flight for leg in legs]
    codes = sorted({code for f in flights for code in (f.origin, f.destination)})
    airport = {code: number for number, code in enumerate(codes)}
    start = min((flight.departure for flight in flights), default=0)
    table = np.zeros(len(legs) + 1, LEG)
    real = table[:-1]
    real["id"] = np.arange(len(legs))
    real["departure"] = [flight.departure - start for flight in flights]
    real["arrival"] = [flight.arrival - start for flight in flights]
    real["origin"] = [airport[flight.origin] for flight in flights]
    real["destination"] = [airport[flight.destination] for flight in flights]
    real["is_ride"] = [leg.deadhead for leg in legs]
    real["flown"] = np.where(real["is_ride"], 0, real["arrival"] - real["departure"])
    return table


def _objective(problem: Problem, by_id: Array) -> tuple[float, Array, Charges]:
    """The unit of money, each leg's worth and the charges, scaled so that a flight is about 1."""
    flights, costs = problem.schedule.flights, problem.costs
    worth = np.zeros(len(by_id))
    if costs is None:
        worth[: len(flights)] = 1
        return 1.0, worth, Charges()
    worth[: len(flights)] = [costs.of_subcontracting(flight) for flight in flights]
    money = float(worth.sum() / len(flights)) if worth.any() else 1.0
    worth[by_id["is_ride"]] = -costs.cost_per_deadhead
    charges = Charges(
        crew=costs.cost_per_crew / money,
        minute_away=costs.cost_per_day_away / DAY / money,
        layover=costs.cost_per_layover / money,
        home_break=costs.cost_per_break / money,
    )
    return money, worth / money, charges
