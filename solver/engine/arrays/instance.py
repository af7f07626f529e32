"""A problem as arrays, and the way back from columns to pairings."""

import copy
import math
from collections.abc import Iterable
from typing import Self

import numpy as np
from numpy.lib.recfunctions import repack_fields

from solver.engine.arrays.columns import PAD, Columns
from solver.engine.arrays.extension import NO_BASE, Amounts, Charges, Limits, as_records
from solver.engine.arrays.kernel import Array
from solver.engine.arrays.network import LEG, Network, build_network
from solver.engine.arrays.scope import Scope
from solver.engine.arrays.values import Values
from solver.engine.arrays.windows import windows_of
from solver.model import Flight, Leg, Pairing, Problem
from solver.model.objective import Score


class Instance:
    """Leg ids run over the schedule's flights as operated, then over the flights as ridden."""

    def __init__(self, problem: Problem, previous: Iterable[Pairing] = ()) -> None:
        schedule, self._crews = problem.schedule, problem.crews
        groups, rules = self._crews.groups, self._crews.rules_of
        self.flight_count = len(schedule)
        self._legs = [Leg(flight) for flight in schedule.flights]
        if any(Limits.of(rules(group)).max_rides >= 1 for group in groups):
            rides = dict.fromkeys(schedule.flights + schedule.commercial)
            self._legs += [Leg(flight, deadhead=True) for flight in rides]
        self._ids = {leg: number for number, leg in enumerate(self._legs)}
        airports = _numbered_airports(self._legs)
        self.by_id = _leg_table(self._legs, airports)
        self._by_time = self.by_id[np.argsort(self.by_id["departure"][:-1], kind="stable")]
        self._times = repack_fields(self.by_id[["departure", "arrival", "is_ride"]])
        self.is_flight = np.arange(len(self.by_id)) < self.flight_count
        self._hashes = np.append(np.random.default_rng(0).integers(2**62, size=len(self._legs)), 0)

        bases = [self._crews.base_of(group) for group in groups]
        self.limits = tuple(
            Limits.of(rules(group), airports.get(base, len(airports)) if base else NO_BASE)
            for group, base in zip(groups, bases, strict=True)
        )
        """For each group, like `charges`, `operable` and `crew_size`."""
        self._windows = [windows_of(rules(group)) for group in groups]
        self._limit_records = as_records(self.limits)
        self.operable = np.array(
            [
                self.mask(f for f in schedule.flights if self._crews.may_operate(g, f))
                for g in groups
            ]
        )
        self.crew_size = np.array([self._crews.size_of(group) for group in groups])
        self.counts_pilots = self._crews.counts_pilots
        caps = [problem.steering.max_crews, *(group.max_crews for group in groups)]
        self.whole = Scope(
            self.operable.max(axis=0),
            np.array([math.inf if cap is None else cap for cap in caps], float),
            self.by_id["is_ride"].copy(),
        )
        """Every flight that some group may operate, under the planner's caps."""
        self._use(Values.of(problem, self.by_id, self.mask(problem.steering.must_fly), self.limits))
        self.previous = self.to_columns(previous)
        """What is left of the previous plan, to be kept where that costs nothing."""
        self.previous_keys = self.keys(self.previous)

    def _use(self, values: Values) -> None:
        self.values, self.must_fly = values, values.must_fly
        self.charges = values.charges or (Charges(),) * len(self.limits)
        self._charge_records = as_records(self.charges)
        self.worth = values.plain_worth + values.bonus * values.must_fly
        self.counts_flights = values.money is None

    def with_values(self, values: Values) -> Self:
        other = copy.copy(self)
        other._use(values)
        other.previous = other.revalued(self.previous)
        return other

    def with_limits(self, limits: tuple[Limits, ...]) -> Self:
        """For pricing alone: columns are still valued under the true limits."""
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

    def networks(self, scope: Scope) -> list[Network]:
        """One for each group that has a crew and a flight left."""
        groups = range(len(self.limits))
        return [
            self.network(scope, group)
            for group in groups
            if scope.crews_of(group) >= 1 and (scope.flights & self.operable[group]).any()
        ]

    def network(self, scope: Scope, group: int) -> Network:
        limits, legs = self.limits[group], self._by_time
        is_open = (scope.flights & self.operable[group]) | (scope.rides & (limits.max_rides >= 1))
        return build_network(legs[is_open[legs["id"]]], limits, group, self._windows[group])

    def most_crews(self, scope: Scope) -> float:
        """No solution within `scope`, even a fractional one, has more pairings."""
        flown = self.by_id["flown"][scope.flights]
        by_flight_time = flown.sum() / max(1.0, self._limit_records["min_flown"].min())
        return min(scope.crews, len(flown), math.ceil(by_flight_time))

    def plain_bound(self, scope: Scope) -> float:
        """With no search: each flight bears its share of the least that a pairing is charged."""
        best = np.zeros(len(self.by_id))
        for group, (limits, charges) in enumerate(zip(self.limits, self.charges, strict=True)):
            most_flown = max(1.0, min(limits.max_flown, limits.max_span))
            away = charges.minute_away * max(most_flown, limits.min_span)
            net = self.worth - self.by_id["flown"] * (charges.crew + away) / most_flown
            best = np.maximum(best, net * self.operable[group] * (scope.crews_of(group) >= 1))
        return float(best[scope.flights].sum())

    def columns(self, legs: Array, break_after: Array, group: Array | int) -> Columns:
        value, groups = self.worth[legs].sum(axis=1), np.full(len(legs), group, np.int32)
        columns = Columns(legs, break_after.astype(np.int32), groups, value)
        if self.values.charges and len(legs):
            value -= self._amounts(columns).charged(self._charge_records[groups])
        return columns

    def revalued(self, columns: Columns) -> Columns:
        """Columns of an instance with other values, as they are worth here."""
        return self.columns(columns.legs, columns.break_after, columns.group)

    def keys(self, columns: Columns) -> Array:
        """A hash of each pairing's legs, break and group."""
        return (
            columns.total(self._hashes)
            + columns.break_after
            + (columns.group.astype(np.int64) << 32)
        )

    def score(self, columns: Columns) -> Score:
        """As the model scores a plan of these pairings alone."""
        amounts, worth = self._amounts(columns), self.values.plain_worth
        value = float(worth[columns.legs].sum())
        if self.values.money is not None:
            # Summed as what is paid, so that a vast price that is not paid leaves no rounding.
            is_left = self.is_flight.copy()
            is_left[columns.legs] = False
            paid = worth[is_left].sum() + amounts.charged(self._charge_records[columns.group]).sum()
            value = -float(paid) * self.values.money
        return Score.of(
            must_fly=int(self.must_fly[columns.legs].sum()),
            value=value,
            crews=int(self.crew_size[columns.group].sum()),
            breaks=int(amounts.breaks.sum()),
            deadheads=int(amounts.rides.sum()),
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
        break_after = np.array([p.break_after or 0 for p in known], np.int32)
        groups = [self._crews.groups.index(self._crews.group_of(pairing)) for pairing in known]
        return self.columns(legs, break_after, np.array(groups, np.int32))

    def to_pairings(self, columns: Columns) -> list[Pairing]:
        return [
            Pairing(
                tuple(self._legs[leg] for leg in legs if leg != PAD),
                break_after or None,
                self._crews.groups[group].name,
            )
            for legs, break_after, group in zip(
                columns.legs.tolist(),
                columns.break_after.tolist(),
                columns.group.tolist(),
                strict=True,
            )
        ]

    def _amounts(self, columns: Columns) -> Amounts:
        legs, limits = columns.legs, self._limit_records[columns.group]
        return Amounts.of(self._times[legs], legs != PAD, columns.break_after, limits)


def _numbered_airports(legs: list[Leg]) -> dict[str, int]:
    codes = sorted({code for leg in legs for code in (leg.flight.origin, leg.flight.destination)})
    return {code: number for number, code in enumerate(codes)}


def _leg_table(legs: list[Leg], airport: dict[str, int]) -> Array:
    """By leg id, with a blank last entry for padding. Times count from the first departure."""
    flights = [leg.flight for leg in legs]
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
