"""The period and its margins, and the links along which crews transfer."""

import json
import re
from datetime import date, timedelta

import pytest

from dashboard import navigation
from dashboard.actions.scenarios import reopen
from dashboard.state.link_table import LinkRow, link_faults
from dashboard.state.source import Source
from solver.files import Upload, links_csv, rules_toml
from solver.model import CrewGroup, Link, Period, Rules, Steering
from tests.dashboard import browsing
from tests.dashboard.helpers import (
    HOSTILE,
    PAGES,
    open_app,
    press,
    state,
    stop_server,
    upload,
    visit,
    words,
)

MARCH, APRIL = date(2026, 3, 1), date(2026, 4, 1)
RULES = Rules(min_span_days=0, max_span_days=3, min_flight_hours=0, allow_break=False)
TAXI = LinkRow("FRA", "CGN", "120")


def round_trips(*days):
    """From Cologne on each day, and back on the next."""
    rows = (
        f"X1,CGN,DXB,{day} 10:00,{day} 16:00\nX2,DXB,CGN,{back} 10:00,{back} 16:00"
        for day in (date.fromisoformat(f"2026-{text}") for text in days)
        for back in [day + timedelta(1)]
    )
    return "\n".join(["Flight,From,To,Departure,Arrival", *rows])


SEASON = round_trips("02-10", "02-28", "03-15", "03-31", "04-15")


def edit_links(app, added=(), edited=None, deleted=()):
    edits = {"edited_rows": edited or {}, "added_rows": added, "deleted_rows": deleted}
    widgets = app._tree.get_widget_states()
    widgets.widgets.add(id=app.data_editor[0].proto.id, string_value=json.dumps(edits))
    assert not app._run(widgets).exception


@pytest.fixture
def march(app):
    upload(app, SEASON)
    state(app).rules.fill(RULES)
    state(app).crews.fill([CrewGroup("Frankfurt", base="FRA")])
    return visit(app, navigation.FLIGHTS).pills("month").set_value(MARCH).run()


@pytest.fixture
def planned(march):
    state(march).links = (TAXI,)
    press(visit(march, navigation.CREWS), "allow_deadheads")
    press(visit(march, navigation.SOLVE), "solve")
    return march


def test_a_month_keeps_a_week_on_each_side(march):
    assert "March: 4 flights, and 2 around it for trips that cross its ends." in words(march)
    assert "leave out 4 flights" in words(march)
    assert len(march.toggle("with_margins").set_value(True).run().data_editor[0].value) == 6
    press(march, "no_period")
    assert (len(state(march).schedule), state(march).schedule.days) == (10, None)


@pytest.mark.slow
@pytest.mark.parametrize("is_stored", [False, True])
def test_other_days_are_set_and_bad_ones_are_named(march, is_stored):
    def choose(first, last):
        fields = [field for field in march.date_input if field.key.startswith("period_")]
        for field, day in zip(fields, (first, last), strict=True):
            field.set_value(date(2026, 3, day))
        return march.run()

    if is_stored:
        state(march).load(Source.given(state(march).schedule))
    march.run()
    assert "before it begins" in words(choose(9, 3)) and march.button("set_period").disabled
    press(choose(3, 9), "set_period")
    assert "No flight departs in the period" in words(march) and state(march).problem is None
    press(choose(10, 15), "set_period")
    assert "10 Mar to 15 Mar 2026: 1 flight, and" in words(march)


def test_the_plan_shows_its_margins_and_transfers(planned):
    assert not state(planned).plan.uncovered
    assert "1 crew sets out before the period, and 1 ends after it. 6 transfers" in words(planned)
    visit(planned, navigation.PAIRINGS)
    itinerary = next(t.value for t in planned.dataframe if "Activity" in t.value)
    assert list(itinerary["Activity"][itinerary["Flight"] == "Own link"]) == ["Transfer"] * 2
    assert "Its times are estimates" in words(planned)
    for page in PAGES:
        visit(planned, page)


@pytest.mark.slow
def test_links_and_period_outdate_a_plan_and_come_back(planned):
    work = state(planned)
    edit_links(visit(planned, navigation.CREWS), edited={0: {"Minutes": "90"}})
    assert "would break 3 of" in words(planned)
    assert "Your own links" in words(visit(planned, navigation.SOLVE))
    press(planned, "undo")
    assert work.links == (TAXI,) and work.has_solved()
    work.load(work.source.with_options(last_day=date(2026, 3, 31)))
    assert "Flights around the period: was 2, now 1" in words(planned.run())
    work.links = ()
    reopen(work, work.plan)
    assert work.has_solved()
    work.links += (LinkRow("FRA", "", "soon"),)
    planned.run()
    stop_server()
    again = state(open_app(desk=work.id))
    assert again is not work and (again.links, again.schedule) == (work.links, work.schedule)


def test_a_lock_with_transfers_and_a_margin_follows_a_change_of_zone(planned):
    work = state(planned)
    work.demand(Steering(subcontracted=work.schedule.margins[1:], locked=work.plan.pairings[:1]))
    work.load(work.source.with_options(times="Europe/Berlin"))
    (lock,) = work.steering.locked
    assert lock != work.plan.pairings[0] and not work.problem.crews.check(lock, "P01")
    assert work.steering.subcontracted == set(work.schedule.margins[1:])


@pytest.mark.slow
def test_a_revised_file_keeps_the_period(planned):
    work = state(planned)
    revised = Upload("b.csv", round_trips("02-28", "03-31").encode())
    press(planned, "issue")
    work.load(work.source.replaced_by((revised,)))
    planned.run()
    assert work.revision and work.schedule.days == Period(MARCH, date(2026, 3, 31))


@pytest.mark.slow
def test_march_revises_into_april(planned):
    press(planned, "issue")
    visit(planned, navigation.FLIGHTS).pills("month").set_value(APRIL).run()
    press(visit(planned, navigation.SOLVE), "solve")
    plan = state(planned).plan
    assert (plan.summary.flights, plan.summary.covered) == (3, 3)
    assert any(pairing.history for pairing in plan.pairings)
    for page in PAGES:
        visit(planned, page)


def test_a_faulty_link_shows_by_its_row_and_blocks_solve(march):
    row = {"From": "fra", "To": "CGN", "Minutes": "120"}
    edit_links(visit(march, navigation.CREWS), [row, row | {"To": HOSTILE}])
    assert "Row 2: " in words(march) and march.button("solve_from_crews").disabled
    edit_links(march, [row, {}])
    assert state(march).problem.links == (Link("FRA", "CGN", 120),)
    edit_links(visit(visit(march, navigation.RULES), navigation.CREWS), deleted=[0])
    assert state(march).problem.links == ()


@pytest.mark.parametrize(
    ("cells", "cause"),
    [
        (("FRA", "", "60"), "two airports"),
        (("FRA", "Q9Q", "60"), "no known airport"),
        (("FRA", "HHN", "0"), "above 0"),
        (("FRA", "HHN", "nan"), "above 0"),
        (("FRA", "HHN", "60", "1,200"), "must be a number"),
        (("EDDK", "FRA", "off"), "twice"),
    ],
)
def test_what_is_wrong_with_a_link(cells, cause):
    assert cause in link_faults((TAXI, LinkRow(*cells)), ())[2]


def test_a_file_of_links_is_loaded_and_a_bad_one_changes_nothing(march):
    links = (Link("FRA", "CGN", 120, 99.5), Link("FRA", "DXB", None))
    visit(march, navigation.CREWS)
    for content in (links_csv(links), b"from,to,minutes\nFRA,CGN,-5"):
        march.file_uploader[1].upload("links.csv", content).run()
        assert state(march).problem.links == links
    assert "was not loaded" in words(march)


def test_two_deadheads_are_allowed_where_a_group_has_its_own_rule(march):
    state(march).crews.fill([CrewGroup("Own", base="FRA", rules={"max_deadheads": 0})])
    visit(march, navigation.CREWS).toggle("tickets_from_base").set_value(True).run()
    assert words(march).count("Transfers are deadheads") == 1
    press(march, "allow_deadheads")
    problem = state(march).problem
    assert (problem.rules.max_deadheads, problem.groups[0].rules["max_deadheads"]) == (0, 2)
    assert "tickets_from_base" not in [t.key for t in visit(march, navigation.RULES).toggle]
    swept = visit(march, navigation.SWEEP).selectbox("sweep_first").options
    assert {"Taxis up to", "Tickets from and to the base"} <= set(swept)


@pytest.mark.slow
def test_the_sample_shows_margins_and_a_transfer(app):
    press(app, "sample_with_groups")
    press(app, "solve")
    plan = state(app).plan
    legs = [leg for pairing in plan.pairings for leg in pairing.legs]
    assert any(leg.transfer for leg in legs)
    assert {leg.flight for leg in legs} & set(plan.problem.schedule.margins)


def test_from_a_long_list_through_the_remedy_to_a_short_one(page, tmp_path):
    """Crews from Frankfurt reach no flight, until they may travel. None can fly for 20 hours."""
    flights, rules = tmp_path / "flights.csv", tmp_path / "rules.toml"
    too_long = "X9,CGN,SYD,2026-03-20 01:00,2026-03-20 21:00"
    flights.write_text(f"{round_trips('02-28', '03-08', '03-15', '03-22', '03-31')}\n{too_long}")
    rules.write_text(rules_toml(RULES))
    with browsing.server() as url:
        page.goto(url)
        browsing.open_page(page, "Flights")
        browsing.drop_files(page, "flight_files", flights)
        browsing.shows(page, "flights.csv: 11 flights")
        page.get_by_text("Mar 2026", exact=True).click()
        browsing.shows(page, "March: 9 flights, and 2 around it")
        browsing.open_page(page, "Rules")
        page.get_by_role("button", name="Load").click()
        browsing.drop_files(page, "rules_file", rules)
        browsing.shows(page, "4 rules changed")
        page.keyboard.press("Escape")
        browsing.open_page(page, "Crews")
        browsing.enter(page.get_by_label("Base", exact=True), "FRA")
        browsing.shows(page, "no flight touches its base")
        browsing.press(page, "solve_from_crews")
        browsing.shows(page, "See the 9 flights to subcontract")
        browsing.shows(page, "Check the subcontract list before you send it out")
        page.get_by_role("button", name=re.compile("^Try .*admits 8")).first.click()
        browsing.shows(page, "See the 1 flight to subcontract")
        browsing.shows(page, "transfers to book")
