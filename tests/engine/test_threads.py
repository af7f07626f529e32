"""Any number of threads gives legal plans and true bounds, within the same memory."""

import pytest

from solver import SolveOptions, solve
from solver.engine.parameters import Deadheads, Pricing, Running
from solver.engine.state.run import _tables_for
from tests.cases import all_pairings, cost_of_no_plan, grouped_problem, optimum, saving

pytestmark = pytest.mark.usefixtures("without_polishing")


@pytest.mark.parametrize("threads", [1, 2, 8])
@pytest.mark.parametrize("seed", range(12))
def test_plans_are_legal_and_bounds_true(seed, threads, monkeypatch):
    # As on a whole airline: quick pricing among a few deadheads, and tables short of memory.
    monkeypatch.setattr(Running, "small", 0)
    monkeypatch.setattr(Deadheads, "fewest", 3)
    monkeypatch.setattr(Pricing, "table_bytes", 100_000)
    monkeypatch.setattr(Pricing, "fine_table_bytes", 100_000)
    problem = grouped_problem(seed, deadheads=seed % 3, costs=seed % 2)
    plan = solve(problem, SolveOptions(600, iteration_limit=40, threads=threads))
    legal = all_pairings(problem)
    best = optimum(problem, legal, integer=True)
    assert set(plan.pairings) <= set(legal) and not problem.violations(plan.pairings)
    assert sum(saving(problem, pairing) for pairing in plan.pairings) >= 0.95 * best
    for record in plan.history:
        bound = (
            cost_of_no_plan(problem) - record.cost_bound if problem.costs else record.upper_bound
        )
        assert bound >= best - 1e-3


def test_eight_threads_give_one_plan_for_a_seed():
    problem = grouped_problem(1, flights=30, deadheads=1)
    first, again = (solve(problem, SolveOptions(600, 30, threads=8)) for _ in range(2))
    assert first.pairings == again.pairings != ()


@pytest.mark.parametrize(("threads", "workers"), [(1, 2), (2, 2), (3, 3), (8, 8), (500, 16)])
def test_further_workers_share_a_fixed_amount_of_memory(threads, workers):
    shares = [tables._share for tables in _tables_for(threads)]
    assert len(shares) == workers
    assert shares[:2] == [1, 1] and sum(shares) <= 2 + Running.memory_for_the_others + 1e-9
