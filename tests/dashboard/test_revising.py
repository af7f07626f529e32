"""Repairing the issued plan: the terms, the past, and the result."""

import csv
from dataclasses import replace
from datetime import date, time

import pytest
from playwright.sync_api import expect

from dashboard import navigation
from dashboard.actions.issuing import issue_open_plan
from dashboard.actions.scenarios import keep, show_instead, store
from dashboard.display.airport_codes import flight_label
from dashboard.state import revising
from dashboard.state.revising import Lineage
from dashboard.state.session.contents import LEAST_COST
from dashboard.state.source import Source
from solver import Problem, Rules, SolveOptions, Steering, solve
from solver.files import Upload
from solver.model.flights.clock import DAY, format_time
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


@pytest.fixture(autouse=True)
def clock(monkeypatch, plan):
    """Sets the present, in days from 29 March. At first it is long after the plan."""

    def set_to(days):
        start = plan.problem.schedule.flights[0].departure // DAY * DAY
        monkeypatch.setattr(revising, "present", lambda: start + round(days * DAY))

    set_to(100)
    return set_to


@pytest.fixture
def opened(app, plan):
    show_instead(state(app), plan)
    keep(state(app), plan)
    return app.run()


@pytest.fixture
def issued(opened):
    press(opened, "issue")
    return opened


@pytest.fixture
def revised(issued):
    state(issued).load(source(APRIL, "april.csv"))
    press(issued.run(), "solve")
    return issued


def cut_off(app):
    return format_time(state(app).revision.now)


def test_with_nothing_issued_an_upload_is_planned_afresh_and_nothing_is_asked(opened):
    state(opened).load(source(REVISED))
    press(opened.run(), "solve")
    assert state(opened).plan.problem.revision is None
    assert "issued" not in words(opened).lower() and not opened.date_input
    assert "afresh" not in [toggle.key for toggle in opened.toggle]


def test_the_cut_off_follows_the_present_and_never_goes_before_the_issued_plans(issued, clock):
    assert cut_off(issued) == "2026-03-29T00:00Z"
    clock(1.5)
    press(issued.run(), "solve")
    clock(1.75)
    assert cut_off(issued.run()) == "2026-03-30T18:00Z" and state(issued).has_solved()
    assert "out of date" not in words(issued)
    press(issued, "issue")
    issued.date_input("cut_off_day").set_value(date(2026, 3, 29)).run()
    assert cut_off(issued) == "2026-03-30T12:00Z" and "before the present" in words(issued)
    clock(100)
    assert cut_off(issued.date_input("cut_off_day").set_value(None).run()) == "2026-03-30T12:00Z"


@pytest.mark.slow
def test_a_cut_off_long_after_every_flight_is_a_message_that_blocks_the_solve(issued):
    issued.date_input("cut_off_day").set_value(date(2026, 10, 3)).run()
    [refusal] = state(issued).obstacles
    assert "cut-off" in refusal and refusal in words(issued) and issued.button("solve").disabled
    for page in PAGES:
        visit(issued, page)
    visit(issued, navigation.SOLVE).date_input("cut_off_day").set_value(date(2026, 3, 30)).run()
    assert not issued.button("solve").disabled


def test_only_a_schedule_that_carries_on_is_repaired(issued):
    after = MARCH.replace("-04-0", "-04-1").replace("03-29", "04-04").replace("03-3", "04-1")
    others = MARCH.replace("\n", "\nX").removesuffix("X")
    unrelated = [MARCH.replace("2026", "2027"), MARCH.replace("2026", "2025"), others]
    for text in [REVISED, after, MARCH, *unrelated]:
        state(issued).load(source(text))
        is_afresh = state(issued.run()).problem.revision is None
        assert is_afresh == (text in unrelated) == ("nothing to do with" in words(issued))


def test_a_new_tab_repairs_the_issued_plan_even_with_a_new_store(issued, plan):
    stop_server()
    store().path.unlink()
    store().save(solve(PROBLEM, SolveOptions(600, iteration_limit=2)), "Theirs")
    tab = open_app()
    assert (state(tab).plan.pairings, state(tab).lineage) == (plan.pairings, Lineage())
    assert "Issued to crews" in words(tab) and state(tab).is_untouched
    press(tab, "solve")
    assert state(tab).is_proposal(state(tab).plan) and store().get(2).parent is None
    assert "Issued (UTC)" not in visit(tab, navigation.SCENARIOS).dataframe[0].value


@pytest.mark.slow
def test_a_tab_cannot_issue_over_a_plan_that_it_has_not_seen(revised):
    other = open_app()
    state(other).load(source(REVISED))
    press(other.run(), "solve")
    press(other, "issue")
    revised.button("issue").click().run()
    assert "changed in another tab" in words(revised)
    assert state(revised).issued.is_of(state(other).plan)
    assert "neither the issued plan nor a repair" in words(revised)
    press(revised, "issue_anyway")
    assert state(other.run()).issued.is_of(state(revised).plan)


@pytest.mark.slow
def test_a_damaged_issue_blocks_solve_until_it_is_undone(revised, plan, workspace):
    press(revised, "issue")
    max((workspace / "issued").glob("*.zip")).write_text("damaged")
    stop_server()
    tab = open_app(desk=state(revised).id)
    assert "cannot be read" in words(tab) and tab.button("solve").disabled
    press(tab, "undo_issue")
    assert state(tab).issued.is_of(plan) and not tab.button("solve").disabled


def test_marks_and_locks_follow_into_the_next_month(issued, plan):
    work = state(issued)
    lock = next(p for p in plan.pairings if p.legs[0].flight.flight_id == "B1")
    work.demand(Steering(must_fly={lock.legs[-1].flight}, locked=[lock]))
    work.load(source(APRIL))
    assert cut_off(issued.run()) == "2026-04-01T00:00Z"
    work.load(work.source.with_options(times="utc"))
    (moved,) = work.steering.locked
    assert (moved.id, moved.history, work.set_aside) == (lock.id, 1, Steering())
    assert work.steering.must_fly == {moved.legs[-1].flight} == {work.schedule.flights[-1]}
    issued.run().toggle("afresh").set_value(True).run()
    assert (work.revision, work.steering.locked, work.set_aside.locked) == (None, (), (moved,))


def test_the_issued_plans_commercial_flights_stay_for_its_repair(opened, plan):
    work = state(opened)
    deadheads = source(MARCH.replace("\n", "\nX").removesuffix("X")).schedule.flights
    schedule = replace(plan.problem.schedule, commercial=deadheads)
    work.plan = replace(plan, problem=replace(plan.problem, schedule=schedule))
    issue_open_plan(work)
    work.load(source(REVISED))
    assert state(opened.run()).problem.schedule.commercial == deadheads


def test_a_pending_repair_is_previewed_and_outlasts_a_restart(issued):
    state(issued).load(source(REVISED))
    state(issued).rules.values["max_span_days"] = 4.5
    assert "2 flights added, 1 cancelled and 1 retimed" in words(issued.run())
    assert set(issued.dataframe[1].value["Rule"]) == {
        "Cancelled",
        Rules.specs()["max_span_days"].label,
    }
    issued.date_input("cut_off_day").set_value(date(2026, 3, 31)).run()
    issued.time_input("cut_off_time").set_value(time(9, 30)).run()
    issued.segmented_control("change_cost").set_value(0.5).run()
    issued.number_input("notice").set_value(6).run()
    state(issued).unavailable = frozenset(["P01"])
    before = state(issued.run()).problem
    terms = before.revision
    assert cut_off(issued) == "2026-03-31T09:30Z"
    assert (terms.change_cost, terms.notice, terms.unavailable) == (0.5, 6, {"P01"})
    stop_server()
    after = state(open_app(desk=state(issued).id))
    assert (after.problem, after.lineage, after.options.time_limit) == (before, Lineage(1), 10)


def test_proposals_share_a_base_until_one_is_issued_and_that_can_be_undone(revised):
    work = state(revised)
    first = work.plan.problem.revision
    press(revised, "solve")
    assert work.plan.problem.revision == first and work.has_solved()
    press(revised, "issue")
    press(revised, "solve")
    assert (work.plan.problem.revision.now, work.plan.summary.changes) == (first.now, 0)
    assert "Each point repairs the issued plan" in words(visit(revised, navigation.SWEEP))
    assert "Each point is planned afresh" in words(revised.toggle("afresh").set_value(True).run())
    press(visit(revised, navigation.SOLVE), "solve")
    assert not work.plan.problem.revision and not any(p.history for p in work.plan.pairings)
    listed = visit(revised, navigation.SCENARIOS).dataframe[0].value
    assert list(listed["Revises"]) == ["", "#3", "#1", "#1", ""]
    assert list(listed["#"][listed["Issued (UTC)"] != ""]) == [3, 1]
    assert work.issued.scenario == 3
    press(revised, "undo_issue")
    assert (work.issued.scenario, work.revision) == (1, first)
    press(revised, "undo_issue")
    assert (work.issued.plan, work.revision, len(store().scenarios())) == (None, None, 5)


def test_a_crew_is_unavailable_until_that_is_taken_back_or_issued(issued, clock):
    work = state(issued)
    clock(1.75)
    crew = next(p for p in work.plan.pairings if p.legs[0].flight.flight_id == "B1")
    work.choices["selected_pairing"] = crew.id
    press(visit(issued, navigation.PAIRINGS), "unavailable")
    press(issued, f"available_{crew.id}")
    assert not work.revision.unavailable
    press(issued, "unavailable")
    press(visit(issued, navigation.SOLVE), "solve")
    assert [p.legs for p in work.plan.pairings if p.id == crew.id] == [crew.legs[:1]]
    assert "1 flight lost" in words(issued)
    press(issued, "lighter")
    assert not work.plan.uncovered and "1 crew to tell" in words(issued)
    press(issued, "issue")
    assert (work.revision.unavailable, work.newly_unavailable) == ({crew.id}, [])
    press(issued, "undo_issue")
    assert work.newly_unavailable == [crew.id] and work.has_solved()


def test_crews_to_tell_come_soonest_first_and_new_times_count(issued):
    delayed = MARCH.replace("04-02 08", "04-02 09").replace("04-01 08", "04-01 09")
    state(issued).load(source(delayed))
    press(issued.run(), "solve")
    table = issued.dataframe[0].value
    assert "2 crews to tell" in words(issued)
    assert (list(table["Flight"]), set(table["Status"])) == (["B2", "A3"], {"New times"})


@pytest.mark.slow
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
    issue_open_plan(state(opened))
    assert is_shown()


def test_issue_then_cancel_a_flight_report_a_crew_sick_and_issue_the_repair(page, tmp_path):
    (upload := tmp_path / "march.csv").write_text(MARCH.replace("2026-0", "2096-0"))
    with browsing.server() as url:
        page.goto(url)
        browsing.open_page(page, "Flights")
        browsing.drop_files(page, "flight_files", upload)
        browsing.shows(page, "march.csv: 6 flights")
        browsing.open_page(page, "Rules")
        for key in ("min_span_days", "min_flight_hours"):
            browsing.enter(page.locator(f".st-key-{key} input"), "0")
        browsing.shows(page, "2 rules changed")
        browsing.press(page, "solve_from_rules")
        browsing.shows(page, "6 of 6 flights")
        browsing.press(page, "issue")
        browsing.shows(page.locator(".st-key-issued"), "Scenario 1, march.csv")

        browsing.open_page(page, "Flights")
        page.get_by_text("Change flights").click()
        browsing.choose(page, "edit_flight", "A3")
        browsing.press(page, "cancel_flight")
        browsing.shows(page, "0 flights added, 1 cancelled and 0 retimed")
        browsing.open_page(page, "Pairings")
        browsing.choose(page, "selected_pairing", "P02")
        browsing.shows(page, "15.0 block hours")
        browsing.press(page, "unavailable")
        browsing.shows(page, "is unavailable from the cut-off")
        browsing.press(page, "solve_unavailable")
        browsing.shows(page, "2 crews to tell")
        with page.expect_download() as download:
            browsing.press(page, "changes_csv")
        assert download.value.suggested_filename.endswith("_changes.csv")
        rows = csv.DictReader(download.value.path().read_text("utf-8-sig").splitlines())
        assert {(row["change"], row["leg_change"], row["flight_id"]) for row in rows} == {
            ("changed", "out", "A3"),
            *(("unavailable", "out", number) for number in ("B1", "B2", HOSTILE)),
            *(("new", "in", number) for number in ("B1", "B2", HOSTILE)),
        }
        browsing.press(page, "issue")
        browsing.shows(page.locator(".st-key-issued"), "Scenario 2, march.csv")
        browsing.open_page(page, "Pairings")
        for words_in_chart in ("P01 (changed)", "P03 (new)", "Taken away"):
            expect(page.locator(".st-key-gantt")).to_contain_text(words_in_chart)

    with browsing.server() as url:
        page.goto(url)
        browsing.shows(page, "This is the plan that crews have been told")
        browsing.shows(page.locator(".st-key-issued"), "Scenario 2, march.csv")
