"""The restricted master problem.

    maximise    sum of value[p] x[p]                  over the pairings p found so far
    subject to  sum of x[p] over p with f   <= 1      for each flight or anchor f  (dual: its price)
                sum of x[p] over p under a cap <= crews  for each cap        (dual: a crew's price)
                sum of x[p] over p with two or more flights of a cut <= 1    (dual: its penalty)
                x >= 0

An anchor stands for a crew under way: see `arrays/past.py`. Cuts are added in `proof/node.py`.

A pairing's reduced profit is its value less the duals of its rows. For any duals that are not
negative, no solution is worth more than duals . capacity plus its total reduced profit.
"""

import copy
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from solver.engine.arrays.columns import Columns
from solver.engine.arrays.instance import Instance
from solver.engine.arrays.kernel import Array
from solver.engine.arrays.scope import Scope
from solver.engine.arrays.values import ORDINARY_WORTH
from solver.engine.master.descent import Descent, Packing, descend
from solver.engine.master.highs import solve_lp
from solver.engine.master.rows import Rows
from solver.engine.parameters import Deadheads, Descending, Transfers
from solver.engine.pricing.prices import Priced, Prices


@dataclass(frozen=True)
class Perturbation:
    """Small changes to the pairings' values that steer ties."""

    legs: Array
    """A charge on each leg, by id."""
    crew: float = 0.0
    """A charge on the largest crew. Smaller ones pay in proportion."""
    moved: float = 0.0
    """In a revision, a charge for each leg that an old crew gains or loses."""
    previous: float = 0.0
    """A reward for a pairing of the previous plan."""

    def __bool__(self) -> bool:
        return bool(self.crew or self.moved or self.previous or self.legs.any())


class Master:
    """The columns found so far within one scope, with their levels `x` and the rows' `duals`."""

    def __init__(self, instance: Instance, scope: Scope) -> None:
        self.instance, self.scope = instance, scope
        self.rows = Rows.of(instance.row_count, caps=len(scope.caps))
        self.perturbation = Perturbation(np.zeros(len(instance.by_id)))
        self.columns, self.x = Columns.empty(), np.empty(0)
        ordinary = np.minimum(instance.values.plain_worth, ORDINARY_WORTH)
        first_prices = ordinary * Descending.first_price + (instance.worth - ordinary)
        self.duals = np.zeros(self.rows.cuts.start)
        self.duals[self.rows.flights] = (first_prices * scope.flights)[self.rows.flights]
        self._keys = np.empty(0, np.int64)
        if len(old_pairings := instance.old_pairings):
            self.add(old_pairings[instance.fitting(old_pairings, scope)])

    @classmethod
    def seeded(cls, instance: Instance, scope: Scope, columns: Columns) -> Self:
        """A master that starts with `columns`, which may have been found for other values."""
        master = cls(instance, scope)
        master.add(instance.revalued(columns))
        return master

    @classmethod
    def guiding(cls, instance: Instance, other: "Master", plan: Columns) -> Self:
        """A master with `other`'s columns revalued, and duals at which `plan` breaks even."""
        master = cls.seeded(instance, other.scope, Columns.join([plan, other.columns]))
        master.break_even_on(instance.revalued(plan))
        return master

    def break_even_on(self, plan: Columns) -> None:
        """Set the duals so that `plan`'s flights share its charges by their flight time."""
        instance, flown = self.instance, self.instance.by_id["flown"]
        charged = (plan.total(instance.worth) + instance.rewards(plan) - plan.value).sum()
        prices = instance.worth - flown * charged / max(1.0, plan.total(flown).sum())
        is_flown = self.scope.flights & ~self.scope.without(plan).flights
        self.duals[self.rows.flights] = np.maximum(0, prices * is_flown)[self.rows.flights]

    @property
    def dear_flights(self) -> Array:
        """A mask of the flights worth so much that descent needs many calls to move their duals."""
        return self.scope.flights & (self.instance.values.plain_worth > ORDINARY_WORTH)

    def within(self, scope: Scope) -> Self:
        """A copy for another scope, keeping the columns that fit and the solution as a start."""
        other = copy.copy(self)
        other.scope = scope
        other.duals = self.duals.copy()
        other.duals[self.rows.flights] *= scope.flights[self.rows.flights]
        other.keep(self.instance.fitting(self.columns, scope))
        return other

    def promising_scope(self, rng: np.random.Generator, is_last_look: bool = False) -> Scope:
        """The scope with only the likeliest deadheads, which makes pricing several times faster.

        Those are the ones in use, a sample of the others on flights, and the transfers for
        uncovered flights and for a sample of the others.
        """
        instance, used, scope = self.instance, self.columns[self.x > 0], self.scope
        if not instance.has_many_deadheads:
            return scope
        on_flights = np.flatnonzero(scope.deadheads[: instance.legs.first_transfer])
        wanted = Deadheads.at_the_end if is_last_look else Deadheads.fewest
        wanted += int(Deadheads.per_flight * scope.flights.sum())
        deadheads = scope.deadheads.copy()
        deadheads[rng.permutation(on_flights)[wanted:]] = False
        deadheads[used.legs] = scope.deadheads[used.legs]
        scope = replace(scope, deadheads=deadheads)
        if not instance.has_many_transfers:
            return scope
        levels = np.broadcast_to(self.x[self.x > 0, None], used.legs.shape)
        load = np.bincount(
            used.legs.ravel() % len(instance.by_id), levels.ravel(), len(instance.by_id)
        )
        chance = np.where(load < Transfers.covered, Transfers.if_uncovered, Transfers.if_covered)
        chance[instance.is_margin] = Transfers.if_margin
        is_drawn = rng.random(len(load)) < chance
        return instance.narrowed(scope, is_drawn | instance.is_anchor, used)

    def keep(self, which: Array) -> None:
        self.columns, self.x, self._keys = self.columns[which], self.x[which], self._keys[which]

    def add(self, columns: Columns) -> int:
        """Add the columns that are new, and return how many they are."""
        keys = np.concatenate([self._keys, self.instance.keys(columns)])
        first = np.unique(keys, return_index=True)[1]
        first = first[first >= len(self._keys)]
        if len(first):
            self.columns = Columns.join([self.columns, columns[first - len(self._keys)]])
            self._keys = np.concatenate([self._keys, keys[first]])
            self.x = np.concatenate([self.x, np.zeros(len(first))])
        return len(first)

    def prune(self) -> None:
        """Drop the least promising idle columns once there are far too many."""
        wanted = int(Descending.columns_per_row * self.scope.flights.sum()) + 200
        if len(self.columns) > 1.5 * wanted:
            self.keep_most_promising(wanted)

    def keep_most_promising(self, count: int) -> None:
        """Keep the `count` best columns, and in any case all in use or that keep an old pairing."""
        is_needed = (self.x > 0) | self.instance.kept_pairings.mask(self.columns)
        promise = np.where(is_needed, np.inf, self.reduced_profits())
        self.keep(np.argsort(-promise, kind="stable")[: max(count, is_needed.sum())])

    def break_ties(self) -> None:
        """Steer a MIP toward fewer crews, then the previous plan, too gently to cost a flight."""
        crew = (0.25 if self.instance.counts_flights else 1e-4) / max(1, len(self.columns))
        self.perturbation = Perturbation(
            np.zeros(len(self.instance.by_id)), crew, moved=2 * crew, previous=crew / 20
        )

    def prices(self) -> Prices:
        legs = self.perturbation.legs.copy()
        legs[self.rows.flights] += self.duals[self.rows.flights]
        caps = self.duals[self.rows.caps]
        is_new = np.arange(len(caps) - 1) < self.scope.new_groups
        return Prices(legs, self._crew_charges() + (caps[0] * is_new + caps[1:]))

    def bound(self, priced: Priced) -> float:
        """A bound on every solution within the scope. `priced` must be for the present duals."""
        if self.perturbation or self.scope.deadheads.sum() < self.instance.whole.deadheads.sum():
            raise RuntimeError(
                "A perturbed or narrowed master bounds another problem than the planner's."
            )
        bound = self.dual_value() + priced.excess(self.instance.most_crews(self.scope))
        if (is_kept := self.instance.kept_pairings.mask(self.columns)).any():
            bound += float(np.maximum(0, self.reduced_profits()[is_kept]).sum())
        return bound

    def reduced_profits(self) -> Array:
        return self.perturbed_value(self.columns) - self._paid(self.duals)

    def perturbed_value(self, columns: Columns) -> Array:
        instance, perturbation = self.instance, self.perturbation
        if not perturbation:
            return columns.value.copy()
        value = (
            columns.value - columns.total(perturbation.legs) - self._crew_charges()[columns.group]
        )
        if perturbation.moved and instance.old_crews:
            value -= perturbation.moved * instance.old_crews.legs_moved(columns)
        if perturbation.previous and len(instance.previous):
            value += perturbation.previous * np.isin(instance.keys(columns), instance.previous_keys)
        return value

    def dual_value(self) -> float:
        return float((self.duals * self._capacity()).sum())

    def feasible_levels(self) -> Array:
        """`x`, with each column scaled down as far as its most overloaded row needs."""
        if not len(self.columns):
            return self.x
        lp = self.packing()
        load = np.bincount(lp.rows, np.repeat(self.x, np.diff(lp.starts)), len(lp.capacity))
        overload = load / np.maximum(lp.capacity, 1e-12)
        return self.x / np.maximum(1, np.maximum.reduceat(overload[lp.rows], lp.starts[:-1]))

    def improve(
        self, sweeps: int, rng: np.random.Generator, floor: Array | None = None, haste: float = 0.0
    ) -> None:
        """Move the solution toward the optimum, by descent. No dual ends below `floor`.

        With a `haste` of 1, the duals of a large master move as fast as those of a small one.
        """
        lp, rows = self.packing(), len(self.duals)
        if floor is not None:
            lp.value[:] -= self._paid(floor)
            self.duals = np.maximum(0, self.duals - floor)
        is_open = np.ones(rows, bool)
        is_open[self.rows.flights] = self.scope.flights[self.rows.flights]
        state = Descent(
            self.x,
            self.duals,
            self._penalty(haste),
            open_rows=np.flatnonzero(is_open).astype(np.uint32),
            order=rng.permutation(len(self.x)).astype(np.uint32),
            load=np.zeros(rows),
            pressure=np.zeros(rows),
            active=np.zeros(len(self.x), np.uint32),
        )
        descend(
            lp, state, min(sweeps, max(32, Descending.most_entries_per_call // (len(lp.rows) + 1)))
        )
        if floor is not None:
            self.duals += floor

    def _penalty(self, haste: float) -> float:
        if self.instance.counts_flights:
            return Descending.penalty
        share = Descending.flights_at_full_penalty / max(1, self.scope.flights.sum())
        return Descending.penalty_under_charges * float(
            min(1, max(share, haste, Descending.least_share))
        )

    def solve_exactly(self, halted: Callable[[], bool]) -> bool:
        if not len(self.columns):
            self.duals[:] = 0
            return True
        solution = solve_lp(self.packing(), halted)
        if solution is not None:
            self.x, self.duals = solution
        return solution is not None

    def packing(self) -> Packing:
        rows = self._entries()
        is_entry = rows >= 0
        starts = np.zeros(len(rows) + 1, np.uint32)
        np.cumsum(is_entry.sum(axis=1), out=starts[1:])
        value = self.perturbed_value(self.columns)
        return Packing(starts, rows[is_entry].astype(np.uint32), value, self._capacity())

    def _paid(self, duals: Array) -> Array:
        return np.asarray(np.einsum("ij->i", np.append(duals, 0)[self._entries()]))

    def _entries(self) -> Array:
        """Each column's rows, padded with negative numbers."""
        flights, rows = self.instance.row_count, self.columns.legs
        rows = np.where(rows < flights, rows, -1)
        is_capped, first = self.scope.binding_caps, self.rows.caps.start
        if is_capped[0]:
            is_new = self.columns.group < self.scope.new_groups
            rows = np.column_stack([rows, np.where(is_new, first, -1).astype(np.int32)])
        if is_capped[1:].any():
            own = 1 + self.columns.group
            rows = np.column_stack([rows, np.where(is_capped[own], first + own, -1)])
        return rows

    def _capacity(self) -> Array:
        capacity = np.ones(len(self.duals))
        capacity[self.rows.caps] = np.where(self.scope.binding_caps, self.scope.caps, 0)
        return capacity

    def _crew_charges(self) -> Array:
        sizes = self.instance.crew_size
        return self.perturbation.crew * (sizes / sizes.max())
