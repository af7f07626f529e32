"""HiGHS reports errors by what `run` returns."""

from concurrent.futures import ThreadPoolExecutor

import highspy
import numpy as np
import pytest

from solver.engine.master.descent import Packing
from solver.engine.master.highs import Program, interior_duals, solve_lp, solve_mip

# Three flights, and a pairing for each two of them: the LP takes half of each, and the MIP one.
TRIANGLE = Packing(
    starts=np.array([0, 2, 4, 6], np.uint32),
    rows=np.array([0, 1, 1, 2, 0, 2], np.uint32),
    value=np.full(3, 2.0),
    capacity=np.ones(3),
)
CALLS = {
    "lp": lambda: solve_lp(TRIANGLE, lambda: False),
    "interior": lambda: interior_duals(Program.of(TRIANGLE), lambda: False),
    "mip": lambda: solve_mip(TRIANGLE, np.zeros(3, bool), lambda: False),
}


def after_a_run_with_two_threads(call):
    def both():
        own = highspy.Highs()
        own.setOptionValue("output_flag", False)
        own.setOptionValue("threads", 2)
        own.addVar(0, 1)
        assert own.run() == highspy.HighsStatus.kOk
        return call()

    with ThreadPoolExecutor(1) as thread:  # So that HiGHS's state ends with this test.
        return thread.submit(both).result()


def test_a_callers_own_run_with_two_threads_changes_no_answer():
    levels, duals = after_a_run_with_two_threads(CALLS["lp"])
    assert levels == pytest.approx([0.5] * 3) and duals == pytest.approx([1] * 3)
    assert after_a_run_with_two_threads(CALLS["interior"]) == pytest.approx([1] * 3)
    assert after_a_run_with_two_threads(CALLS["mip"]).sum() == 1


@pytest.mark.parametrize("kind", CALLS)
def test_a_run_that_cannot_start_is_an_error(kind, monkeypatch):
    monkeypatch.setattr(highspy.Highs, "run", lambda _: highspy.HighsStatus.kError)
    with pytest.raises(RuntimeError, match="HiGHS would not start"):
        CALLS[kind]()


@pytest.mark.parametrize("kind", CALLS)
def test_nothing_is_taken_from_a_run_that_failed_on_the_way(kind, monkeypatch):
    real = highspy.Highs.run
    monkeypatch.setattr(highspy.Highs, "run", lambda h: (real(h), highspy.HighsStatus.kError)[1])
    assert CALLS[kind]() is None
