"""A problem as arrays, and the way back from columns to pairings."""

import copy
import math
from collections.abc import Iterable
from dataclasses import replace
from itertools import compress
from typing import Self

import numpy as np
from numpy.lib.recfunctions import repack_fields

from solver.engine.arrays.column_credit import ColumnCredit
from solver.engine.arrays.columns import PAD, Columns
from solver.engine.arrays.extension import NO_BASE, Amounts, Charges, Limits, as_records
from solver.engine.arrays.kept_pairings import KeptPairings
from solver.engine.arrays.kernel import Array
from solver.engine.arrays.leg_table import LegTable
from solver.engine.arrays.network import LEG, Network, build_network
from solver.engine.arrays.old_crews import OldCrews
from solver.engine.arrays.past import Past
from solver.engine.arrays.scope import Scope
from solver.engine.arrays.values import Values
from solver.engine.arrays.windows import windows_of
from solver.model import CrewGroup, Pairing, Problem
from solver.model.flights.airports import airport_key
from solver.model.objective import Score


class Instance:
    """A problem in the form that the search works on.

    Its groups are the problem's, and then a copy of each that has crews under way. `past.py`
    explains those, and their anchors.
    """

    def __init__(
        self, problem: Problem, previous: Iterable[Pairing] = (), known: Iterable[Pairing] = ()
    ) -> None:
        """`previous` is what is left of the last plan. The transfers of `known` stay on offer."""
        schedule, crews = problem.schedule, problem.crews
        self._crews, self.past = crews, Past.of(problem)
        under_way = [
            [c for c in self.past.under_way if c.past.group == g.name] for g in crews.groups
        ]
        self._groups = [*crews.groups, *compress(crews.groups, under_way)]
        new_groups, under_way = len(crews.groups), list(filter(None, under_way))
        previous, old = list(previous), problem.revision.pairings if problem.revision else ()
        known = (*known, *previous, *problem.steering.locked, *old)
        self.legs = legs = LegTable(problem, self.past.under_way, known)
        self.by_id, self.mask = legs.by_id, legs.mask
        self.flight_count, self.row_count = legs.flight_count, legs.row_count
        self.is_flight = np.arange(len(self.by_id)) < self.flight_count
        """A mask by leg id of the period's flights. Margins have rows too, but do not count."""
        self.is_anchor = self.by_id["is_past"].copy()
        self.has_row = np.arange(len(self.by_id)) < self.row_count
        self.is_claim = self.has_row & (np.arange(len(self.by_id)) >= legs.first_claim)
        self.is_margin = self.has_row & ~(self.is_flight | self.is_anchor | self.is_claim)
        others = self.by_id[:-1][~(self.is_anchor | self.is_claim)[:-1]]
        self._by_time = others[np.argsort(others["departure"], kind="stable")]

        limits = [self._limits_of(group) for group in self._groups]
        self.limits = (*limits[:new_groups], *(each.under_way() for each in limits[new_groups:]))
        """The rules of each group. `charges`, `operable` and `crew_size` are by group too."""
        self._windows = [windows_of(crews.rules_of(group)) for group in self._groups]
        self._limit_records = as_records(self.limits)
        self.operable = np.array(
            [
                self.mask(f for f in schedule.all_flights if crews.may_operate(g, f))
                for g in self._groups
            ]
        )
        self._deadheads = [legs.deadheads_of(group.name) for group in self._groups]
        self.crew_size = np.array([crews.size_of(g) for g in crews.groups] + [0] * len(under_way))
        self.counts_pilots = crews.counts_pilots
        self._times = repack_fields(self.by_id[["departure", "arrival", "is_deadhead", "has_fare"]])
        self.operable[:new_groups] |= [legs.claims(group.name) for group in crews.groups]
        for group, own in enumerate(under_way, start=new_groups):
            anchors = legs.anchors(own)
            self.operable[group] |= anchors
            # An anchor "departs" when its history ends, so only later time away is charged.
            self._times["departure"][anchors] = (
                self.by_id["arrival"][anchors] + limits[group].overhead
            )

        self.whole = self._whole(problem, [len(own) for own in under_way])
        """Every flight to come that some group may operate, under the planner's caps."""
        commitments = problem.commitments
        away = (c for c in self.past.under_way if commitments and commitments.is_away(c.past))
        must_fly = (self.mask(problem.steering.must_fly) & self.is_flight) | legs.anchors(away)
        self.old_crews = (
            OldCrews(legs, commitments, self._groups, new_groups) if commitments else None
        )
        values = Values.of(problem, legs, must_fly, self._groups, self.limits)
        self._credit = ColumnCredit(legs, crews) if any(c.credit for c in values.charges) else None
        self._use(values)
        self.kept_pairings = KeptPairings(legs, Columns.empty(), [], [])
        ways = commitments.keepable() if commitments else []
        ways = [(way, charge) for way, charge in ways if legs.column(way)]
        fees = self.old_crews.fees.tolist() if self.old_crews else []
        old_pairings = self.to_columns(way for way, _ in ways)
        self.kept_pairings = KeptPairings(legs, old_pairings, [charge for _, charge in ways], fees)
        self.old_pairings = self.revalued(old_pairings)
        """The columns that keep an old pairing in a revision.

        Pricing does not see the reward for keeping one, so every master starts with them.
        """
        self.charges_at_stake = (
            [c.charge for c in commitments.not_kept([])] if commitments else None
        )
        """In a revision, the charge for changing each old pairing that is not finished."""
        self.previous = self.to_columns(previous)
        """What is left of the previous plan, to be kept where that costs nothing."""
        self.previous_keys = self.keys(self.previous)

    def _limits_of(self, group: CrewGroup) -> Limits:
        base, airports = self._crews.base_of(group), self.legs.airports
        number = airports.get(airport_key(base), len(airports)) if base else NO_BASE
        limits, costs = Limits.of(self._crews.rules_of(group), number), self._crews.costs_of(group)
        return limits.paid_by(costs.pay_terms) if costs and costs.has_pay else limits

    def _whole(self, problem: Problem, under_way: list[int]) -> Scope:
        groups, revision = problem.crews.groups, problem.revision
        begun = problem.commitments.begun if problem.commitments else ()
        used = [len(begun), *(sum(c.past.group == g.name for c in begun) for g in groups)]
        caps = [problem.steering.max_crews, *(group.max_crews for group in groups)]
        left = [
            math.inf if cap is None else max(0, cap - n) for cap, n in zip(caps, used, strict=True)
        ]
        is_open = ~self.mask(flight for each in begun for flight in each.past.operated)
        if revision and revision.now is not None:
            is_ahead = self.by_id["departure"] >= revision.now - self.legs.start
            is_open &= is_ahead | self.is_anchor | self.is_claim
        return Scope(
            self.operable.max(axis=0) & is_open,
            np.array([*left, *under_way], float),
            self.by_id["is_deadhead"] & is_open,
            new_groups=len(groups),
        )

    def _use(self, values: Values) -> None:
        self.values, self.must_fly = values, values.must_fly
        self.charges = values.charges or (Charges(),) * len(self.limits)
        self._charge_records = as_records(self.charges)
        self.worth = values.plain_worth + values.bonus * values.must_fly - values.fares
        self.counts_flights = values.money is None

    def with_values(self, values: Values) -> Self:
        """A copy with the same legs and rules, and another objective."""
        other = copy.copy(self)
        other._use(values)
        other.previous, other.old_pairings = map(other.revalued, (self.previous, self.old_pairings))
        return other

    def with_limits(self, limits: tuple[Limits, ...]) -> Self:
        """A copy that prices under other limits. Columns are still valued under the true ones."""
        other = copy.copy(self)
        other.limits = limits
        return other

    def cost(self, value: float) -> float:
        """The total cost of a plan of this value, which must not include the must-fly bonus."""
        everything = self.values.plain_worth[self.is_flight].sum()
        return max(0.0, float(everything - value) * (self.values.money or 0))

    @property
    def grain(self) -> float:
        """The step between the values that plans can have, such as 1 flight. 0 if there is none."""
        if not self.counts_flights:
            return 0.0
        return self.kept_pairings.grain if self.values.reward_rate else 1.0

    def rounded_down(self, bound: float) -> float:
        """`bound`, rounded down to a value that a plan can have."""
        return math.floor(bound / self.grain + 1e-6) * self.grain if self.grain else bound

    def networks(self, scope: Scope) -> list[Network]:
        """A network for each group that has a crew and a flight left."""
        return [self.network(scope, group) for group in self.open_groups(scope)]

    @property
    def has_many_deadheads(self) -> bool:
        """If so, a search that need prove nothing looks at only some of them."""
        return bool(self.whole.deadheads.any()) and not self.whole.is_small

    @property
    def has_many_transfers(self) -> bool:
        """If so, a search that need prove nothing looks at only some of them."""
        return bool(self.legs.transfers.timings) and not self.whole.is_small

    def narrowed(self, scope: Scope, flights: Array, columns: Columns) -> Scope:
        """`scope` with only the transfers that are timed against `flights`, or are in `columns`."""
        deadheads = self.legs.deadheads_near(flights & scope.flights)
        deadheads[columns.legs] = True
        return replace(scope, deadheads=scope.deadheads & deadheads)

    def open_groups(self, scope: Scope) -> list[int]:
        """The groups with a crew and a flight left, first those under way, which are paid for."""
        groups = [*range(scope.new_groups, len(self.limits)), *range(scope.new_groups)]
        starts = (self.is_anchor, self.is_flight)
        return [
            group
            for group in groups
            if scope.crews_of(group) >= 1
            and (scope.flights & self.operable[group] & starts[group < scope.new_groups]).any()
        ]

    def network(self, scope: Scope, group: int) -> Network:
        limits, legs = self.limits[group], self._by_time
        is_open = (scope.flights & self.operable[group]) | (
            scope.deadheads & self._deadheads[group] & (limits.max_deadheads >= 1)
        )
        legs = legs.compress(is_open[legs["id"]])  # Many times faster than indexing records.
        if self.old_crews:
            legs = self.old_crews.offered(legs, group, is_open)
        if histories := [each for anchor, each in self.legs.histories.items() if is_open[anchor]]:
            legs = np.concatenate([*histories, legs], dtype=LEG)
        return build_network(legs, limits, group, self._windows[group])

    def most_crews(self, scope: Scope) -> float:
        """No solution within `scope`, even a fractional one, has more pairings."""
        flown = self.by_id["flown"][scope.flights]
        least = self._limit_records["min_flown"][: scope.new_groups].min()
        under_way = (scope.flights & self.is_anchor).sum()
        one_each = under_way + (scope.flights & self.is_flight).sum()
        return min(scope.crews, one_each, math.ceil(flown.sum() / max(1.0, least)) + under_way)

    def fitting(self, columns: Columns, scope: Scope) -> Array:
        """A mask of the columns that have a crew and all their flights within `scope`."""
        has_crew = scope.caps[1 + columns.group] >= 1
        return has_crew & ~columns.touches(self.has_row & ~scope.flights)

    def rewards_within(self, scope: Scope) -> Array:
        """The reward for each old pairing that can be kept within `scope`, counted once."""
        columns = self.old_pairings[self.fitting(self.old_pairings, scope)]
        _, once = np.unique(self.legs.keys(columns), return_index=True)
        return self.rewards(columns[once])

    def rewards(self, columns: Columns) -> Array:
        """What each column earns for keeping an old pairing, less any fee for a new crew."""
        return self.values.reward_rate * self.charges_saved(columns)

    def charges_saved(self, columns: Columns) -> Array:
        """The same in flights or money."""
        saved = self.kept_pairings.savings(columns)
        return saved - self.old_crews.fees_paid(columns) if self.old_crews else saved

    @property
    def fees(self) -> Array:
        """For a new crew of each group, in the objective's units."""
        if self.old_crews is None:
            return np.zeros(len(self.limits))
        return self.values.reward_rate * self.old_crews.fees

    def plain_bound(self, scope: Scope) -> float:
        """A quick bound on any plan's value, which needs no search.

        Each flight counts for its worth less its share, by flight time, of a full pairing's
        charges.
        """
        best = np.zeros(len(self.by_id))
        for group, (limits, charges) in enumerate(zip(self.limits, self.charges, strict=True)):
            most_flown = max(1.0, min(limits.max_flown, limits.max_span))
            away = charges.minute_away * max(most_flown, limits.min_span)
            net = self.worth - self.by_id["flown"] * (charges.crew + away) / most_flown
            if group < scope.new_groups:  # A guarantee may already pay for a crew's next flights.
                net -= charges.credit * self.by_id["flown"]
            best = np.maximum(best, net * self.operable[group] * (scope.crews_of(group) >= 1))
        return float(best[scope.flights].sum() + self.rewards_within(scope).sum())

    def columns(self, legs: Array, break_after: Array, group: Array | int) -> Columns:
        value, groups = self.worth[legs].sum(axis=1), np.full(len(legs), group, np.int32)
        columns = Columns(legs, break_after.astype(np.int32), groups, value)
        if self.values.charges and len(legs):
            value -= self._amounts(columns).charged(self._charge_records.take(groups))
        if self.old_crews and len(legs):
            value += self.rewards(columns)
        return columns

    def revalued(self, columns: Columns) -> Columns:
        """Columns of an instance with other values, as they are worth here."""
        return self.columns(columns.legs, columns.break_after, columns.group)

    def keys(self, columns: Columns) -> Array:
        """A hash of each pairing's legs, break and group."""
        return self.legs.keys(columns) + columns.break_after

    def score(self, columns: Columns) -> Score:
        """The model's score for a plan of these pairings, less what no revision can change."""
        amounts, worth = self._amounts(columns), self.values.plain_worth
        value = float(worth[columns.legs].sum())
        if self.values.money is not None:
            # Summed as what is paid, so that a vast price that is not paid leaves no rounding.
            is_left = self.is_flight.copy()
            is_left[columns.legs] = False
            paid = (
                worth[is_left].sum()
                + amounts.charged(self._charge_records.take(columns.group)).sum()
            )
            paid += self.values.fares[columns.legs].sum()
            value = -float(paid) * self.values.money
        if self.old_crews:
            value += float(self.rewards(columns).sum()) * (self.values.money or 1)
        return Score.of(
            must_fly=int(self.must_fly[columns.legs].sum()),
            value=value,
            legs_moved=int(self.old_crews.legs_moved(columns).sum()) if self.old_crews else 0,
            crews=int(self.crew_size[columns.group].sum()),
            breaks=int(amounts.breaks.sum()),
            deadheads=int(amounts.deadheads.sum()),
            minutes_away=float(amounts.span.sum()),
        )

    def preference(self, columns: Columns) -> tuple[float, ...]:
        """The key by which the search orders plans. Greater is better.

        It is the score, with the number of the previous plan's pairings that are kept put in after
        crews and before the details (breaks, deadheads and time away).
        """
        score = self.score(columns)
        return (
            *score.essentials,
            int(np.isin(self.keys(columns), self.previous_keys).sum()),
            *score[4:],
        )

    def level(self, columns: Columns) -> tuple[float, ...]:
        """`preference` without the details, so that a search has many equal plans to move among."""
        return self.preference(columns)[:5]

    def to_columns(self, pairings: Iterable[Pairing]) -> Columns:
        """Columns for those of `pairings` whose legs all exist here. Legality is not checked."""
        known = [(p, *column) for p in pairings if (column := self.legs.column(p))]
        width = max((len(ids) for _, ids, _ in known), default=1)
        legs, groups = np.full((len(known), width), PAD, np.int32), []
        for row, (pairing, ids, _) in zip(legs, known, strict=True):
            row[: len(ids)] = ids
            first = len(self._crews.groups) if pairing.history else 0
            groups.append(self._groups.index(self._crews.group_of(pairing), first))
        break_after = np.array([position for _, _, position in known], np.int32)
        return self.columns(legs, break_after, np.array(groups, np.int32))

    def to_pairings(self, columns: Columns) -> list[Pairing]:
        names = [self._groups[group].name for group in columns.group.tolist()]
        return list(
            map(self.legs.pairing, columns.legs.tolist(), columns.break_after.tolist(), names)
        )

    def _amounts(self, columns: Columns) -> Amounts:
        legs, limits = columns.legs, self._limit_records.take(columns.group)
        is_leg = (legs != PAD) & ~self.is_claim[legs]
        amounts = Amounts.of(self._times.take(legs), is_leg, columns.break_after, limits)
        if self._credit is None:
            return amounts
        return amounts._replace(credit=self._credit.of(columns, is_leg, limits))
