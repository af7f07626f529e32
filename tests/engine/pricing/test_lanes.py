"""The table's single precision must never round a cell down."""

import numpy as np
import pytest

from solver.engine.arrays.kernel import kernel
from solver.engine.pricing.lanes import LANES, raise_lanes


@kernel
def _raise_first_row_to_second(cells, count, gains):
    raise_lanes(cells, 0, LANES, count, gains)


def raised(row, source, gains, count=LANES):
    cells = np.concatenate([np.broadcast_to(each, LANES) for each in (row, source)], dtype="f4")
    _raise_first_row_to_second(cells, count, np.full(LANES, gains, "f4"))
    return cells[:LANES].astype(float)


def test_a_sum_is_rounded_up_and_only_just():
    rng = np.random.default_rng(0)
    for _ in range(500):
        source, gains = (rng.normal(size=(2, LANES)) * 10.0 ** rng.integers(-3, 6)).astype("f4")
        exact = source.astype(float) + gains
        excess = raised(-np.inf, source, gains) - exact
        assert (excess >= 0).all() and (excess <= 4e-7 * np.abs(exact)).all()


def test_no_gain_adds_no_rounding():
    assert (raised(-np.inf, 0.1, 0.0) == np.float32(0.1)).all()


@pytest.mark.parametrize("gain", [0.0, 1.0, -np.inf])
def test_a_cell_with_no_way_on_raises_nothing(gain):
    assert (raised(-np.inf, -np.inf, gain) == -np.inf).all()
    assert (raised(2.0, -np.inf, gain) == 2.0).all()


def test_lanes_beyond_the_count_stay_as_they_are():
    assert raised(1.0, 5.0, 0.0, count=3).tolist() == [5.0] * 3 + [1.0] * (LANES - 3)
