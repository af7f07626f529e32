"""Least-cost plans and their bounds under pay, against brute force."""

import random
from dataclasses import replace

import numpy as np
import pytest

from solver import SolveOptions, solve
from solver.engine.arrays.instance import Instance
from solver.engine.master.flow import relax
from solver.engine.parameters import Pricing
from solver.engine.pricing.pricer import EXACT
from solver.engine.pricing.prices import Prices
from solver.engine.state.worker import Worker
from solver.model import SettingError
from tests.cases import all_pairings, grouped_problem, random_problem, with_links
from tests.engine.test_revisions import OPTIONS, Choice, assert_best_after_disturbing, best

pytestmark = pytest.mark.usefixtures("without_polishing")

TERMS = {
    "credit_per_deadhead_hour": [0, 0.5, 1.5],
    "duty_rig": [0.9, 1.3, 2],
    "min_credit_hours_per_duty": [3, 6, 9],
    "trip_rig": [1.5, 2.5, 3.75],
    "min_credit_hours": [8, 15],
}


def paid(problem, seed):
    """The seeds take turns: all the terms, each one alone, and some of them."""
    rng, alone = random.Random(seed), [[key] for key in TERMS]
    keys = [list(TERMS), *alone, rng.sample(list(TERMS), 3)][seed % 7]
    rates = {key: rng.choice(TERMS[key]) for key in keys}
    rates |= {"cost_per_credit_hour": rng.choice([300, 700]), "cost_per_crew": 500}
    if problem.groups and seed % 2:
        own = replace(problem.groups[0], costs={"trip_rig": 2, "cost_per_credit_hour": 200})
        problem = replace(problem, groups=(own, *problem.groups[1:]))
    return problem.updated(rates)


def value_of(problem, pairing):
    return problem.crews.cost([], pairing.operated).total - problem.crews.cost([pairing], []).total


@pytest.mark.parametrize("seed", range(84))
def test_pricing_finds_the_best_pairing_and_bounds_it_when_cut_short(seed, monkeypatch):
    monkeypatch.setattr(Pricing, "duty_rows", [1, 10**6][seed % 5 > 1])
    problem = paid(random_problem(seed, flights=20, deadheads=seed % 3, costs=True), seed)
    if seed % 2:  # Long duties have the connections that a fresh duty's minimum would misprice.
        loose = {"max_duty_hours": 30, "max_duty_flights": None, "max_duty_flight_hours": None}
        problem = problem.updated(loose | {"min_layover_hours": 12, "long_rest_hours": 18})
    instance, legal = Instance(problem), all_pairings(problem)
    columns, worker = instance.to_columns(legal), Worker(instance, [seed], lambda: False)
    true_values = [value_of(problem, pairing) for pairing in legal]
    assert columns.value * instance.values.money == pytest.approx(true_values, abs=1e-4)
    duals = worker.rng.uniform(0, 0.5, len(instance.by_id)) * instance.worth * instance.is_flight
    truth = np.zeros(instance.flight_count)
    np.maximum.at(truth, columns.legs[:, 0], columns.value - columns.total(duals))
    search = worker.pricer.prepare(instance.network(instance.whole, 0), Prices(duals))
    starts = np.flatnonzero(~search.network.legs["is_deadhead"])
    exact = worker.pricer.search(search, EXACT, starts)
    assert exact.flight_bounds == pytest.approx(truth, abs=1e-7)
    for work in (0, 3):
        brief = worker.pricer.search(search, EXACT._replace(work=work), starts)
        assert (brief.flight_bounds >= truth - 1e-7).all()


@pytest.mark.parametrize("seed", range(100, 142))
def test_the_plan_costs_least_and_no_bound_is_false(seed):
    problem = grouped_problem(seed, 9 if seed % 3 == 0 else 14, deadheads=1 + seed % 2, costs=True)
    problem = paid(with_links(problem, seed) if seed % 3 == 0 else problem, seed)
    options = [Choice(p, None, 0, value_of(problem, p), 0, 0) for p in all_pairings(problem)]
    (saved,) = best(problem, options, lambda option: option.value)
    least = problem.crews.cost([], problem.schedule.flights).total - saved
    plan = solve(problem, OPTIONS)
    assert plan.summary.cost == pytest.approx(plan.cost_breakdown.total)
    assert plan.summary.cost == pytest.approx(least, abs=0.51)
    assert all(record.cost_bound <= least + 1e-3 for record in plan.history)
    instance = Instance(problem)
    if flow := relax(instance, instance.whole, lambda: False):
        assert instance.cost(flow.bound) <= least + 1e-3


@pytest.mark.parametrize("seed", range(200, 242))
def test_a_crew_under_way_is_paid_for_its_whole_trip(seed):
    make = grouped_problem if seed % 3 else random_problem
    problem = paid(make(seed, flights=16, deadheads=seed % 2, costs=True), seed)
    assert_best_after_disturbing(problem.updated({"min_span_days": 0, "min_flight_hours": 0}), seed)


def test_the_published_methods_refuse_pay():
    with pytest.raises(SettingError, match="cannot apply cost_per_credit_hour"):
        solve(paid(random_problem(0, costs=True), 0), SolveOptions(method="label-setting"))
