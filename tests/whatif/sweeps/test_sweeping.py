import multiprocessing
import threading
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from dataclasses import replace
from itertools import permutations

import pytest

from solver.model import InputError, Rules, SettingError, SolveOptions, StopReason, check_plan
from solver.whatif import Status, Workers, local_workers, rank_relaxations, relaxation_steps, sweep
from solver.whatif.sweeps import workers
from tests.whatif.helpers import QUICK, VARIANTS, best_possible, plan_of, roomy_problem, solved

PROBLEM = roomy_problem()
GRID = {"min_flight_hours": [0, 12, 6], "max_duty_hours": [17, 7.5, 10]}


def value(plan):
    return -round(plan.summary.cost, 4) if plan.problem.costs else plan.summary.covered


def assert_looser_is_no_worse(points):
    for strict, loose in permutations(points, 2):
        if (
            loose.values["min_flight_hours"] <= strict.values["min_flight_hours"]
            and loose.values["max_duty_hours"] >= strict.values["max_duty_hours"]
        ):
            assert value(loose.plan) >= value(strict.plan)


@pytest.mark.parametrize("variant", VARIANTS)
@pytest.mark.slow
def test_each_point_has_a_legal_plan_and_a_true_bound(variant):
    problem = roomy_problem(12, **variant)
    points = sweep(problem, GRID, QUICK)
    assert [tuple(p.values.values()) for p in points[:4]] == [(0, 17), (0, 7.5), (0, 10), (12, 17)]
    assert points[0].plan.pairings
    assert_looser_is_no_worse(points)
    for point in points:
        plan, summary = point.plan, point.plan.summary
        assert plan.problem == problem.updated(point.values)
        assert not check_plan(problem.schedule, plan.problem.rules, plan.pairings)
        best = best_possible(plan.problem)
        assert summary.cost_bound <= best + 0.01 if problem.costs else summary.upper_bound >= best


@pytest.fixture
def only_one_point_succeeds(monkeypatch):
    """The search finds nothing, except at the values given, and that point ends last."""

    def arrange(lucky, others):
        real, finished = workers.solve, threading.Semaphore(0)

        def solve(problem, options, **rest):
            if problem != problem.updated(lucky):
                finished.release()
                return plan_of(problem)
            for _ in range(others):
                assert finished.acquire(timeout=60)
            return real(problem, options)

        monkeypatch.setattr(workers, "solve", solve)

    return arrange


@pytest.mark.parametrize("costs", [False, True])
def test_looser_points_that_ended_first_take_a_stricter_plan(only_one_point_succeeds, costs):
    problem = roomy_problem(costs=costs)
    only_one_point_succeeds({"min_flight_hours": 6, "max_duty_hours": 10}, others=8)
    shown = {}

    def show(point):
        shown[point.index] = point
        assert point.plan.summary.covered == len(problem.schedule) - len(point.plan.uncovered)

    with local_workers(3) as three:
        points = sweep(problem, GRID, QUICK, workers=three, on_point=show)
    assert points[0].plan.pairings
    assert_looser_is_no_worse(points)
    assert shown == dict(enumerate(points))


def test_a_key_with_no_looser_direction_takes_a_legal_plan(only_one_point_succeeds):
    only_one_point_succeeds({"report_minutes": 1}, others=1)
    with local_workers(2) as two:
        first, second = sweep(PROBLEM, {"report_minutes": [1, 0.5]}, QUICK, workers=two)
    assert first.plan.pairings
    assert second.plan.pairings == first.plan.pairings


def test_stricter_points_run_first_and_seed_the_looser(monkeypatch):
    real, seeds = workers.solve, []

    def solve(problem, options, warm_start, stop):
        seeds.append((problem.steering.max_crews, warm_start and warm_start.summary.crews))
        return real(problem, options, warm_start=warm_start)

    monkeypatch.setattr(workers, "solve", solve)
    with local_workers(1) as one:
        points = sweep(PROBLEM, {"max_crews": ["off", "2", 1]}, QUICK, workers=one)
    assert seeds == [(1, None), (2, 1), (None, 2)]
    assert [point.plan.summary.crews for point in points[1:]] == [2, 1]


def test_a_cost_rate_can_be_swept_exactly():
    problem = roomy_problem(costs=True)
    points = sweep(problem, {"cost_per_crew": [0, 5000, 10**6]}, replace(QUICK, exact=True))
    costs = [point.plan.summary.cost for point in points]
    assert costs[0] < costs[1] <= costs[2]
    assert all(point.plan.options.exact for point in points)


def test_contradictions_and_failures_are_reported_for_their_point(monkeypatch):
    def solve(problem, options, **rest):
        if problem.rules.max_flight_hours == 20:
            raise MemoryError("out of memory")
        return plan_of(problem)

    monkeypatch.setattr(workers, "solve", solve)
    shown = []
    points = sweep(PROBLEM, {"max_flight_hours": [5, 20, 30]}, on_point=shown.append)
    assert [p.status for p in points] == [Status.CONTRADICTORY, Status.FAILED, Status.SOLVED]
    assert "min_flight_hours (6) is above max_flight_hours (5)" in points[0].message
    assert points[1].message == "MemoryError: out of memory"
    assert len(shown) == 3


@pytest.mark.parametrize(
    ("vary", "message"),
    [
        ({}, "at least one key"),
        ({"max_duty_hour": [1]}, "Did you mean max_duty_hours"),
        ({"max_duty_hours": []}, "at least one value"),
        ({"max_duty_hours": [10, "long"]}, "must be a number"),
        ({"max_crews": [1.5]}, "whole number"),
        (
            dict.fromkeys(["max_crews", "report_minutes", "release_minutes"], range(100)),
            "1,000,000",
        ),
        ({"max_crews": range(2501)}, "at most 2,500"),
        ({"cost_per_crew": [1]}, "needs the cost objective"),
    ],
)
def test_bad_keys_and_values_are_refused_before_any_solving(vary, message):
    with pytest.raises(SettingError, match=message):
        sweep(PROBLEM, vary)


def test_a_sweep_needs_a_worker():
    with pytest.raises(InputError, match="1 or more"), local_workers(0):
        pass
    with ThreadPoolExecutor(1) as executor:
        nobody = Workers(executor, lambda: 0, patience=0)
        [point] = sweep(PROBLEM, {"max_crews": [1]}, workers=nobody)
    assert (point.status, point.message) == (Status.FAILED, "No worker was available.")


def test_cancelling_stops_the_point_under_way_and_drops_the_rest(monkeypatch):
    real, cancel = workers.solve, threading.Event()

    def solve(problem, options, warm_start, stop):
        cancel.set()
        assert stop.wait(60)
        return real(problem, options, stop=stop)

    monkeypatch.setattr(workers, "solve", solve)
    solved(0)  # The kernels are loaded before the clock for handing in starts.
    with local_workers(1) as one:
        points = sweep(PROBLEM, {"max_crews": [1, 2, 3]}, SolveOptions(), workers=one, stop=cancel)
    assert [p.status for p in points] == [Status.SOLVED, Status.CANCELLED, Status.CANCELLED]
    assert points[0].plan.summary.stop_reason == StopReason.STOPPED


def test_a_process_pool_runs_points_and_its_death_fails_only_the_rest():
    context = multiprocessing.get_context("spawn")
    others = set(multiprocessing.active_children())

    def kill_the_pool(point):
        for process in set(multiprocessing.active_children()) - others:
            process.kill()

    with ProcessPoolExecutor(1, context) as executor:
        pool = Workers(executor, lambda: 1)
        vary = {"max_crews": [1, 2, 3]}
        points = sweep(PROBLEM, vary, QUICK, workers=pool, on_point=kill_the_pool)
    assert [p.status for p in points] == [Status.SOLVED, Status.FAILED, Status.FAILED]


def test_each_rule_that_can_be_relaxed_has_a_step():
    problem = replace(PROBLEM, rules=Rules()).updated({"max_crews": 50})
    steps = relaxation_steps(problem)
    assert (steps["min_break_days"], steps["max_duty_hours"], steps["max_crews"]) == (5, 18, 55)
    assert (steps["min_layover_hours"], steps["max_deadheads"]) == (9, 1)
    assert not {"allow_break", "report_minutes", "max_break_days"} & set(steps)
    without_break = relaxation_steps(problem.updated({"allow_break": False}))
    assert [key for key in without_break if "break" in key] == ["allow_break"]


@pytest.mark.parametrize("costs", [False, True])
def test_relaxations_are_ranked_by_gain(costs):
    base, shown = solved(2, costs=costs), []
    ranking = rank_relaxations(base, on_result=shown.append)
    assert {each.key: each.new for each in ranking} == relaxation_steps(base.problem)
    assert {each.key for each in shown} == {each.key for each in ranking}
    gains = [each.comparison.gain for each in ranking]
    assert gains == sorted(gains, reverse=True)
    assert gains[0] > 0
    for each in ranking:
        assert each.comparison.gain == pytest.approx(value(each.point.plan) - value(base), abs=1e-3)
        assert each.comparison.gain >= -1e-6 or not base.problem.specs()[each.key].looser
