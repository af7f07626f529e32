"""A table of the airline's own pairings: imported, mended, pinned, and improved on."""

import re

from playwright.sync_api import expect

from dashboard import navigation
from dashboard.actions.issuing import issue_open_plan
from dashboard.actions.scenarios import store
from dashboard.state.importing import PENDING_TABLE, PendingTable
from dashboard.state.session.contents import LEAST_COST
from solver.files import Upload
from tests.dashboard import browsing
from tests.dashboard.browsing import drop_files, main, open_page, server, shows
from tests.dashboard.helpers import HOSTILE, PAGES, press, state, upload, visit, words

# Two round trips that one crew could fly, and one whose single duty is too long.
SCHEDULE = """flight,from,to,departure,arrival
CG1,JFK,ORD,2026-03-16 08:00,2026-03-16 10:00
CG2,ORD,JFK,2026-03-16 12:00,2026-03-16 14:00
CG3,JFK,ORD,2026-03-17 08:00,2026-03-17 10:00
CG4,ORD,JFK,2026-03-17 12:00,2026-03-17 14:00
CG5,JFK,LHR,2026-03-20 01:00,2026-03-20 09:00
CG6,LHR,JFK,2026-03-20 12:00,2026-03-20 20:00
"""
TABLE = f"""trip,flight,date
T1,CG1,2026-03-16
T1,CG2,2026-03-16
T2,CG3,2026-03-17
T2,CG4,2026-03-17
{HOSTILE},CG5,2026-03-20
{HOSTILE},CG6,2026-03-20
"""


def review(app, table=TABLE):
    upload(app, SCHEDULE)
    state(app).objective = LEAST_COST
    state(app).rules.values.update(min_span_days=0, min_flight_hours=0)
    state(app).choices[PENDING_TABLE] = PendingTable(Upload("theirs.csv", table.encode()))
    return visit(app, navigation.SCENARIOS)


def test_a_table_that_cannot_be_read_says_so_and_can_be_discarded(app):
    assert "This table cannot be read" in words(review(app, "nothing,of,use\n1,2,3"))
    press(app, "discard_table")
    assert "theirs.csv" not in words(app)
    assert not store().scenarios()


def test_a_doubt_about_the_dates_is_asked_and_the_answer_is_used(app):
    review(app, "trip,flight,date\nT1,CG1,03/04/2026")
    days = ("2026-03-04", "2026-04-03")
    rows = [f"CG1,JFK,ORD,{day} 08:00,{day} 10:00" for day in days]
    upload(app, "\n".join(["flight,from,to,departure,arrival", *rows]))
    assert "more than one way" in words(app.run())
    press(app, "answer_0")
    assert "1 operated" in words(app)


def test_solve_is_given_the_commercial_flights_of_the_table(app):
    table = """trip,flight,from,to,departure,arrival,deadhead
T1,CG1,JFK,ORD,2026-03-16 08:00,2026-03-16 10:00,
T1,UA9,ORD,JFK,2026-03-16 15:00,2026-03-16 17:00,DH
"""
    press(review(app, table), "save_table")
    assert [flight.flight_id for flight in state(app).schedule.commercial] == ["UA9"]
    assert state(app).has_solved()


def test_no_page_calls_an_illegal_import_legal_or_bounded_and_it_cannot_be_issued(app):
    press(review(app), "save_table")
    assert state(app).plan.pairing_ids == ("T1", "T2", HOSTILE)
    for page in (navigation.SOLVE, navigation.PAIRINGS, navigation.SUBCONTRACT):
        assert "1 imported trip breaks the rules" in words(visit(app, page))
    visit(app, navigation.SOLVE)
    assert not re.search("has passed|At least|[Pp]roven|Fewest", words(app))
    assert "Gap" not in [metric.label for metric in app.metric]
    assert app.button("issue").disabled
    issue_open_plan(state(app))
    assert "cannot be issued" in words(app.run())
    assert state(app).issued.plan is None
    columns = visit(app, navigation.SCENARIOS).dataframe[0].value.columns
    assert not [column for column in columns if re.search("[Bb]ound|Gap", column)]
    for page in PAGES:
        visit(app, page)


def test_mended_rules_admit_every_trip_so_that_it_can_be_issued(app):
    press(review(app), "admit_trips")
    assert "Every trip keeps the rules" in words(app)
    press(app, "save_table")
    press(visit(app, navigation.SOLVE), "issue")
    assert state(app).issued.plan.pairing_ids == ("T1", "T2", HOSTILE)


def test_compare_says_that_the_baseline_breaks_rules(app):
    press(review(app), "save_baseline")
    press(visit(app, navigation.SOLVE), "solve")
    assert "#1: 1 imported trip breaks the rules" in words(visit(app, navigation.COMPARE))
    assert "had to keep: Longest duty (1 trip)" in words(app)
    assert "as measured" not in words(app)


def test_a_planner_imports_mends_the_rules_solves_and_reads_the_saving(page, tmp_path):
    (schedule := tmp_path / "march.csv").write_text(SCHEDULE)
    (table := tmp_path / "theirs.csv").write_text(TABLE)
    with server() as url:
        page.goto(url)
        main(page).get_by_text(LEAST_COST, exact=True).click()
        shows(page, "Placeholder rates in use")
        open_page(page, "Flights")
        drop_files(page, "flight_files", schedule)
        shows(page, "march.csv: 6 flights")
        open_page(page, "Scenarios")
        browsing.press(page, "import_menu")
        drop_files(page, "import_file", table)
        expect(page.locator(".st-key-import button")).to_be_enabled()
        browsing.press(page, "import")
        shows(page, "3 imported trips break the rules")
        shows(page, "19 hours would admit them all")
        browsing.press(page, "admit_trips")
        shows(page, "Every trip keeps the rules")
        browsing.press(page, "save_baseline")
        shows(page, "Imported, not solved")
        browsing.press(page, "solve")
        shows(page, "Ended after")
        browsing.press(page, "compare_tries")
        shows(page, re.compile(r"Costs [\d,]+ less"))
        shows(page, "Scenario 2 against 1: as measured")
        saving = page.get_by_role("row", name="Saving against the base")
        expect(saving).to_contain_text(re.compile(r"\u2013[1-9][\d,]*$"))
