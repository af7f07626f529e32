import json
from dataclasses import replace

import pytest

from dashboard import navigation
from dashboard.actions.scenarios import reopen
from dashboard.display.scenario_names import first_name
from dashboard.display.selection import BY_GROUP, chosen_pairings
from dashboard.figures.gantt import gantt_figure
from dashboard.figures.sweep import sweep_figure
from dashboard.state.crew_table import CrewTable
from dashboard.state.services import services
from dashboard.state.source import Source
from sample_data import SAMPLE_CREWS
from solver.files import Upload, crews_toml, parse_crews, plan_from_dict, plan_json
from solver.model import Rules, Steering
from tests.dashboard.helpers import (
    HOSTILE,
    PAGES,
    open_app,
    press,
    state,
    stop_server,
    visit,
    words,
)

TWO_FLEETS = next(iter(SAMPLE_CREWS))


def fly(app, *fleets, name="own.csv"):
    """Each fleet has a round trip from Frankfurt, on a day of its own."""
    lines = ["flight,origin,destination,departure_utc,arrival_utc,fleet"]
    for day, fleet in enumerate(fleets, start=1):
        lines += [
            f"X{day}1,FRA,MAD,2026-03-0{day} 08:00,2026-03-0{day} 10:00,{fleet}",
            f"X{day}2,MAD,FRA,2026-03-0{day} 12:00,2026-03-0{day} 14:00,{fleet}",
        ]
    state(app).load(Source.uploaded((Upload(name, "\n".join(lines).encode()),)))
    state(app).rules.values.update(min_span_days=0, min_flight_hours=0)
    return visit(app, navigation.CREWS)


def names(app):
    return [group.name for group in state(app).problem.crews.groups]


def table(app, column):
    return next(frame.value for frame in app.dataframe if column in frame.value)


@pytest.fixture
def crews(app):
    return fly(app, "74Y", "77X")


def test_a_schedule_without_fleets_shows_nothing_of_groups(solved):
    for page in (navigation.SOLVE, navigation.FLIGHTS, navigation.PAIRINGS, navigation.SUBCONTRACT):
        assert "group" not in words(visit(solved, page)).lower()
        assert "Group" not in [choice.label for choice in solved.multiselect]


def test_an_untouched_table_follows_the_fleets_and_an_edited_one_stays(crews):
    assert "747: 74Y\n777: 77X" in words(visit(crews, navigation.SOLVE))
    assert names(fly(crews, "74Y", "76F", name="next.csv")) == ["747", "767"]
    crews.number_input("crew_max_crews_0").set_value(3).run()
    fly(crews, "74Y", "77X")
    assert [g.max_crews for g in state(crews).problem.groups] == [3, None]
    assert "no flight is of fleet 76F" in words(crews)
    assert "No group operates fleet 77X: 2 flights" in words(crews)
    press(crews, "reset_crews")
    assert names(crews) == ["747", "777"]


@pytest.mark.slow
@pytest.mark.parametrize(
    ("kind", "key", "value", "fault"),
    [
        ("text_input", "crew_name_1", " ", "needs a name"),
        ("text_input", "crew_name_1", "747", "Another group has this name"),
        ("number_input", "crew_max_crews_1", -1, "Most crews must be 0 or more"),
        ("number_input", "crew_pilots_1", 0, "must be above 0"),
        ("text_input", "crew_min_span_days_own_1", "soon", "must be a number of days"),
        ("text_input", "crew_min_span_days_own_1", "99", "is above Longest pairing"),
    ],
)
def test_a_fault_shows_by_its_row_blocks_the_solve_and_outlasts_a_restart(
    crews, kind, key, value, fault
):
    crews.multiselect("crew_own_1").select("min_span_days").run()
    getattr(crews, kind)(key).set_value(value).run()
    stop_server()
    again = visit(open_app(desk=state(crews).id), navigation.CREWS)
    assert getattr(again, kind)(key).value == value
    assert fault in state(again).crew_faults[1]
    assert fault in words(again)
    assert again.button("solve_from_crews").disabled


def test_rows_are_added_and_removed_without_disturbing_the_others(crews):
    press(crews, "add_group")
    crews.multiselect("crew_fleets_2").select("77F").run()
    crews.text_input("crew_base_2").set_value("eddf").run()
    press(crews, "crew_remove_0")
    assert [(g.name, g.base) for g in state(crews).problem.groups] == [
        ("777", None),
        ("Group 3", "EDDF"),
    ]


def test_a_new_group_must_choose_its_fleets(crews):
    press(crews, "add_group")
    assert "Choose the fleets" in words(crews) and crews.button("solve_from_crews").disabled
    for choice, fleets in (("77F", ("77F",)), ("Every fleet", None), ("77F", ("77F",))):
        crews.multiselect("crew_fleets_2").select(choice).run()
        assert state(crews).problem.groups[2].fleets == fleets
    crews.multiselect("crew_fleets_2").unselect("77F").run()
    stop_server()
    assert state(open_app(desk=state(crews).id)).problem is None


def test_a_group_added_with_no_fleets_to_choose_is_asked_once_there_are_some(app):
    press(fly(app, ""), "add_group")
    assert names(app) == ["All crews", "Group 2"]
    assert list(state(fly(app, "74Y", "77F")).crew_faults) == [1]


def test_a_crews_file_passes_through_the_table_unchanged():
    groups, table = parse_crews(SAMPLE_CREWS[TWO_FLEETS].read_bytes()), CrewTable()
    table.fill(groups)
    assert parse_crews(crews_toml(table.build()).encode()) == groups


def test_a_crews_file_is_loaded_and_a_bad_one_changes_nothing(crews):
    for content in (b'[[group]]\nname = "Mine"', b"[[group]]\nname = 1"):
        crews.file_uploader[0].upload("crews.toml", content).run()
        assert names(crews) == ["Mine"]
    assert "was not loaded" in words(crews)


def test_the_sample_brings_its_groups_and_takes_them_away(app):
    press(app, "sample_with_groups")
    assert "based at LEJ" in words(app)
    assert "767 Leipzig: Shortest pairing" in words(visit(app, navigation.RULES))
    assert names(fly(app, "74Y")) == ["747"]
    assert "set aside" not in words(app)


def test_edits_are_set_aside_for_a_sample_and_come_back(crews):
    crews.text_input("crew_name_0").set_value("Jumbo").run()
    visit(crews, navigation.FLIGHTS).selectbox("sample").select(TWO_FLEETS).run()
    assert "For own.csv: Jumbo, 777" in words(crews)
    visit(crews, navigation.CREWS).text_input("crew_name_0").set_value("Triple").run()
    assert names(fly(crews, "74Y", "77X")) == ["Jumbo", "777"]
    press(crews, "use_groups_0")
    assert names(crews)[0] == "Triple"
    assert "For own.csv: Jumbo, 777" in words(crews)


def test_a_scenario_brings_its_groups_and_saves_those_it_displaces(crews):
    press(crews, "solve_from_crews")
    visit(crews, navigation.CREWS).text_input("crew_name_0").set_value("Jumbo").run()
    reopen(state(crews), state(crews).plan)
    assert state(crews).crews.rows is None
    assert services().saved_work.load(state(crews).displaced).crews.rows[0].name == "Jumbo"


def test_results_by_group(crews):
    crews.number_input("crew_max_crews_0").set_value(0).run()
    crews.number_input("crew_pilots_1").set_value(3).run()
    press(crews, "solve_from_crews")
    figures = table(visit(crews, navigation.SOLVE), "Group").fillna(0)
    columns = ["Group", "Operated", "To subcontract", "Crews", "Pilots"]
    assert figures[columns].to_numpy().tolist() == [["747", 0, 2, 0, 0], ["777", 2, 0, 1, 3]]
    under_default_rules = replace(state(crews).plan.problem, rules=Rules())
    assert first_name(under_default_rules) == "747 (at most 0 crews); 777 (3 pilots each)"
    assert list(table(visit(crews, navigation.SUBCONTRACT), "Family")["Family"]) == ["747"] * 2
    crews.multiselect("subcontract_groups").select("777").run()
    assert "No flight to subcontract matches" in words(crews)


def test_pairings_are_filtered_ordered_and_measured_by_group(app):
    fly(app, "77X", "74Y").multiselect("crew_own_0").select("max_duty_hours").run()
    app.text_input("crew_max_duty_hours_own_0").set_value("11").run()
    press(app, "solve_from_crews")
    assert list(chosen_pairings(state(app).plan, BY_GROUP)) == ["P02", "P01"]
    visit(app, navigation.PAIRINGS).multiselect("gantt_groups").select("747").run()
    assert app.selectbox("selected_pairing").options == ["P02"]
    limits = table(app, "Limit").set_index("Rule")["Limit"]
    assert limits[state(app).plan.problem.spec("max_duty_hours").label].startswith("11")


def test_a_lock_follows_its_renamed_group(crews):
    press(crews, "solve_from_crews")
    state(crews).demand(Steering(locked=state(crews).plan.pairings[:1]))
    visit(crews, navigation.CREWS).text_input("crew_name_0").set_value("Jumbo").run()
    assert [pairing.group for pairing in state(crews).steering.locked] == ["Jumbo"]


def test_an_old_plan_that_mixes_families_gets_its_warning(crews):
    press(crews, "mix_fleets")
    press(crews, "solve_from_crews")
    document = json.loads(plan_json(state(crews).plan))
    del document["groups"], document["groups_by_family"]
    reopen(state(crews), plan_from_dict(document))
    for page in (navigation.SOLVE, navigation.PAIRINGS):
        assert "mixes families of aircraft (747, 777)" in words(visit(crews, page))


@pytest.mark.slow
def test_a_groups_cap_is_swept_and_its_name_stays_text(app):
    press(fly(app, HOSTILE, "77X"), "solve_from_crews")
    plan = state(app).plan
    group = next(group for group in plan.problem.crews.groups if group.name != "777")
    visit(app, navigation.SWEEP).selectbox("sweep_first").select(group.cap_key).run()
    press(app, "sweep")
    assert [point.plan.summary.covered for point in state(app).sweep] == [2, 4]
    state(app).steering = replace(state(app).steering, locked=plan.pairings)
    for page in PAGES:
        visit(app, page)
        rendered = [e.value for e in (*app.markdown, *app.caption, *app.subheader, *app.error)]
        rendered += [e.label for e in (*app.text_input, *app.button, *app.multiselect)]
        assert not [text for text in rendered if "![x]" in text.lower()]
    crews = replace(plan.problem, groups=(replace(group, name="<i>"), plan.by_group[1].group)).crews
    gantt = gantt_figure({"P01": replace(plan.pairings[0], group="<i>")}, [], crews, (0, 1))
    assert gantt.layout.yaxis.ticktext == ("&lt;i&gt; · P01",)
    assert "<" not in sweep_figure(state(app).sweep).layout.xaxis.title.text
