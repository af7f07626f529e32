"""Solutions by HiGHS: of a packing problem, as an LP or as a MIP, and of any other LP."""

from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from typing import Any, NamedTuple, Self

import highspy
import numpy as np

from solver.engine.arrays.kernel import Array
from solver.engine.master.descent import Packing
from solver.engine.parameters import Descending

_FEASIBLE = 2


class Program(NamedTuple):
    """A `Packing` with any entries, and a least amount in each row."""

    starts: Array
    rows: Array
    entries: Array
    value: Array
    least: Array
    capacity: Array

    @classmethod
    def of(cls, lp: Packing) -> Self:
        entries, least = np.ones(len(lp.rows)), np.full(len(lp.capacity), -np.inf)
        return cls(lp.starts, lp.rows, entries, lp.value, least, lp.capacity)


def interior_duals(lp: Program, halted: Callable[[], bool]) -> Array | None:
    """Duals from the middle of the optimal face, which suit pricing better than a vertex's."""
    if halted():
        return None
    highs = _load(lp, halted, is_integer=False, solver="ipx", run_crossover="off", presolve="off")
    if not _run(highs) or highs.getModelStatus() != highspy.HighsModelStatus.kOptimal:
        return None
    return np.negative(highs.getSolution().row_dual)


def solve_lp(lp: Packing, halted: Callable[[], bool]) -> tuple[Array, Array] | None:
    """The columns' levels and the rows' duals, or None if halted or both algorithms fail."""
    is_small = len(np.unique(lp.rows)) <= Descending.most_rows_for_simplex
    for algorithm in ("simplex", "ipx") if is_small else ("ipx", "simplex"):
        if halted():
            break
        highs = _load(
            Program.of(lp), halted, is_integer=False, solver=algorithm, run_crossover="choose"
        )
        if _run(highs) and highs.getModelStatus() == highspy.HighsModelStatus.kOptimal:
            solution = highs.getSolution()
            return np.maximum(solution.col_value, 0), np.maximum(np.negative(solution.row_dual), 0)
    return None


def solve_mip(
    lp: Packing,
    start: Array | None,
    halted: Callable[[], bool],
    on_solution: Callable[[Array], None] | None = None,
    **options: Any,
) -> Array | None:
    """A mask of the columns in the best solution found within HiGHS's `options`, if any."""
    highs = _load(Program.of(lp), halted, is_integer=True, mip_rel_gap=0.0, **options)
    if on_solution:
        highs.cbMipImprovingSolution.subscribe(
            lambda event: on_solution(np.array(event.data_out.mip_solution) > 0.5)
        )
    if start is not None:
        solution = highspy.HighsSolution()
        solution.col_value = start.astype(float)
        _require(highs.setSolution(solution))
    if not _run(highs) or int(highs.getInfo().primal_solution_status) != _FEASIBLE:
        return None
    return np.array(highs.getSolution().col_value) > 0.5


def _load(lp: Program, halted: Callable[[], bool], is_integer: bool, **options: Any) -> Any:
    highs = highspy.Highs()
    for name, value in {"output_flag": False, "threads": 1, **options}.items():
        _require(highs.setOptionValue(name, value))
    columns, rows = len(lp.value), len(lp.capacity)
    model = highspy.HighsLp()
    model.num_col_, model.num_row_ = columns, rows
    model.col_cost_ = -lp.value
    # No upper bound of 1: the rows imply it, and it would take a share of the duals.
    model.col_lower_, model.col_upper_ = np.zeros(columns), np.full(columns, np.inf)
    model.row_lower_, model.row_upper_ = lp.least, lp.capacity
    model.a_matrix_.start_, model.a_matrix_.index_ = lp.starts, lp.rows
    model.a_matrix_.value_ = lp.entries
    if is_integer:
        model.integrality_ = [highspy.HighsVarType.kInteger] * columns
    _require(highs.passModel(model))

    def interrupt_if_halted(event: Any) -> None:
        if halted():
            event.interrupt()

    for callback in (highs.cbSimplexInterrupt, highs.cbIpmInterrupt, highs.cbMipInterrupt):
        callback.subscribe(interrupt_if_halted)
    return highs


def _run(highs: Any) -> bool:
    """False if HiGHS failed on the way, so that nothing it holds can be trusted."""
    status = highs.run()
    if _did_not_start(highs, status):
        # HiGHS fixes its number of threads at the first run in each thread, and refuses any other
        # number there. So after a caller's own run with two threads, ours needs a fresh thread.
        with ThreadPoolExecutor(1, "highs") as fresh:
            status = fresh.submit(highs.run).result()
        if _did_not_start(highs, status):
            raise RuntimeError("HiGHS would not start with one thread, even in a fresh thread.")
    return status != highspy.HighsStatus.kError


def _did_not_start(highs: Any, status: Any) -> bool:
    is_unset = highs.getModelStatus() == highspy.HighsModelStatus.kNotset
    return status == highspy.HighsStatus.kError and is_unset


def _require(status: Any) -> None:
    if status == highspy.HighsStatus.kError:
        raise RuntimeError("HiGHS refused the master problem.")
