"""Label setting with dominance, flight by flight in order of departure."""

import math
from typing import NamedTuple

import numpy as np

from solver.engine.arrays.extension import begin, dominates, extend, final_value, may_break
from solver.engine.arrays.kernel import Array, Record, helper, kernel
from solver.engine.arrays.kernel_references import referenced
from solver.engine.pricing.search import Search
from solver.engine.pricing.stages import NONE, stage_after, stage_after_break
from solver.engine.pricing.table import BOARD, SoFar, age_of, leg_row, look_up

ENTRY = np.dtype(
    [
        ("bound", "f8"),  # on the reduced profit of any pairing that begins with this label
        ("profit", "f8"),  # of the pairing that ends here, or minus infinity
        ("parent_leg", "i4"),  # -1 for a first flight
        ("parent_slot", "i4"),
        ("stage", "i4"),  # on boarding the next leg
    ],
    align=True,
)
BUCKET = np.dtype([("size", "i8"), ("floor", "f8"), ("dropped", "f8")])
"""The state of one leg's list of labels, which has a fixed capacity.

Once full, it takes only labels whose bound is above `floor`. `dropped` is the best bound of a label
that it has lost for want of room.
"""


class BreakArcs(NamedTuple):
    """The arcs from leg `i` go to `targets[starts[i]:ends[i]]`."""

    starts: Array
    ends: Array
    targets: Array


class Labels(NamedTuple):
    """The labels of all the legs, each with an `ENTRY`, and a `BUCKET` for each leg."""

    labels: Array
    """Indexed by [leg, slot], like `entries`."""
    entries: Array
    buckets: Array
    break_arcs: BreakArcs


@kernel
def set_labels(job: Search, labels: Labels, first: int, work: int) -> int:
    """Extend the labels of each leg from `first` on. Returns where `work` ran out."""
    search, store = referenced(job), referenced(labels)
    legs, by_airport = search.network.legs, search.network.by_airport
    label = search.labels[0]
    for index in range(first, len(legs)):
        last = legs[index]
        if begin(label, last, search.limits, search.charges):
            work -= _offer(search, store, last, 0, 0.0, -1, -1)
        for slot in range(store.buckets[index].size):
            for position in range(last.connections_from, last.connections_to):
                work -= _extend(search, store, last, slot, legs[by_airport[position]], False)
            for position in range(last.layovers_from, last.layovers_to):
                work -= _extend(search, store, last, slot, legs[by_airport[position]], False)
            if may_break(store.labels[index, slot], last, search.limits):
                arcs = store.break_arcs
                for target in arcs.targets[arcs.starts[index] : arcs.ends[index]]:
                    work -= _extend(search, store, last, slot, legs[target], True)
        if work <= 0:
            return index + 1
    return len(legs)


@helper
def _extend(
    search: Search, store: Labels, last: Record, slot: int, leg: Record, after_break: bool
) -> int:
    search.labels[0] = store.labels[last.index, slot]
    label, stage = search.labels[0], store.entries[last.index, slot].stage
    flown = label.flown
    if stage == NONE or not extend(label, last, leg, after_break, search.limits, search.charges):
        return 1
    if after_break:
        stage = stage_after_break(search.stages, stage)
    return _offer(search, store, leg, stage, flown, last.index, slot)


@helper
def _offer(
    search: Search,
    store: Labels,
    leg: Record,
    stage: int,
    flown: float,
    parent_leg: int,
    parent_slot: int,
) -> int:
    """Put the scratch label in `leg`'s bucket, unless it is hopeless. Returns the work done."""
    label, bucket, table = search.labels[0], store.buckets[leg.index], search.table
    age = age_of(table, leg.departure, label.span_start)
    row = leg_row(table, leg.index, BOARD, stage * table.slots)
    bound = label.value + look_up(table, row, age, SoFar(flown, 0.0, 0.0))
    if not bound > search.effort.tolerance:
        return 1
    if bound <= bucket.floor:
        bucket.dropped = max(bucket.dropped, bound)
        return 1
    label.value += search.profit[leg.index]
    slot = _make_room(search, store, leg, bound)
    if slot >= 0:
        store.labels[leg.index, slot] = search.labels[0]
        entry = store.entries[leg.index, slot]
        entry.bound, entry.parent_leg, entry.parent_slot = bound, parent_leg, parent_slot
        entry.stage = stage_after(search.stages, stage, leg)
        entry.profit = final_value(label, leg, search.limits, search.charges)
    return 1 + bucket.size // 4


@helper
def _make_room(search: Search, store: Labels, leg: Record, bound: float) -> int:
    """The slot for the scratch label, or -1 if it is dominated or the worst of a full bucket."""
    label, bucket = search.labels[0], store.buckets[leg.index]
    labels, entries = store.labels[leg.index], store.entries[leg.index]
    worst, worst_bound = 0, math.inf
    for slot in range(bucket.size):
        if dominates(labels[slot], label, leg, search.limits):
            return -1
        if dominates(label, labels[slot], leg, search.limits):
            return slot
        if entries[slot].bound < worst_bound:
            worst, worst_bound = slot, entries[slot].bound
    if bucket.size < len(labels):
        bucket.size += 1
        return bucket.size - 1
    bucket.floor = worst_bound
    bucket.dropped = max(bucket.dropped, min(bound, worst_bound))
    return worst if bound > worst_bound else -1
