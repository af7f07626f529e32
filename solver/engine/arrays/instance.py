"""A problem as arrays, and the way back from columns to pairings."""

import copy
import math
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Self

import numpy as np
from numpy.lib.recfunctions import repack_fields

from solver.engine.arrays.columns import PAD, Columns
from solver.engine.arrays.extension import Amounts, Limits
from solver.engine.arrays.kernel import Array
from solver.engine.arrays.network import LEG, Network, build_network
from solver.engine.arrays.values import Values
from solver.model import Flight, Leg, Pairing, Problem
from solver.model.objective import Score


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


class Instance:
    """Leg ids run over the schedule's flights as operated, then over the flights as ridden."""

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
        self._times = repack_fields(self.by_id[["departure", "arrival"]])
        self.is_flight = np.arange(len(self.by_id)) < self.flight_count
        self._hashes = np.append(np.random.default_rng(0).integers(2**62, size=len(self._legs)), 0)
        self._use(Values.of(problem, self.by_id, self.mask(problem.steering.must_fly), self.limits))
        self.previous = self.to_columns(previous)
        """What is left of the previous plan, to be kept where that costs nothing."""
        self.previous_keys = self.keys(self.previous)

    def _use(self, values: Values) -> None:
        self.values, self.charges, self.must_fly = values, values.charges, values.must_fly
        self.worth = values.plain_worth + values.bonus * values.must_fly
        self.counts_flights = values.money is None

    def with_values(self, values: Values) -> Self:
        other = copy.copy(self)
        other._use(values)
        other.previous = other.revalued(self.previous)
        return other

    def with_limits(self, limits: Limits) -> Self:
        other = copy.copy(self)
        other.limits = limits
        return other

    def cost(self, value: float) -> float:
        """The total cost of a plan with this value, bonus aside."""
        everything = self.values.plain_worth[self.is_flight].sum()
        return max(0.0, float(everything - value) * (self.values.money or 0))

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
            value -= self._amounts(legs, break_after).charged(self.charges)
        return Columns(legs, break_after.astype(np.int32), value)

    def revalued(self, columns: Columns) -> Columns:
        """Columns of an instance with other values, as they are worth here."""
        return self.columns(columns.legs, columns.break_after)

    def keys(self, columns: Columns) -> Array:
        """A hash of each pairing's legs and break."""
        return columns.total(self._hashes) + columns.break_after

    def score(self, columns: Columns) -> Score:
        """As the model scores a plan of these pairings alone."""
        amounts, worth = self._amounts(columns.legs, columns.break_after), self.values.plain_worth
        value = float(worth[columns.legs].sum())
        if self.values.money is not None:
            # Summed as what is paid, so that a vast price that is not paid leaves no rounding.
            is_left, is_ride = self.is_flight.copy(), self.by_id["is_ride"]
            is_left[columns.legs] = False
            paid = worth[is_left].sum() - (worth * is_ride)[columns.legs].sum()
            value = -float(paid + amounts.charged(self.charges).sum()) * self.values.money
        return Score.of(
            must_fly=int(self.must_fly[columns.legs].sum()),
            value=value,
            crews=len(columns),
            breaks=int(amounts.breaks.sum()),
            deadheads=int((columns.legs >= self.flight_count).sum()),
            minutes_away=float(amounts.span.sum()),
        )

    def preference(self, columns: Columns) -> tuple[float, ...]:
        """The score, except that keeping the previous plan's pairings comes before the details."""
        score = self.score(columns)
        return (
            *score.essentials,
            int(np.isin(self.keys(columns), self.previous_keys).sum()),
            *score[3:],
        )

    def level(self, columns: Columns) -> tuple[float, ...]:
        """The preference without the details, which would leave a search no plateau to drift on."""
        return self.preference(columns)[:4]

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

    def _amounts(self, legs: Array, break_after: Array) -> Amounts:
        return Amounts.of(self._times[legs], legs != PAD, break_after, self.limits)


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
