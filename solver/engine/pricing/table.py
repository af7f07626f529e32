"""The completion table: an optimistic value of finishing a pairing from each leg."""

import math
from typing import NamedTuple

from solver.engine.arrays.kernel import Array, helper


class Completion(NamedTuple):
    """Bounds on the value still to come, in rows that hold a cell for each age and multiplier.

    Time is cut into buckets, and a leg's *age* is the number of bucket edges between the start of
    the span and its departure. With buckets of a day, a Wednesday leg of a pairing that began on
    Monday has age 2. Flight time is not tracked but priced, by Lagrange multipliers that each give
    a valid bound. Under pay, each multiplier also has a mix of pay's terms: see `pay_mixes.py`.

    Each stage (see `stages.py`) has `slots` rows: just one, unless long rests are tracked. Then
    there is one for each age of the *stretch*, the time since the last long rest, in buckets of its
    own, and `wait` has a last one for a crew that is rested.
    """

    board: Array
    """[leg, stage]: the best value of a duty that begins with this leg, and all that follows."""
    rest: Array
    """[leg, stage]: the best value of what follows, if this leg ends a duty."""
    wait: Array
    """[leg, stage]: the best of `board` over this and later departures from its airport."""
    home: Array
    """[leg, deadheads]: the best of `board` after a break, over this and all later flights."""
    multipliers: Array
    """Profit for each minute flown: positive for the minimum, negative for the maximum."""
    per_credit: Array
    """For each multiplier, the pay for a minute of the duties' credit."""
    per_minute_away: Array
    guarantee: Array
    has_pay: bool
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
def age_of(table: Completion, time: float, span_start: float) -> int:
    return math.floor(time / table.bucket) - math.floor(span_start / table.bucket)


@helper
def stretch_age_of(table: Completion, time: float, stretch_start: float) -> int:
    if table.slots == 1:
        return 0
    bucket = table.stretch_bucket
    return math.floor(time / bucket) - math.floor(stretch_start / bucket)


@helper
def cell_of(table: Completion, age: int) -> int:
    """The first cell of `age` in a row, and so the shift in cells when a crew ages by that much."""
    return age * len(table.multipliers)


@helper
def look_up(table: Completion, row: Array, age: int, so_far: SoFar) -> float:
    """The tightest of the multipliers' bounds."""
    if age >= table.ages:
        return -math.inf
    bound, first = math.inf, cell_of(table, age)
    if not table.has_pay:  # The search spends most of its time in this loop.
        for k in range(len(table.multipliers)):
            bound = min(bound, row[first + k] + table.multipliers[k] * so_far.flown)
        return bound
    for k in range(len(table.multipliers)):
        pay = table.per_credit[k] * so_far.credit - table.per_minute_away[k] * so_far.span_start
        bound = min(bound, row[first + k] + table.multipliers[k] * so_far.flown - pay)
    return bound


@helper
def clear_row(row: Array) -> None:
    for cell in range(len(row)):
        row[cell] = -math.inf


@helper
def raise_row(row: Array, source: Array, ageing: int, gain: float) -> None:
    """row[cell] = max(row[cell], source[cell + ageing] + gain)"""
    target = row[max(0, -ageing) :]
    shifted = source[max(0, ageing) :]
    for cell in range(min(len(target), len(shifted))):
        value = shifted[cell] + gain
        target[cell] = value if value > target[cell] else target[cell]


@helper
def raise_row_by_clock(
    table: Completion, row: Array, source: Array, ageing: int, gain: float, time: float
) -> None:
    """Like `raise_row`, and each cell also gains its pay for `time` minutes away.

    `ageing` must be a `cell_of` some age.
    """
    target = row[max(0, -ageing) :]
    shifted = source[max(0, ageing) :]
    width = len(table.multipliers)
    for first in range(0, min(len(target), len(shifted)), width):
        for k in range(width):
            value = shifted[first + k] + gain + table.per_minute_away[k] * time
            target[first + k] = max(target[first + k], value)


@helper
def raise_row_by(row: Array, source: Array, ageing: int, gains: Array) -> None:
    """Like `raise_row`, with a gain for each cell. `ageing` must not be negative."""
    shifted = source[ageing:]
    for cell in range(len(shifted)):
        value = shifted[cell] + gains[cell]
        row[cell] = value if value > row[cell] else row[cell]
