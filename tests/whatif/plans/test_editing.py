from dataclasses import replace

import pytest

from solver.model import InputError, Leg, Pairing, Problem, Schedule, Steering, StopReason
from solver.whatif import add_flight, remove_flight
from tests.cases import all_pairings
from tests.whatif.helpers import EASY, VARIANTS, best_possible, flight, plan_of, solved

OUT, ON, HOME = flight("AB", 0), flight("BC", 20), flight("CA", 40)
TIGHT, FAR = flight("CD", 25.5), flight("XY", 100)
PROBLEM = Problem(Schedule((OUT, ON, HOME, TIGHT, FAR)), EASY)
PLAN = plan_of(PROBLEM, [Pairing.of([OUT, ON])])


def test_a_legal_addition_gives_a_new_plan():
    plan = add_flight(PLAN, "P01", HOME).plan
    assert plan.pairings == (Pairing.of([OUT, ON, HOME]),)
    assert (plan.summary.covered, plan.summary.stop_reason) == (3, StopReason.EDITED)


def test_an_illegal_addition_names_the_rule_and_the_amount():
    edit = add_flight(PLAN, "P01", TIGHT)
    [violation] = edit.violations
    assert (violation.rule, violation.measure.slack) == ("min_connection_minutes", -30)
    assert edit.plan is None


def test_the_break_is_placed_moved_and_dropped():
    plan = add_flight(PLAN, "P01", FAR).plan
    assert plan.pairings == (Pairing.of([OUT, ON, FAR], break_after=2),)
    assert add_flight(plan, "P01", HOME).plan.pairings[0].break_after == 3
    assert remove_flight(plan, "P01", OUT).plan.pairings[0].break_after == 1
    assert remove_flight(plan, "P01", FAR).plan.pairings == PLAN.pairings


def test_moving_a_flight_checks_the_pairing_that_loses_it():
    pairings = [Pairing.of([OUT]), Pairing.of([ON, HOME])]
    moved = add_flight(plan_of(PROBLEM, pairings), "P01", ON).plan
    assert moved.pairings == (Pairing.of([OUT, ON]), Pairing.of([HOME]))
    assert add_flight(moved, "P01", HOME).plan.summary.crews == 1
    strict = plan_of(PROBLEM.updated({"min_span_days": 1}), PLAN.pairings)
    assert [v.rule for v in remove_flight(strict, "P01", ON).violations] == ["min_span_days"]
    whole = plan_of(PROBLEM, [Pairing.of([OUT, ON, HOME]), Pairing.of([FAR])])
    faults = add_flight(whole, "P02", ON).violations
    assert [(v.pairing, v.rule) for v in faults] == [("P01", "same_airport")]


def test_a_flight_taken_out_is_deadheaded_where_deadheads_are_allowed():
    whole = plan_of(PROBLEM.updated({"max_deadheads": 1}), [Pairing.of([OUT, ON, HOME])])
    deadheaded = remove_flight(whole, "P01", ON).plan
    assert deadheaded.pairings[0].legs == (Leg(OUT), Leg(ON, deadhead=True), Leg(HOME))
    assert add_flight(deadheaded, "P01", ON).plan.pairings == whole.pairings
    assert remove_flight(deadheaded, "P01", HOME).plan.pairings == (Pairing.of([OUT]),)


def test_an_edit_may_not_break_a_demand():
    steering = Steering(must_fly={ON}, subcontracted={HOME})
    plan = plan_of(replace(PROBLEM, steering=steering), PLAN.pairings)
    assert [v.rule for v in remove_flight(plan, "P01", ON).violations] == ["must_fly"]
    assert [v.rule for v in add_flight(plan, "P01", HOME).violations] == ["subcontracted"]


def test_editing_a_locked_pairing_moves_the_lock_and_gives_up_the_bound():
    problem = replace(PROBLEM, steering=Steering(locked=PLAN.pairings, max_crews=1))
    plan = add_flight(plan_of(problem, PLAN.pairings, upper_bound=2), "P01", HOME).plan
    assert plan.problem.steering.locked == plan.pairings
    assert (plan.summary.covered, plan.summary.upper_bound) == (3, 5)
    assert "no longer holds" in plan.notes[0]


@pytest.mark.parametrize(
    ("edit", "pairing", "subject", "message"),
    [
        (add_flight, "P09", HOME, "no pairing P09"),
        (add_flight, "P01", ON, "already operates"),
        (add_flight, "P01", flight("QQ", 1), "not in the schedule"),
        (remove_flight, "P01", HOME, "does not have"),
    ],
)
def test_bad_requests_are_refused(edit, pairing, subject, message):
    with pytest.raises(InputError, match=message):
        edit(PLAN, pairing, subject)


@pytest.mark.parametrize("variant", VARIANTS)
@pytest.mark.slow
def test_edits_agree_with_brute_force_and_keep_the_summary_true(variant):
    accepted = 0
    for seed in range(6):
        plan = solved(seed, **variant)
        legal, best = all_pairings(plan.problem), best_possible(plan.problem)
        for name, pairing in zip(plan.pairing_ids, plan.pairings, strict=True):
            edits = [(f, add_flight(plan, name, f)) for f in plan.uncovered]
            edits += [(f, remove_flight(plan, name, f)) for f in pairing.operated]
            for subject, edit in edits:
                legs = set(pairing.legs) ^ {Leg(subject)}
                if edit.plan is None:
                    assert all(set(other.legs) != legs for other in legal)
                    continue
                accepted += 1
                summary = edit.plan.summary
                assert set(edit.plan.pairings) <= set(legal)
                assert set(edit.plan.uncovered) == set(plan.uncovered) ^ {subject}
                assert summary.covered == summary.flights - len(edit.plan.uncovered)
                if plan.problem.costs:
                    assert summary.cost_bound - 0.01 <= best <= summary.cost + 0.01
                    assert summary.cost == edit.plan.cost_breakdown.total
                else:
                    assert summary.covered <= best <= summary.upper_bound
    assert accepted
