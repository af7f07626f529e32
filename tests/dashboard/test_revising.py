"""Revising the open plan: the question, the terms, the past, and the result."""

import csv
from dataclasses import replace
from datetime import date, time

import pytest
from playwright.sync_api import expect

from dashboard import navigation
from dashboard.actions.revising import revise_open_plan, set_cut_off, start_afresh
from dashboard.actions.scenarios import keep, show_instead, store
from dashboard.display.airport_codes import flight_label
from dashboard.state.revising import Lineage
from dashboard.state.session_state import LEAST_COST, SessionState
from dashboard.state.source import Source
from solver import Problem, Rules, SolveOptions, Steering, solve
from solver.files import Upload
from solver.model.flights.clock import DAY, format_time
from solver.whatif import Store
from tests.dashboard import browsing
from tests.dashboard.helpers import (
    HOSTILE,
    PAGES,
    PROBLEM,
    open_app,
    press,
    state,
    stop_server,
    visit,
    words,
)

RULES = Rules().updated({"min_span_days": 0, "min_flight_hours": 0, "allow_break": False})
MARCH = f"""flight,from,to,departure,arrival
A1,FRA,JFK,2026-03-29 08:00,2026-03-29 16:00
A2,JFK,ORD,2026-03-31 08:00,2026-03-31 11:00
A3,ORD,FRA,2026-04-02 08:00,2026-04-02 16:00
B1,HKG,SIN,2026-03-30 08:00,2026-03-30 12:00
B2,SIN,SYD,2026-04-01 08:00,2026-04-01 16:00
{HOSTILE},SYD,AKL,2026-04-03 08:00,2026-04-03 11:00
"""
REVISED = MARCH.replace("A3,ORD,FRA", "A4,ORD,LUX").replace("04-03 ", "04-04 ")
REVISED += "LONG,LHR,PER,2026-04-02 01:00,2026-04-02 23:00\n"
APRIL = "".join(line for line in REVISED.splitlines(keepends=True) if "2026-03" not in line)


def source(text, name="flights.csv"):
    return Source.uploaded((Upload(name, text.encode()),))


@pytest.fixture(scope="module")
def plan():
    return solve(Problem(source(MARCH).schedule, RULES), SolveOptions(600, iteration_limit=25))


@pytest.fixture
def work(plan):
    work = SessionState()
    work.show(plan)
    work.adopt(plan, Lineage())
    return work


@pytest.fixture
def opened(app, plan):
    show_instead(state(app), plan)
    keep(state(app), plan)
    return app


def test_a_cut_off_long_after_every_flight_is_a_message_that_blocks_the_solve(opened):
    opened.run().toggle("steady").set_value(True).run()
    opened.date_input("cut_off_day").set_value(date(2026, 10, 3)).run()
    [refusal] = state(opened).obstacles
    assert "cut-off" in refusal and refusal in words(opened) and opened.button("solve").disabled
    for page in PAGES:
        visit(opened, page)
    visit(opened, navigation.SOLVE).date_input("cut_off_day").set_value(date(2026, 3, 30)).run()
    assert not opened.button("solve").disabled


def test_a_new_stores_scenario_is_not_taken_for_the_parent(opened, plan):
    opened.run().toggle("steady").set_value(True).run()
    press(opened, "solve")
    revision = state(opened).plan
    store().path.unlink()
    store().save(solve(PROBLEM, SolveOptions(600, iteration_limit=2)), "Theirs")
    opened.button("return_to_parent").click().run()
    assert state(opened).plan is revision and "not the plan that was revised" in words(opened)
    press(opened, "solve")
    assert store().get(2).parent is None


@pytest.fixture
def revised(opened):
    state(opened).load(source(APRIL, "april.csv"))
    press(opened.run(), "revise")
    press(opened, "solve")
    return opened


@pytest.mark.parametrize(
    ("text", "is_asked"),
    [
        (REVISED, True),
        (MARCH.replace("-04-0", "-04-1").replace("03-29", "04-04").replace("03-3", "04-1"), True),
        (MARCH.replace("2026", "2027"), False),
        (MARCH.replace("2026", "2025"), False),
        (MARCH.replace("\n", "\nX").removesuffix("X"), False),
        (MARCH, False),
    ],
)
def test_only_a_schedule_that_carries_on_raises_the_question(work, text, is_asked):
    work.load(source(text))
    assert (work.must_choose, work.problem is None, work.revision) == (is_asked, is_asked, None)


def test_correcting_a_zone_asks_nothing_and_a_later_upload_does(work):
    work.load(source(MARCH))
    work.load(work.source.with_options(times="local"))
    assert work.can_revise and not work.must_choose
    work.load(source(REVISED))
    assert work.must_choose
    revise_open_plan(work)
    work.load(source(APRIL))
    assert work.must_choose


def test_marks_and_locks_follow_into_the_next_month(work, plan):
    lock = next(p for p in plan.pairings if p.legs[0].flight.flight_id == "B1")
    work.demand(Steering(must_fly={lock.legs[-1].flight}, locked=[lock]))
    work.load(source(APRIL))
    revise_open_plan(work)
    assert format_time(work.revision.now) == "2026-04-01T00:00Z"
    work.load(work.source.with_options(times="utc"))
    (moved,) = work.steering.locked
    assert (moved.id, moved.history, work.set_aside) == (lock.id, 1, Steering())
    assert work.steering.must_fly == {moved.legs[-1].flight} == {work.schedule.flights[-1]}
    start_afresh(work)
    assert (work.revision, work.steering.locked, work.set_aside.locked) == (None, (), (moved,))


def test_a_scenarios_commercial_flights_stay_for_its_revision(work, plan):
    deadheads = source(MARCH.replace("\n", "\nX").removesuffix("X")).schedule.flights
    schedule = replace(plan.problem.schedule, commercial=deadheads)
    work.plan = replace(plan, problem=replace(plan.problem, schedule=schedule))
    work.load(source(REVISED))
    revise_open_plan(work)
    assert work.problem.schedule.commercial == deadheads


def test_a_pending_revision_is_previewed_and_outlasts_a_restart(opened):
    state(opened).load(source(REVISED))
    state(opened).rules.values["max_span_days"] = 4.5
    assert opened.run().button("solve").disabled
    press(opened, "revise")
    assert "2 flights added, 1 cancelled and 1 retimed" in words(opened)
    assert set(opened.dataframe[1].value["Rule"]) == {
        "Cancelled",
        Rules.specs()["max_span_days"].label,
    }
    opened.date_input("cut_off_day").set_value(date(2026, 3, 31)).run()
    opened.time_input("cut_off_time").set_value(time(9, 30)).run()
    opened.segmented_control("change_cost").set_value(2).run()
    before = state(opened).problem
    assert (format_time(before.revision.now), before.revision.change_cost) == (
        "2026-03-31T09:30Z",
        2,
    )
    stop_server()
    after = state(open_app(desk=state(opened).id))
    assert (after.problem, after.lineage, after.options.time_limit) == (before, Lineage(1), 10)


def test_solving_again_keeps_the_past_until_the_planner_starts_afresh(revised):
    work = state(revised)
    first = work.plan.problem.revision
    assert work.has_solved()
    press(revised, "solve")
    assert work.plan.problem.revision == first
    revised.toggle("steady").set_value(True).run()
    set_cut_off(work, first.now - DAY)
    press(revised, "solve")
    assert (work.plan.problem.revision.now, work.plan.summary.changes) == (first.now, 0)
    press(revised, "return_to_parent")
    assert work.revises_open_plan and work.lineage == Lineage(3, 1)
    revised.toggle("steady").set_value(False).run()
    press(revised, "afresh")
    press(revised, "solve")
    assert not work.plan.problem.revision and not any(p.history for p in work.plan.pairings)
    store().delete(1)
    parents = visit(revised, navigation.SCENARIOS).dataframe[0].value["Revises"]
    assert list(parents) == ["", "#3", "#1 (deleted)", "#1 (deleted)"]


def test_history_is_not_offered_for_editing_and_an_edit_keeps_its_crew(revised):
    work = state(revised)
    crew = next(p for p in work.plan.pairings if p.legs[0].flight.flight_id == "B1")
    work.choices["selected_pairing"] = crew.id
    visit(revised, navigation.PAIRINGS).selectbox("edit_action").select("Take a flight out").run()
    offered = revised.selectbox(f"edit_Take a flight out_{crew.id}")
    assert offered.options == [flight_label(leg.flight) for leg in crew.legs[1:]]
    offered.select(offered.options[-1]).run()
    press(revised, "apply_edit")
    (lock,) = work.steering.locked
    assert (lock.id, lock.legs, work.lineage) == (crew.id, crew.legs[:-1], Lineage(3, 1))


def test_the_rate_for_a_change_shows_only_in_a_revision(opened):
    def is_shown():
        return "cost_per_change" in [f.key for f in visit(opened, navigation.COSTS).number_input]

    state(opened).objective = LEAST_COST
    assert not is_shown()
    revise_open_plan(state(opened))
    assert is_shown()


def test_from_upload_to_changes_csv(page, plan, tmp_path, workspace):
    Store(workspace).save(plan, "Told to the crews")
    (upload := tmp_path / "revised.csv").write_text(REVISED)
    with browsing.server() as url:
        page.goto(url)
        browsing.open_latest_scenario(page, "6 of 6 flights")
        browsing.open_page(page, "Flights")
        browsing.drop_files(page, "flight_files", upload)
        browsing.press(page, "revise")
        browsing.shows(page, "2 flights added, 1 cancelled and 1 retimed")
        browsing.press(page, "solve")
        browsing.shows(page, "Crews: 1 kept, 1 changed, 0 new, 0 released")
        with page.expect_download() as download:
            browsing.press(page, "changes_csv")
        assert download.value.suggested_filename.startswith("revised_2026-04_scenario-2-revision")
        assert download.value.suggested_filename.endswith("_changes.csv")
        rows = csv.DictReader(download.value.path().read_text("utf-8-sig").splitlines())
        assert {(row["change"], row["leg_change"], row["flight_id"]) for row in rows} == {
            ("changed", "out", "A3"),
            ("changed", "in", "A4"),
            ("kept", "retimed", HOSTILE),
            ("subcontract", "in", "LONG"),
        }
        browsing.open_page(page, "Pairings")
        for words_in_chart in ("P01 (changed)", "New to the crew", "Taken away", "Retimed"):
            expect(page.locator(".st-key-gantt")).to_contain_text(words_in_chart)
