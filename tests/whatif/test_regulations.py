import pytest

from solver.files import plan_from_dict, plan_to_dict
from solver.model import CrewGroup, Pairing, Problem, Schedule
from solver.model.objective import score
from solver.whatif import (
    Cause,
    Status,
    Store,
    differences,
    explain_uncovered,
    relaxation_steps,
    sweep,
    sweep_points,
)
from solver.whatif.sweeps.sharing import SharedPlans, _Offer
from tests.whatif.helpers import EASY, QUICK, flight, plan_of

THREE = {"regulation": "faa-3-pilots"}
LONG = flight("AB", 0, hours=13)


def problem_of(flights=(LONG,), groups=None, **changes):
    return Problem(Schedule(tuple(flights)), EASY.updated(changes), groups=groups)


@pytest.mark.parametrize(
    ("changes", "key", "step"),
    [
        ({}, "max_hours_between_long_rests", 168),
        (THREE, "max_hours_between_long_rests", None),
        (THREE | {"max_hours_between_long_rests": 110}, "max_hours_between_long_rests", 120),
        (THREE | {"max_flight_hours_in_24h": 10}, "max_flight_hours_in_24h", 11),
        (THREE, "max_flight_hours_in_24h", None),
        (THREE, "regulation", None),
        ({"regulation": "faa-2-pilots"}, "max_duty_hours", None),
        ({"regulation": "easa-3-pilots", "min_layover_hours": 14.5}, "min_layover_hours", 14),
        ({"rest_matches_duty": True}, "rest_matches_duty", False),
        ({}, "rest_matches_duty", None),
        ({"fdp_cut_minutes": 30}, "fdp_cut_minutes", None),
        ({"heavy_flight_hours_in_48h": 20}, "heavy_flight_hours_in_48h", None),
    ],
)
def test_a_step_ends_at_the_floor_and_is_never_idle(changes, key, step):
    assert relaxation_steps(problem_of(**changes)).get(key) == step


def test_a_step_is_offered_while_any_group_can_use_it():
    groups = CrewGroup("bound", rules=THREE), CrewGroup("free")
    assert relaxation_steps(problem_of(groups=groups))["max_hours_between_long_rests"] == 168


def test_a_point_says_which_of_its_values_is_overruled():
    vary = {"regulation": ["none", "faa-3-pilots"], "max_flight_hours_in_24h": [12, 13]}
    held = "14 CFR 121.521(a) holds max_flight_hours_in_24h at 12 hours."
    assert [point.message for point in sweep_points(problem_of(), vary)] == ["", "", "", held]


def test_a_plan_is_shared_only_where_the_regulation_allows_it():
    shared = SharedPlans()
    shared.add(0, plan_of(problem_of(**THREE)))
    shared.add(1, plan_of(problem_of(regulation="faa-4-pilots")))
    shared.add(2, plan_of(problem_of(), [Pairing.of([LONG])]))
    assert [shared.plans[n].summary.covered for n in range(3)] == [0, 1, 1]


def test_an_offer_counts_each_regulations_pilots():
    pairings = [Pairing.of([LONG])]
    offer = _Offer(problem_of(), pairings)
    for name in ("none", "faa-3-pilots", "faa-4-pilots"):
        problem = problem_of(regulation=name)
        assert offer.score(problem) == score(problem, pairings)


def test_differences_show_rolling_limits_and_what_overrules_them():
    plans = [plan_of(problem_of()), plan_of(problem_of(**THREE, max_flight_hours_in_24h=13))]
    assert {each.key: each.values for each in differences(plans)} == {
        "regulation": ("none", "faa-3-pilots"),
        "max_flight_hours_in_24h": ("off", "13 hours (14 CFR 121.521(a): 12 hours)"),
    }


def test_a_plan_keeps_the_planners_own_values():
    group = CrewGroup("own", rules={"regulation": "easa-4-pilots", "max_duty_hours_in_9h": "off"})
    plan = plan_of(problem_of(groups=[group], **THREE, max_duty_hours_in_9h=8))
    document = plan_to_dict(plan)
    assert document["rules"]["max_hours_between_long_rests"] == 144
    assert plan_from_dict(document).problem == plan.problem


def test_a_flight_that_alone_breaks_the_regulation_needs_no_search():
    reason = explain_uncovered(plan_of(problem_of(**THREE)), time_limit=0)[LONG]
    assert reason.cause == Cause.NOTHING_CONNECTS and "14 CFR 121.521(a)" in reason.detail


def test_a_remedy_goes_as_far_as_the_floor_and_no_further():
    within = flight("CD", 0, hours=12)
    plan = plan_of(problem_of([LONG, within], **THREE, max_flight_hours_in_24h=10))
    reasons = explain_uncovered(plan, time_limit=600)
    assert list(map(str, reasons[within].remedies)) == ["max_flight_hours_in_24h = 12"]
    assert "as far as the regulation allows, does not admit it" in reasons[LONG].detail


@pytest.mark.parametrize(
    ("departs", "changes", "remedy"),
    [
        (
            14,
            {"heavy_flight_hours_in_48h": 12, "min_rest_after_heavy_hours": 18},
            "min_rest_after_heavy_hours = off",
        ),
        (24, {"rest_matches_duty": True}, "rest_matches_duty = false"),
    ],
)
def test_a_remedy_may_turn_a_rule_off(departs, changes, remedy):
    problem = problem_of([LONG, flight("BC", departs, hours=2)], min_flight_hours=15, **changes)
    assert remedy in map(str, explain_uncovered(plan_of(problem), time_limit=600)[LONG].remedies)


def test_a_sweep_of_regulations_is_solved_and_stored(tmp_path):
    vary = {"regulation": ["faa-3-pilots", "faa-4-pilots"], "max_flight_hours_in_24h": ["off"]}
    points = sweep(problem_of(), vary, QUICK)
    assert [(p.status, p.plan.summary.covered) for p in points] == [
        (Status.SOLVED, 0),
        (Status.SOLVED, 1),
    ]
    assert "holds max_flight_hours_in_24h at 12 hours" in points[0].message
    store = Store(tmp_path)
    assert store.load_sweep(store.save_sweep(points, "pilots").id) == points
