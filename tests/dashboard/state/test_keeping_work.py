"""Marks, edits and settings outlast other uploads and restarts, and figures keep their names."""

from dataclasses import replace
from datetime import date

import pytest

from dashboard import navigation
from dashboard.actions import solving
from dashboard.actions.scenarios import store
from dashboard.parts.common import downloads as exports
from dashboard.state.services import services
from dashboard.state.session_state import SessionState
from dashboard.state.source import Source
from solver import Pairing, Steering, read_schedule, solve
from solver.files import Upload, clean_csv
from solver.model.flights.clock import DAY
from tests.dashboard.helpers import (
    PROBLEM,
    open_app,
    press,
    state,
    stop_server,
    tick,
    upload,
    visit,
    words,
)

HEADER = "flight,from,to,departure,arrival"
COMMERCIAL = (Upload("deadheads.csv", f"{HEADER}\nR1,NZAA,NZCH,2026-03-01 01:00,02:20".encode()),)


def daily(days, name="march.csv", given_away=None):
    """One flight each day, in a zone 13 hours from UTC."""
    column = "" if given_away is None else ",subcontracted"
    rows = [
        f"CG1,AKL,CHC,2026-03-{day:02} 20:00,21:20"
        + (f",{int(day in given_away)}" if column else "")
        for day in days
    ]
    return (Upload(name, "\n".join([HEADER + column, *rows]).encode()),)


def marked_days(work, name="subcontracted"):
    first = work.schedule.flights[0].departure
    return sorted((flight.departure - first) // DAY + 1 for flight in getattr(work.steering, name))


@pytest.fixture
def work():
    work = SessionState()
    work.load(Source.uploaded(daily(range(1, 6))))
    first, second, third, *_ = work.schedule.flights
    work.steering = Steering({second}, {third}, [Pairing.of([first])], max_crews=4)
    return work


@pytest.mark.parametrize(
    "change",
    [
        lambda source: source.with_options(times="local"),
        lambda source: source.with_commercial(COMMERCIAL),
        lambda source: source.replaced_by(daily(range(1, 9), "revised.csv")),
        lambda source: source.with_more(daily([20], "more.csv")),
    ],
)
@pytest.mark.parametrize("is_unreadable_between", [False, True])
def test_marks_and_locks_stay_with_their_flights(work, change, is_unreadable_between):
    source = change(work.source)
    if is_unreadable_between:
        work.load(work.source.replaced_by((Upload("wrong.csv", b"nonsense"),)))
    work.load(source)
    assert (marked_days(work, "must_fly"), marked_days(work)) == ([2], [3])
    assert work.steering.locked == (Pairing.of(work.schedule.flights[:1]),)
    assert (work.steering.max_crews, work.set_aside) == (4, Steering())


def test_a_mark_waits_for_its_flight_and_passes_to_no_other(work):
    before = work.steering
    work.load(work.source.replaced_by(daily([4, 5, 6])))
    assert (work.steering, work.set_aside) == (
        Steering(max_crews=4),
        replace(before, max_crews=None),
    )
    work.load(work.source.replaced_by(daily(range(1, 7))))
    assert (work.steering, work.set_aside) == (before, Steering())


def test_a_mark_does_not_cross_into_the_next_month():
    def month(*times):
        rows = "".join(f"\nCG1,AKL,CHC,2026-{time},23:59" for time in times)
        return Source.uploaded((Upload("month.csv", (HEADER + rows).encode()),))

    work = SessionState()
    work.load(month("03-01 20:00", "03-31 20:00"))
    work.steering = marks = Steering(subcontracted={work.schedule.flights[-1]})
    work.load(month("04-01 02:00", "04-30 02:00"))
    assert (work.steering, work.set_aside) == (Steering(), marks)


def test_opening_a_scenario_keeps_unsolved_work(solved):
    state(solved).load(Source.uploaded(daily([1], "unsolved.csv")))
    press(visit(solved, navigation.SCENARIOS), "open")
    assert state(solved).source.name != "unsolved.csv"
    press(visit(solved, navigation.SOLVE), "go_back")
    assert state(solved).source.name == "unsolved.csv"


@pytest.mark.slow
def test_no_quote_is_asked_on_a_flight_given_away_since_the_solve(solved, monkeypatch):
    files = {}
    monkeypatch.setattr(
        exports,
        "download",
        lambda _, name, make, *a, **k: files.update({name.split("_")[-1]: make}),
    )
    given, *others = state(solved).plan.uncovered
    state(solved).demand(Steering(subcontracted={given}))
    for page in (navigation.SOLVE, navigation.SUBCONTRACT):
        visit(solved, page)
        request = read_schedule(Upload("request.xlsx", files.pop("request.xlsx")()))
        assert list(request.schedule.flights) == others


def test_marks_in_a_file_follow_the_file_and_those_by_hand_stay():
    work = SessionState()
    work.load(Source.uploaded(daily(range(1, 6), given_away=[1, 2])))
    flights = work.schedule.flights
    work.steering = Steering(subcontracted={flights[0], flights[2]})
    work.load(work.source.replaced_by(daily(range(1, 6), given_away=[2, 4])))
    assert marked_days(work) == [3, 4]
    assert work.mark_news == [
        f"Already subcontracted: {flights[0]} is no longer marked in the file"
    ]
    work.load(work.source.replaced_by(daily(range(1, 6))))
    assert marked_days(work) == [3, 4]


WINDOW, NO_WINDOW = {"last_day": date(2026, 3, 2)}, {"last_day": None}


@pytest.mark.slow
@pytest.mark.parametrize(
    "readings",
    [
        [WINDOW, NO_WINDOW],
        [WINDOW, {"times": "local"}, NO_WINDOW],
        [{"columns": {"subcontracted": ""}}, {"columns": {}}],
    ],
)
def test_a_files_mark_that_was_unticked_stays_off(app, readings):
    state(app).load(Source.uploaded(daily(range(1, 6), given_away=[1, 4, 5])))
    tick(visit(app, navigation.FLIGHTS), 3, "Subcontracted", False)
    for options in readings:
        state(app).load(state(app).source.with_options(**options))
        desk = state(app.run()).id
        stop_server()
        app = open_app(desk=desk)
    assert marked_days(state(app)) == [1, 5]


def test_an_unticked_mark_is_forgotten_once_the_file_drops_it():
    work = SessionState()
    work.load(Source.uploaded(daily([1, 2], given_away=[2])))
    work.mark(work.schedule.flights[1], "subcontracted", False)
    for marked in ([], [2]):
        work.load(work.source.replaced_by(daily([1, 2], given_away=marked)))
    assert marked_days(work) == [2]


@pytest.mark.slow
@pytest.mark.parametrize("column", ["Must fly", "Subcontracted"])
def test_a_tick_overrules_a_mark_that_a_scenario_set_aside(solved, column):
    tick(visit(solved, navigation.FLIGHTS), 0, "Must fly")
    press(visit(solved, navigation.SCENARIOS), "open")
    assert state(solved).set_aside.must_fly
    for is_ticked in (True, False):
        tick(visit(solved, navigation.FLIGHTS), 0, column, is_ticked)
    solved.selectbox("times").select("utc").run()
    assert (state(solved).steering, state(solved).set_aside) == (Steering(max_crews=2), Steering())


def test_reading_options_pass_only_to_a_file_with_the_same_headers():
    source = Source.uploaded(daily([1])).with_options(times="local", skip_bad_rows=True)
    options = source.replaced_by(daily([1, 2], "revised.csv")).options
    assert (options.times, options.skip_bad_rows) == ("local", False)
    assert source.replaced_by(daily([1], given_away=[])).options.times is None


def test_marks_on_flights_that_are_gone_are_named(solved):
    flight = state(solved).schedule.flights[0]
    state(solved).demand(Steering(subcontracted={flight}))
    state(solved).load(Source.uploaded(daily([1])))
    for page in (navigation.FLIGHTS, navigation.SUBCONTRACT, navigation.SOLVE):
        assert f"Already subcontracted: {flight}" in words(visit(solved, page))
    press(solved, "forget_marks")
    assert "set aside" not in words(solved)


@pytest.mark.slow
def test_opening_a_scenario_names_the_marks_that_it_lacks(solved):
    flight = state(solved).schedule.flights[0]
    state(solved).demand(Steering(subcontracted={flight}))
    press(visit(solved, navigation.SCENARIOS), "open")
    assert f"Already subcontracted: {flight}" in words(visit(solved, navigation.SOLVE))
    press(solved, "put_back")
    assert state(solved).steering.subcontracted == {flight}


def test_choosing_no_break_leaves_the_other_rules(app):
    visit(app, navigation.RULES).number_input("max_duty_hours").set_value(9.0).run()
    app.segmented_control("preset").set_value("Without a break").run()
    assert set(state(app).rules.changed) == {"max_duty_hours", "allow_break"}


@pytest.mark.slow
def test_the_next_solve_keeps_an_edited_pairing_even_after_reopening(solved):
    state(solved).rules.values |= {"min_span_days": 0, "min_flight_hours": 0, "allow_break": False}
    press(solved, "solve")
    legs = state(solved).plan.pairings[0].legs
    visit(solved, navigation.PAIRINGS).selectbox("edit_action").select("Take a flight out").run()
    solved.selectbox("edit_Take a flight out_P01").select(str(legs[-1].flight)).run()
    press(solved, "apply_edit")
    assert "out of date" not in words(solved)
    assert state(solved).steering.locked == (Pairing(legs[:-1]),)
    state(solved).steering = Steering()
    press(visit(solved, navigation.SCENARIOS), "open")
    press(visit(solved, navigation.SOLVE), "solve")
    assert Pairing(legs[:-1]) in state(solved).plan.pairings


def test_a_run_stopped_before_it_has_a_plan_leaves_the_last_one(solved, monkeypatch):
    def stopped(problem, options, stop, **_):
        stop.set()
        return solve(problem, options, stop=stop)

    plan = state(solved).plan
    monkeypatch.setattr(solving, "solve", stopped)
    press(solved, "solve")
    assert state(solved).plan is plan and len(store().scenarios()) == 1
    assert "nothing has changed" in words(solved)


def work_by_value(tab):
    """Without the source. Tries are equal only to themselves, so their contents stand in."""
    rest = {name: part for name, part in tab.work.items() if name not in ("source", "meeting")}
    meeting = tab.meeting
    tries = [(t.lineage, t.plan, dict(meeting.baselines).get(t)) for t in meeting.tries]
    return rest, meeting.is_open, meeting.rules, tries


@pytest.mark.parametrize("has_address", [True, False])
def test_work_outlasts_a_restart(solved, has_address):
    before = state(solved)
    before.load(before.source.with_options(times="utc"))
    before.demand(Steering({before.schedule.flights[0]}, locked=before.plan.pairings[:1]))
    before.costs.values["cost_per_crew"] = 123
    before.rules.values["min_span_days"] = 99  # At fault, and kept so.
    solved.run()
    stop_server()
    app = open_app(desk=before.id) if has_address else open_app()
    if not has_address:
        assert state(app).source.is_sample and before.description in words(app)
        press(app, "resume_0")
    after = state(app)
    assert after is not before and work_by_value(after) == work_by_value(before)
    assert (after.source.files, after.source.options) == (
        before.source.files,
        before.source.options,
    )


def test_only_changed_work_is_saved_and_damaged_work_is_named(app, workspace):
    assert not services().saved_work.resumable()
    upload(app, clean_csv(PROBLEM.schedule.flights))
    saved = state(app.run()).id
    stop_server()
    for path in (workspace / "work" / saved).glob("[0-9a-f]*"):
        path.unlink()
    assert "could not be resumed" in words(open_app(desk=saved))
    assert state(open_app(desk="../work")).source.is_sample


def test_a_plan_keeps_its_schedules_name(app, monkeypatch):
    def switching(problem, *arguments, **options):
        work.load(Source.uploaded(daily([1, 2], "april.csv")))
        return solve(problem, *arguments, **options)

    work = state(app)
    work.load(Source.uploaded(daily([5], "march.csv")))
    monkeypatch.setattr(solving, "solve", switching)
    press(app.run(), "solve")
    assert [scenario.schedule for scenario in store().scenarios()] == ["march.csv"]
    whose = "For march.csv (5 Mar to 5 Mar 2026)"
    assert whose in [text.value for text in app.sidebar.text]
    assert whose in [text.value for text in visit(app, navigation.COSTS).main.text]

    press(visit(app, navigation.SOLVE), "solve")
    assert not [tile for tile in app.metric if tile.delta]

    visit(app, navigation.SCENARIOS).selectbox("scenario").select(1).run()
    press(app, "open")
    work.load(work.source.with_commercial(COMMERCIAL))
    assert (work.source.name, work.schedule.name, len(work.schedule)) == (
        "march.csv",
        "march.csv",
        1,
    )
    assert [(deadhead.flight_id, deadhead.origin) for deadhead in work.schedule.commercial] == [
        ("R1", "AKL")
    ]


def test_skipped_rows_show_with_every_result(app):
    upload(app, clean_csv(PROBLEM.schedule.flights) + "BAD,A,B,never,never")
    press(visit(app, navigation.FLIGHTS), "skip")
    for _ in range(2):
        press(visit(app, navigation.SOLVE), "solve")
    for page in ("SOLVE", "PAIRINGS", "SUBCONTRACT", "COSTS", "COMPARE"):
        text = words(visit(app, getattr(navigation, page)))
        assert "neither a crew nor a subcontractor" in text and "row 24" in text
