from dataclasses import replace

import pytest

from solver.files import plan_from_dict, plan_to_dict
from solver.model import Changes, Costs, CrewGroup, Fate, Pairing, Problem, Schedule, Steering
from solver.whatif import (
    Verdict,
    add_flight,
    compare,
    differences,
    remove_flight,
    revise,
    revised_problem,
)
from tests.revisions import (
    ADDED,
    CANCELLED,
    DROPPED,
    FLOWN,
    NEW,
    NEXT,
    NOW,
    OLD,
    OVER,
    PROBLEM,
    REVISED,
    SPARE,
    april,
    crew,
    revision_of,
)
from tests.whatif.helpers import EASY, QUICK, plan_of

SAME = revised_problem(OLD, OLD.problem.schedule, now=NOW)
UNCHANGED = revision_of(SAME, [each.pairing for each in SAME.commitments.all])
HOME = april("BA", 10)


def away(**rules):
    """P01 has flown from its base, and is to fly back."""
    groups = (CrewGroup("Based", base="A"),)
    problem = Problem(Schedule((FLOWN, HOME)), EASY.updated(rules), groups=groups)
    old = plan_of(problem, [Pairing.of([FLOWN, HOME])])
    return revised_problem(old, problem.schedule, now=NOW)


def faults(edit):
    assert edit.plan is None
    return [violation.rule for violation in edit.violations]


def test_an_edit_keeps_ids_and_history_and_the_figures_follow():
    plan = remove_flight(UNCHANGED, "P02", CANCELLED).plan
    assert [(p.id, p.history) for p in plan.pairings] == [
        (p.id, p.history) for p in UNCHANGED.pairings
    ]
    room = UNCHANGED.summary.room_after_charge
    assert (plan.summary.changes, plan.summary.room_after_charge) == (1, room + 3)
    ended = remove_flight(plan, "P02", NEXT).plan
    assert "P02 ends with its history, at B." in ended.notes
    back = add_flight(add_flight(ended, "P02", NEXT).plan, "P02", CANCELLED).plan
    assert (back.summary.changes, back.summary.room_after_charge, back.notes) == (0, room, ())
    assert plan_from_dict(plan_to_dict(ended)) == ended


def test_the_past_cannot_be_edited():
    assert faults(remove_flight(UNCHANGED, "P02", FLOWN)) == ["history"]
    assert faults(add_flight(UNCHANGED, "P03", OVER)) == ["history"]
    assert faults(add_flight(UNCHANGED, "P01", SPARE)) == ["history"]


def test_a_break_cannot_begin_in_the_past():
    far = april("XY", 200)
    problem = revised_problem(OLD, Schedule((far,)), now=NOW)
    plan = revision_of(problem, [crew("P02", FLOWN, history=1)])
    assert add_flight(plan, "P02", far).plan is None


def test_a_based_crew_is_not_stranded_but_may_deadhead_home():
    trip = [crew("P01", FLOWN, HOME, history=1, group="Based")]
    assert faults(remove_flight(revision_of(away(), trip), "P01", HOME)) == ["base"]
    plan = remove_flight(revision_of(away(max_deadheads=1), trip), "P01", HOME).plan
    assert (plan.pairings[0].legs[1].deadhead, plan.summary.homecomings) == (True, 1)


def test_editing_a_lock_leaves_only_trivial_room():
    problem = replace(PROBLEM, steering=Steering(locked=REVISED.pairings[:1]))
    plan = revision_of(problem, REVISED.pairings, room_after_charge=0)
    summary = remove_flight(plan, "P02", SPARE).plan.summary
    assert summary.covered - summary.charge + summary.room_after_charge == len(NEW)


def test_a_trip_put_back_is_its_old_crews_again():
    plan = revision_of(PROBLEM, [*REVISED.pairings[:2], crew("", DROPPED, ADDED, break_after=1)])
    plan = remove_flight(plan, "P05", ADDED).plan
    assert plan.summary.changes == 1 and Changes.of(plan).counts[Fate.RELEASED] == 0


def test_an_edited_plan_is_no_longer_as_it_was():
    plan = revise(OLD, OLD.problem.schedule, QUICK, now=NOW)
    assert "as it was" in plan.notes[-1]
    assert remove_flight(plan, "P02", CANCELLED).plan.notes == ()


def test_the_verdict_counts_the_charge():
    problem = revised_problem(OLD, NEW, now=NOW, change_cost=2)
    two = list(REVISED.pairings[:2])
    steady = revision_of(problem, [*two, crew("P04", DROPPED)], room_after_charge=0)
    busy = [*two, crew("", ADDED), crew("", NEW.flights[-2])]
    result = compare(steady, revision_of(problem, busy, room_after_charge=0))
    assert (result.verdict, result.flights_gained, result.gain) == (Verdict.PROVEN_WORSE, 1, -5)
    assert "Keeps 1 fewer of the earlier pairings. Has 2 more new crews." in result.explanation
    open_ended = revision_of(problem, busy, room_after_charge=5)
    assert compare(steady, open_ended).verdict == Verdict.MAY_BE_NOISE
    assert compare(steady, steady).verdict == Verdict.PROVEN_EQUAL


@pytest.mark.parametrize("terms", [{"change_cost": 3}, {"now": NOW + 1}])
def test_unlike_revisions_are_compared_on_coverage_alone(terms):
    unlike = revised_problem(OLD, NEW, **{"now": NOW} | terms)
    base, other = (revision_of(p, REVISED.pairings, room_after_charge=0) for p in (PROBLEM, unlike))
    assert compare(base, other).verdict == Verdict.NOT_COMPARABLE
    assert [each.key for each in differences([base, other])] == list(terms)


def test_a_crew_brought_home_comes_first():
    home = revision_of(away(), [crew("P01", FLOWN, HOME, history=1, group="Based")])
    left = [crew("P01", FLOWN, history=1, group="Based")]
    for bound, verdict in ((0, Verdict.PROVEN_BETTER), (1, Verdict.MAY_BE_NOISE)):
        result = compare(revision_of(away(), left, must_fly_bound=bound), home)
        assert (result.verdict, result.must_fly_gained) == (verdict, 1)


def test_the_rate_for_changes_is_no_difference_outside_a_revision():
    rates = Costs(), Costs(cost_per_change=1)
    fresh = [plan_of(replace(OLD.problem, costs=each)) for each in rates]
    assert differences(fresh) == [] and "own rates" not in compare(*fresh).explanation
    revised = [revision_of(replace(PROBLEM, costs=each), REVISED.pairings) for each in rates]
    assert [each.key for each in differences(revised)] == ["cost_per_change"]
