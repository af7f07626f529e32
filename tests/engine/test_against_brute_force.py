import random
from dataclasses import replace

import pytest

from solver import Pairing, SolveOptions, Steering, check_plan, solve
from solver.engine import find_coverable
from solver.engine.parameters import Running
from solver.model import check_pairing
from tests.cases import (
    all_pairings,
    before_the_tree,
    cost_of_no_plan,
    optimum,
    random_problem,
    saving,
)

pytestmark = pytest.mark.usefixtures("without_polishing")

OPTIONS = SolveOptions(time_limit=600, iteration_limit=400)


def assert_matches_brute_force(problem, tolerance=2e-4):
    plan, pairings = solve(problem, OPTIONS), all_pairings(problem)
    summary, lp = plan.summary, optimum(problem, pairings, integer=False)
    assert check_plan(problem.schedule, problem.rules, plan.pairings) == []
    assert summary.lp_proven
    root = before_the_tree(plan)
    if problem.costs is None:
        assert summary.lp_value == pytest.approx(lp, abs=tolerance)
        assert root[-1].upper_bound == pytest.approx(lp, abs=tolerance)
        assert min(record.upper_bound for record in root) >= lp - 1e-4
        assert max(record.lp_value for record in plan.history) <= lp + 1e-4
        assert summary.covered == sum(len(pairing.operated) for pairing in plan.pairings)
    else:
        least = cost_of_no_plan(problem) - lp
        assert summary.lp_cost == pytest.approx(least, abs=0.1)
        assert root[-1].cost_bound == pytest.approx(least, abs=0.1)
        assert max(record.cost_bound for record in root) <= least + 1e-4
        assert summary.cost == pytest.approx(plan.cost_breakdown.total)
    if len(root) < len(plan.history):
        best = optimum(problem, pairings, integer=True)
        assert summary.is_optimal
        assert sum(saving(problem, p) for p in plan.pairings) == pytest.approx(best, abs=0.5)
    return plan


@pytest.mark.parametrize("seed", range(80))
def test_lp_optimum_and_bound(seed):
    assert_matches_brute_force(random_problem(seed))


@pytest.mark.parametrize("seed", range(100, 120))
def test_descent_alone_proves_the_lp_as_on_large_schedules(seed, monkeypatch):
    monkeypatch.setattr(Running, "small", 0)
    assert_matches_brute_force(random_problem(seed, flights=28), tolerance=0.05)


@pytest.mark.parametrize("seed", range(200, 230))
def test_deadheads(seed):
    problem = random_problem(seed, flights=14, deadheads=[1, 2, 5][seed % 3])
    for pairing in assert_matches_brute_force(problem).pairings:
        for index in (i for i, leg in enumerate(pairing.legs) if leg.deadhead):
            break_after = pairing.break_after and pairing.break_after - (
                index < pairing.break_after
            )
            shorter = Pairing(pairing.legs[:index] + pairing.legs[index + 1 :], break_after)
            assert check_pairing(shorter, problem.rules)


@pytest.mark.parametrize("seed", range(300, 330))
def test_costs(seed):
    assert_matches_brute_force(random_problem(seed, flights=16, deadheads=seed % 2, costs=True))


@pytest.mark.parametrize("seed", range(400, 425))
def test_crew_cap_locks_and_subcontracted_flights(seed):
    problem, rng = random_problem(seed), random.Random(seed)
    pairings = all_pairings(problem)
    locked = tuple(rng.sample(pairings, min(len(pairings), seed % 2)))
    free = [f for f in problem.schedule.flights if not any(f in p.operated for p in locked)]
    steering = Steering(subcontracted=rng.sample(free, 3), locked=locked, max_crews=2 + seed % 3)
    plan = assert_matches_brute_force(replace(problem, steering=steering))
    assert len(plan.pairings) <= steering.max_crews
    assert set(locked) <= set(plan.pairings)
    assert steering.subcontracted <= set(plan.uncovered)


@pytest.mark.parametrize("seed", range(500, 530))
def test_must_fly(seed):
    problem = random_problem(seed)
    must_fly = random.Random(seed).sample(problem.schedule.flights, 3)
    problem = replace(problem, steering=Steering(must_fly=must_fly, max_crews=[None, 2][seed % 2]))
    plan, best = solve(problem, OPTIONS), optimum(problem, all_pairings(problem), integer=True)
    missed = set(must_fly) & set(plan.uncovered)
    assert bool(missed) == (best is None)
    assert all(str(flight) in " ".join(plan.notes) for flight in missed)
    if best is not None:
        assert min(record.upper_bound for record in plan.history) >= round(best)


@pytest.mark.parametrize("seed", range(600, 620))
def test_fewest_crews_among_plans_of_equal_coverage(seed):
    problem = random_problem(seed, flights=16)
    summary = solve(problem, OPTIONS).summary
    best = optimum(problem, all_pairings(problem), True, lambda _, p: 100 * len(p.operated) - 1)
    assert 100 * summary.covered - summary.crews == round(best)


@pytest.mark.parametrize("seed", range(700, 720))
def test_coverable_flights(seed):
    problem = random_problem(seed, flights=16, deadheads=seed % 2)
    legal, found = all_pairings(problem), find_coverable(problem, problem.schedule.flights, 600)
    assert found.is_proven
    assert set(found.witnesses) == {flight for pairing in legal for flight in pairing.operated}
    assert all(p in legal and flight in p.operated for flight, p in found.witnesses.items())
