"""Must-fly flights, then flights or money, then crews: in the search, its bounds and verdicts."""

import logging
import random
from dataclasses import replace

import numpy as np
import pytest

from solver import Costs, Problem, Schedule, SolveOptions, Steering, solve
from solver.engine.arrays.instance import Instance
from solver.engine.master.master import Master, Perturbation
from solver.engine.parameters import Running
from solver.model.costs import placeholder_rates
from solver.model.objective import score
from solver.whatif import Verdict, compare
from tests.cases import all_pairings, cost_of_no_plan, optimum, random_problem, sample_month, saving
from tests.whatif.helpers import EASY, flight

pytestmark = pytest.mark.usefixtures("without_polishing")

BRIEF, EXACT = SolveOptions(600, 400), SolveOptions(600, 20_000, exact=True)


def demanding_problem(seed):
    """Must-fly flights, subcontracted ones, a lock, a cap, costs and deadheads, all at random."""
    rng = random.Random(seed)
    problem = random_problem(seed, flights=15, deadheads=rng.choice([0, 1, 2]), costs=seed % 2)
    if problem.costs:
        problem = problem.updated({"cost_per_day_away": rng.choice([0, 2500, 500_000])})
    legal = all_pairings(problem)
    locked = rng.sample(legal, min(len(legal), rng.randrange(2)))
    free = [f for f in problem.schedule.flights if not any(f in p.operated for p in locked)]
    must_fly = rng.sample(problem.schedule.flights, rng.choice([1, 3, 8, 15]))
    steering = Steering(must_fly, rng.sample(free, 2), locked, rng.choice([None, 2, 3]))
    return replace(problem, steering=steering), legal


def best_by_brute_force(problem, legal):
    """The most must-fly flights, and the best value among plans with that many."""
    wanted, free = problem.steering.must_fly, replace(problem.steering, must_fly=())
    weight = 1e7 if problem.costs else 100

    def best(value):
        return optimum(replace(problem, steering=free), legal, True, value)

    most = round(best(lambda _, p: len(wanted & set(p.operated))))
    value = best(lambda _, p: weight * len(wanted & set(p.operated)) + saving(problem, p))
    return most, value - weight * most - (cost_of_no_plan(problem) if problem.costs else 0)


@pytest.mark.parametrize("seed", range(1000, 1060))
def test_every_kind_of_demand_together(seed, monkeypatch):
    problem, legal = demanding_problem(seed)
    most, value = best_by_brute_force(problem, legal)
    exact = solve(problem, EXACT)
    if seed % 3 == 0:  # As on a large schedule, where the bonus does not outweigh everything.
        monkeypatch.setattr(Running, "small", 0)
    plan = solve(problem, BRIEF)
    assert score(problem, exact.pairings).must_fly == score(problem, plan.pairings).must_fly == most
    for record in (*plan.history, *exact.history):
        assert record.must_fly_bound >= most
        if record.must_fly_covered == most:
            assert (-record.cost_bound if problem.costs else record.upper_bound) >= value - 0.01
    for each in (plan, exact):
        if each.summary.stop_reason == "optimal":
            assert score(problem, each.pairings).value == pytest.approx(value, rel=2e-6, abs=0.01)
    # Dropping a needless deadhead may cost a layover, which leaves a small gap.
    assert exact.summary.is_optimal or (problem.costs and problem.rules.max_deadheads)


@pytest.mark.parametrize("seed", range(1000, 1012))
def test_the_search_scores_a_plan_as_the_model_does(seed):
    problem, _ = demanding_problem(seed)
    pairings, instance = solve(problem, BRIEF).pairings, Instance(problem)
    assert instance.score(instance.to_columns(pairings)) == pytest.approx(score(problem, pairings))


def test_a_rule_that_lets_a_must_fly_flight_in_is_proven_better():
    # The one crew flies the long flight alone, or else the chain of three.
    long = flight("XY", 0, hours=18)
    chain = [flight("AB", 0), flight("BC", 20), flight("CD", 40)]
    rules = replace(EASY, allow_break=False)
    strict = Problem(Schedule((long, *chain)), rules, Steering({long}, max_crews=1))
    base, loose = solve(strict, BRIEF), solve(strict.updated({"max_duty_hours": 18}), BRIEF)
    assert (compare(base, loose).verdict, compare(loose, base).verdict) == (
        Verdict.PROVEN_BETTER,
        Verdict.PROVEN_WORSE,
    )
    assert "covers more than" not in compare(base, loose).explanation
    assert "Given as many must-fly flights, " in loose.summary.headline
    assert loose.summary.headline.endswith("and no plan can cover more.")


def test_a_must_fly_flight_whose_partner_is_given_away_is_not_called_impossible():
    out, back, alone = flight("AB", 0), flight("BA", 20), flight("XY", 0)
    rules = replace(EASY, min_flight_hours=10, allow_break=False)
    plan = solve(
        Problem(Schedule((out, back, alone)), rules, Steering({out, alone}, {back})), BRIEF
    )
    assert plan.notes[1:] == (
        f"Must-fly but not covered (in no legal pairing): {alone}.",
        f"Must-fly but not covered (no pairing has it without a flight that is subcontracted): "
        f"{out}.",
    )


def test_no_cost_stands_in_a_must_fly_flights_way():
    month = Problem(sample_month(541)).updated({"allow_break": False})
    wanted = solve(month, SolveOptions(600, 0)).pairings[0].operated[0]
    problem = replace(month, steering=Steering({wanted}), costs=Costs(cost_per_day_away=100_000))
    plan = solve(problem, SolveOptions(600, 60))
    assert wanted not in plan.uncovered and plan.summary.crews == 1


@pytest.mark.parametrize("is_coverable", [True, False])
@pytest.mark.slow
def test_one_vast_price_does_not_spoil_the_rest(is_coverable):
    problem = Problem(sample_month(541), costs=Costs()).updated({"allow_break": False})
    plain = solve(problem, SolveOptions(600, 50))
    too_long = flight("XY", 100, hours=30)
    dear = plain.pairings[0].operated[0] if is_coverable else too_long
    others = [f for f in problem.schedule.flights if f != dear]
    schedule = Schedule((*others, replace(dear, subcontract_cost=1e12)))
    cost = solve(replace(problem, schedule=schedule), SolveOptions(600, 50)).summary.cost
    assert cost - 1e12 * (not is_coverable) < 1.01 * plain.summary.cost


@pytest.mark.parametrize("every", [1, 2])
@pytest.mark.slow
def test_many_must_fly_flights_leave_a_useful_bound(every):
    problem = Problem(sample_month(541)).updated({"allow_break": False})
    steering = Steering(must_fly=problem.schedule.flights[::every])
    summary = solve(replace(problem, steering=steering), SolveOptions(600, 100)).summary
    assert summary.upper_bound < 283  # The LP is 281.7, and 444 flights are in some pairing.
    assert summary.must_fly_bound - summary.must_fly_covered < 15


@pytest.mark.parametrize("seed", range(6))
def test_a_plan_that_costs_nothing_has_no_gap(seed):
    free = Costs().updated(
        dict.fromkeys(placeholder_rates(is_revision=True), 0) | {"cost_per_block_hour": 1234.567}
    )
    flights = [flight("AB", 30 * n, hours=1 + (n * 7 + seed) % 11 / 3) for n in range(9)]
    summary = solve(Problem(Schedule(flights), EASY, costs=free), BRIEF).summary
    assert (summary.cost, summary.gap, summary.stop_reason) == (0, 0, "optimal")


def test_a_perturbed_master_gives_no_bound():
    instance = Instance(random_problem(1))
    master = Master(instance, instance.whole)
    master.perturbation = Perturbation(np.zeros(len(instance.by_id)), crew=0.1)
    with pytest.raises(RuntimeError, match="perturbed"):
        master.bound(None)


def test_each_phase_is_logged(caplog):
    with caplog.at_level(logging.INFO, "solver"):
        plan = solve(random_problem(1), BRIEF)
    assert all(record.phase.label in caplog.text for record in plan.history[1:])
