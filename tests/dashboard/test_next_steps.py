"""Remedies and ticks on the Subcontract and Flights pages."""

from dataclasses import replace

import pytest

from dashboard import navigation
from solver.files import clean_csv
from solver.model import CrewGroup
from tests.dashboard.helpers import HOSTILE, press, state, tick, upload, visit, words
from tests.whatif.helpers import EASY, flight

SHORT, LONG, LATER = flight("AB", 0), flight("BA", 40, hours=18), flight("AB", 80)


@pytest.fixture
def small(app):
    upload(app, clean_csv([SHORT, LONG, LATER]))
    state(app).rules.fill(EASY)
    return app.run()


def keys(app):
    return [button.key for button in app.button]


@pytest.mark.parametrize("own", [{}, {"max_duty_hours": 12}])
def test_a_remedy_is_tried_with_one_click(small, own):
    state(small).crews.fill([CrewGroup(HOSTILE, rules=own)])
    press(small, "solve")
    assert "1 flight is in no legal pairing" in words(visit(small, navigation.SUBCONTRACT))
    assert "force" not in keys(small) and "max_duty_hours" not in words(small)
    assert (f"` {HOSTILE} `" in small.button("try_for_flight_0").label) == bool(own)
    press(small, "try_no_legal_pairing_0")
    problem = state(small).plan.problem
    assert not state(small).plan.uncovered and state(small).has_solved()
    assert problem.rules.max_duty_hours == (17 if own else 18)
    assert problem.groups[0].rules == dict.fromkeys(own, 18)


def test_the_result_warns_of_flights_out_of_reach_and_one_click_covers_them(app):
    afar = [replace(flight("AB", hour), origin="MAD", destination="LIS") for hour in (0, 30, 60)]
    upload(app, clean_csv(afar))
    state(app).rules.fill(EASY)
    state(app).crews.fill([CrewGroup("Home", base="FRA")])
    press(app.run(), "solve")
    assert "3 flights are out of reach of the base" in words(visit(app, navigation.SUBCONTRACT))
    assert "before you send it out" in words(visit(app, navigation.SOLVE))
    press(app, "try_for_list_0")
    rules = state(app).plan.problem.rules
    assert (rules.tickets_from_base, rules.max_deadheads) == (True, 2)
    assert not state(app).plan.uncovered and "before you send it out" not in words(app)


def test_a_remedy_does_not_overwrite_unsolved_rules(small):
    press(small, "solve")
    state(small).rules.values["max_duty_hours"] = 20
    assert visit(small, navigation.SUBCONTRACT).button("try_no_legal_pairing_0").disabled


def test_nothing_is_forced_in_under_a_cap_of_nought(small):
    state(small).steering = replace(state(small).steering, max_crews=0)
    press(small, "solve")
    assert "the cap on crews leaves none" in words(visit(small, navigation.SUBCONTRACT))
    assert "force" not in keys(small)


@pytest.mark.parametrize("least_hours", [0, 15])
def test_a_subcontracted_flight_is_forced_in_only_if_a_pairing_can_have_it(small, least_hours):
    state(small).rules.values["min_flight_hours"] = least_hours
    state(small).steering = replace(state(small).steering, subcontracted={SHORT})
    press(small, "solve")
    visit(small, navigation.SUBCONTRACT).selectbox("why").set_value(str(SHORT)).run()
    assert ("force" in keys(small)) == (not least_hours)
    assert ("these rules allow no pairing with it" in words(small)) == bool(least_hours)


def test_solve_is_at_hand_while_marks_differ_from_the_plans(small):
    press(small, "solve")
    assert "solve_with_marks" not in keys(visit(small, navigation.SUBCONTRACT))
    assert "request for quotes holds" not in words(small)
    tick(small, 0, "Must fly")
    tick(small, 0, "Subcontracted")
    steering = state(small).steering
    assert (steering.must_fly, steering.subcontracted) == (set(), {LONG})
    assert "out of date" not in words(small)
    assert "The request for quotes holds 0, and none that are already sub" in words(small)
    press(small, "solve_with_marks")
    assert "1 flight is already subcontracted" in words(visit(small, navigation.SUBCONTRACT))
    assert "solve_with_marks" not in keys(small)


def test_a_tick_lands_on_the_row_shown_and_the_row_stays_when_unticked(small):
    visit(small, navigation.FLIGHTS).text_input("flights_number").set_value("ab").run()
    tick(small, 1, "Must fly")
    assert state(small).steering.must_fly == {LATER}
    small.toggle("only_marked").set_value(True).run()
    tick(small, 0, "Must fly", False)
    assert not state(small).steering.must_fly
    assert small.data_editor[0].value[["Flight", "Must fly"]].values.tolist() == [["AB80", False]]


def test_the_users_column_may_have_the_name_of_a_tick(app):
    upload(
        app,
        "flight,from,to,departure,arrival,Must fly\nF,A,B,2026-03-01 01:00Z,2026-03-01 02:00Z,yes",
    )
    assert visit(app, navigation.FLIGHTS).data_editor[0].value["Must fly"].tolist() == [True]
