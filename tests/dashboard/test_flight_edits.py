"""Changing flights on the Flights page."""

from dataclasses import replace
from datetime import date, time

import pytest

from dashboard import navigation
from dashboard.actions.flight_edits import apply_pending, change_flight, undo_edit
from dashboard.actions.undoing import BACK, step
from dashboard.display.flight_edits import flight_line
from dashboard.display.schedule_file import schedule_csv
from dashboard.state.flight_edits.checks import minute_at
from dashboard.state.flight_edits.pending import Standing
from dashboard.state.revising import Lineage
from dashboard.state.session_state import SessionState
from dashboard.state.source import Source
from solver.files import Upload, clean_csv
from solver.model import Flight, InputError, Leg, Pairing, Period, Steering
from solver.model.flights.clock import DAY, HOUR
from solver.whatif import revise
from tests.dashboard.helpers import open_app, press, state, stop_server, upload, visit, words

START = minute_at("FRA", date(2026, 3, 1), time(8), is_local=False)
DAILY = [
    Flight("CG1", "FRA", "JFK", START + n * DAY, START + n * DAY + 8 * HOUR, {"Fleet": "777F"})
    for n in range(6)
]
CHARTER = Flight("CG9", "JFK", "ORD", START + DAY, START + DAY + 2 * HOUR, {"Fleet": "777F"})


def later(flight, minutes):
    return replace(flight, departure=flight.departure + minutes, arrival=flight.arrival + minutes)


def source_of(flights):
    return Source.uploaded((Upload("march.csv", clean_csv(flights).encode()),))


@pytest.fixture
def work():
    work = SessionState()
    work.load(source_of(DAILY))
    return work


@pytest.fixture
def edited(work):
    change_flight(work, DAILY[1], None)
    change_flight(work, DAILY[2], later(DAILY[2], 45))
    change_flight(work, None, CHARTER)
    return work


def standings(work):
    return [each.standing for each in work.pending_edits]


def test_a_second_edit_to_a_flight_takes_the_place_of_the_first(work):
    change_flight(work, DAILY[2], later(DAILY[2], 45))
    change_flight(work, later(DAILY[2], 45), None)
    assert [(edit.was, edit.now) for edit in work.flight_edits] == [(DAILY[2], None)]
    undo_edit(work, work.flight_edits[0])
    assert list(work.schedule.flights) == DAILY


def test_marks_and_locks_follow_an_edited_flight(work):
    def demands(flight):
        return Steering(frozenset([flight]), locked=(Pairing((Leg(flight),)),), max_crews=3)

    work.steering, delayed = demands(DAILY[2]), later(DAILY[2], 30 * HOUR)
    change_flight(work, DAILY[2], delayed)
    assert work.steering == demands(delayed)
    work.load(work.source.with_period(Period(date(2026, 3, 2), date(2026, 3, 5))))
    assert (work.steering, work.mark_news) == (demands(delayed), [])
    change_flight(work, delayed, None)
    assert work.steering == Steering(max_crews=3)
    undo_edit(work, work.flight_edits[0])
    assert (work.steering, work.set_aside) == (demands(DAILY[2]), Steering())


@pytest.mark.parametrize(
    ("flight", "now", "cause"),
    [
        (DAILY[0], DAILY[1], "already in the schedule"),
        (None, replace(DAILY[1], arrival=DAILY[1].arrival + 5), "already in the schedule"),
        (DAILY[0], later(DAILY[0], 48 * HOUR + 1), "a cancellation and a new flight"),
        (DAILY[0], replace(DAILY[0], arrival=START + HOUR), "block time of 1 h"),
        (DAILY[0], replace(DAILY[0], arrival=START + 32 * HOUR), "block time of 32 h"),
        (None, later(CHARTER, 365 * DAY), "outside the schedule"),
    ],
)
def test_a_flight_that_cannot_be_is_refused(work, flight, now, cause):
    with pytest.raises(InputError, match=cause):
        change_flight(work, flight, now)
    assert not work.flight_edits


@pytest.mark.parametrize(
    ("airport", "day", "cause"),
    [
        ("FRA", date(2026, 3, 29), "does not exist"),
        ("FRA", date(2026, 10, 25), "occurs twice"),
        ("QQ9", date(2026, 3, 1), "zone of .QQ9. is not known"),
    ],
)
def test_a_local_time_that_cannot_be_is_refused(airport, day, cause):
    with pytest.raises(InputError, match=cause):
        minute_at(airport, day, time(2, 30), is_local=True)


def test_the_download_reads_back_the_same_and_holds_every_edit(work):
    priced = replace(CHARTER, flight_id="=CG9", subcontract_cost=1234.567)
    change_flight(work, None, priced)
    change_flight(work, DAILY[1], None)
    change_flight(work, DAILY[0], DAILY[1])  # It takes the cancelled flight's times.
    work.mark(DAILY[1], "must_fly", True)
    before, marks = work.schedule.all_flights, work.steering
    work.load(Source.uploaded((Upload("a.csv", schedule_csv(work.schedule, marks)),)))
    after = work.schedule.all_flights
    assert after == before
    assert [(f.extra["Fleet"], f.subcontract_cost) for f in after] == [
        (f.extra["Fleet"], f.subcontract_cost) for f in before
    ]
    assert work.steering == work.source.steering == marks
    assert not [each for each in work.pending_edits if each.can_apply]

    work.mark(DAILY[1], "must_fly", False)
    again = Source.uploaded((Upload("b.csv", schedule_csv(work.schedule, work.steering)),))
    assert (again.schedule, again.steering) == (work.schedule, Steering())


def test_the_download_leaves_out_a_column_that_would_be_read_as_a_time(work):
    flights = tuple(replace(f, extra={"DEP_TIME": "0815", **f.extra}) for f in DAILY)
    content = schedule_csv(replace(work.schedule, flights=flights), Steering())
    again = Source.uploaded((Upload("a.csv", content),)).schedule
    assert (again.flights, again.extra_columns) == (flights, ("Fleet",))


def test_an_upload_says_which_edits_it_holds_and_asks_about_the_rest(edited):
    wanted = edited.schedule
    edited.load(source_of([DAILY[0], *DAILY[2:]]))
    assert standings(edited) == [Standing.HELD, Standing.OPEN, Standing.OPEN]
    assert edited.schedule == edited.source.schedule
    apply_pending(edited, edited.pending_edits[1:])
    assert edited.schedule == wanted


def test_another_zone_asks_before_it_edits_a_flight_at_other_times(work):
    text = clean_csv(DAILY).replace("Z,", ",")
    work.load(Source.uploaded((Upload("march.csv", text.encode()),)))
    change_flight(work, DAILY[1], None)
    work.load(work.source.with_options(times="Pacific/Auckland"))
    assert (standings(work), len(work.schedule)) == ([Standing.DIFFERS], 6)
    apply_pending(work, work.pending_edits)
    assert work.flight_edits[0].was == later(DAILY[1], -13 * HOUR)


def test_edits_wait_through_other_days_and_unreadable_files(edited):
    wanted = edited.schedule
    edited.load(Source.uploaded((Upload("a.csv", b"nothing"),)))
    edited.load(source_of([later(flight, 31 * DAY) for flight in DAILY]))
    assert standings(edited) == [Standing.NO_FLIGHT] * 3
    edited.load(source_of(DAILY))
    apply_pending(edited, edited.pending_edits)
    assert edited.schedule == wanted


def test_a_cancellation_shows_what_it_breaks_and_outlasts_a_restart(solved):
    pairing = state(solved).plan.pairings[0]
    flight = pairing.operated[0]
    visit(solved, navigation.FLIGHTS).selectbox("edit_flight").select(flight_line(flight)).run()
    press(solved, "cancel_flight")
    assert f"{pairing.id}: Cancelled: {flight} is cancelled" in words(solved)
    stop_server()
    again = visit(open_app(desk=state(solved).id), navigation.FLIGHTS)
    assert flight not in state(again).schedule.flights
    press(again, "undo_edit_0")
    assert flight in state(again).schedule.flights
    step(state(again), BACK)
    assert flight not in state(again).schedule.flights


def test_a_flight_before_the_cut_off_is_said_to_count_as_flown(solved):
    work = state(solved)
    flight = work.plan.pairings[0].operated[0]
    work.adopt(revise(work.plan, work.schedule, work.options, now=flight.arrival), Lineage())
    visit(solved, navigation.FLIGHTS).selectbox("edit_flight").select(flight_line(flight)).run()
    assert any("Cancelling it frees no crew" in warning.value for warning in solved.warning)


def test_opening_another_plan_asks_about_the_edits(solved):
    work = state(solved)
    change_flight(work, work.schedule.flights[0], None)
    work.show(work.plan)
    assert (work.schedule, standings(work)) == (work.plan.problem.schedule, [Standing.OPEN])


def test_the_form_delays_retimes_and_adds_in_local_time(app):
    upload(app, clean_csv(DAILY))
    visit(app, navigation.FLIGHTS).radio("edit_kind").set_value("Delay").run()
    app.selectbox("edit_flight").select(flight_line(DAILY[0])).run()
    press(app, "delay_flight")
    app.radio("edit_kind").set_value("New times").run()
    app.selectbox("edit_flight").select(flight_line(DAILY[1])).run()
    app.radio("edit_clock").set_value("Local at each airport").run()
    app.time_input[1].set_value(time(2))
    assert "arrival is not after the departure" in words(app.button("retime_flight").click().run())
    app.time_input[1].set_value(time(11, 20))
    press(app, "retime_flight")
    app.radio("edit_kind").set_value("Add a flight").run()
    for name, text in (("number", "CG9"), ("from", "kjfk"), ("to", "ORD")):
        app.text_input(f"added_{name}").set_value(text)
    app.selectbox("added_fleet").select("777F")
    for end in (0, 1):
        app.date_input[end].set_value(date(2026, 3, 2))
        app.time_input[end].set_value(time(3 + end))
    press(app, "add_flight")
    made = [edit.now for edit in state(app).flight_edits]
    assert made == [later(DAILY[0], 30), replace(DAILY[1], arrival=DAILY[1].arrival + 20), CHARTER]
    assert (made[2].origin, made[2].extra) == ("JFK", CHARTER.extra)

    state(app).load(source_of([*DAILY, CHARTER]))
    app.run()
    stop_server()
    again = visit(open_app(desk=state(app).id), navigation.FLIGHTS)
    assert "already holds 1 of your edits" in words(again)
    press(again, "apply_edits")
    assert set(made) <= set(state(again).schedule.flights)
