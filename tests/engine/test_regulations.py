"""Rolling limits and the rests that depend on them, against brute force."""

import random
from dataclasses import replace

import numpy as np
import pytest

from solver import Problem, Rules, SolveOptions, solve
from solver.engine import count_pairings
from solver.engine.arrays.instance import Instance
from solver.engine.parameters import Pricing
from solver.engine.pricing.pricer import EXACT
from solver.engine.pricing.prices import Prices
from solver.engine.state.worker import Worker
from solver.model import SettingError
from solver.model.rules.regulations import REGULATIONS
from tests.cases import (
    all_pairings,
    grouped_problem,
    optimum,
    random_fatigue_rules,
    random_problem,
    sample_month,
    saving,
)


def tiring(seed):
    make = grouped_problem if seed % 2 else random_problem
    problem = make(seed, flights=[20, 12, 10][seed % 3], deadheads=seed % 3, costs=seed % 5 == 0)
    # With the minimums as well, most of these cases would have no legal pairing.
    roomy = {"min_span_days": 0, "min_flight_hours": 0, "max_span_days": 2.5}
    return problem.updated(roomy | random_fatigue_rules(random.Random(seed)))


@pytest.mark.parametrize("seed", range(48))
def test_pricing_is_exact_and_its_bounds_hold(seed, monkeypatch):
    monkeypatch.setattr(Pricing, "duty_rows", [1, 10**6][seed % 5 > 1])
    monkeypatch.setattr(Pricing, "long_rest_share", [1e-9, 99][seed % 4 == 3])
    problem = tiring(seed)
    instance, legal = Instance(problem), all_pairings(problem)
    count = count_pairings(problem.schedule, problem.rules, 600, groups=problem.groups)
    assert count.pairings == len(legal)
    worker, columns = Worker(instance, [seed], lambda: False), instance.to_columns(legal)
    first = [problem.schedule.flights.index(pairing.operated[0]) for pairing in legal]
    for effort in (EXACT, EXACT._replace(work=seed % 7)):
        duals = worker.rng.uniform(0, 1.1, len(instance.by_id)) * instance.worth
        priced = worker.pricer.price(instance.networks(instance.whole), Prices(duals), effort)
        assert not any(map(problem.crews.check, instance.to_pairings(priced.columns)))
        bounds, profits = np.zeros(instance.flight_count), columns.value - columns.total(duals)
        np.maximum.at(bounds, priced.flights, priced.flight_bounds)
        assert (profits <= bounds[first] + 1e-7).all()
        found = (priced.columns.value - priced.columns.total(duals)).max(initial=0)
        if effort == EXACT:
            assert priced.is_exact
        if priced.is_exact:
            assert found == pytest.approx(profits.max(initial=0))


@pytest.mark.parametrize("seed", range(100, 112))
def test_the_proof_finds_the_optimum(seed):
    problem = tiring(seed)
    plan = solve(problem, SolveOptions(600, 20_000, exact=True))
    best = optimum(problem, all_pairings(problem), integer=True)
    assert plan.summary.is_optimal
    assert sum(saving(problem, p) for p in plan.pairings) == pytest.approx(best, abs=0.5)


@pytest.mark.slow
@pytest.mark.parametrize("name", REGULATIONS)
def test_a_month_is_planned_within_each_regulation(name):
    rules = Rules(report_minutes=60, min_flight_hours=30, regulation=name)
    plan = solve(Problem(sample_month(541), rules), SolveOptions(600, 2))
    written_out = replace(rules.in_force, regulation="none")
    assert plan.pairings
    assert not Problem(plan.problem.schedule, written_out).crews.check_plan(plan.pairings)


@pytest.mark.parametrize(
    "change",
    [{"regulation": "faa-4-pilots"}, {"max_duty_hours_in_24h": 16}, {"rest_matches_duty": True}],
)
def test_the_published_methods_refuse_the_rules_by_name(change):
    with pytest.raises(SettingError, match=f"combined cannot apply .*{next(iter(change))}"):
        solve(random_problem(0).updated(change), SolveOptions(method="combined"))
