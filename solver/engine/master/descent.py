"""A fast approximate solver for the master LP, for the many iterations that need no exact answer.

It minimises the augmented Lagrangian one column at a time, moving the duals every few sweeps.
It starts from the last solution at no cost, and its duals move smoothly, which steadies pricing.
Bounds do not rest on its accuracy: any duals that are not negative give a valid one.
"""

from typing import NamedTuple

from solver.engine.arrays.kernel import Array, helper, kernel

_SWEEPS_PER_DUAL_STEP = 4
_SWEEPS_PER_FULL_SWEEP = 16
"""The other sweeps skip the unused columns whose reduced profit is well below 0."""


class Packing(NamedTuple):
    """Maximise value . x, with x >= 0 and at most `capacity` in each row. Entries are 0 or 1."""

    starts: Array
    rows: Array
    """Column `j` has a 1 in each of `rows[starts[j] : starts[j + 1]]`."""
    value: Array
    capacity: Array


class Descent(NamedTuple):
    """The solution that `descend` improves, and its work space."""

    x: Array
    duals: Array
    penalty: float
    """How far a row's dual moves for each unit of overload."""
    open_rows: Array
    """The rows whose duals may move: all but those of flights outside the scope."""
    order: Array
    """The columns, shuffled."""
    load: Array
    """Zero on entry; on exit, what `x` puts in each row."""
    pressure: Array
    """Scratch: each row's dual plus the penalty on its overload."""
    active: Array
    """Scratch: the columns worth visiting."""


@kernel
def descend(lp: Packing, state: Descent, sweeps: int) -> None:
    """Improve `state.x` and `state.duals` in place."""
    for column in state.order:
        for row in lp.rows[lp.starts[column] : lp.starts[column + 1]]:
            state.load[row] += state.x[column]
    _reset_pressure(lp, state)
    count = 0
    for sweep in range(sweeps):
        if sweep % _SWEEPS_PER_FULL_SWEEP == 0:
            count = 0
            for column in state.order:
                state.active[count] = column
                count += _step(lp, state, column)
        else:
            for column in state.active[:count]:
                _step(lp, state, column)
        if (sweep + 1) % _SWEEPS_PER_DUAL_STEP == 0:
            for row in state.open_rows:
                state.duals[row] = max(0.0, state.pressure[row])
            _reset_pressure(lp, state)


@helper
def _reset_pressure(lp: Packing, state: Descent) -> None:
    for row in state.open_rows:
        overload = state.load[row] - lp.capacity[row]
        state.pressure[row] = state.duals[row] + state.penalty * overload


@helper
def _step(lp: Packing, state: Descent, column: int) -> bool:
    """Move one column toward its best level. Returns whether it is worth visiting again soon."""
    rows = lp.rows[lp.starts[column] : lp.starts[column + 1]]
    profit = lp.value[column]
    for row in rows:
        pressure = state.pressure[row]
        profit -= pressure if pressure > 0.0 else 0.0
    if profit <= 0.0 and state.x[column] == 0.0:
        return profit > -0.05 * state.penalty
    change = max(-state.x[column], profit / (state.penalty * len(rows)))
    state.x[column] += change
    for row in rows:
        state.load[row] += change
        state.pressure[row] += state.penalty * change
    return True
