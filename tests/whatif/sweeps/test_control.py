"""No what-if result looks better only because it searched on from the base plan."""

import threading
from dataclasses import replace
from functools import partial

import pytest

from solver import solve
from solver.model import Pairing, Problem, Schedule, SolveOptions
from solver.whatif import differences, force_in, sweep, trade_off
from solver.whatif.sweeps import control, workers
from solver.whatif.sweeps.control import with_control
from tests.whatif.helpers import EASY, QUICK, best_possible, flight, plan_of, roomy_problem

SHORT, LONG, LATER = flight("AB", 0), flight("BA", 40, hours=18), flight("AB", 80)
STRICT = Problem(Schedule((SHORT, LONG, LATER)), EASY)
LOOSE = STRICT.updated({"max_duty_hours": 18})


def test_a_looser_try_is_credited_only_with_what_its_rule_gains():
    base = plan_of(STRICT)
    plan, further = with_control(partial(solve, LOOSE, warm_start=base), QUICK, base)
    assert STRICT.violations(plan.pairings)
    assert (plan.summary.covered, further.summary.covered) == (3, 2)
    assert further.problem == STRICT and further.summary.is_optimal


def test_each_side_takes_over_the_others_better_plan(monkeypatch):
    base, good = plan_of(STRICT), solve(STRICT, QUICK)
    poor = plan_of(LOOSE, [Pairing.of([SHORT])], iterations=1)
    plan, _ = with_control(lambda _: poor, QUICK, base)
    assert plan.pairings == good.pairings
    monkeypatch.setattr(control, "solve", lambda *_, **__: base)
    _, further = with_control(lambda _: replace(good, problem=LOOSE), QUICK, base)
    assert further.pairings == good.pairings


def test_a_base_that_is_proven_the_best_leaves_all_threads_to_the_try():
    base, given = solve(STRICT, QUICK), []
    _, further = with_control(lambda own: given.append(own) or base, SolveOptions(threads=8), base)
    assert further is base and given[0].threads == 8


@pytest.mark.parametrize(("limit", "threads"), [(None, 4), (5, 8)])
def test_the_control_has_half_the_threads_and_ends_with_the_try(monkeypatch, limit, threads):
    def until_stopped(problem, options, warm_start, stop):
        given.append(options.threads)
        while not stop.is_set():
            stop.wait(0.01)
        return warm_start

    def search(options):
        given.append(options.threads)
        if limit:  # Only the caller's Stop cuts an iteration limit short.
            stop.set()
        return base

    base, given, stop = plan_of(STRICT), [], threading.Event()
    monkeypatch.setattr(control, "solve", until_stopped)
    _, further = with_control(search, SolveOptions(600, limit, threads=8), base, stop=stop)
    assert further is base and given == [threads, threads]


def test_forcing_a_flight_has_a_control():
    forced = force_in(plan_of(STRICT), SHORT, QUICK)
    assert forced.plan.summary.covered == forced.control.summary.covered == 2
    assert not forced.control.problem.steering.must_fly


def test_the_top_of_the_trade_off_is_searched_further_too():
    problem = roomy_problem()
    pairings = solve(problem, QUICK).pairings
    singles = [Pairing.of([f]) for p in pairings for f in p.operated]
    poor = plan_of(problem, [p for p in singles if not problem.crews.check(p)][:2])
    top = trade_off(poor, QUICK)[-1].plan
    assert top.summary.covered == best_possible(top.problem) > poor.summary.covered


def test_no_point_of_a_sweep_searches_on_from_todays(monkeypatch):
    def watched(problem, options, warm_start, stop):
        starts[problem.steering.max_crews] = warm_start and warm_start.problem.steering.max_crews
        return solve(problem, options, warm_start=warm_start)

    starts = {}
    monkeypatch.setattr(workers, "solve", watched)
    sweep(roomy_problem().updated({"max_crews": 2}), {"max_crews": [1, 2, 3, 4]}, QUICK)
    assert starts == {1: None, 2: 1, 3: 1, 4: 1}


def test_the_number_of_threads_is_no_difference_between_plans():
    plan = plan_of(STRICT)
    assert differences([plan, replace(plan, options=SolveOptions(threads=16))]) == []
