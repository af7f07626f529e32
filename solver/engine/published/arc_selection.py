"""Arc selection: only the break arcs that some profitable pairing uses enter the network.

A break arc joins the last leg before a break to the first leg after it. Labels are set forward up
to the break (heads) and backward down to it (tails), and joining the two values each arc.
"""

import math
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from solver.engine.arrays.extension import (
    joined_value,
    may_break,
    span_start_after_break,
    value_of_going_home,
    value_of_setting_out,
)
from solver.engine.arrays.kernel import Array, Record, helper, kernel
from solver.engine.arrays.kernel_references import referenced
from solver.engine.arrays.network import Network, build_network
from solver.engine.pricing.pricer import Pricer
from solver.engine.pricing.prices import Priced, Prices
from solver.engine.pricing.search import Search
from solver.engine.pricing.stages import mirrored_stages_of, stage_after_break
from solver.engine.pricing.table import BOARD, SoFar, age_of, leg_row, look_up
from solver.engine.published.label_setting import (
    all_break_arcs,
    best_dropped,
    chosen_break_arcs,
    collect,
    propagate,
)
from solver.engine.published.labels import Labels
from solver.engine.state.run import Run


class Selection(NamedTuple):
    """Break arcs, best first, with the reduced profit of the best pairing through each."""

    sources: Array
    targets: Array
    profits: Array
    unseen: float
    """A bound on the pairings that full label buckets lost; 0 if the selection is exact."""


class _Tails(NamedTuple):
    """The backward labels: the parts of pairings that follow the break."""

    store: Labels
    legs: Array
    """The mirrored legs."""
    mirror_of: Array
    """For each leg of the forward network, its index among the mirrored legs."""


class ArcSelection:
    """Pricing by arc selection, for one group's network.

    The rules read the same backward in time. So the backward labels are ordinary labels on a mirror
    of the network, in which time is negated and each leg's origin and destination are swapped.
    """

    def __init__(self, run: Run, network: Network) -> None:
        self._run, self._network = run, network
        limits, legs = run.instance.limits[network.group], network.legs
        order = np.argsort(-legs["arrival"], kind="stable")
        mirror = legs[order]
        for name, opposite in (("departure", "arrival"), ("arrival", "departure")):
            mirror[name] = -legs[opposite][order]
        for name, opposite in (("origin", "destination"), ("destination", "origin")):
            mirror[name] = legs[opposite][order]
        self._mirror, self._mirror_of = (
            build_network(mirror, limits, network.group, network.windows),
            np.argsort(order),
        )
        # Any number of flights may follow the break.
        free = limits._replace(break_min_flights=0.0, break_max_flights=math.inf)
        mirrored = run.instance.with_limits((free,) * len(run.instance.limits))
        self._backward = Pricer(
            mirrored, run.workers[1].rng, run.budget.halted, lambda _: mirrored_stages_of(limits)
        )

    def price(self, prices: Prices, depth: int) -> Priced:
        run, most = self._run, self._run.options.break_arcs
        search = run.workers[0].pricer.prepare(self._network, prices)
        found = self.select(search, prices, depth)
        arcs = chosen_break_arcs(self._network, found.sources[:most], found.targets[:most])
        store = propagate(search, arcs, depth, run.budget.halted)
        unseen = max(found.unseen, found.profits[most:].max(initial=0))
        priced = collect(run.instance, search, store, unseen)
        return replace(priced, is_exact=priced.is_exact and not found.unseen)

    def select(self, search: Search, prices: Prices, depth: int) -> Selection:
        none, halted = np.empty(0, np.int64), self._run.budget.halted
        if not search.stages.may_break.any():
            return Selection(none, none, np.empty(0), 0.0)
        no_arcs = chosen_break_arcs(self._network, none, none)
        heads, tails = self._run.side_by_side(
            lambda side: propagate(side, no_arcs, depth, halted),
            [search, self._backward.prepare(self._mirror, prices)],
        )
        joinable = _Tails(tails, self._mirror.legs, self._mirror_of)
        sources, targets, profits = [none], [none], [np.empty(0)]
        for source in np.flatnonzero(heads.buckets["size"]).tolist():
            if halted():
                break
            best = np.full(len(self._network.legs), search.effort.tolerance)
            _join(search, heads, joinable, source, best)
            targets.append(np.flatnonzero(best > search.effort.tolerance))
            sources.append(np.full(len(targets[-1]), source))
            profits.append(best[targets[-1]])
        order = np.argsort(-np.concatenate(profits), kind="stable")
        return Selection(
            np.concatenate(sources)[order],
            np.concatenate(targets)[order],
            np.concatenate(profits)[order],
            unseen=math.inf if halted() else max(best_dropped(heads), best_dropped(tails)),
        )


def compile_on(search: Search) -> None:
    """Call the kernels of label setting and arc selection, so that they compile."""
    legs = search.network.legs
    store = propagate(search, all_break_arcs(search.network), 0, lambda: False)
    _join(search, store, _Tails(store, legs, np.arange(len(legs))), 0, np.zeros(len(legs)))


@kernel
def _join(job: Search, heads: Labels, tails: _Tails, source: int, best: Array) -> None:
    """Raise `best[target]` to the best pairing through each break arc from `source`."""
    search = referenced(job)
    last = search.network.legs[source]
    for slot in range(heads.buckets[source].size):
        head = heads.labels[source, slot]
        if not may_break(head, last, search.limits):
            continue
        stage = stage_after_break(search.stages, heads.entries[source, slot].stage)
        for target in range(last.resume_from, last.resume_to):
            leg = search.network.legs[target]
            if leg.is_deadhead or _ceiling(search, head, last, leg, stage) <= best[target]:
                continue
            mirror = tails.legs[tails.mirror_of[target]]
            for tail in tails.store.labels[mirror.index, : tails.store.buckets[mirror.index].size]:
                value = joined_value(head, last, tail, mirror, search.limits, search.charges)
                best[target] = max(best[target], value)


@helper
def _ceiling(search: Search, head: Record, last: Record, leg: Record, stage: int) -> float:
    limits, charges = search.limits, search.charges
    age = age_of(search.table, leg.departure, span_start_after_break(head, last, leg, limits))
    value = (
        head.value + value_of_going_home(last, limits, charges) + value_of_setting_out(leg, charges)
    )
    row = leg_row(search.table, leg.index, BOARD, stage * search.table.slots)
    return value + look_up(search.table, row, age, SoFar(head.flown, 0.0, 0.0))
