"""What the Flights and Rules pages say and ask about a file."""

from dashboard import navigation
from solver.files import Upload
from tests.dashboard.helpers import desk, upload, visit, words

HEADER = "Flight,From,To,Departure,Arrival"
ROW = "X1,ANC,ORD,2026-03-02 01:00,2026-03-02 07:00"
OTHER_ROW = ROW.replace("X1", "X2")


def numbers(app):
    return [flight.flight_id for flight in desk(app).schedule.flights]


def test_bad_rows_lead_with_each_cause_once(app):
    upload(app, "\n".join([HEADER, *[ROW] * 9, *["X2,ANC,ORD,never,2026-03-02 07:00"] * 3]))
    cause = desk(app).source.fault.rows[0].cause
    assert words(visit(app, navigation.FLIGHTS)).count(f"3 rows: {cause}") == 1


def test_a_choice_in_force_shows_and_dropping_rows_is_not_carried_over(app):
    upload(app, f"{HEADER}\n{ROW}")
    desk(app).load(desk(app).source.with_options(keep=("trucks",), leave_out=("hidden",)))
    visit(app, navigation.FLIGHTS)
    assert {t.key: t.value for t in app.toggle} == {"include_trucks": True, "include_hidden": False}
    revised = desk(app).source.replaced_by((Upload("b.csv", f"{HEADER}\n{OTHER_ROW}".encode()),))
    assert (revised.options.keep, revised.options.leave_out) == (("trucks",), ())


def test_a_rules_file_that_sets_nothing_changes_nothing(app):
    visit(app, navigation.RULES).number_input("max_duty_hours").set_value(9.0).run()
    app.file_uploader("rules_file").set_value(("r.toml", b"# nothing", "text/plain")).run()
    assert "r.toml sets nothing" in words(app)
    assert desk(app).rules.values["max_duty_hours"] == 9
