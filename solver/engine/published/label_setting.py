"""Pricing by label setting, on the whole network or on random parts of it."""

import math
from collections.abc import Callable

import numpy as np

from solver.engine.arrays.columns import PAD, Columns
from solver.engine.arrays.extension import LABEL
from solver.engine.arrays.instance import Instance
from solver.engine.arrays.kernel import Array
from solver.engine.arrays.network import Network
from solver.engine.arrays.scope import Scope
from solver.engine.parameters import Published
from solver.engine.pricing.prices import Priced, Prices
from solver.engine.pricing.search import Search
from solver.engine.published.labels import BUCKET, ENTRY, BreakArcs, Labels, set_labels
from solver.engine.state.worker import Worker


def label_capacity(depth: int, legs: int) -> int:
    """How many labels a leg may hold. Column generation deepens when it finds too little."""
    return max(
        1,
        min(
            Published.first_capacity << depth,
            Published.most_labels_per_leg,
            Published.most_labels // max(1, legs),
        ),
    )


def all_break_arcs(network: Network) -> BreakArcs:
    starts, ends = (network.legs[name].astype(np.int64) for name in ("resume_from", "resume_to"))
    return BreakArcs(starts, ends, np.arange(len(starts)))


def chosen_break_arcs(network: Network, sources: Array, targets: Array) -> BreakArcs:
    counts = np.bincount(sources, minlength=len(network.legs))
    ends = np.cumsum(counts)
    return BreakArcs(ends - counts, ends, targets[np.argsort(sources, kind="stable")])


def propagate(search: Search, arcs: BreakArcs, depth: int, halted: Callable[[], bool]) -> Labels:
    legs = len(search.network.legs)
    shape = (legs, label_capacity(depth, legs))
    store = Labels(np.empty(shape, LABEL), np.empty(shape, ENTRY), np.zeros(legs, BUCKET), arcs)
    done = 0
    while done < legs and not halted():
        done = set_labels(search, store, done, Published.work_per_call)
    if halted():
        store.buckets["dropped"] = math.inf
    return store


def best_dropped(store: Labels) -> float:
    """A bound on the pairings that full buckets lost; 0 if the labels are exact."""
    return float(store.buckets["dropped"].max(initial=0))


def collect(instance: Instance, search: Search, store: Labels, unseen: float = 0) -> Priced:
    """The best pairings that end at each flight. `unseen` bounds those on break arcs left out."""
    width = max(1, store.buckets["size"].max(initial=0))
    is_filled = np.arange(width) < store.buckets["size"][:, None]
    profit = np.where(is_filled, store.entries["profit"][:, :width], -math.inf)
    best_slots = np.argsort(-profit, axis=1, kind="stable")[:, : Published.pairings_per_last_flight]
    tolerance = search.effort.tolerance
    leg, rank = np.nonzero(np.take_along_axis(profit, best_slots, axis=1) > tolerance)
    lost = best_dropped(store)
    return Priced(
        _trace(instance, search.network, store, leg, best_slots[leg, rank]),
        flights=search.network.legs["id"],
        flight_bounds=np.maximum(profit.max(axis=1), max(tolerance, lost, unseen)),
        surcharge=0.0,
        is_exact=not lost,
    )


def _trace(instance: Instance, network: Network, store: Labels, leg: Array, slot: Array) -> Columns:
    ends = store.labels[leg, slot]
    paths = np.full((len(ends), ends["legs"].max(initial=1)), PAD, np.int32)
    row, place = np.arange(len(ends)), ends["legs"] - 1
    while len(row):
        paths[row, place] = network.legs["id"][leg]
        entries, goes_on = store.entries[leg, slot], place > 0
        row, place = row[goes_on], place[goes_on] - 1
        leg, slot = entries["parent_leg"][goes_on], entries["parent_slot"][goes_on]
    return instance.columns(paths, ends["break_after"], network.group)


def price_by_labels(worker: Worker, network: Network, prices: Prices, depth: int) -> Priced:
    search = worker.pricer.prepare(network, prices)
    store = propagate(search, all_break_arcs(network), depth, worker.halted)
    return collect(worker.instance, search, store)


def price_by_partition(worker: Worker, scope: Scope, prices: Prices) -> Priced:
    """Deal the flights at random into two or more parts, and price within each. Bounds nothing."""
    count = max(2, round(scope.flights.sum() / Published.flights_per_part))
    part_of = worker.rng.integers(count, size=len(scope.flights))
    found = []
    for part in range(count):
        for network in worker.instance.networks(scope.only(part_of == part)):
            found.append(price_by_labels(worker, network, prices, depth=0).columns)
    unbounded = np.zeros(1, np.int32), np.array([math.inf])
    return Priced(Columns.join(found), *unbounded, surcharge=0.0, is_exact=False)
