import threading

import numpy as np
import pytest

from solver import Problem, Rules, SolveOptions, solve
from solver.engine import count_pairings
from solver.engine.arrays.columns import Columns
from solver.engine.arrays.instance import Instance
from solver.engine.parameters import Published
from solver.engine.pricing.prices import Prices
from solver.engine.published import methods
from solver.engine.published.arc_selection import ArcSelection
from solver.engine.state.budget import Budget
from solver.engine.state.incumbent import Incumbent
from solver.engine.state.run import Run
from solver.model import Phase
from tests.cases import all_pairings, cost_of_no_plan, optimum, random_problem, sample_month

EXACT_METHODS = ["label-setting", "arc-selection", "combined"]


def varied_problem(seed):
    problem = random_problem(seed, flights=20, deadheads=int(seed % 3 == 0), costs=seed % 4 == 0)
    return problem.updated({"allow_break": seed % 7 > 0})


@pytest.fixture
def no_mip(monkeypatch):
    monkeypatch.setattr(methods, "_choose_by_mip", lambda *_: None)


@pytest.mark.parametrize("seed", range(30))
def test_exact_methods_reach_the_brute_force_lp(seed, no_mip, monkeypatch):
    if seed % 2:  # Begin with one label a flight, so that bounds must allow for those dropped.
        monkeypatch.setattr(Published, "first_capacity", 1)
    problem = varied_problem(seed)
    lp = optimum(problem, all_pairings(problem), integer=False)
    for method in EXACT_METHODS:
        plan = solve(problem, SolveOptions(600, 2000, method=method, break_arcs=3))
        assert plan.summary.lp_proven
        if problem.costs:
            assert plan.summary.cost_bound == pytest.approx(cost_of_no_plan(problem) - lp, abs=0.1)
        else:
            assert plan.summary.lp_value == pytest.approx(lp, abs=2e-4)
            assert plan.summary.upper_bound == pytest.approx(lp, abs=2e-4)


@pytest.mark.parametrize("method", EXACT_METHODS)
@pytest.mark.parametrize(("allow_break", "lp"), [(False, 281.697), (True, 489.348)])
@pytest.mark.slow
def test_exact_methods_reach_the_lp_of_a_sample_month(method, allow_break, lp, no_mip):
    problem = Problem(sample_month(541), Rules(allow_break=allow_break))
    summary = solve(problem, SolveOptions(600, 2000, method=method)).summary
    assert summary.lp_proven
    assert lp - 0.05 <= summary.lp_value <= lp + 0.001
    assert lp - 0.001 <= summary.upper_bound <= lp + 0.05


@pytest.mark.slow
def test_an_arc_is_selected_if_and_only_if_a_profitable_pairing_uses_it():
    selected = rejected = 0
    for seed in range(60):
        problem = varied_problem(seed)
        instance, options = Instance(problem), SolveOptions(600)
        scope, budget = instance.whole, Budget(options, None)
        shares = np.random.default_rng(seed).uniform(0, 1.5, len(instance.by_id))
        prices = Prices(shares * instance.worth * instance.is_flight, crew=0.2)
        legal = instance.to_columns(p for p in all_pairings(problem) if p.break_after)
        truth = {}
        profits = legal.value - legal.total(prices.legs) - prices.crew
        for legs, place, profit in zip(legal.legs, legal.break_after, profits, strict=True):
            arc = (legs[place - 1], legs[place])
            truth[arc] = max(profit, truth.get(arc, -np.inf))
        network = instance.network(scope, 0)
        incumbent = Incumbent(instance, scope, Columns.empty(), budget, None)
        with Run(instance, options, budget, incumbent) as run:
            search = run.workers[0].pricer.prepare(network, prices)
            found = ArcSelection(run, network).select(search, prices, depth=8)
        ids = network.legs["id"]
        arcs = zip(ids[found.sources], ids[found.targets], strict=True)
        assert found.unseen == 0
        assert dict(zip(arcs, found.profits, strict=True)) == pytest.approx(
            {arc: profit for arc, profit in truth.items() if profit > 1e-9}
        )
        assert list(found.profits) == sorted(found.profits, reverse=True)
        selected += len(found.profits)
        rejected += len(truth) - len(found.profits)
    assert min(selected, rejected) > 100


@pytest.mark.parametrize("seed", range(1, 12, 2))
def test_partition_never_claims_the_lp_and_keeps_a_valid_bound(seed, no_mip):
    problem = varied_problem(seed)
    plan = solve(problem, SolveOptions(600, 2000, method="partition"))
    assert not any(record.lp_proven for record in plan.history)
    assert plan.summary.upper_bound >= optimum(problem, all_pairings(problem), False) - 1e-4


def test_the_mip_finds_the_best_plan_of_the_generated_pairings(monkeypatch):
    generate, generated = methods.generate, []

    def spy(run, *arguments):
        pool = generate(run, *arguments)
        generated.extend(run.instance.to_pairings(pool.columns))
        return pool

    monkeypatch.setattr(methods, "generate", spy)
    problem = random_problem(1)
    plan = solve(problem, SolveOptions(600, 2000, method="arc-selection"))
    before_mip = max(r.covered for r in plan.history if r.phase == Phase.BOUNDING)
    assert before_mip < plan.summary.covered == round(optimum(problem, generated, integer=True))


def test_a_stop_ends_the_mip_with_its_best_plan():
    stop, covered = threading.Event(), []

    def watch(record):
        covered.append(record.covered)
        if record.phase == Phase.DIVING and record.covered > covered[-2]:
            stop.set()

    problem = Problem(sample_month(541), Rules(allow_break=False))
    plan = solve(problem, SolveOptions(600, method="label-setting"), stop=stop, on_progress=watch)
    assert (plan.summary.stop_reason, plan.summary.covered) == ("stopped", max(covered))


@pytest.mark.parametrize("seed", range(20))
def test_count_equals_brute_force(seed):
    problem = varied_problem(seed)
    count = count_pairings(problem.schedule, problem.rules, 600)
    assert (count.pairings, count.is_complete) == (len(all_pairings(problem)), True)


def test_count_of_a_sample_month_and_a_stopped_count():
    assert count_pairings(sample_month(541), Rules(allow_break=False), 600).pairings == 444_513
    stop = threading.Event()
    stop.set()
    assert not count_pairings(sample_month(541), Rules(), 600, stop).is_complete
