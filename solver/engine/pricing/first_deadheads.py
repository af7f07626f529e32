"""Bounds for pairings that begin with a deadhead.

The bound on the LP counts each first leg's best profit once, because only one crew can operate a
flight. But any number of crews can share a deadhead. So such pairings are counted at the first
flight that they operate: each flight gets the best bound of the deadheads that may lead to it.
"""

import math

import numpy as np

from solver.engine.arrays.kernel import Array
from solver.engine.pricing.layout import best_of_boarding
from solver.engine.pricing.search import Search

_STEPS_PER_SPAN = 16


def bounds_after_deadheads(
    search: Search, departures: Array, bounds: Array, is_wanted: bool
) -> tuple[Array, Array]:
    """The id of each flight, and a bound on pairings that operate it first.

    `bounds` are those of the pairings that begin with deadheads at the times `departures`.
    """
    flights = search.network.legs.compress(~search.network.legs["is_deadhead"])
    if not is_wanted:
        return flights["id"], np.full(len(flights), math.inf)
    return flights["id"], np.minimum(
        _of_earlier_deadheads(search, departures, bounds, flights), _of_the_table(search, flights)
    )


def _of_earlier_deadheads(
    search: Search, departures: Array, bounds: Array, flights: Array
) -> Array:
    """For each flight, the best of `bounds` among the deadheads up to a span before it."""
    limits = search.limits
    step = max(1.0, min(limits.max_span, flights["arrival"].max(initial=0)) / _STEPS_PER_SPAN)
    deadhead_steps, flight_steps = (
        (times // step).astype(int) for times in (departures, flights["departure"])
    )
    best = np.zeros(max(deadhead_steps.max(), flight_steps.max(initial=0)) + 1)
    np.maximum.at(best, deadhead_steps, bounds)
    if limits.break_min_flights <= 0 <= limits.break_max_flights:
        # A break before any flight may put the first deadhead any distance back.
        return np.maximum.accumulate(best)[flight_steps]
    recent = best.copy()
    for back in range(1, _STEPS_PER_SPAN + 2):
        recent[back:] = np.maximum(recent[back:], best[:-back])
    return recent[flight_steps]


def _of_the_table(search: Search, flights: Array) -> Array:
    """The most that can follow each flight, as if one deadhead had just brought the crew there."""
    table, charges = search.table, search.charges
    # Each multiplier's best cell is a bound. The least of them is looser than `look_up`, but quick.
    away = np.outer(flights["departure"], table.per_minute_away[: table.columns])
    best = (best_of_boarding(table, flights["index"]) + away).min(axis=1)
    cheapest = -search.profit[search.network.legs["is_deadhead"]].max()
    best += charges.minute_away * flights["departure"]
    return np.maximum(0, best - charges.crew - cheapest)
