"""Stabilisation: while the master has few columns, good first duals would at once be lost."""

import numpy as np

from solver.engine.arrays.kernel import Array
from solver.engine.parameters import Flow


class DualBox:
    """A floor under each dual, which gives way for as long as the dual rests on it."""

    def __init__(self, centre: Array) -> None:
        self._centre, self._width = centre, np.full(len(centre), Flow.first_width)

    def floor(self, duals: Array) -> Array:
        self._width[duals <= self._centre - self._width + 1e-9] *= Flow.widening
        return np.maximum(0, self._centre - self._width)
