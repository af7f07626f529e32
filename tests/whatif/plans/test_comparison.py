from dataclasses import replace

import pytest

from solver import solve
from solver.model import Costs, Pairing, Problem, Schedule, Steering
from solver.whatif import Verdict, compare, differences
from tests.whatif.helpers import EASY, QUICK, VARIANTS, best_possible, flight, plan_of, solved

pytestmark = pytest.mark.usefixtures("without_polishing")

A, B, C, D = FLIGHTS = tuple(flight("AB", 30 * day) for day in range(4))
PROBLEM = Problem(Schedule(FLIGHTS), EASY)
PRICED = replace(PROBLEM, costs=Costs())


def flying(flights, problem=PROBLEM, **figures):
    return plan_of(problem, [Pairing.of([f]) for f in flights], **figures)


@pytest.mark.parametrize(
    ("base", "other", "verdict"),
    [
        ((1, 2.9), (3, 4), Verdict.PROVEN_BETTER),
        ((1, 3.0), (3, 4), Verdict.MAY_BE_NOISE),  # meeting the bound is not beating it
        ((3, 4), (2, 2.5), Verdict.PROVEN_WORSE),
        ((2, 2.9), (2, 2), Verdict.PROVEN_EQUAL),
        ((2, 3), (2, 2), Verdict.MAY_BE_NOISE),
    ],
)
def test_verdicts_in_flights(base, other, verdict):
    plans = [flying(FLIGHTS[:covered], upper_bound=bound) for covered, bound in (base, other)]
    assert compare(*plans).verdict == verdict


@pytest.mark.parametrize(
    ("cost", "bound", "verdict"),
    [
        (89, 50, Verdict.PROVEN_BETTER),
        (90, 50, Verdict.MAY_BE_NOISE),
        (120, 100, Verdict.MAY_BE_NOISE),
        (120, 101, Verdict.PROVEN_WORSE),
    ],
)
def test_verdicts_in_money_ignore_coverage(cost, bound, verdict):
    base = flying([A, B], PRICED, cost=100, cost_bound=90, upper_bound=2)
    comparison = compare(base, flying([A, B, C], PRICED, cost=cost, cost_bound=bound))
    assert (comparison.verdict, comparison.gain) == (verdict, 100 - cost)


def test_a_difference_between_objectives_is_not_called_noise():
    cheapest = flying([A], PRICED)
    assert compare(flying([A, B]), cheapest).verdict == Verdict.NOT_COMPARABLE
    assert compare(flying([], upper_bound=0), cheapest).verdict == Verdict.PROVEN_BETTER


def test_only_shared_flights_join_or_leave_the_subcontract_list():
    base = flying([A], Problem(Schedule((A, B, C)), EASY))
    comparison = compare(base, flying([B], Problem(Schedule((A, B, D)), EASY)))
    assert (comparison.newly_uncovered, comparison.newly_covered) == ((A,), (B,))
    assert (comparison.added_flights, comparison.removed_flights) == ((D,), (C,))
    assert "schedules differ" in comparison.explanation


def test_differences_lists_only_what_differs():
    steered = replace(PROBLEM, steering=Steering(must_fly={A}, max_crews=3))
    problems = [PROBLEM, PROBLEM.updated({"max_flight_hours": "off"}), steered]
    assert {row.key: row.values for row in differences([plan_of(p) for p in problems])} == {
        "must_fly": ("0", "0", "1"),
        "max_flight_hours": ("120 hours", "off", "120 hours"),
        "max_crews": ("off", "off", "3 crews"),
    }
    rows = {row.key: row.values for row in differences([plan_of(PROBLEM), plan_of(PRICED)])}
    assert rows["objective"] == ("most flights", "least cost")
    assert rows["cost_per_break"] == ("not used", "6,000 per break")


@pytest.mark.parametrize("variant", VARIANTS)
@pytest.mark.slow
def test_proven_verdicts_agree_with_brute_force(variant):
    proven = 0
    for seed in range(5):
        base = solved(seed, **variant)
        changed = base.problem.updated({"min_flight_hours": 0, "max_duty_hours": 12})
        verdict = compare(base, solve(changed, QUICK)).verdict
        gain = best_possible(changed) - best_possible(base.problem)
        gain = round(-gain if changed.costs else gain, 2)
        truth = [Verdict.PROVEN_EQUAL, Verdict.PROVEN_BETTER, Verdict.PROVEN_WORSE]
        assert verdict in (truth[(gain > 0) - (gain < 0)], Verdict.MAY_BE_NOISE)
        proven += verdict != Verdict.MAY_BE_NOISE
    assert proven


def test_plans_for_different_flights_are_not_comparable_whatever_their_bounds():
    fewer = flying([A], Problem(Schedule((A,)), EASY), upper_bound=1)
    whole = flying([A, B, C], upper_bound=3)
    assert {compare(*both).verdict for both in [(whole, fewer), (fewer, whole)]} == {
        Verdict.NOT_COMPARABLE
    }
    assert compare(whole, fewer).flights_gained == -2
