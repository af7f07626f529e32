"""Rolling limits, such as 100 flight hours in any 672.

A label does not hold enough to check them: they need the whole path, so the searches call
`passes_windows` after each `begin` and `extend`. Only windows that end with a landing or a release
are tried, since no other can be fuller.
"""

import numpy as np

from solver.engine.arrays.extension import Limits, release_after
from solver.engine.arrays.kernel import Array, helper
from solver.model import Rules
from solver.model.flights.clock import HOUR
from solver.model.rules.rolling import DUTY_TIME, HEAVY
from solver.model.rules.rules import TOLERANCE

WINDOW = np.dtype(
    [("length", "f8"), ("most", "f8"), ("counts_duty", "?"), ("marks_heavy", "?")], align=True
)
"""A rolling limit in minutes: at most `most` of flight or duty time in any `length`.

With `marks_heavy`, more is legal, but it counts as heavy flying, which a longer rest must follow.
"""


def windows_of(rules: Rules) -> Array:
    rules, rows = rules.in_force, []
    for window, hours in rules.windows.items():
        is_heavy = window.kind == HEAVY
        if not is_heavy or rules.min_rest_after_heavy_hours is not None:
            most = hours * HOUR + (-TOLERANCE if is_heavy else TOLERANCE)
            rows.append((window.hours * HOUR, most, window.kind == DUTY_TIME, is_heavy))
    return np.array(rows, WINDOW)


@helper
def passes_windows(path: Array, depth: int, legs: Array, windows: Array, limits: Limits) -> bool:
    """Whether the leg just added to the labels `path[: depth + 1]` keeps to the rolling limits.

    Sets the last label's `is_heavy` if the leg calls for the longer rest after heavy flying.
    """
    label, is_legal = path[depth], True
    for window in windows:
        if window.counts_duty:
            if (
                is_legal
                and release_after(legs[label.leg], limits) - path[0].duty_start > window.most
            ):
                is_legal = _on_duty(path, depth, legs, window.length, limits) <= window.most
        elif (
            label.flown > window.most
            and not legs[label.leg].is_deadhead
            and _flown(path, depth, legs, window.length) > window.most
        ):
            if window.marks_heavy:
                label.is_heavy = 1
            else:
                is_legal = False
    return is_legal


@helper
def _flown(path: Array, depth: int, legs: Array, length: float) -> float:
    opens, total = legs[path[depth].leg].arrival - length, 0.0
    for step in range(depth, -1, -1):
        leg = legs[path[step].leg]
        if leg.arrival <= opens:
            break
        total += min(leg.flown, leg.arrival - opens)
    return total


@helper
def _on_duty(path: Array, depth: int, legs: Array, length: float, limits: Limits) -> float:
    opens, total = release_after(legs[path[depth].leg], limits) - length, 0.0
    for step in range(depth, -1, -1):
        release = release_after(legs[path[step].leg], limits)
        if release <= opens:
            break
        if step == depth or path[step + 1].duties != path[step].duties:
            total += release - max(opens, path[step].duty_start)
    return total
