"""Overlapping fleets, bases, caps and deadheads at the ends, against brute force."""

import random
from dataclasses import replace

import numpy as np
import pytest

from solver import Costs, CrewGroup, Problem, Schedule, SolveOptions, Steering, solve
from solver.engine import count_pairings, find_coverable
from solver.engine.arrays.instance import Instance
from solver.engine.integer.diving import dive
from solver.engine.master.master import Master
from solver.engine.parameters import Deadheads, Diving, Pricing, Running
from solver.engine.pricing.pricer import EXACT
from solver.engine.pricing.prices import Prices
from solver.engine.state.worker import Worker
from solver.model import SettingError
from solver.model.objective import score
from tests.cases import all_pairings, cost_of_no_plan, grouped_problem, optimum, saving
from tests.whatif.helpers import EASY, flight

pytestmark = pytest.mark.usefixtures("without_polishing")

BRIEF, PROVING = SolveOptions(600, 400), SolveOptions(600, 20_000, exact=True)


def varied(seed):
    flights, deadheads = [(16, 0), (12, 1), (10, 2), (8, 5)][seed % 4]
    problem = grouped_problem(seed, flights, deadheads, costs=seed % 3 == 0)
    if seed % 7 == 0:
        return problem
    # With the minimums, most of these cases would have no legal pairing.
    return problem.updated({"min_span_days": 0, "min_flight_hours": 0, "max_span_days": 2.5})


def lp_and_bound(problem, figures):
    if problem.costs:
        return (cost_of_no_plan(problem) - cost for cost in (figures.lp_cost, figures.cost_bound))
    return figures.lp_value, figures.upper_bound


@pytest.mark.parametrize("seed", range(60))
def test_the_lp_is_exact_and_the_bound_valid(seed):
    problem = varied(seed).updated({"max_crews": [None, 3][seed % 5 == 0]})
    plan, lp = solve(problem, BRIEF), optimum(problem, all_pairings(problem), integer=False)
    tolerance = 0.1 if problem.costs else 2e-4
    assert plan.summary.lp_proven
    assert list(lp_and_bound(problem, plan.summary)) == pytest.approx([lp, lp], abs=tolerance)
    assert min(list(lp_and_bound(problem, record))[1] for record in plan.history) >= lp - 1e-4
    assert -score(problem, plan.pairings).value == pytest.approx(
        plan.summary.cost or -plan.summary.covered
    )


@pytest.mark.parametrize("seed", range(100, 140))
def test_the_proof_with_demands(seed, monkeypatch):
    monkeypatch.setattr(Running, "small", 150 * (seed % 2))
    problem, rng = varied(seed), random.Random(seed)
    legal = all_pairings(problem)
    locked = rng.sample(legal, min(len(legal), seed % 2))
    wanted = [rng.choice(rng.choice(legal).operated)] if legal else []
    problem = replace(problem, steering=Steering(wanted, locked=locked))
    plan, best = solve(problem, PROVING), optimum(problem, legal, integer=True)
    assert {(p, p.group) for p in locked} <= {(p, p.group) for p in plan.pairings}
    if best is None:
        assert wanted[0] in plan.uncovered and str(wanted[0]) in " ".join(plan.notes)
        return
    assert list(lp_and_bound(problem, plan.summary))[1] >= best - 0.01
    assert sum(saving(problem, p) for p in plan.pairings) == pytest.approx(best, abs=0.5)
    assert plan.summary.is_optimal


@pytest.mark.parametrize("seed", range(200, 240))
def test_each_flight_bounds_the_pairings_that_operate_it_first(seed, monkeypatch):
    monkeypatch.setattr(Pricing, "duty_rows", [1, 10**6][seed % 5 > 1])
    problem = varied(seed)
    instance, legal = Instance(problem), all_pairings(problem)
    worker, columns = Worker(instance, [seed], lambda: False), instance.to_columns(legal)
    duals = worker.rng.uniform(0, 1.1, len(instance.by_id)) * instance.worth
    prices = Prices(duals, crew=worker.rng.uniform(0, 0.3, len(instance.limits)))
    effort = EXACT if seed % 3 else EXACT._replace(work=seed % 7)
    priced = worker.pricer.price(instance.networks(instance.whole), prices, effort)
    assert {(p, p.group) for p in instance.to_pairings(priced.columns)} <= {
        (p, p.group) for p in legal
    }
    bounds = np.zeros(instance.flight_count)
    np.maximum.at(bounds, priced.flights, priced.flight_bounds)
    first = [problem.schedule.flights.index(pairing.operated[0]) for pairing in legal]
    profits = columns.value - columns.total(duals) - prices.crew[columns.group]
    assert (profits <= bounds[first] + 1e-7).all()
    found = priced.columns.value - priced.columns.total(duals) - prices.crew[priced.columns.group]
    if effort == EXACT:
        assert priced.is_exact
    if priced.is_exact:
        assert found.max(initial=0) == pytest.approx(profits.max(initial=0), abs=1e-7)


@pytest.mark.parametrize("seed", range(300, 315))
def test_coverable_flights_and_the_count(seed):
    problem = varied(seed)
    legal, found = all_pairings(problem), find_coverable(problem, problem.schedule.flights, 600)
    assert found.is_proven
    assert set(found.witnesses) == {flight for pairing in legal for flight in pairing.operated}
    count = count_pairings(problem.schedule, problem.rules, 600, groups=problem.groups)
    assert (count.pairings, count.is_complete) == (len(legal), True)


@pytest.mark.parametrize("seed", range(400, 415))
def test_fewest_pilots_among_plans_of_equal_coverage(seed):
    problem = grouped_problem(seed, flights=12)
    best = optimum(
        problem,
        all_pairings(problem),
        True,
        lambda _, p: 100 * len(p.operated) - problem.crews.size_of(p),
    )
    found = score(problem, solve(problem, BRIEF).pairings)
    assert 100 * found.value + found.crews == round(best)


@pytest.mark.parametrize("seed", range(500, 520))
def test_families_that_share_nothing_are_solved_apart_and_add_up(seed):
    problem = grouped_problem(seed, flights=16, deadheads=int(seed % 4 == 1), costs=seed % 2 == 0)
    flights = [
        replace(f, extra={"fleet": "XY"[n % 2]}) for n, f in enumerate(problem.schedule.flights)
    ]
    problem = replace(problem, schedule=replace(problem.schedule, flights=flights), groups=None)
    problem = problem.updated(
        {"max_crews.X": [None, 1, 2][seed % 3], "min_span_days": 0, "min_flight_hours": 0}
    )
    legal = all_pairings(problem)
    plan, proven = solve(problem, BRIEF), solve(problem, PROVING)
    lp, best = (optimum(problem, legal, integer) for integer in (False, True))
    value, bound = lp_and_bound(problem, plan.summary)
    assert plan.summary.lp_proven and value == pytest.approx(lp, abs=0.1) and bound >= best - 0.01
    assert proven.summary.is_optimal
    assert sum(saving(problem, p) for p in proven.pairings) == pytest.approx(best, abs=0.5)
    assert not problem.crews.mixing_families(plan.pairings)


def test_parts_add_up_their_bounds_on_must_fly_flights():
    # A crew flies exactly four hours, so each fleet must drop one of its three short flights.
    wanted = [
        flight("AB", start + 48 * n, 2, fleet) for start, fleet in enumerate("XY") for n in range(3)
    ]
    others = [flight("CD", start, 4, fleet) for start, fleet in enumerate("XY")]
    rules = replace(EASY, min_flight_hours=4, max_flight_hours=4, min_break_days=1)
    problem = Problem(Schedule((*wanted, *others)), rules, steering=Steering(wanted))
    summary = solve(problem, PROVING).summary
    assert (summary.covered, summary.must_fly_bound, summary.is_optimal) == (6, 4, True)


@pytest.mark.parametrize("seed", range(600, 612))
def test_least_cost_when_subcontracting_dwarfs_the_charges(seed, monkeypatch):
    monkeypatch.setattr(Running, "small", 150 * (seed % 2))
    problem = grouped_problem(seed, flights=13, deadheads=seed % 3)
    problem = replace(
        problem,
        costs=Costs(5000, 0, 24, 0, 4, 1),
        groups=[replace(group, costs={}) for group in problem.groups],
    )
    plan, best = solve(problem, PROVING), optimum(problem, all_pairings(problem), integer=True)
    assert plan.summary.is_optimal
    assert sum(saving(problem, p) for p in plan.pairings) == pytest.approx(best, abs=0.5)


def test_a_dive_that_samples_no_deadhead_still_finishes_with_them(monkeypatch):
    monkeypatch.setattr(Running, "small", 0)
    monkeypatch.setattr(Deadheads, "fewest", 0)
    flights = (flight("AB", 0), flight("BA", 20), flight("BA", 21))
    rules = replace(EASY, max_deadheads=1)
    instance = Instance(Problem(Schedule(flights), rules, groups=[CrewGroup("A", base="A")]))
    master, worker = Master(instance, instance.whole), Worker(instance, [0], lambda: False)
    assert not master.promising_scope(worker.rng).deadheads.any()
    pairings = instance.to_pairings(dive(master, worker, Diving.guided))
    assert (sum(len(p.operated) for p in pairings), sum(p.deadheads for p in pairings)) == (3, 1)


def test_many_crews_share_a_first_deadhead():
    # One flight leaves the base, and three come back at once. So two crews deadhead on it.
    returns = [replace(flight("BA", 20), flight_id=name) for name in "123"]
    rules = replace(EASY, max_deadheads=1)
    problem = Problem(
        Schedule((flight("AB", 0), *returns)), rules, groups=[CrewGroup("A", base="A")]
    )
    plan = solve(problem, BRIEF)
    assert (plan.summary.covered, sum(p.legs[0].deadhead for p in plan.pairings)) == (4, 2)
    assert min(record.upper_bound for record in plan.history) >= 4


@pytest.mark.parametrize("method", ["label-setting", "arc-selection"])
@pytest.mark.slow
def test_the_published_methods_keep_fleets_apart_and_refuse_a_base(method, monkeypatch):
    monkeypatch.setattr("solver.engine.published.methods._choose_by_mip", lambda *_: None)
    for seed in range(8):
        problem = varied(seed)
        problem = replace(problem, groups=[replace(group, base=None) for group in problem.groups])
        summary = solve(problem, SolveOptions(600, 2000, method=method)).summary
        lp = optimum(problem, all_pairings(problem), integer=False)
        assert list(lp_and_bound(problem, summary)) == pytest.approx([lp, lp], abs=0.1)
    with pytest.raises(SettingError, match=f"{method} cannot plan crews with a base .Home"):
        solve(replace(problem, groups=[CrewGroup("Home", base="A")]), SolveOptions(method=method))
