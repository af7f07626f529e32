"""Whole runs: stopping, reproducing, warm starts and what the planner is told."""

import threading
from dataclasses import replace
from importlib import import_module

import pytest

from solver import Flight, Pairing, Problem, Rules, Schedule, SolveOptions, Steering, solve
from solver.engine.master.descent import descend
from solver.engine.pricing.backward import fill_table
from solver.engine.pricing.search import search_from
from solver.model import Phase, check_pairing
from tests.cases import before_the_tree, random_problem, sample_month

BRIEF = SolveOptions(time_limit=600, iteration_limit=12)
THROUGH_THE_DIVE = SolveOptions(time_limit=600, iteration_limit=56)


@pytest.fixture(scope="module")
def no_break():
    return solve(Problem(sample_month(541), Rules(allow_break=False)), THROUGH_THE_DIVE)


def test_a_sample_month_without_breaks(no_break):
    assert no_break.summary.lp_proven
    assert 281.697 - 0.05 <= no_break.summary.lp_value <= 281.698
    assert 281.696 <= before_the_tree(no_break)[-1].upper_bound <= 281.697 + 0.05
    assert 276 <= no_break.summary.upper_bound < 281  # The optimum is 276.
    assert no_break.summary.covered >= 271


def test_the_figures_only_move_one_way(no_break):
    for name, sign in (("covered", 1), ("lp_value", 1), ("upper_bound", -1), ("seconds", 1)):
        values = [sign * getattr(record, name) for record in no_break.history]
        assert values == sorted(values)
    assert no_break.history[-1].phase == Phase.DONE


@pytest.mark.slow
def test_a_seed_and_an_iteration_limit_give_one_plan_on_any_number_of_threads():
    problem = Problem(sample_month(541))
    first, again, other = (
        solve(problem, replace(BRIEF, **changes)) for changes in ({}, {"threads": 1}, {"seed": 1})
    )
    assert first.summary.stop_reason == "iteration_limit"
    assert first.pairings == again.pairings != other.pairings
    assert first.summary.upper_bound == again.summary.upper_bound


@pytest.mark.parametrize("phase", [Phase.BOUNDING, Phase.DIVING, Phase.IMPROVING])
def test_a_stop_keeps_the_best_plan_and_a_valid_bound(phase):
    stop, seen = threading.Event(), []

    def watch(record):
        seen.append(record)
        if record.phase == phase:
            stop.set()

    problem = Problem(sample_month(541))
    plan = solve(problem, SolveOptions(600), stop=stop, on_progress=watch)
    summary = plan.summary
    assert summary.stop_reason == "stopped"
    assert summary.covered == max(record.covered for record in seen) > 0
    assert before_the_tree(plan)[-1].upper_bound >= 489.347
    assert summary.upper_bound >= 483  # A known plan.


def test_a_run_with_no_time_says_so_and_claims_nothing():
    plan = solve(Problem(sample_month(541)), SolveOptions(time_limit=1e-9))
    assert (plan.summary.stop_reason, plan.summary.upper_bound) == ("time_limit", 541)
    assert plan.notes == ("The run ended before it found a legal pairing.",)


def test_a_warm_start_keeps_what_is_still_legal(no_break):
    problem = no_break.problem.updated({"max_duty_hours": 16})
    legal = [p for p in no_break.pairings if not check_pairing(p, problem.rules)]
    assert 0 < len(legal) < len(no_break.pairings)
    plan = solve(problem, replace(BRIEF, iteration_limit=0), warm_start=no_break)
    assert set(legal) <= set(plan.pairings)


@pytest.mark.parametrize("seed", range(5))
def test_a_warm_start_changes_nothing_for_no_gain(seed):
    problem = random_problem(seed)
    first = solve(problem, SolveOptions(600, 5000, exact=True))
    again = solve(problem, replace(THROUGH_THE_DIVE, seed=7), warm_start=first)
    assert again.pairings == first.pairings


def test_a_lock_that_the_rules_no_longer_allow_is_released_and_named(no_break):
    longest = max(no_break.pairings, key=lambda pairing: pairing.flight_minutes)
    problem = no_break.problem.updated({"max_flight_hours": (longest.flight_minutes - 1) / 60})
    plan = solve(replace(problem, steering=Steering(locked=(longest,))), BRIEF)
    (note,) = plan.notes
    assert longest not in plan.pairings
    assert str(longest.legs[0].flight) in note and "max_flight_hours" in note


def test_an_illegal_result_is_withheld(monkeypatch):
    def spoil(_, pairing):
        return Pairing(pairing.legs[:1])

    monkeypatch.setattr(import_module("solver.engine.result"), "with_fewer_deadheads", spoil)
    with pytest.raises(RuntimeError, match="min_span_days"):
        solve(Problem(sample_month(541)), replace(BRIEF, iteration_limit=0))


@pytest.mark.parametrize(
    ("flights", "rules", "cause"),
    [
        ([], Rules(), "no flights"),
        ([Flight("1", "A", "B", 0, 600)], Rules(), "spans 10 h, but min_span_days is 12"),
        (
            [Flight("1", "A", "B", 0, 1100)],
            Rules(min_span_days=0, min_flight_hours=0),
            "would admit some: max_duty_hours",
        ),
    ],
)
def test_with_no_legal_pairing_the_plan_is_empty_and_says_why(flights, rules, cause):
    plan = solve(Problem(Schedule(flights), rules))
    assert (plan.pairings, plan.summary.upper_bound) == ((), 0)
    assert plan.summary.stop_reason == "no_legal_pairing"
    assert cause in plan.notes[0]


def test_no_kernel_compiles_a_second_time_in_the_middle_of_a_run(no_break):
    solve(random_problem(1, deadheads=1, costs=True), replace(THROUGH_THE_DIVE, exact=True))
    assert [len(kernel.signatures) for kernel in (fill_table, search_from, descend)] == [1, 1, 1]
