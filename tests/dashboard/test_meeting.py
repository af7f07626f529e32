"""A rule tuning meeting: the baseline, the tries, undo and redo, and what to do about a gap."""

import io
import re
from dataclasses import replace

import pytest
from playwright.sync_api import expect
from python_calamine import CalamineWorkbook

from dashboard.actions.scenarios import keep, open_scenario, store, try_numbers
from dashboard.state.drafts import Search
from dashboard.state.services import services
from solver import Flight, SolveOptions, Steering, solve
from solver.files import clean_csv, rules_toml
from solver.model import Rules
from solver.whatif import remove_flight
from tests.cases import random_problem
from tests.dashboard import browsing
from tests.dashboard.helpers import HOSTILE, open_app, press, state, stop_server, upload, words


def tune(app, key, value):
    app.number_input(key).set_value(value).run()
    press(app, "solve")


def pinned(app, name):
    app.toggle("is_open").set_value(True).run()
    app.text_input("baseline_name").set_value(name)
    press(app, "pin")
    return state(app)


def test_tries_are_judged_against_the_baseline_and_outlast_a_restart(solved):
    work = pinned(solved, HOSTILE)
    base = work.plan
    tune(solved, "max_duty_hours", 2)
    assert store().get(work.meeting.baseline_on(work.schedule).lineage.own).name == HOSTILE
    assert "Longest duty: 2 hours" in words(solved) and "proven worse" in words(solved)
    assert not [each for each in solved.markdown if HOSTILE in each.value and "`" not in each.value]
    press(solved, "try_1")
    assert (work.plan, work.rules.build()) == (base, base.problem.rules)
    assert len(store().scenarios()) == 2

    stop_server()
    again = state(open_app(desk=work.id)).meeting
    assert again.is_open and [(t.plan, name) for t, name in again.baselines] == [(base, HOSTILE)]
    assert [each.lineage.own for each in again.tries] == [1, 2]


@pytest.mark.slow
def test_a_try_whose_scenario_is_deleted_does_not_spoil_the_saved_work(solved):
    work = pinned(solved, "Today")
    tune(solved, "max_duty_hours", 2)
    store().delete(work.meeting.baseline_on(work.schedule).lineage.own)
    again = services().saved_work.load(work.id).meeting
    assert [each.plan for each in again.tries] == [each.plan for each in work.meeting.tries]
    assert again.baselines == ((again.tries[0], "Today"),)


@pytest.mark.slow
def test_tries_outlast_a_damaged_store_and_restarts(solved):
    work = pinned(solved, "Today")
    store().path.write_text("not a database" * 20)
    tune(solved, "max_duty_hours", 2)
    app = solved
    for target in (50, 60):
        stop_server()
        app = open_app(desk=state(app).id)
        state(app).target_percent = target
        assert not app.run().exception
    again = state(app).meeting
    assert [each.plan for each in again.tries] == [each.plan for each in work.meeting.tries]
    assert (len(again.tries), again.baselines) == (2, ((again.tries[0], "Today"),))


@pytest.mark.slow
@pytest.mark.parametrize("restarts", [False, True])
def test_a_new_stores_scenario_is_not_taken_for_a_try_with_its_id(solved, restarts):
    plan = state(solved).plan
    store().path.unlink()
    store().save(solve(random_problem(2), SolveOptions(600, iteration_limit=2)), "Theirs")
    if restarts:
        stop_server()
        solved = open_app(desk=state(solved).id)
    work = pinned(solved, "Mine")
    assert [each.plan for each in work.meeting.tries] == [plan]
    assert store().get(1).name == "Theirs" and open_scenario(work) is None
    tune(solved, "max_duty_hours", 2)
    press(solved, "compare_tries")
    assert work.choices["compared"] == [2]


@pytest.mark.slow
def test_a_try_with_the_id_of_one_in_an_earlier_store_is_a_new_try(solved):
    work = pinned(solved, "Today")
    store().path.unlink()
    tune(solved, "max_duty_hours", 2)
    old, new = work.meeting.tries
    assert (old.lineage.own, try_numbers([old, new])) == (1, {new: 1})
    press(solved, f"unnumbered_try_{id(old)}")
    assert work.plan is old.plan


def test_a_try_has_its_scenarios_number_and_is_named_by_what_changed(solved):
    work = pinned(solved, "")
    store().save(work.plan, "Another tab's")
    tune(solved, "max_duty_hours", 2)
    tune(solved, "min_layover_hours", 30)
    press(solved, "solve")
    assert [store().get(number).name for number in (3, 4, 5)] == [
        "Longest duty: 2 hours",
        f"{Rules.specs()['min_layover_hours'].label}: 30 hours",
        "As scenario 4, solved again",
    ]
    press(solved, "try_3")
    assert (solved.button("try_3").label, open_scenario(work).id) == ("3", 3)


def test_undo_takes_back_a_rule_with_its_solve_and_redo_restores_both(solved):
    work, first = pinned(solved, ""), state(solved).plan
    tune(solved, "max_duty_hours", 2)
    second = work.plan
    assert solved.button("undo").help == "Undo the change to Longest duty"
    press(solved, "undo")
    assert work.plan is first and work.has_solved()
    press(solved, "redo")
    assert work.plan is second and work.has_solved() and solved.button("redo").disabled


def test_undo_covers_marks_and_edits_and_a_new_change_ends_redo(solved):
    work, plan = state(solved), state(solved).plan
    unmarked = work.steering
    work.demand(Steering(subcontracted=plan.uncovered[:1]))
    solved.run()
    edits = (remove_flight(plan, p.id, f).plan for p in plan.pairings for f in p.operated)
    keep(work, next(filter(None, edits)))
    assert solved.run().button("undo").help == "Undo the edit by hand"
    press(solved, "undo")
    assert work.plan is plan and work.steering.subcontracted == set(plan.uncovered[:1])
    press(solved, "undo")
    assert work.steering == unmarked and not solved.button("redo").disabled
    work.steering = replace(unmarked, max_crews=1)
    assert solved.run().button("redo").disabled


@pytest.mark.slow
def test_a_return_between_tries_with_the_same_settings_is_a_step(solved):
    work = pinned(solved, "")
    press(solved, "solve")
    second = work.plan
    press(solved, "try_1")
    assert solved.button("undo").help == "Undo the return to try 1"
    press(solved, "undo")
    assert work.plan is second


@pytest.mark.slow
def test_each_schedule_keeps_its_baseline_and_an_upload_ends_the_meeting(solved):
    work, march = pinned(solved, "March"), state(solved).schedule
    upload(solved, clean_csv(march.flights[1:]))
    assert not work.meeting.is_open
    press(solved.run(), "solve")
    pinned(solved, "April")
    assert not [tile for tile in solved.metric if tile.delta]
    assert [name for _, name in work.meeting.baselines] == ["March", "April"]
    assert work.meeting.baseline_on(march).plan.problem.schedule == march


def test_a_lock_of_a_plan_that_was_left_does_not_come_back_with_an_upload(solved):
    work, plan = state(solved), state(solved).plan
    work.demand(Steering(locked=plan.pairings[:1]))
    work.show(plan)
    upload(solved, clean_csv([f for f in work.schedule.flights if f != plan.uncovered[3]]))
    assert (work.steering.locked, work.set_aside.locked) == ((), plan.pairings[:1])


@pytest.mark.slow
def test_a_wide_gap_offers_to_keep_improving_in_place_of_a_green_badge(app, monkeypatch):
    work, usual = state(app), Search.options
    work.target_percent = 10
    monkeypatch.setattr(Search, "options", lambda _: SolveOptions(600, iteration_limit=0))
    press(app, "solve")
    rough = work.plan.summary
    assert rough.gap > 0.1 and "Meets" not in words(app)
    monkeypatch.setattr(
        Search, "options", lambda search: replace(usual(search), iteration_limit=10)
    )
    press(app, "keep_improving")
    assert work.plan.summary.covered > rough.covered


def ring(hours):
    """One crew can fly them all, if a duty may last as long as the longest."""
    start, day = 29_500_000, 24 * 60
    return [
        Flight(
            f"F{n}",
            *("FRA", "JFK")[:: (-1) ** n],
            start + 2 * day * n,
            start + 2 * day * n + 60 * h,
        )
        for n, h in enumerate(hours)
    ]


def test_a_meeting_in_the_browser_on_a_projector(page, tmp_path):
    (tmp_path / "march.csv").write_text(clean_csv(ring([8, 8, 9, 18, 19])))
    (tmp_path / "rules.toml").write_text(rules_toml(Rules(min_span_days=0, min_flight_hours=0)))
    page.set_viewport_size({"width": 1280, "height": 720})
    tries, duty = page.locator(".st-key-tries"), page.locator(".st-key-field_max_duty_hours input")
    with browsing.server() as url:
        page.goto(f"{url}/flights")
        browsing.drop_files(page, "flight_files", tmp_path / "march.csv")
        browsing.shows(page, "march.csv: 5 flights")
        browsing.open_page(page, "Rules")
        page.get_by_role("button", name="Load").first.click()
        browsing.drop_files(page, "rules_file", tmp_path / "rules.toml")
        browsing.shows(page, "2 rules changed")
        page.keyboard.press("Escape")
        browsing.press(page, "solve_from_rules")
        browsing.shows(page, "Ended after")
        page.get_by_text("Tune rules").click()
        browsing.press(page, "pin_menu")
        page.get_by_role("textbox", name="A name for").fill("Agreement")
        browsing.press(page, "pin")
        expect(tries.get_by_text("Tries against Agreement")).to_be_visible()

        for hours, flights in (("8", "2 (-1)"), ("18", "4 (+1)"), ("19", "5 (+2)")):
            browsing.enter(duty, hours)
            browsing.shows(page, "Not solved yet")
            browsing.press(page, "solve")
            expect(tries.get_by_text(flights, exact=True)).to_be_visible()
            expect(page.get_by_text("Not solved yet")).to_be_hidden()
        expect(tries.get_by_text("proven better").locator("visible=true")).to_have_count(2)
        for part in (tries, duty, page.locator(".st-key-solve"), page.locator(".st-key-undo")):
            expect(part).to_be_in_viewport(ratio=1)

        browsing.press(page, "undo")
        expect(duty).to_have_value("18")
        expect(page.get_by_role("heading", name=re.compile("^4 of 5 flights"))).to_be_attached()
        browsing.press(page, "try_2")
        expect(duty).to_have_value("8")
        with page.expect_download() as download:
            browsing.press(page, "tries_xlsx")
        assert download.value.suggested_filename == "march_2026-02_tries.xlsx"
        sheet = CalamineWorkbook.from_filelike(io.BytesIO(download.value.path().read_bytes()))
        assert [
            (row[2], row[3], row[7]) for row in sheet.get_sheet_by_index(0).to_python()[-4:]
        ] == [
            ("Agreement", 3, "baseline"),
            ("Longest duty: 8 hours", 2, "proven worse"),
            ("Longest duty: 18 hours", 4, "proven better"),
            ("Longest duty: 19 hours", 5, "proven better"),
        ]
