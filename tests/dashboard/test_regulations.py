import pytest

from dashboard import navigation
from dashboard.display.data_frames import limits_table
from dashboard.display.scenario_names import first_name
from solver.model import Flight, Leg, Pairing, Problem, Rules
from tests.dashboard.helpers import (
    PAGES,
    PROBLEM,
    open_app,
    press,
    state,
    stop_server,
    visit,
    words,
)

REGULATED = Rules().updated({"regulation": "faa-3-pilots", "max_duty_hours_in_100h": 50})


def test_a_scenario_is_named_after_its_regulation_first():
    problem = Problem(PROBLEM.schedule, REGULATED.updated({"report_minutes": 60}))
    assert first_name(problem) == (
        "Regulation: US, three pilots; Report time: 60 minutes; "
        "Most duty time in 100 hours: 50 hours"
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


def test_a_regulation_shows_what_it_tightens_and_asks_for_a_report_time(app):
    assert "report time is 0" not in words(visit(app, navigation.RULES))
    app.selectbox("regulation").select("faa-3-pilots").run()
    table = app.dataframe[0].value.set_index("Rule")
    row = table.loc["Most time between long rests"].tolist()
    assert row == ["144 hours", "120 hours", "14 CFR 121.521(b)"]
    assert "Long rest" not in table.index
    assert app.number_input("max_hours_between_long_rests").value == 144
    assert "report time is 0" in words(app)
    app.number_input("report_minutes").set_value(60.0).run()
    assert "report time is 0" not in words(app)


def test_a_rule_is_folded_away_until_it_is_on(app):
    def folded():
        return {field.key for fold in app.expander for field in fold.number_input}

    visit(app, navigation.RULES)
    assert {"max_fdp_hours", "max_duties"} <= folded()
    assert not {"max_deadheads", "report_minutes"} & folded()
    app.number_input("max_duties").set_value(9.0).run()
    app.selectbox("regulation").select("easa-2-pilots").run()
    assert not {"max_fdp_hours", "max_duties"} & folded()


def test_a_rolling_limit_is_added_changed_and_removed(app):
    key = "max_duty_hours_in_168h"
    visit(app, navigation.RULES).selectbox("rolling_kind").select("max_duty_hours")
    app.number_input("rolling_window").set_value(168)
    app.number_input("rolling_hours").set_value(60.0)
    app.button("add_rolling").click().run()
    assert state(app).problem.rules.rolling == ((key, 60),)
    assert app.number_input(key).label == "Most duty time in 168 hours"
    app.number_input(key).set_value(-1.0).run()
    assert app.error[0].value == "Most duty time in 168 hours must be 0 or more, not -1."
    app.button(f"remove_{key}").click().run()
    assert state(app).problem.rules == Rules()


def test_a_change_of_rules_names_the_pairings_that_it_would_break(solved):
    assert "No regulation applies" in words(solved)
    plan = state(solved).plan
    hours = dict(zip(plan.pairing_ids, (p.flight_minutes / 60 for p in plan.pairings), strict=True))
    assert "These rules" not in words(visit(solved, navigation.RULES))
    solved.number_input("max_flight_hours").set_value(max(hours.values())).run()
    assert "break none of the plan's 2 pairings" in words(solved)
    solved.number_input("max_flight_hours").set_value(min(hours.values())).run()
    verdict, broken = "would break 1 of the plan's 2 pairings:", max(hours, key=hours.get)
    assert verdict in words(solved) and broken in words(solved).splitlines()
    assert ": Most flight time in a pairing: the flight time is" in words(solved)
    assert verdict in words(visit(solved, navigation.SOLVE))
    assert broken in words(solved).splitlines()
    assert state(solved).plan is plan


@pytest.mark.slow
def test_a_sweep_of_regulations_opens_as_a_regulated_result(solved):
    names = ["faa-3-pilots", "faa-4-pilots"]
    visit(solved, navigation.SWEEP).selectbox("sweep_first").select("regulation").run()
    solved.multiselect("sweep_first_regulation").set_value(names).run()
    press(solved, "sweep")
    assert [point.plan.problem.rules.regulation for point in state(solved).sweep] == names
    press(solved, "sweep_open")
    assert "Regulation faa-3-pilots (US, three pilots" in words(visit(solved, navigation.SOLVE))
    state(solved).rules.values["max_duty_hours_in_100h"] = 50
    assert "Most duty time in 100 hours: was off, now 50 hours" in words(solved.run())


def test_a_break_that_the_regulation_rules_out_is_flagged_where_it_is_set(app):
    visit(app, navigation.RULES).selectbox("regulation").select("easa-3-pilots").run()
    state(app).rules.values.update(min_break_days=2, max_break_days=2.5)
    assert "no pairing can have a break" not in words(app.run())
    state(app).rules.values.update(max_break_days=2)
    assert "no pairing can have a break" in words(app.run())
