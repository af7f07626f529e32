"""Pricing against brute force for arbitrary duals, including every way that it relaxes or stops."""

import threading

import numpy as np
import pytest

from solver.engine import solve
from solver.engine.arrays.instance import Instance
from solver.engine.parameters import Pricing
from solver.engine.pricing.pricer import EXACT
from solver.engine.pricing.prices import Prices
from solver.engine.pricing.shape import COARSE, rivals_of
from solver.engine.state.worker import Worker
from solver.model import Problem, SolveOptions
from tests.cases import all_pairings, random_problem, sample_month


def best_by_start(instance, columns, prices):
    best = np.zeros(instance.flight_count)
    np.maximum.at(
        best, columns.legs[:, 0], columns.value - columns.total(prices.legs) - prices.crew
    )
    return best


def priced_case(seed, effort, buckets=COARSE, is_slim=False):
    problem = random_problem(seed, flights=18, deadheads=seed % 3, costs=seed % 2)
    instance = Instance(problem)
    worker = Worker(instance, [seed], lambda: False)
    shapes = [worker.pricer.shapes[0], *rivals_of(worker.pricer.shapes[0], instance.limits[0])]
    worker.pricer.shapes[0] = shapes[seed // 4 % len(shapes)]._replace(buckets=buckets)
    if is_slim:
        worker.pricer.shapes[0] = worker.pricer.shapes[0].slim
    duals = worker.rng.uniform(0, 1.3, len(instance.by_id)) * instance.worth * instance.is_flight
    prices = Prices(duals, crew=0.1)
    search = worker.pricer.prepare(instance.network(instance.whole, 0), prices)
    priced = worker.pricer.search(
        search, effort, np.flatnonzero(~search.network.legs["is_deadhead"])
    )
    legal = all_pairings(problem)
    assert set(instance.to_pairings(priced.columns)) <= set(legal)
    truth = best_by_start(instance, instance.to_columns(legal), prices)
    return priced, best_by_start(instance, priced.columns, prices), truth


@pytest.mark.parametrize("seed", range(40))
def test_finds_the_best_pairing_from_every_first_flight(seed, monkeypatch):
    monkeypatch.setattr(Pricing, "duty_rows", [1, 10**6][seed % 5 > 1])
    priced, found, truth = priced_case(seed, EXACT, buckets=[1, 3, 24, 200][seed % 4])
    assert priced.is_exact
    assert found == pytest.approx(truth, abs=1e-7)
    assert priced.flight_bounds == pytest.approx(truth, abs=1e-7)


@pytest.mark.parametrize("seed", range(65, 77))
def test_a_table_without_multipliers_finds_the_same(seed):
    priced, found, truth = priced_case(seed, EXACT, is_slim=True)
    assert found == pytest.approx(truth, abs=1e-7)
    assert priced.flight_bounds == pytest.approx(truth, abs=1e-7)


def test_a_search_cut_short_still_bounds_what_it_missed():
    missed = 0
    for seed in range(40, 55):
        priced, found, truth = priced_case(seed, EXACT._replace(work=seed % 8, tolerance=0.3))
        assert (priced.flight_bounds >= truth - 1e-9).all(), seed
        missed += (found < truth - 1e-7).sum()
    assert missed


def test_first_flights_that_no_work_is_left_for_get_a_finite_bound():
    missed = 0
    for seed in range(55, 65):
        priced, found, truth = priced_case(seed, EXACT._replace(total_work=3))
        assert np.isfinite(priced.flight_bounds).all(), seed
        assert (priced.flight_bounds >= truth - 1e-9).all(), seed
        if (found < truth - 1e-7).any():
            assert not priced.is_exact, seed
            missed += 1
    assert missed


@pytest.mark.slow
@pytest.mark.parametrize(
    "changes",
    [
        {"min_flight_hours": 100},
        # With few crews each wants all the flights it can get, so the maximum binds.
        {"min_flight_hours": 45, "max_flight_hours": 70, "max_crews": 25},
    ],
)
def test_the_lp_is_proven_whichever_limit_on_flight_time_binds(changes):
    problem = Problem(sample_month(541)).updated(changes)
    stop = threading.Event()
    plan = solve(
        problem,
        SolveOptions(time_limit=600, iteration_limit=150),
        stop=stop,
        on_progress=lambda record: stop.set() if record.lp_proven else None,
    )
    assert plan.summary.lp_proven
