"""Laying the completion table out in memory, as finely as its `Shape` asks and memory allows."""

import math

import numpy as np

from solver.engine.arrays.extension import Limits
from solver.engine.arrays.kernel import Array
from solver.engine.arrays.network import Network
from solver.engine.parameters import Pricing
from solver.engine.pricing.lanes import LANES
from solver.engine.pricing.shape import Shape
from solver.engine.pricing.stages import Stages
from solver.engine.pricing.table import SPARE_ROWS, ZEROS, Completion

_CELL = np.dtype(np.float32)
_SMALL = 1_000_000


class Tables:
    """Room for one table at a time. It is kept, since new pages take longer to get than to fill."""

    def __init__(self, share: float = 1.0) -> None:
        """`share` is of the memory that a full-size table may take."""
        self._share = share
        self._cells = np.empty(0, _CELL)

    def lay_out(
        self,
        network: Network,
        stages: Stages,
        limits: Limits,
        span: float,
        shape: Shape,
        mixes: Array,
    ) -> Completion:
        """An unfilled table in place of the last. `mixes` is what `table_columns` gives."""
        columns = 1 << (mixes.shape[1] - 1).bit_length()
        by_lane = mixes[:, np.arange(LANES) % columns % mixes.shape[1]]
        multipliers, per_credit, per_minute_away, guarantee = np.ascontiguousarray(by_lane)
        parts, legs = shape.stretch_buckets, len(network.legs)
        slots = parts + 2 if parts else 1
        rows, resting = len(stages.may_break) * slots, _legs_within_a_duty(network, limits)
        first_home = SPARE_ROWS + 2 * legs * rows
        first_rest = first_home + (legs + 1) * stages.layers * (limits.break_max_flights >= 0)
        all_rows = first_rest + min(legs, resting) * rows + 1
        # A row is a whole number of vectors, so the rest of the last one is free.
        ages_per_vector = LANES // columns
        vectors = math.ceil((shape.buckets + 2) / ages_per_vector)
        filled = shape._replace(buckets=vectors * ages_per_vector - 2)
        buckets = filled.affordable_buckets(_CELL.itemsize * columns * all_rows / self._share)
        if parts and buckets < min(shape.buckets, Pricing.fewest_buckets_with_long_rests):
            untracked = shape._replace(stretch_buckets=0)
            return self.lay_out(network, stages, limits, span, untracked, mixes)
        width = LANES * max(math.ceil(3 * columns / LANES), (int(buckets) + 2) * columns // LANES)
        cells = self._at_least(all_rows * width)
        cells[ZEROS * width : (ZEROS + 1) * width] = 0
        cells[(first_home + legs * stages.layers) * width : first_rest * width] = -math.inf
        return Completion(
            cells,
            width,
            rows,
            first_home=first_home * width,
            layers=stages.layers,
            first_rest=first_rest * width,
            rest_mask=resting - 1,
            columns=columns,
            multipliers=multipliers,
            per_credit=per_credit,
            per_minute_away=per_minute_away,
            guarantee=guarantee,
            has_pay=bool(mixes[1:].any()),
            gains=np.empty(LANES, _CELL),
            bucket=float(math.ceil(span / (width // columns - 2))),
            ages=width // columns,
            stretch_bucket=float(math.ceil(limits.max_stretch / parts)) if parts else math.inf,
            stretches=parts + 1,
            slots=slots,
        )

    def free(self) -> None:
        self._cells = np.empty(0, _CELL)

    def _at_least(self, size: int) -> Array:
        if len(self._cells) < size:
            self.free()  # First, so that there are never two.
            if size > _SMALL:  # Pages cost nothing until they are used, and then need not move.
                size = max(size, int(self._share * Pricing.table_bytes) // _CELL.itemsize)
            cells = np.empty(size + LANES, _CELL)
            # A row that starts on a cache line is quicker to write.
            self._cells = cells[-cells.ctypes.data // _CELL.itemsize % LANES :]
        return self._cells


def _legs_within_a_duty(network: Network, limits: Limits) -> int:
    """A power of two above the most legs that depart within one duty's length of each other."""
    times = network.legs["departure"][len(network.legs) - len(network.by_airport) :]
    ends = np.searchsorted(times, times + limits.max_duty, side="right")
    return 1 << int((ends - np.arange(len(times))).max(initial=1)).bit_length()


def best_of_boarding(table: Completion, legs: Array) -> Array:
    """[leg, multiplier]: the best cell in the `BOARD` rows of each of these leg indices."""
    own = table.cells[SPARE_ROWS * table.width : table.first_home]
    best = own.reshape(-1, 2, table.rows, table.width)[:, 0, :: table.slots].max(axis=1)[legs]
    return best.reshape(len(legs), table.ages, table.columns).max(axis=1)
