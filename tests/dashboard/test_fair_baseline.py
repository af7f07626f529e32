"""No try looks better only because it searched on from the baseline."""

from dataclasses import replace

import pytest

from dashboard import navigation
from dashboard.actions.scenarios import keep, store
from dashboard.actions.solving import seconds_to_go_on
from dashboard.state.drafts import Search
from dashboard.state.services import services
from solver.files import clean_csv
from solver.model import Pairing, SolveOptions, StopReason
from tests.dashboard.helpers import open_app, press, state, stop_server, upload, visit, words
from tests.dashboard.test_meeting import pinned, tune
from tests.whatif.helpers import EASY, flight, plan_of

FLIGHTS = [flight("AB", 0), flight("CD", 40, hours=18), flight("EF", 80), flight("GH", 120)]
"""None connects. Three are legal, and the second needs a duty of 18 hours."""


@pytest.fixture
def poor(app):
    """The open plan flies only the first flight."""
    upload(app, clean_csv(FLIGHTS))
    work = state(app)
    work.rules.fill(EASY)
    first = work.schedule.flights[0]
    keep(work, plan_of(work.problem, [Pairing.of([first])], iterations=1))
    return app.run()


def baseline(work):
    return work.meeting.baseline(work.schedule)


def changes(app):
    return {tile.label: tile.delta for tile in app.metric if tile.delta}


def test_a_try_that_changes_nothing_shows_no_gain(poor):
    work = pinned(poor, "Today")
    press(poor, "solve")
    assert work.plan.summary.covered == 3 and baseline(work).best.plan is work.plan
    assert not changes(poor) and "(+" not in words(poor)
    assert "baseline from 1 flight with 1 crew to 3 flights with 2 crews." in words(poor)
    press(poor, "try_1")
    work.search.warm_start = False
    press(poor, "solve")
    assert set(changes(poor).values()) == {"no change"}


def test_a_looser_try_gains_only_what_its_rule_does_and_nothing_stored_is_altered(poor):
    work = pinned(poor, "Today")
    before = store().load(1)
    tune(poor, "max_duty_hours", 18)
    assert changes(poor)["Subcontract"] == "-1" and "4 (+1)" in words(poor)
    assert (store().load(1), store().get(1).name) == (before, "Today")
    assert store().get(2).name == "Today, searched further"
    assert store().load(2).problem.rules == EASY

    stop_server()
    app = open_app(desk=work.id)
    again = baseline(state(app))
    assert (again.first.plan, again.best.lineage.own) == (before, 2)
    assert "4 (+1)" in words(app) and "Part of the gain" not in words(app)
    press(app, "compare_tries")
    assert state(app).choices["compared"] == [2, 3, 1]


def test_a_plan_from_outside_the_meeting_is_taken_over_if_it_is_legal(poor):
    state(poor).rules.values["max_duty_hours"] = 17.5
    press(poor.run(), "solve")
    assert "Part of this gain may come from further search" in words(poor)
    poor.toggle("is_open").set_value(True).run()
    assert changes(poor)["Subcontract"] == "no change" and "First try, searched" in words(poor)
    poor.run()
    assert len(store().scenarios()) == 3


def test_a_gain_that_the_baseline_had_no_chance_of_is_pointed_out(poor):
    state(poor).rules.values["max_duty_hours"] = 18
    press(poor.run(), "solve")
    poor.toggle("is_open").set_value(True).run()
    assert "Part of the gain of try 2" in words(poor)
    press(poor, "solve")
    assert "4 (+1)" in words(poor) and "Part of the gain" not in words(poor)


def test_an_earlier_try_that_the_baseline_has_overtaken_is_pointed_out(poor):
    work = pinned(poor, "Today")
    keep(work, replace(work.plan, problem=work.problem.updated({"max_duty_hours": 17.5})))
    press(poor.run(), "solve")
    assert "legal and better for try 2 too," in words(poor)


def test_a_baseline_keeps_what_was_edited_by_hand(poor):
    work = state(poor)
    both = [flight("AB", 0), flight("BA", 40)]
    upload(poor, clean_csv([*both, *FLIGHTS[2:]]))
    alone = Pairing.of(work.schedule.flights[:1])
    keep(work, replace(plan_of(work.problem, [alone], iterations=1), edited=frozenset([alone])))
    pinned(poor.run(), "Edited")
    tune(poor, "max_duty_hours", 18)
    best = baseline(work).best.plan
    assert alone not in work.plan.pairings
    assert alone in best.pairings and best.summary.covered == 4


def test_an_imported_baseline_stays(poor):
    work = state(poor)
    summary = replace(work.plan.summary, stop_reason=StopReason.IMPORTED)
    keep(work, imported := replace(work.plan, summary=summary))
    pinned(poor.run(), "Ours")
    press(poor, "solve")
    assert baseline(work).best.plan is imported and "3 (+2)" in words(poor)


@pytest.mark.parametrize("is_outdone_first", [False, True])
def test_an_issued_baseline_stays_and_the_list_says_what_follows(poor, is_outdone_first):
    work, issued = pinned(poor, "Today"), state(poor).plan
    if is_outdone_first:
        press(poor, "solve")
        press(poor, "try_1")
    press(poor, "issue")
    work.terms = replace(work.terms, is_afresh=True)
    press(poor.run(), "solve")
    assert work.issued.is_of(issued) and baseline(work).best.plan is issued
    assert "the plan that crews were given, so it stays" in words(poor)


def test_a_remedy_is_measured_against_the_same_search_without_it(poor):
    press(visit(poor, navigation.SUBCONTRACT), "try_for_flight_0")
    assert changes(visit(poor, navigation.SOLVE))["Subcontract"] == "-1"
    assert "the earlier rules give 3 flights with" in words(poor)


def test_quick_is_the_default_and_saved_work_keeps_another_choice(poor):
    work = state(poor)
    assert work.search.effort == Search().effort == "Quick"
    work.search.effort = "Standard"
    poor.run()
    assert services().saved_work.load(work.id).search.effort == "Standard"


def test_keep_improving_is_offered_until_all_is_proven(poor):
    work = state(poor)
    keep(work, plan_of(work.problem, work.plan.pairings, upper_bound=1, iterations=1))
    assert work.plan.summary.gap == 0
    press(poor.run(), "keep_improving")
    assert "keep_improving" not in [button.key for button in poor.button]


def test_keep_improving_keeps_the_bound_that_was_proven(poor, monkeypatch):
    work = state(poor)
    keep(work, plan_of(work.problem, work.plan.pairings, upper_bound=3, iterations=1))
    unproven = plan_of(work.problem, work.plan.pairings, iterations=1)
    assert unproven.summary.upper_bound == 4
    monkeypatch.setattr("dashboard.actions.solving.solve", lambda *_, **__: unproven)
    press(poor.run(), "keep_improving")
    assert (len(store().scenarios()), work.plan.summary.upper_bound) == (3, 3)
    work.rules.values["max_duty_hours"] = 18
    unproven = plan_of(work.problem, work.plan.pairings, iterations=1)
    press(poor.run(), "solve")
    assert work.plan.summary.upper_bound == 4


def test_the_baseline_takes_the_tighter_bound_of_a_try_that_changes_nothing(poor, monkeypatch):
    work = pinned(poor, "Today")
    tighter = plan_of(work.problem, work.plan.pairings, upper_bound=3, iterations=2)
    monkeypatch.setattr("dashboard.actions.solving.solve", lambda *_, **__: tighter)
    press(poor, "solve")
    assert baseline(work).best.plan.summary.upper_bound == 3
    assert "took the baseline" not in words(poor)


@pytest.mark.parametrize(
    ("limit", "seconds", "reason", "offered"),
    [(10, 10.1, StopReason.TIME_LIMIT, 60), (60, 5, StopReason.STOPPED, 60)],
)
def test_keep_improving_never_offers_less_than_a_stopped_run_had(
    poor, limit, seconds, reason, offered
):
    plan = state(poor).plan
    summary = replace(plan.summary, seconds=seconds, stop_reason=reason)
    assert seconds_to_go_on(replace(plan, summary=summary, options=SolveOptions(limit))) == offered
