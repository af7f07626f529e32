"""The completion table: an optimistic value of finishing a pairing from each leg."""

import math
from typing import NamedTuple

from solver.engine.arrays.kernel import Array, helper
from solver.engine.pricing.lanes import LANES, ROUNDING, raise_lanes

BOARD, WAIT = 0, 1
"""A leg has these two kinds of rows for each stage.

`BOARD` is the best value of a duty that begins with the leg, and all that follows. `WAIT` is the
best of `BOARD` over this and later departures from its airport.
"""
ZEROS, BEST, SCRATCH, SPARE_ROWS = range(4)
"""The numbers of the rows that belong to no leg, and how many they are."""


class Completion(NamedTuple):
    """Bounds on the value still to come, in rows that hold a cell for each age and multiplier.

    Time is cut into buckets, and a leg's *age* is the number of bucket edges between the start of
    the span and its departure. With buckets of a day, a Wednesday leg of a pairing that began on
    Monday has age 2. Flight time is not tracked but priced, by Lagrange multipliers that each give
    a valid bound. Under pay, each multiplier also has a mix of pay's terms: see `pay_mixes.py`.

    Each stage (see `stages.py`) has `slots` rows: just one, unless long rests are tracked. Then
    there is one for each age of the *stretch*, the time since the last long rest, in buckets of its
    own, and `WAIT` has a last one for a crew that is rested.

    All rows lie in `cells`, and a row is known by the place of its first cell.
    """

    cells: Array
    width: int
    """The cells in a row: `ages` times `columns`, and a multiple of `LANES`."""
    rows: int
    """Stages times slots."""
    first_home: int
    layers: int
    first_rest: int
    rest_mask: int
    """Only the latest legs' `rest_row`s are needed, so they are reused, by index masked by this."""
    columns: int
    """The number of multipliers. It divides `LANES`, and the four arrays below repeat to that."""
    multipliers: Array
    """Profit for each minute flown: positive for the minimum, negative for the maximum."""
    per_credit: Array
    """For each multiplier, the pay for a minute of the duties' credit."""
    per_minute_away: Array
    guarantee: Array
    has_pay: bool
    gains: Array
    """Scratch: what `raise_row` adds, for each multiplier."""
    bucket: float
    """The length of a bucket, in minutes."""
    ages: int
    stretch_bucket: float
    """The length of a stretch's bucket. Infinite if long rests are not tracked."""
    stretches: int
    slots: int


class SoFar(NamedTuple):
    """What a crew brings to a row of the table, in minutes."""

    flown: float
    credit: float
    span_start: float


@helper
def leg_row(table: Completion, leg: int, kind: int, slot: int) -> int:
    """A row of the kind `BOARD` or `WAIT`. A stage's first `slot` is its number times `slots`."""
    return (SPARE_ROWS + (2 * leg + kind) * table.rows + slot) * table.width


@helper
def rest_row(table: Completion, leg: int, slot: int) -> int:
    """The best value of what follows, if this leg ends a duty."""
    return table.first_rest + ((leg & table.rest_mask) * table.rows + slot) * table.width


@helper
def home_row(table: Completion, leg: int, layer: int) -> int:
    """The best of `BOARD` after a break, over this and all later legs, by deadheads taken."""
    return table.first_home + (leg * table.layers + layer) * table.width


@helper
def age_of(table: Completion, time: float, span_start: float) -> int:
    return math.floor(time / table.bucket) - math.floor(span_start / table.bucket)


@helper
def stretch_age_of(table: Completion, time: float, stretch_start: float) -> int:
    if table.slots == 1:
        return 0
    bucket = table.stretch_bucket
    return math.floor(time / bucket) - math.floor(stretch_start / bucket)


@helper
def look_up(table: Completion, row: int, age: int, so_far: SoFar) -> float:
    """The tightest of the multipliers' bounds."""
    if age >= table.ages:
        return -math.inf
    bound, first = math.inf, row + age * table.columns
    for k in range(table.columns):
        # Without `abs`, numba would test each index for being negative.
        value = table.cells[abs(first + k)] + table.multipliers[k] * so_far.flown
        if table.has_pay:
            value += table.per_minute_away[k] * so_far.span_start
            value -= table.per_credit[k] * so_far.credit
        bound = value if value < bound else bound
    return bound


@helper
def clear_rows(table: Completion, row: int, count: int) -> None:
    cells = table.cells[row : row + count * table.width]
    for cell in range(len(cells)):
        cells[cell] = -math.inf


@helper
def copy_rows(table: Completion, row: int, source: int, count: int) -> None:
    cells, sources = table.cells[row : row + count * table.width], table.cells[source:]
    for cell in range(len(cells)):
        cells[cell] = sources[cell]


@helper
def set_gain(table: Completion, lane: int, gain: float) -> None:
    table.gains[lane] = gain + abs(gain) * ROUNDING


@helper
def set_gains(table: Completion, gain: float) -> None:
    for lane in range(LANES):
        set_gain(table, lane, gain)


@helper
def raise_row(table: Completion, row: int, source: int, ageing: int) -> None:
    """Raise each cell to that of `source` at an age greater by `ageing`, plus `table.gains`."""
    skipped = max(0, -ageing) * table.columns
    source += ageing * table.columns + skipped
    raise_cells(table, row + skipped, source, table.width - abs(ageing) * table.columns)


@helper
def raise_cells(table: Completion, first: int, source: int, count: int) -> None:
    while count > 0:
        raise_lanes(table.cells, first, source, count, table.gains)
        first, source, count = first + LANES, source + LANES, count - LANES
