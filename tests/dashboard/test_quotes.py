"""From the request for quotes to the orders, on the Subcontract page."""

from io import BytesIO

import pytest
import xlsxwriter
from python_calamine import CalamineWorkbook

from dashboard import navigation
from dashboard.actions.undoing import BACK, FORWARD, step
from dashboard.parts.result.plan_notices import unsolved_changes
from dashboard.state.flight_edits.edits import FlightEdit
from solver import Rules
from solver.files import Upload
from solver.files.exports.request import LOT_PRICE, PRICE
from tests.dashboard import browsing
from tests.dashboard.helpers import open_app, press, state, stop_server, upload, visit, words

HOSTILE = "=![x](/leak)"
DAILY = [
    f"A{day},{'JFK,FRA' if day % 2 else 'FRA,JFK'},2026-03-{day} 08:00,2026-03-{day} 14:00"
    for day in range(10, 24)
]
TOO_LONG_FOR_A_DUTY = [
    "X1,LHR,PER,2026-03-11 01:00,2026-03-11 23:00",
    "X2,PER,LHR,2026-03-13 01:00,2026-03-13 23:00",
    "X3,LHR,PER,2026-03-20 01:00,2026-03-20 23:00",
]
SCHEDULE = "\n".join(["flight,from,to,departure,arrival", *DAILY, *TOO_LONG_FOR_A_DUTY])


def receive(app, name, first, second):
    rows = f"X1,2026-03-11 01:00,{first}\nX2,2026-03-13 01:00,{second}\n"
    file = Upload(f"{name}.csv", f"flight_id,departure,price\n{rows}".encode())
    state(app).bidding = state(app).bidding.with_files((file,))
    assert not app.run().exception


def winners(plan):
    return {f.flight_id: (a.bidder, a.price) for f, a in plan.problem.steering.awards.items()}


@pytest.fixture
def quoted(app):
    upload(app, SCHEDULE)
    state(app).rules.fill(Rules(min_span_days=0, min_flight_hours=0))
    press(visit(app, navigation.SOLVE), "solve")
    visit(app, navigation.SUBCONTRACT)
    receive(app, "North", 100, 400)
    receive(app, "South", 250, 200)
    return app


def test_choices_show_their_cost_and_accepting_can_be_undone(quoted):
    app = quoted
    table = next(each.value for each in app.dataframe if "Goes to" in each.value)
    assert table.iloc[0, 3:].tolist() == ["North, South", "500", "✓ 450"]
    app.multiselect("bidders_left_out").select("South").run()
    assert "cost 200 more than the best award" in words(app)
    app.multiselect("bidders_left_out").unselect("South").run()
    app.selectbox("bidder_by_hand").select("South").run()
    assert "cost 150 more than the best award" in words(app)
    press(app, "accept_award")
    assert winners(state(app).plan) == {"X1": ("South", 250), "X2": ("South", 200)}
    assert "2 flights awarded for 450, and 1 still open" in words(app)
    assert state(app).has_solved()
    step(state(app), BACK)
    assert not winners(state(app).plan) and not state(app).steering.subcontracted


def test_questions_hold_up_the_award_and_quotes_outlast_a_restart(quoted):
    app = quoted
    receive(app, "North", "1.250", "no bid")
    assert "The award waits" in words(app)
    press(app, "answer_2_0")
    assert "North.csv replaces North.csv" in words(app)
    app.text_input("typed_bidder").input("south")
    flights = app.multiselect("typed_flights")
    flights.select(flights.options[-1])
    app.number_input("typed_price").set_value(50)
    press(app, "add_quote")
    app.number_input("longest_wait").set_value(12).run()
    before = state(app.run())
    stop_server()
    app = visit(open_app(desk=before.id), navigation.SUBCONTRACT)
    assert state(app).bidding == before.bidding
    table = next(each.value for each in app.dataframe if "Goes to" in each.value)
    assert table["South"].tolist() == ["✓ 250", "✓ 200", "✓ 50"]
    assert table["North"].tolist() == ["1,250", "", ""]


@pytest.mark.slow
def test_the_issued_plan_keeps_its_awards_so_a_repair_names_the_bidder(quoted):
    app = quoted
    press(visit(app, navigation.SOLVE), "issue")
    press(visit(app, navigation.SUBCONTRACT), "accept_award")
    tab = state(app)
    assert tab.issued.is_of(tab.plan) and not unsolved_changes(tab, tab.plan)
    step(tab, BACK)
    assert not winners(tab.issued.plan)
    step(tab, FORWARD)
    assert winners(tab.issued.plan) == {"X1": ("North", 100), "X2": ("South", 200)}
    cancelled = next(flight for flight in tab.schedule.flights if flight.flight_id == "X2")
    tab.edit_flights((FlightEdit(cancelled, None),))
    press(visit(app, navigation.SOLVE), "solve")
    table = next(each.value for each in app.dataframe if "Bidder" in each.value)
    assert table.iloc[:, :3].to_numpy().tolist() == [["South", "Cancelled", "X2"]]


def downloaded(page, key):
    with page.expect_download() as download:
        browsing.press(page, key)
    return download.value.path().read_bytes()


def rows_of(content):
    return CalamineWorkbook.from_filelike(BytesIO(content)).get_sheet_by_index(0).to_python()


def fill_in(request, path, column, prices, bidder=""):
    rows = rows_of(request)
    headers = next(row for row in rows if column in row)
    looks = {"strings_to_formulas": False, "default_date_format": "yyyy-mm-dd hh:mm"}
    with xlsxwriter.Workbook(path, looks) as book:
        sheet = book.add_worksheet()
        for number, row in enumerate(rows):
            if price := prices.get(row[headers.index("Flight")]):
                row[headers.index(column)] = price
            if row[0] == "Bidder:":
                row[1] = bidder
            sheet.write_row(number, 0, row)
    return path


def test_in_a_browser_from_the_request_through_two_returned_files_to_the_orders(page, tmp_path):
    (schedule := tmp_path / "march.csv").write_text(SCHEDULE)
    with browsing.server() as url:
        page.goto(url)
        browsing.open_page(page, "Flights")
        browsing.drop_files(page, "flight_files", schedule)
        browsing.shows(page, "march.csv: 17 flights")
        browsing.press(page, "solve_from_flights")
        browsing.shows(page, "Ended after")
        browsing.open_page(page, "Subcontract")
        request = downloaded(page, "list_xlsx")
        by_flight = {"X1": "USD 12,500", "X2": "12.5k", "X3": 9000}
        north = fill_in(request, tmp_path / "North.xlsx", PRICE, by_flight)
        other = fill_in(request, tmp_path / "reply.xlsx", LOT_PRICE, {"X1": 20000}, HOSTILE)
        page.get_by_text("Compare the quotes that came back").click()
        browsing.drop_files(page, "quote_files", north, other)
        browsing.shows(page, f"reply.xlsx, from {HOSTILE}: 2 rows quoted, 3 declined")
        browsing.press(page, "accept_award")
        browsing.shows(page, "3 flights awarded for 29,000, and 2 still open")
        orders = [rows_of(downloaded(page, f"order_{n}")) for n in range(2)]
    first, second = ({cell for row in rows for cell in row} for rows in orders)
    assert {f"To: {HOSTILE}", "X1", "X2", 10000} <= first and not {"X3", 9000} & first
    assert {"To: North", "X3", 9000} <= second and not {"X1", "X2", 10000} & second
