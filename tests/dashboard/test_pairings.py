"""The Pairings page: the overview, the search for a flight, locks and the editor's offers."""

from dataclasses import replace

import pytest
from playwright.sync_api import expect

from dashboard import navigation
from dashboard.actions.scenarios import reopen
from dashboard.display.selection import FlightFilter
from dashboard.display.who_flies import who_flies_table
from dashboard.figures.gantt import gantt_figure
from dashboard.figures.timeline import Emphasis
from solver.model import Flight, Leg, Pairing, Problem, Revision, Schedule, Steering
from solver.model.flights.clock import DAY, HOUR
from solver.model.trips import crews_away
from solver.whatif import Store
from tests.dashboard import browsing
from tests.dashboard.helpers import state, visit, words
from tests.whatif.helpers import EASY, plan_of

START = 20_513 * DAY  # 1 March 2026


def flight(number, route, day):
    departure = START + day * DAY + 8 * HOUR
    return Flight(number, route[0], route[1], departure, departure + 4 * HOUR)


OUT = [flight("CG1" if day < 2 else f"ZZ{day}", "AB", day) for day in range(24)]
BACK, SPARE = flight("CG2", "BA", 1), flight("CG1", "CD", 0)
RULES = replace(EASY, allow_break=False, max_deadheads=1)
PROBLEM = Problem(Schedule((*OUT, BACK, SPARE)), RULES)
PLAN = plan_of(PROBLEM, [Pairing((Leg(each),), group="All crews") for each in OUT])


@pytest.fixture
def opened(app):
    reopen(state(app), PLAN)
    return visit(app, navigation.PAIRINGS)


def test_a_crew_is_away_on_layovers_but_not_on_its_break():
    trip = Pairing.of([OUT[0], flight("CG2", "BA", 2), OUT[5]], break_after=2)
    days = range(START, START + 7 * DAY, DAY)
    away = crews_away([trip.duties(EASY), Pairing.of([OUT[1]]).duties(EASY)], days)
    assert list(away.values()) == [1, 2, 1, 0, 0, 1, 0]


def test_each_date_has_its_crew_deadheads_and_marks():
    deadheading = Pairing(
        (Leg(flight("CG3", "BA", 0)), Leg(OUT[1], True), Leg(flight("CG4", "BA", 2)))
    )
    late = flight("CG1", "CD", 3)
    problem = replace(PROBLEM, schedule=Schedule((*OUT[:2], *deadheading.operated, SPARE, late)))
    plan = plan_of(problem, [deadheading, Pairing.of([OUT[1]])])
    marks = Steering(must_fly={OUT[1]}, subcontracted={SPARE})
    table = who_flies_table(plan, FlightFilter(number="cg 1"), marks)
    assert table[["Crew", "Deadheading", "Marked"]].values.tolist() == [
        ["To subcontract", "", ""],
        ["Already subcontracted", "", ""],
        ["P02", "P01", "Must fly"],
        ["To subcontract", "", ""],
    ]
    revision = Revision(plan.pairings, plan.uncovered, now=START + 2 * DAY)
    revised = replace(plan, problem=replace(problem, revision=revision))
    crews = who_flies_table(revised, FlightFilter(number="CG1"), Steering())["Crew"]
    assert list(crews) == ["Departed", "Departed", "P02 (departed)", "To subcontract"]


@pytest.mark.parametrize("number", [60, 3000])
def test_the_uncovered_lane_stays_small_and_shows_finds_and_marks(number):
    uncovered = [flight(f"U{n}", "AB", 0) for n in range(number)]
    marks = Steering(must_fly={uncovered[0]}, subcontracted=set(uncovered[1:3]))
    emphasis = Emphasis(search=FlightFilter(number=f"U{number - 1}"), steering=marks)
    figure = gantt_figure({}, uncovered, PROBLEM.crews, (START, START + DAY), emphasis)
    drawn = {trace.name: len(trace.x) for trace in figure.data}
    assert (drawn["Found"], drawn["Must fly"], drawn["Already subcontracted"]) == (1, 1, 2)
    assert figure.layout.height < 220


def test_a_pairing_is_locked_and_freed_where_it_is_shown(opened):
    work = state(opened)
    work.steering = replace(work.steering, max_crews=30)
    opened.toggle("lock_P01").set_value(True).run()
    assert [(lock.id, lock.group) for lock in work.steering.locked] == [("P01", "All crews")]
    opened.toggle("lock_P01").set_value(False).run()
    assert work.steering == Steering(max_crews=30)


def test_earlier_locks_are_listed_and_freed_with_or_without_a_plan(opened):
    work, earlier = state(opened), replace(Pairing.of([OUT[0], BACK]), id="P07", group="747")
    work.demand(Steering(locked=(earlier, *PLAN.pairings[1:3])))
    assert f"Earlier (747): from {OUT[0]}\nP02: from {OUT[1]}" in words(opened.run())
    opened.button("free_1").click().run()
    assert [lock.id for lock in work.steering.locked] == ["P07", "P03"]
    work.plan = None
    opened.run().button("free_all").click().run()
    assert (work.steering.locked, bool(opened.exception)) == ((), False)


def test_the_editor_offers_the_flights_that_fit_first(opened):
    offered = opened.selectbox("edit_Add an uncovered flight_P01")
    assert offered.options == [f"Fits: {BACK}", str(SPARE)]
    offered.select(str(BACK)).run().button("apply_edit").click().run()
    assert state(opened).steering.locked == (Pairing.of([OUT[0], BACK]),)


def test_from_the_whole_month_to_who_flies_a_flight(page, workspace):
    Store(workspace).save(PLAN, "March")
    with browsing.server() as url:
        page.goto(url)
        browsing.open_latest_scenario(page, "24 of 26 flights")
        browsing.open_page(page, "Pairings")
        rows = page.locator(".st-key-overview .trace.bars").first.locator(".point path")
        browsing.choose_pairing(rows.last, "P24")
        expect(page.locator(".st-key-gantt")).to_contain_text("P24")

        browsing.enter(page.get_by_label("Flight number"), "cg1")
        crews = page.locator(".st-key-who_flies tbody tr td:nth-child(4)")
        expect(crews).to_have_text(["P01", "To subcontract", "P02"])
        page.set_viewport_size({"width": 820, "height": 900})
        for chart in ("overview", "gantt"):
            page.wait_for_function(
                """(chart) => {
                    const plot = document.querySelector(`.st-key-${chart} .js-plotly-plot`)
                    const dates = [...plot.querySelectorAll(".xtick text")]
                        .map((tick) => tick.getBoundingClientRect())
                        .sort((a, b) => a.left - b.left)
                    return plot.data.find((trace) => trace.name === "Found")?.x.length === 3
                        && dates.length > 1
                        && dates.at(-1).right < 820
                        && dates.slice(1).every((date, n) => date.left > dates[n].right)
                }""",
                arg=chart,
            )


def test_a_whole_flight_number_does_not_find_longer_ones():
    short, long = (Flight(name, "A", "B", 0, 60) for name in ("EY981", "EY9819"))
    whole, part = (FlightFilter.on(Schedule((short, long)), (), n) for n in ("ey 981", "981"))
    assert (whole.admits(short), whole.admits(long), part.admits(long)) == (True, False, True)
