"""Branch-and-price against the brute-force integer optimum."""

import random
from dataclasses import replace
from itertools import combinations

import numpy as np
import pytest

from solver import Flight, Problem, Rules, Schedule, SolveOptions, Steering, solve
from solver.engine.arrays.instance import Instance
from solver.engine.integer import opening
from solver.engine.parameters import Proof, Weights
from solver.engine.pricing.pricer import EXACT
from solver.engine.proof.node import Branch, NodeMaster
from solver.engine.state.worker import Worker
from tests.cases import all_pairings, cost_of_no_plan, optimum, random_flights, random_problem

pytestmark = pytest.mark.usefixtures("without_polishing")

FLIGHTS = 30
SEEDS_WITH_A_GAP = [3, 7, 14, 15, 21]
OPTIONS = SolveOptions(time_limit=600, iteration_limit=20_000, exact=True)


def awkward_problem(seed):
    """Narrow windows on span and flight time, which make the LP fractional."""
    rules = Rules(
        max_duty_hours=14,
        min_layover_hours=4,
        min_span_days=1.5,
        max_span_days=2,
        min_flight_hours=21,
        max_flight_hours=24,
        min_break_days=0.5,
        max_break_days=0.7,
        break_after_min_flights=2,
        break_after_max_flights=2,
    )
    return Problem(Schedule(random_flights(random.Random(seed), FLIGHTS, days=4)), rules)


@pytest.fixture
def tree_alone(monkeypatch):
    """With no dives or improvement, the tree must find the optimum itself, so a branch or cut that
    loses a plan shows as a false bound."""
    monkeypatch.setattr(opening, "_dive", lambda *_: None)
    monkeypatch.setattr(Weights, "improving", 0)
    monkeypatch.setattr(Weights, "saving", 0)
    monkeypatch.setattr(Proof, "dive_chance", 0)


def assert_proves_the_optimum(problem):
    plan, best = solve(problem, OPTIONS), optimum(problem, all_pairings(problem), integer=True)
    if best is None:
        [wanted] = problem.steering.must_fly
        assert wanted in plan.uncovered and str(wanted) in " ".join(plan.notes)
        return plan
    assert plan.summary.gap == 0
    if problem.costs:
        least = cost_of_no_plan(problem) - best
        assert plan.summary.cost == pytest.approx(least, rel=2e-6)
        assert max(record.cost_bound for record in plan.history) <= least + 1e-3
    else:
        assert plan.summary.covered == round(best)
        assert min(record.upper_bound for record in plan.history) >= round(best)
    return plan


@pytest.mark.parametrize("cuts", [True, False])
@pytest.mark.parametrize("seed", SEEDS_WITH_A_GAP)
def test_closes_gaps_of_a_whole_flight_or_more(seed, cuts, tree_alone, monkeypatch):
    monkeypatch.setattr(Proof, "most_rows_for_cuts", 2000 * cuts)
    summary = assert_proves_the_optimum(awkward_problem(seed)).summary
    assert summary.lp_value >= summary.covered + 1
    assert summary.stop_reason == "optimal"


def test_depth_first_search_keeps_the_bound_valid(tree_alone, monkeypatch):
    monkeypatch.setattr(Proof, "most_open_nodes", 1)
    for seed in SEEDS_WITH_A_GAP[:3]:
        assert_proves_the_optimum(awkward_problem(seed))


@pytest.mark.parametrize("seed", range(800, 830))
def test_with_deadheads_costs_and_demands(seed, tree_alone):
    problem = random_problem(seed, flights=20, deadheads=seed % 2, costs=seed % 3 == 0)
    must_fly = random.Random(seed).sample(problem.schedule.flights, seed % 4 == 0)
    steering = Steering(must_fly=must_fly, max_crews=2 if seed % 5 == 0 else None)
    assert_proves_the_optimum(replace(problem, steering=steering))


@pytest.mark.parametrize("seed", range(8))
def test_the_whole_method(seed):
    assert_proves_the_optimum(awkward_problem(seed))


@pytest.mark.parametrize("seed", range(6))
def test_pricing_respects_cuts_and_branches(seed):
    problem = awkward_problem(seed)
    instance, rng = Instance(problem), random.Random(seed)
    scope, worker = instance.whole, Worker(instance, [seed], lambda: False)
    node = NodeMaster(instance, scope)
    node.add(instance.to_columns(all_pairings(problem)))
    pairs = [pair for legs in node.columns.legs for pair in combinations(legs[legs >= 0], 2)]
    for pair, together in zip(rng.sample(pairs, 4), [True, True, False, False], strict=True):
        node = node.branched(Branch(*pair, together))
    node.replace_idle_cuts(np.array([rng.sample(range(FLIGHTS), 3) for _ in range(40)]))
    node.cut_duals[:] = worker.rng.uniform(0, 0.4, 40)
    truth = np.zeros(FLIGHTS)
    np.maximum.at(truth, node.columns.legs[:, 0], node.reduced_profits())
    search = worker.pricer.prepare(instance.network(scope, 0), node.prices())
    priced = worker.pricer.search(search, EXACT, np.arange(FLIGHTS))
    assert priced.flight_bounds == pytest.approx(truth, abs=1e-7)
    assert priced.is_exact and len(priced.columns)
    assert node.add(priced.columns) == 0


def test_an_odd_cycle_is_worth_a_flight_more_to_the_lp():
    # Any two of the three flights make a pairing, so the LP flies three halves: 3 flights, not 2.
    flights = [Flight(str(n), "A", "A", n * 1000, n * 1000 + 60) for n in range(3)]
    rules = Rules(min_span_days=0, min_flight_hours=2, max_flight_hours=2)
    problem = Problem(Schedule(flights), rules)
    for exact in (False, True):
        end = solve(problem, replace(OPTIONS, exact=exact)).summary
        assert (end.covered, end.upper_bound, end.lp_value, end.stop_reason) == (2, 2, 3, "optimal")
