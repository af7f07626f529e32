import io
import zipfile
from dataclasses import replace
from pathlib import Path

import pytest
import xlsxwriter
from python_calamine import CalamineWorkbook

from solver import InputError, Problem, SolveOptions, read_schedule, solve
from solver.files import (
    CurrencyError,
    QuoteQuestion,
    Upload,
    combined,
    order_workbooks,
    read_quotes,
    request_workbook,
)
from solver.files.exports.orders import awards_table
from solver.files.exports.outputs import excel_csv
from solver.model import Award, Rules, Steering

SCHEDULE = """flight,from,to,departure,arrival,bidder,price
F1,ANC,HKG,2026-03-02 00:00,2026-03-02 11:00,ours,7
F2,HKG,SIN,2026-03-03 01:00,2026-03-03 05:00,ours,7
F3,LUX,DXB,2026-03-02 02:00,2026-03-02 08:00,ours,7
F3,LUX,DXB,2026-03-03 02:00,2026-03-03 08:00,ours,7
"""
HEADERS = "lot;flight_id;departure;price;lot_price"
F1, F2 = "F1;2026-03-02 00:00", "F2;2026-03-03 01:00"


def plan_of(text):
    schedule = read_schedule(Upload("march.csv", text.encode())).schedule
    return solve(Problem(schedule, Rules()), SolveOptions(600, 2))


@pytest.fixture(scope="module")
def plan():
    return plan_of(SCHEDULE)


def read(plan, *rows, name="north.csv", **answers):
    return read_quotes(Upload(name, "\n".join([HEADERS, *rows]).encode()), plan, answers=answers)


def offers(file):
    return [([f.flight_id for f in quote.flights], quote.price) for quote in file.quotes]


def cells(content):
    return CalamineWorkbook.from_filelike(io.BytesIO(content)).get_sheet_by_index(0).to_python()


@pytest.mark.parametrize(
    "text",
    ["12.500,00", "USD 12,500", "12.5k", "12,5 K€", "$12,500.00", "12 500", "12'500.-", "12500eur"],
)
def test_prices_as_bidders_type_them(plan, text):
    assert offers(read(plan, f";{F1};{text};")) == [(["F1"], 12500)]


@pytest.mark.parametrize("text", ["", "0", "0,00", "n/a", "no bid", "-"])
def test_no_bid_is_never_a_free_flight(plan, text):
    file = read(plan, f"A;{F1};{text};{text}")
    assert (file.quotes, len(file.declined)) == ((), 1)


@pytest.mark.parametrize("text", ["-500", "900 per hour", "500-600", "#REF!"])
def test_a_bad_price_names_its_row(plan, text):
    with pytest.raises(InputError, match="row 2, price"):
        read(plan, f";{F1};{text};")


def test_a_price_with_two_meanings_is_asked_unless_others_show_thousands(plan):
    for other in ("", "9.5k"):
        with pytest.raises(QuoteQuestion) as asked:
            read(plan, f";{F1};12.500;", f";{F2};{other};")
        assert asked.value.key == "decimal_mark"
    assert read(plan, f";{F1};12.500;", decimal_mark=",").quotes[0].price == 12500
    assert read(plan, f";{F1};12.500;", decimal_mark=".").quotes[0].price == 12.5
    assert read(plan, f";{F1};12.500;", f";{F2};900,50;").quotes[0].price == 12500


def test_a_lot_price_holds_for_all_its_rows_and_totals_are_passed_over(plan):
    file = read(plan, f"A;{F2};;900", f"A;{F1};600;", "Total;;;600;900", "Valid for a week")
    assert offers(file) == [(["F1"], 600), (["F1", "F2"], 900)]
    assert file.notes == ("Passed over as totals, headings or remarks: row 4, 5.",)
    with pytest.raises(InputError, match="row 2 gives this lot another price"):
        read(plan, f"A;{F2};;900", f"A;{F1};;800")


def test_a_retimed_flight_is_flagged_and_a_quote_never_moves_to_another_day(plan):
    rows = ["F3;2026-03-02 05:00", "F3;2026-03-04 02:00", "F2;2026-03-03 03:00", F2]
    file = read(plan, *(f";{row};500;" for row in rows))
    assert [row.number for row in file.retimed] == [2]
    assert [row.number for row in file.unmatched] == [3, 4]


def test_the_plan_settles_the_order_of_day_and_month(plan):
    assert offers(read(plan, ";F1;03/02/2026 00:00;500;")) == [(["F1"], 500)]
    with pytest.raises(QuoteQuestion, match="day or the month"):
        read(plan, ";F1;05/06/2026 00:00;500;")


def test_a_later_file_replaces_the_earlier_and_currencies_must_agree(plan):
    old, new = read(plan, f";{F1};€5;"), read(plan, f";{F2};$6;", name="NORTH.txt")
    assert old.is_named_after_file
    assert combined([old, new]) == (new.quotes, ["For NORTH, NORTH.txt replaces north.csv."])
    south = read(plan, f";{F1};USD 7;", name="south.csv")
    assert len(combined([new, south])[0]) == 2
    with pytest.raises(CurrencyError, match="in EUR"):
        combined([old, south])
    assert len(combined([old, south], same_currency=True)[0]) == 2


def test_a_remark_far_from_a_label_is_not_its_value(plan):
    text = f"Bidder: West;;;;\nCurrency:;;;;checked\n{HEADERS}\n;{F1};500;"
    file = read_quotes(Upload("q.csv", text.encode()), plan)
    assert (file.bidders, file.currency) == (("West",), "")


def test_a_currency_in_a_number_format_is_seen(plan):
    content = io.BytesIO()
    with xlsxwriter.Workbook(content) as book:
        sheet = book.add_worksheet()
        sheet.write_row(0, 0, ["bidder", "flight_id", "departure", "price"])
        sheet.write_row(1, 0, ["Total Air", *F1.split(";")])
        sheet.write(1, 3, 500, book.add_format({"num_format": "#,##0 [$€-407]"}))
    file = read_quotes(Upload("q.xlsx", content.getvalue()), plan)
    assert (file.bidders, file.currency, offers(file)) == (("Total Air",), "EUR", [(["F1"], 500)])


def test_the_planners_own_columns_are_not_read_as_the_bidders(plan):
    file = read_quotes(Upload("r.xlsx", request_workbook(plan, None, ["bidder", "price"])), plan)
    assert (file.bidders, file.quotes, len(file.declined)) == (("r",), (), 4)


@pytest.mark.parametrize("kind", ["xlsx", "csv"])
def test_a_request_saved_by_libreoffice_is_read_after_another_solve(kind):
    later = plan_of(SCHEDULE.replace("2026-03-03 01:00", "2026-03-03 02:00"))
    file = read_quotes(Path(__file__).with_name(f"saved_by_libreoffice.{kind}"), later)
    assert (file.bidders, file.currency) == (("Nörth Air",), "USD")
    assert offers(file) == [(["F3"], 12500), (["F1", "F2"], 20000.5)]
    assert [row.flight.flight_id for row in file.retimed] == ["F2"]
    assert len(file.declined) == 1


def test_each_order_has_a_safe_name_and_only_its_own_bidder(plan):
    names = ['=HYPERLINK("x")', "../../North", "**north**", "C:\\&G"]
    awards = {
        flight: Award(name, 7771.25 + place)
        for place, (flight, name) in enumerate(zip(plan.uncovered, names, strict=True))
    }
    steering = Steering(subcontracted=frozenset(awards), awards=awards)
    awarded = replace(plan, problem=replace(plan.problem, steering=steering))
    orders = order_workbooks(awarded)
    stems = ["north", "North-2", "HYPERLINK-x", "C-G"]
    assert list(orders) == [f"order-{stem}.xlsx" for stem in stems]
    assert cells(orders["order-HYPERLINK-x.xlsx"])[1][0] == f"To: {names[0]}"
    with zipfile.ZipFile(io.BytesIO(orders["order-HYPERLINK-x.xlsx"])) as archive:
        whole = b"".join(map(archive.read, archive.namelist())).lower()
    assert b"7771.25" in whole
    assert not any(secret in whole for secret in (b"north", b"7772.25", b"<f>"))
    assert b"'=HYPERLINK" in excel_csv(awards_table(awarded))
