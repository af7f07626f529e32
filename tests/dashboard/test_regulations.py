import pytest

from dashboard import navigation
from dashboard.actions.scenarios import scenario_name
from dashboard.display.data_frames import limits_table
from dashboard.state.drafts import in_plain_words
from solver.model import Flight, Leg, Pairing, Problem, Rules
from tests.dashboard.helpers import PAGES, PROBLEM, open_app, state, stop_server, visit, words

REGULATED = Rules().updated({"regulation": "faa-3-pilots", "max_duty_hours_in_100h": 50})


@pytest.mark.parametrize(
    ("message", "plain"),
    [
        ("max_flight_hours_in_24h = 12 binds", "Most flight time in 24 hours = 12 hours binds"),
        ("max_flight_hours = 90.", "Most flight time in a pairing = 90 hours."),
        ("the regulation sets max_duties", "the regulation sets Most duties in a pairing"),
        ("flight_id = 12", "flight_id = 12"),
    ],
)
def test_keys_in_plain_words(message, plain):
    assert in_plain_words(message) == plain


def test_a_scenario_is_named_after_its_regulation_first():
    problem = Problem(PROBLEM.schedule, REGULATED.updated({"report_minutes": 60}))
    assert scenario_name(problem) == (
        "Regulation: faa-3-pilots; Report time: 60 minutes; Most duty time in 100 hours: 50 hours"
    )


def test_closeness_to_a_regulations_rolling_limit():
    pairing = Pairing((Leg(Flight("1", "A", "B", 0, 540)),))
    table = limits_table(pairing, REGULATED).set_index("Rule")
    assert table["Closeness"]["Most flight time in 24 hours"] == 75


def test_the_new_rules_outlast_a_restart_and_show_on_every_page(app):
    state(app).rules.fill(REGULATED)
    desk = state(app.run()).id
    stop_server()
    app = open_app(desk=desk)
    assert state(app).problem.rules == REGULATED
    assert "Most duty time in 100 hours" in words(app)
    for page in PAGES:
        visit(app, page)


def test_a_group_has_its_own_regulation_and_rolling_limit(app):
    own = {"regulation": "easa-4-pilots", "max_flight_hours_in_24h": 9}
    visit(app, navigation.CREWS).multiselect("crew_own_0").set_value(list(own)).run()
    app.selectbox("crew_regulation_own_0").select("easa-4-pilots").run()
    app.text_input("crew_max_flight_hours_in_24h_own_0").set_value("9").run()
    assert state(app).problem.groups[0].rules == own
    assert app.number_input("crew_pilots_0").placeholder == "4"
    assert "Regulation, Most flight time in 24 hours" in words(visit(app, navigation.RULES))


def test_a_sweep_offers_regulations_and_their_rolling_limits(app):
    state(app).rules.fill(REGULATED)
    visit(app, navigation.SWEEP).selectbox("sweep_first").select("max_flight_hours_in_24h").run()
    assert "held at 12 hours, after 14 CFR 121.521(a)" in words(app)
    app.selectbox("sweep_second").select("regulation").run()
    assert app.multiselect("sweep_second_regulation").value == [
        f"faa-{pilots}-pilots" for pilots in (2, 3, 4)
    ]
