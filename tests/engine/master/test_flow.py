"""The flow relaxation, which bounds the LP, and the plans for large schedules."""

import math
import random

import pytest

from solver import Costs, Flight, Problem, Rules, Schedule, SolveOptions, solve
from solver.engine.arrays.instance import Instance
from solver.engine.master.flow import relax
from solver.engine.parameters import FirstPlan, Flow, Generation, Pricing, Running
from solver.engine.pricing import pricer
from tests.cases import (
    all_pairings,
    grouped_problem,
    optimum,
    random_fatigue_rules,
    random_problem,
    sample_month,
)


def flow_bound(problem):
    instance = Instance(problem)
    return relax(instance, instance.whole, lambda: False).bound * (instance.values.money or 1)


@pytest.mark.parametrize("seed", range(3000, 3040))
def test_it_bounds_the_lp(seed):
    make = grouped_problem if seed % 2 else random_problem
    problem = make(seed, flights=12, deadheads=seed % 3, costs=seed % 4 < 2)
    changes = random_fatigue_rules(random.Random(seed)) if seed % 7 == 0 else {}
    problem = problem.updated(changes | {"max_crews": [None, 1, 2][seed // 3 % 3]})
    lp = optimum(problem, all_pairings(problem), integer=False)
    assert math.inf > flow_bound(problem) >= lp - 1e-6 * (1 + lp)


def test_it_is_exact_where_no_limit_on_a_pairing_binds():
    rules = Rules(min_span_days=0, min_flight_hours=0, max_flight_hours=None, allow_break=False)
    problem = Problem(
        random_problem(1, flights=12).schedule, rules, costs=Costs(cost_per_crew=3000)
    )
    assert flow_bound(problem) == pytest.approx(
        optimum(problem, all_pairings(problem), False), 1e-5
    )


def test_it_gives_up_on_too_many_duties(monkeypatch):
    monkeypatch.setattr(Flow, "most_duties", 100)
    instance = Instance(Problem(sample_month(541)))
    assert relax(instance, instance.whole, lambda: False) is None


def test_a_large_schedule_at_least_cost_gets_a_dive_like_any_other(monkeypatch):
    monkeypatch.setattr(Running, "large", 100)
    problem = Problem(sample_month(541), costs=Costs())
    steps = (0, Generation.iterations_before_quick_dive + 1)
    first, dived = (solve(problem, SolveOptions(600, limit)).summary for limit in steps)
    assert dived.cost < 0.97 * first.cost
    assert first.cost_bound <= dived.cost_bound < 2_761_072  # The LP's value.


def crowded_hub():
    rng, flights = random.Random(0), []
    for number in range(600):
        route, departure = ("HUB", "OUT")[:: (-1) ** number], rng.randrange(1440)
        flights.append(Flight(f"F{number}", *route, departure, departure + 60))
    return Problem(Schedule(flights), Rules(min_span_days=0, min_flight_hours=0, max_deadheads=3))


def test_a_crowded_hub_is_taken_in_pieces_and_short_calls(monkeypatch):
    """A kernel cannot be interrupted, so the time limit holds only if each call does little."""
    calls, fill_table = [], pricer.fill_table

    def counted(job, end, work):
        calls.append((len(job.profit), end, fill_table(job, end, work)))
        return calls[-1][-1]

    monkeypatch.setattr(pricer, "fill_table", counted)
    monkeypatch.setattr(Pricing, "cells_per_call", 10_000_000)
    monkeypatch.setattr(FirstPlan, "passes", 1)
    plan = solve(crowded_hub(), SolveOptions(600, 0))
    assert plan.summary.covered == 600
    assert calls[0][0] < 600
    assert max(end - left for _, end, left in calls) < 100
