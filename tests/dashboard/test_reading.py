"""What the Flights and Rules pages say and ask about a file."""

from datetime import date

import pytest

from dashboard import navigation
from dashboard.state.source import Source
from solver.files import ReadOptions, Upload, WindowError
from solver.files.exports.tables import Table
from solver.files.exports.xlsx import Sheet, xlsx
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
    assert (numbers(app), state(app).schedule.days.last) == (["X2"], date(2026, 9, 30))
    app.pills("month").set_value(date(2026, 3, 1)).run()
    assert numbers(app) == ["X1"]


def test_a_timetable_without_dates_offers_the_coming_months(app):
    upload(app, "Flight,From,To,Days,STD,STA\nX1,ANC,ORD,Daily,01:00,07:00")
    month = date.today().replace(day=1)
    visit(app, navigation.FLIGHTS).pills("month").set_value(month).run()
    assert len(numbers(app)) == state(app).schedule.days.last.day
    assert len(state(app).schedule.margins) == 14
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


def on_days(*days):
    return "\n".join([HEADER, *(ROW.replace("03-02", day) for day in days)])


def test_the_days_chosen_say_how_many_they_leave_out_and_end_with_their_file(app):
    upload(app, on_days("03-02", "03-03", "03-04"))
    visit(app, navigation.FLIGHTS).date_input("last_day").set_value(date(2026, 3, 2)).run()
    for page in (navigation.FLIGHTS, navigation.SOLVE):
        assert "The days chosen leave out 2 flights" in words(visit(app, page))
    other = Upload("b.csv", on_days("03-01", "03-05").encode())
    state(app).load(state(app).source.replaced_by((other,)))
    assert len(numbers(app)) == 2 and "leave out" not in words(app.run())


def test_a_month_of_a_season_counts_the_others(app):
    upload(app, on_days("03-02", "04-02", "09-02", "09-03"))
    visit(app, navigation.FLIGHTS).pills("month").set_value(date(2026, 4, 1)).run()
    assert "leave out at least 3 flights" in words(app)


def test_the_next_season_asks_for_its_month_and_keeps_the_zone():
    def season(*days):
        return (Upload("season.csv", on_days(*days).encode()),)

    march = Source.uploaded(season("03-02", "09-02")).with_options(
        times="local", first_day=date(2026, 3, 1), last_day=date(2026, 3, 31)
    )
    for days in (("03-02", "10-02"), ("04-02", "10-02")):
        after = march.replaced_by(season(*days))
        assert (after.options, type(after.fault)) == (ReadOptions(times="local"), WindowError)


def test_the_sheets_chosen_end_with_their_workbook():
    def workbook(*names):
        rows = [[ROW.replace("X1", name).split(",")] for name in names]
        sheets = [Sheet(n, Table(HEADER.split(","), r)) for n, r in zip(names, rows, strict=True)]
        return (Upload("flights.xlsx", xlsx(sheets, [])),)

    chosen = Source.uploaded(workbook("A1", "B2")).with_options(sheets=("A1",), times="utc")
    assert len(chosen.schedule) == 1
    assert chosen.replaced_by(workbook("A1", "C3")).options == ReadOptions(times="utc")


@pytest.mark.parametrize(
    ("in_file", "label", "typed"),
    [("OMAA", "OMAA (AUH)", "AUH"), ("AUH", "AUH (OMAA)", "omaa"), ("NQZ", "NQZ (UACC)", "TSE")],
)
def test_the_airport_filter_knows_each_code_of_an_airport(app, in_file, label, typed):
    upload(app, f"{HEADER}\n{ROW}\n{OTHER_ROW.replace('ANC', in_file)}")
    assert label in visit(app, navigation.FLIGHTS).multiselect("flights_airports").options
    state(app).choices["flights_airports"] = [typed]
    assert app.run().data_editor[0].value["Flight"].tolist() == ["X2"]
    upload(app, f"{HEADER}\n{ROW}")
    assert app.run().multiselect("flights_airports").value == []


def test_a_list_of_flights_is_searched_by_either_code(app):
    upload(app, f"{HEADER}\n{ROW}")
    press(app.run(), "solve")
    options = visit(app, navigation.SUBCONTRACT).selectbox("why").options
    assert options == ["X1 ANC-ORD 2026-03-02T01:00Z (PANC-KORD)"]
