"""Pricing: the most profitable pairing from each first flight, and a bound on all the others."""

import copy
import math
from collections.abc import Callable, Sequence

import numpy as np

from solver.engine.arrays.extension import LABEL, Limits
from solver.engine.arrays.instance import Instance
from solver.engine.arrays.kernel import Array
from solver.engine.arrays.network import Network
from solver.engine.parameters import Generation, Pricing
from solver.engine.pricing.backward import LONGEST_SCAN, Backward, fill_table
from solver.engine.pricing.claims import Claims, with_claims
from solver.engine.pricing.first_deadheads import bounds_after_deadheads
from solver.engine.pricing.layout import Tables
from solver.engine.pricing.pay_mixes import table_columns
from solver.engine.pricing.prices import Priced, Prices
from solver.engine.pricing.search import FRAME, MOVE, OUTCOME, Effort, Search, search_from
from solver.engine.pricing.shape import Shape, first_shape
from solver.engine.pricing.stages import Stages, stages_of, with_refunds
from solver.engine.pricing.subsets import build_subsets

EXACT = Effort(work=10_000_000, total_work=2**62, tolerance=1e-9, surcharge=0.0)
"""A search that is exact, unless one first flight alone would take about half a second."""


def brief(work_per_start: int, tolerance: float) -> Effort:
    """A search in one pass for many different pairings, where no bound is wanted."""
    total = Pricing.work_per_brief_round
    return Effort(work_per_start, total, tolerance, Generation.surcharge, concession=1.0)


class Pricer:
    """Runs the backward pass and the forward search. Each thread needs its own, for the memory."""

    def __init__(
        self,
        instance: Instance,
        rng: np.random.Generator,
        halted: Callable[[], bool],
        stages_of: Callable[[Limits], Stages] = stages_of,
        tables: Tables | None = None,
    ) -> None:
        self.instance = instance
        self.shapes = _first_shapes(instance)
        self._rng, self._halted = rng, halted
        self._stages = [stages_of(limits) for limits in instance.limits]
        self._no_subsets = build_subsets(len(instance.by_id), np.empty((0, 2), np.int64))
        self._tables = tables or Tables()
        self.work = 0
        """All that this pricer has done, in moves looked at: a clock that is reproducible."""
        legs = instance.by_id[:-1][~instance.is_claim[:-1]]
        horizon = legs["arrival"].max(initial=1)
        self._spans = [min(each.max_span, horizon + 2 * each.overhead) for each in instance.limits]
        shortest = (legs["arrival"] - legs["departure"]).min(initial=max(self._spans))
        turn = max(
            0.0, min(min(each.min_connection, each.min_layover_gap) for each in instance.limits)
        )
        depth = min(len(legs), int(max(self._spans) / (shortest + turn)) + 2) + 1
        histories = [len(history) for history in instance.legs.histories.values()]
        depth, widest = (
            depth + max(histories, default=0),
            len(legs) * (2 if instance.old_crews else 1) + sum(histories),
        )
        self._labels, self._frames = np.zeros(depth, LABEL), np.zeros(depth, FRAME)
        self._moves = np.zeros(min(Pricing.most_moves, 2 * (depth + 2) * (widest + 4)), MOVE)

    def for_instance(self, instance: Instance) -> "Pricer":
        """A pricer that shares this one's work space, for other values on the same legs."""
        other = copy.copy(self)
        shapes = zip(
            self.shapes, _first_shapes(self.instance), _first_shapes(instance), strict=True
        )
        other.instance = instance
        # A limit on flight time may bind under the other values, so a slim shape is not passed on.
        other.shapes = [new if own == first or own.is_slim else own for own, first, new in shapes]
        return other

    def price(
        self, networks: Sequence[Network], prices: Prices, effort: Effort, bounds: bool = True
    ) -> Priced:
        """Prepare and search each group's network in turn."""
        searches = (self.prepare(network, prices, is_coarse=not bounds) for network in networks)
        return Priced.join([self.search(search, effort, bounds=bounds) for search in searches])

    def prepare(self, network: Network, prices: Prices, is_coarse: bool = False) -> Search:
        """Run the backward pass. The result holds until this pricer prepares again."""
        instance, group = self.instance, network.group
        stages, limits, charges = (
            self._stages[group],
            instance.limits[group],
            instance.charges[group],
        )
        profit = (instance.worth - prices.legs)[network.legs["id"]]
        if charges.deadhead:
            is_charged = instance.by_id["is_deadhead"] & ~instance.by_id["has_fare"]
            profit -= charges.deadhead * is_charged[network.legs["id"]]
        charges = charges._replace(crew=float(charges.crew + prices.of_crew(group)))
        shape = self.shapes[group]
        claims = Claims.of(network.legs, instance.fees[group], prices.legs)
        if (claims.refund > 0).any():
            stages = with_refunds(stages)
        mixes = table_columns(shape.multipliers(network.legs, profit), limits, charges)
        shape = shape.coarse if is_coarse else shape
        table = self._tables.lay_out(network, stages, limits, self._spans[group], shape, mixes)
        backward = Backward(
            table,
            network,
            stages,
            limits,
            charges,
            profit,
            claims.refund,
            most_duties=max(8, Pricing.duty_rows // max(1, len(profit) * len(stages.may_break))),
            labels=self._labels,
            cursors=np.empty(len(self._labels), np.int64),
            stage_on_boarding=np.empty((len(self._labels), len(stages.may_break)), np.int64),
            is_barred=np.empty(LONGEST_SCAN, bool),
        )
        self.work += len(profit) * (table.rows * table.width // 40 + 40) + 50_000
        unfilled = len(profit)
        while unfilled and not self._halted():
            unfilled = fill_table(backward, unfilled, Pricing.cells_per_call)
        return Search(
            network,
            stages,
            limits,
            charges,
            table,
            prices.subsets or self._no_subsets,
            EXACT,
            profit,
            claims,
            np.zeros(len(profit)),
            self._labels,
            self._frames,
            self._moves,
        )

    def search(
        self, search: Search, effort: Effort, starts: Array | None = None, bounds: bool = True
    ) -> Priced:
        """Search from `starts` in order; by default from all, in random order.

        Without `bounds`, any bound that would take further work is left infinite.
        """
        search = search._replace(
            effort=effort,
            surcharge=np.zeros(len(search.profit)),
            labels=self._labels,
            frames=self._frames,
            moves=self._moves,
            subsets=search.subsets._replace(met=np.zeros_like(search.subsets.met)),
        )
        if starts is None:
            starts = self._rng.permutation(search.network.starts)
        outcomes = np.zeros(len(starts), OUTCOME)
        outcomes["bound"], outcomes["cut_short"] = math.inf, True
        paths = np.empty((len(starts), len(self._labels)), np.int32)
        done, work = 0, effort.total_work
        while done < len(starts) and (bounds or work > 0) and not self._halted():
            allowed = min(work, Pricing.work_per_call)
            if work <= 0:
                # One step from each start that is left still gives it a finite bound.
                search, allowed = (
                    search._replace(effort=effort._replace(work=0)),
                    Pricing.work_per_call,
                )
            rest = slice(done, None)
            done += search_from(search, starts[rest], outcomes[rest], paths[rest], allowed)
            work = effort.total_work - int(outcomes["work"].sum())
        found = outcomes["legs"] > 0
        self.work += effort.total_work - work
        legs = paths[found, : outcomes["legs"].max(initial=1)]
        first = search.network.legs.take(starts)
        if (
            self.instance.old_crews
            and self.instance.is_claim.any()
            and search.network.group < self.instance.whole.new_groups
        ):
            ids = len(self.instance.by_id)
            legs = with_claims(legs, first[found], search.network.legs, search.claims, ids)
        flights, flight_bounds = first["id"], outcomes["bound"]
        if (is_deadhead := first["is_deadhead"] & ~first["is_past"]).any():
            later, later_bounds = bounds_after_deadheads(
                search,
                first["departure"][is_deadhead],
                flight_bounds[is_deadhead],
                bounds and not self._halted(),
            )
            flights = np.append(flights[~is_deadhead], later)
            flight_bounds = np.append(flight_bounds[~is_deadhead], later_bounds)
        return Priced(
            self.instance.columns(legs, outcomes["break_after"][found], search.network.group),
            flights,
            flight_bounds,
            surcharge=float(search.surcharge.sum()),
            is_exact=not outcomes["cut_short"].any(),
            work=effort.total_work - work,
            profit_found=float(outcomes["profit"].sum()),
        )


def _first_shapes(instance: Instance) -> list[Shape]:
    return list(map(first_shape, instance.limits, instance.charges))
