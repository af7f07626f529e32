import threading
from dataclasses import replace
from functools import cache

import pytest

from solver import InputError, solve, trade_off
from solver.files import plan_from_dict, plan_to_dict
from solver.model import Costs, Pairing, Problem, Schedule, Steering, StopReason
from solver.whatif import Status
from solver.whatif.sweeps import trade_off as module
from solver.whatif.sweeps.cap_bounds import with_bounds_of
from solver.whatif.sweeps.sweep_table import sweep_csv
from tests.cases import grouped_problem
from tests.whatif.helpers import EASY, QUICK, best_possible, flight, plan_of, roomy_problem

FLIGHTS = tuple(flight("AB", day) for day in range(48))
SINGLES = [Pairing.of([f]) for f in FLIGHTS]
PROBLEM = Problem(Schedule(FLIGHTS), EASY)


def caps(points):
    return [point.values["max_crews"] for point in points]


def under(cap, covered, problem=PROBLEM, **figures):
    """Only its figures matter."""
    plan = plan_of(problem.updated({"max_crews": cap}), SINGLES[:cap], **figures)
    return replace(plan, summary=replace(plan.summary, covered=covered))


def test_the_caps_are_dense_near_the_plan_and_keep_every_lock():
    assert caps(module.trade_off_points(plan_of(PROBLEM, SINGLES))) == [
        *(24, 31, 36, 40, 43, 46, 47, 48)
    ]
    locked = replace(PROBLEM, steering=Steering(locked=SINGLES[:3]))
    assert caps(module.trade_off_points(plan_of(locked, SINGLES[:5]))) == [3, 4, 5]
    for plan in (plan_of(locked, SINGLES[:3]), plan_of(PROBLEM, SINGLES[:1]), plan_of(PROBLEM)):
        with pytest.raises(InputError, match="no crew to drop"):
            trade_off(plan)


def test_a_smaller_cap_takes_the_bound_of_a_larger():
    larger = under(10, 40, upper_bound=42.5, crews_bound=8)
    assert with_bounds_of(under(8, 39), [larger]).summary.upper_bound == 42.5
    too_few = with_bounds_of(under(7, 39), [larger]).summary
    assert (too_few.upper_bound, too_few.stop_reason) == (39, StopReason.OPTIMAL)
    priced = replace(PROBLEM, costs=Costs())
    larger = under(10, 40, priced, cost=100, cost_bound=90, crews_bound=8)
    bounds = [with_bounds_of(under(cap, 9, priced), [larger]).summary.cost_bound for cap in (8, 7)]
    assert bounds == [90, 100]


def test_a_bound_on_pilots_passes_only_to_a_plan_that_is_as_good():
    larger = under(10, 40, pilots=30, pilots_bound=27)
    own = [under(10, covered, pilots=30, pilots_bound=20) for covered in (40, 39)]
    assert [with_bounds_of(plan, [larger]).summary.pilots_bound for plan in own] == [27, 20]


def test_a_bound_does_not_pass_to_a_plan_with_fewer_must_fly_flights():
    larger = under(10, 40, upper_bound=40, crews_bound=8, must_fly_covered=2, must_fly_bound=2)
    smaller = with_bounds_of(under(7, 41, must_fly_covered=1, must_fly_bound=3), [larger]).summary
    assert (smaller.upper_bound, smaller.must_fly_bound, smaller.crews_bound) == (48, 2, None)


@pytest.mark.parametrize(("bound", "crews"), [(39.9, 10), (40, 5)])
def test_a_cap_that_is_proven_too_low_raises_the_bound_on_crews(bound, crews):
    plan = with_bounds_of(under(10, 40, crews_bound=5), [under(9, 38, upper_bound=bound)])
    assert plan.summary.crews_bound == crews


@pytest.mark.parametrize(
    "problem",
    [roomy_problem(14), roomy_problem(14, costs=True), grouped_problem(10)],
    ids=["coverage", "cost", "groups"],
)
@pytest.mark.slow
def test_the_curve_and_its_bounds_agree_with_brute_force(problem):
    points = trade_off(solve(problem, QUICK), QUICK)
    sign = -1 if problem.costs else 1

    @cache
    def best(cap):
        return sign * best_possible(problem.updated({"max_crews": cap}))

    values = []
    for cap, point in zip(caps(points), points, strict=True):
        summary = point.plan.summary
        assert summary.crews <= point.plan.problem.steering.max_crews == cap
        value, bound = summary.covered, summary.upper_bound
        if problem.costs:
            value, bound = -summary.cost, -summary.cost_bound
        assert value - 0.01 <= best(cap) <= bound + 0.01
        assert best(summary.crews_bound - 1) < value
        assert plan_from_dict(plan_to_dict(point.plan)) == point.plan
        values.append(value)
    assert values == sorted(values)


def test_each_point_starts_from_the_one_above_and_keeps_the_demands(monkeypatch):
    steering = Steering(must_fly={FLIGHTS[3]}, locked=SINGLES[2:3])
    base = solve(Problem(Schedule(FLIGHTS[:4]), EASY, steering), QUICK)
    starts = []

    def watched(problem, options, warm_start, stop):
        starts.append(set(warm_start.pairings))
        return solve(problem, options, warm_start=warm_start, stop=stop)

    monkeypatch.setattr(module, "solve", watched)
    points = trade_off(base, QUICK)
    assert points[-1].plan.pairings == base.pairings
    assert starts[1:] == [set(SINGLES[2:4]), {SINGLES[2]}]
    assert [point.plan.summary.must_fly_covered for point in points] == [0, 1, 1, 1]
    assert all(SINGLES[2] in point.plan.pairings for point in points)


def test_stopping_keeps_what_is_done():
    stop = threading.Event()
    points = trade_off(plan_of(PROBLEM, SINGLES[:3]), stop=stop, on_point=lambda _: stop.set())
    assert [point.status for point in points] == [*[Status.CANCELLED] * 2, Status.SOLVED]
    headers = sweep_csv(points).decode().splitlines()[0]
    assert headers.endswith(
        "cost_bound,status,message,plan,must_fly_covered,must_fly_bound,locked,crews_bound"
    )


def test_under_other_settings_the_plan_is_only_a_start():
    base = plan_of(Problem(Schedule(FLIGHTS[:3]), EASY), SINGLES[:3], crews_bound=3)
    problem = replace(base.problem, steering=Steering(subcontracted={FLIGHTS[0]}))
    points = trade_off(base, QUICK, problem=problem)
    assert [point.plan.summary.covered for point in points] == [1, 2, 2]


def test_bounds_are_not_carried_to_the_same_flights_at_other_prices():
    def priced(price):
        flights = [replace(each, subcontract_cost=price) for each in FLIGHTS[:2]]
        return Problem(Schedule(flights), EASY, costs=Costs(cost_per_crew=100))

    base, cheap = solve(priced(9000), QUICK), priced(1)
    top = trade_off(base, QUICK, problem=cheap)[-1].plan.summary
    assert (base.summary.crews, top.crews) == (2, 0)
    assert top.cost_bound <= top.cost == pytest.approx(2)
