"""Bounds for pairings that begin with a ride.

Any number of crews can share a first ride, so a bound for each ride bounds no solution. No two can
share the first flight that they operate, so each flight gets the bound of the rides that may lead
to it.
"""

import math

import numpy as np

from solver.engine.arrays.kernel import Array
from solver.engine.pricing.search import Search

_STEPS_PER_SPAN = 16


def bounds_after_deadheads(
    search: Search, deadheads: Array, bounds: Array, is_wanted: bool
) -> tuple[Array, Array]:
    """The id of each flight, and a bound on pairings from `rides` that operate it first."""
    flights = search.network.legs[~search.network.legs["is_deadhead"]]
    if not is_wanted:
        return flights["id"], np.full(len(flights), math.inf)
    return flights["id"], np.minimum(
        _of_earlier_deadheads(search, deadheads, bounds, flights), _of_the_table(search, flights)
    )


def _of_earlier_deadheads(search: Search, deadheads: Array, bounds: Array, flights: Array) -> Array:
    limits = search.limits
    step = max(1.0, min(limits.max_span, flights["arrival"].max(initial=0)) / _STEPS_PER_SPAN)
    deadhead_steps, flight_steps = (
        (legs["departure"] // step).astype(int) for legs in (deadheads, flights)
    )
    best = np.zeros(max(deadhead_steps.max(), flight_steps.max(initial=0)) + 1)
    np.maximum.at(best, deadhead_steps, bounds)
    if limits.break_min_flights <= 0 <= limits.break_max_flights:
        # A break before any flight may put the first ride any distance back.
        return np.maximum.accumulate(best)[flight_steps]
    recent = best.copy()
    for back in range(1, _STEPS_PER_SPAN + 2):
        recent[back:] = np.maximum(recent[back:], best[:-back])
    return recent[flight_steps]


def _of_the_table(search: Search, flights: Array) -> Array:
    """The most that can follow each flight, as if one ride had brought the crew there at once."""
    table, charges = search.table, search.charges
    rows = table.board.reshape(len(table.board), -1, len(table.multipliers))[flights["index"]]
    # Some multiplier's best cell is as valid as each cell's best multiplier, and quicker to find.
    best = rows.max(axis=1).min(axis=1)
    return np.maximum(
        0, best + charges.minute_away * flights["departure"] - charges.crew - charges.deadhead
    )
