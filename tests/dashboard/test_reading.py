"""What the Flights and Rules pages say and ask about a file."""

from datetime import date

from dashboard import navigation
from dashboard.state.source import Source
from solver.files import Upload
from tests.dashboard.helpers import HOSTILE, press, state, upload, visit, words

HEADER = "Flight,From,To,Departure,Arrival"
ROW = "X1,ANC,ORD,2026-03-02 01:00,2026-03-02 07:00"
OTHER_ROW = ROW.replace("X1", "X2")


def numbers(app):
    return [flight.flight_id for flight in state(app).schedule.flights]


def test_bad_rows_lead_with_each_cause_once(app):
    upload(app, "\n".join([HEADER, *[ROW] * 9, *["X2,ANC,ORD,never,2026-03-02 07:00"] * 3]))
    cause = state(app).source.fault.rows[0].cause
    assert words(visit(app, navigation.FLIGHTS)).count(f"3 rows: {cause}") == 1


def test_a_choice_in_force_shows_and_dropping_rows_is_not_carried_over(app):
    upload(app, f"{HEADER}\n{ROW}")
    state(app).load(state(app).source.with_options(keep=("trucks",), leave_out=("hidden",)))
    visit(app, navigation.FLIGHTS)
    switches = {t.key: t.value for t in app.toggle if t.key.startswith("include_")}
    assert switches == {"include_trucks": True, "include_hidden": False}
    revised = state(app).source.replaced_by((Upload("b.csv", f"{HEADER}\n{OTHER_ROW}".encode()),))
    assert (revised.options.keep, revised.options.leave_out) == (("trucks",), ())


def test_a_rules_file_that_sets_nothing_changes_nothing(app):
    visit(app, navigation.RULES).number_input("max_duty_hours").set_value(9.0).run()
    app.file_uploader("rules_file").set_value(("r.toml", b"# nothing", "text/plain")).run()
    assert "r.toml sets nothing" in words(app)
    assert state(app).rules.values["max_duty_hours"] == 9


def test_a_month_is_chosen_and_then_switched(app):
    upload(app, f"{HEADER}\n{ROW}\n{OTHER_ROW.replace('-03-', '-09-')}")
    visit(app, navigation.FLIGHTS).pills("month").set_value(date(2026, 9, 1)).run()
    assert (numbers(app), state(app).source.options.last_day) == (["X2"], date(2026, 9, 30))
    app.pills("month").set_value(date(2026, 3, 1)).run()
    assert numbers(app) == ["X1"]


def test_a_timetable_without_dates_offers_the_coming_months(app):
    upload(app, "Flight,From,To,Days,STD,STA\nX1,ANC,ORD,Daily,01:00,07:00")
    month = date.today().replace(day=1)
    visit(app, navigation.FLIGHTS).pills("month").set_value(month).run()
    assert len(numbers(app)) == state(app).source.options.last_day.day
    assert len(app.pills("month").options) == 6


def test_cancelled_flights_are_switched_back_in(app):
    upload(app, f"{HEADER},Status\n{ROW},\n{OTHER_ROW},Cancelled")
    assert numbers(app) == ["X1"]
    visit(app, navigation.FLIGHTS).toggle("include_cancelled").set_value(True).run()
    assert numbers(app) == ["X1", "X2"]


def test_a_column_is_ignored_and_heeded_again(app):
    upload(app, f"{HEADER},{HOSTILE}\n{ROW},1.3.5..")
    assert visit(app, navigation.FLIGHTS).button("ignore_0").label == f"Ignore ` {HOSTILE} `"
    press(app, "ignore_0")
    assert numbers(app) == ["X1"]
    press(app, "heed_0")
    assert state(app).source.fault.unexplained == (HOSTILE,)


def test_the_column_form_is_for_the_file_at_fault(app):
    texts = {"a.csv": f"{HEADER}\n{ROW}", "b.csv": f"{HEADER.replace('From', 'Xyz')}\n{OTHER_ROW}"}
    state(app).load(Source.uploaded(tuple(Upload(n, text.encode()) for n, text in texts.items())))
    visit(app, navigation.FLIGHTS).selectbox("column_origin").select("Xyz").run()
    assert state(app).source.options.columns == {"origin": "Xyz"}
    assert numbers(app) == ["X1", "X2"]


def test_rows_can_be_taken_back_when_none_is_left(app):
    state(app).load(Source.uploaded((Upload("a.csv", f"{HEADER},Status\n{ROW},CNL".encode()),)))
    visit(app, navigation.FLIGHTS).toggle("include_cancelled").set_value(True).run()
    assert numbers(app) == ["X1"]
