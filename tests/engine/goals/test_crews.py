"""The fewest crews and their bound, and the details after them, against brute force."""

import random
from dataclasses import replace

import pytest

from solver import CrewGroup, Flight, Problem, Rules, Schedule, SolveOptions, Steering, solve
from solver.engine.goals.crews import FewestCrews
from solver.engine.parameters import Running
from solver.model.objective import score
from tests.cases import all_pairings, grouped_problem, optimum, random_problem, saving

OPTIONS = SolveOptions(600, 3000)
ROOMY = {"min_span_days": 0, "min_flight_hours": 0}


def varied_problem(seed):
    """Without minimums, so that there are many plans of the best value to choose from."""
    make, rng = grouped_problem if seed % 2 else random_problem, random.Random(seed)
    problem = make(seed, flights=13, deadheads=int(seed % 5 == 0), costs=seed % 3 == 0)
    problem = problem.updated(ROOMY | ({"cost_per_crew": 0} if problem.costs else {}))
    legal = all_pairings(problem)
    locked = rng.sample(legal, min(len(legal), seed % 7 == 0))
    must_fly = [rng.choice(legal).operated[0]] if legal and seed % 4 == 1 and not locked else []
    return replace(problem, steering=Steering(must_fly, locked=locked)), legal


def fewest(problem, legal, size):
    """Among the plans of the best value. Values differ by 1/100 of a unit of money or more."""
    weight = 1e4 if problem.costs else 100
    best = optimum(problem, legal, True, lambda _, p: weight * saving(problem, p))
    return round(
        best - optimum(problem, legal, True, lambda _, p: weight * saving(problem, p) - size(p))
    )


@pytest.mark.parametrize("seed", range(2000, 2042))
def test_the_fewest_crews_are_found_and_proven(seed, monkeypatch):
    problem, legal = varied_problem(seed)
    if seed % 4 == 2:  # By descent, as on a real schedule.
        monkeypatch.setattr(Running, "small", 0)
    plan = solve(problem, replace(OPTIONS, exact=seed % 8 == 0))
    end, crews = plan.summary, fewest(problem, legal, lambda _: 1)
    assert end.is_optimal and end.has_fewest_crews
    assert (end.pilots or end.crews) == fewest(problem, legal, problem.crews.size_of)
    assert all(record.crews_bound <= crews for record in plan.history if record.gap == 0)


@pytest.mark.parametrize("seed", range(2100, 2116))
def test_the_bound_holds_for_a_plan_that_is_not_the_best(seed):
    problem = random_problem(seed, flights=16).updated(ROOMY)
    legal = all_pairings(problem)
    most = [round(optimum(problem.updated({"max_crews": cap}), legal, True)) for cap in range(1, 9)]
    for record in solve(problem, SolveOptions(600, 4 + seed % 8)).history:
        assert all(flights < record.covered for flights in most[: max(0, record.crews_bound - 1)])


def odd_cycles():
    """Two sets of three flights, any two of which make a pairing. The LP needs 3 crews, not 4."""
    flights = [
        Flight(f"{port}{n}", port, port, n * 1000, n * 1000 + 60) for port in "AB" for n in range(3)
    ]
    rules = Rules(min_span_days=0, min_flight_hours=0, max_flight_hours=2, allow_break=False)
    return Problem(Schedule(flights), rules)


@pytest.mark.parametrize("pilots", [(), (3, 4)])
def test_the_tree_closes_what_the_lp_leaves_open(pilots, monkeypatch):
    groups = tuple(CrewGroup(f"Of {size}", pilots=size) for size in pilots)
    problem = replace(odd_cycles(), groups=groups or None)
    end = solve(problem, OPTIONS).summary
    assert (end.covered, end.crews, end.has_fewest_crews) == (6, 4, True)
    assert end.pilots_bound == (12 if pilots else None)

    monkeypatch.setattr(FewestCrews, "_weight_of_proving", lambda _: 0)
    end = solve(problem, SolveOptions(600, 30)).summary
    assert (end.crews, end.crews_bound, end.stop_reason) == (4, 3, "optimal")
    assert end.iterations == 30  # It does not stop while something is left to prove.
    assert "fewer" in end.ending


@pytest.mark.parametrize("seed", range(2200, 2212))
def test_then_come_breaks_and_time_away(seed):
    problem = random_problem(seed, flights=13).updated(ROOMY | {"allow_break": True})

    def worth(_, pairing):
        own = score(problem, [pairing])
        return 1e4 * own.value + 400 * own.crews + 20 * own.breaks + own.time_away / 1440

    best = optimum(problem, all_pairings(problem), True, worth)
    found = sum(worth(problem, pairing) for pairing in solve(problem, OPTIONS).pairings)
    assert found == pytest.approx(best, abs=1e-3)
