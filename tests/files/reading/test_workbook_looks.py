"""What a workbook says by how it looks: hidden, struck, merged and formatted cells."""

import io

import pytest
import xlsxwriter
import xlwt

from solver import InputError
from solver.files import ReadOptions, Upload
from solver.files.reading.formats.workbooks.book import workbook_sheets
from solver.files.reading.formats.workbooks.cells import cell_text
from tests.files.helpers import legs, read, zipped

# In each format: a merged cell over a hidden row, then a row struck by style and one by rich text.
ROWS = {0: ["Mon", "10:00"], 1: ["Mon", "11:00"], 2: ["CG3", "12:00"], 3: ["CG4", "13:00"]}


def sheets(content):
    return workbook_sheets(Upload("book", content), ReadOptions())


def as_xlsx():
    content = io.BytesIO()
    with xlsxwriter.Workbook(content) as book:
        sheet, struck = book.add_worksheet(), book.add_format({"font_strikeout": True})
        sheet.write_column(0, 1, [row[1] for row in ROWS.values()])
        sheet.merge_range("A1:A2", "Mon")
        sheet.set_row(1, options={"hidden": True})
        sheet.write("A3", "CG3", struck)
        sheet.write_rich_string("A4", "C", struck, "G4")
        book.add_worksheet().hide()
    return content.getvalue()


def as_xls():
    book, content = xlwt.Workbook(), io.BytesIO()
    sheet = book.add_sheet("Flights")
    for number, row in ROWS.items():
        sheet.write(number, 1, row[1])
    sheet.write_merge(0, 1, 0, 0, "Mon")
    sheet.row(1).hidden = True
    sheet.write(2, 0, "CG3", xlwt.easyxf("font: struck_out on"))
    sheet.write_rich_text(3, 0, ["C", ("G4", xlwt.easyfont("struck_out on"))])
    book.add_sheet("Old").visibility = 1
    book.save(content)
    return content.getvalue()


def as_ods():
    def row(first, time, of_row="", of_cell=""):
        return (
            f"<table:table-row {of_row}><table:table-cell {of_cell}><text:p>{first}</text:p>"
            f"</table:table-cell><table:table-cell><text:p>{time}</text:p></table:table-cell>"
            "</table:table-row>"
        )

    content = (
        '<document><style:style style:name="x">'
        '<style:text-properties style:text-line-through-style="solid"/></style:style>'
        '<style:style style:name="h"><style:table-properties table:display="false"/></style:style>'
        '<table:table table:name="Flights">'
        + row("Mon", "10:00", of_cell='table:number-rows-spanned="2"')
        + row("", "11:00", 'table:visibility="filter"')
        + row("CG3", "12:00", of_cell='table:style-name="x"')
        + row('C<text:span text:style-name="x">G4</text:span>', "13:00")
        + '</table:table><table:table table:name="Old" table:style-name="h"/></document>'
    )
    return zipped({"content.xml": content})


def as_web_page():
    return (
        b"<table><tr><td rowspan=2>Mon<td>10:00<tr style='display: none'><td>11:00"
        b"<tr><td style='text-decoration: line-through'>CG3<td>12:00"
        b"<tr><td>C<s>G4</s></td><td>&nbsp;13:00</td></tr></table>"
    )


@pytest.mark.parametrize("book", [as_xlsx, as_xls, as_ods, as_web_page])
def test_hidden_struck_and_merged(book):
    shown, *others = sheets(book())
    assert shown.rows == ROWS
    assert shown.marked_rows == {1: "hidden", 2: "struck", 3: "struck"}
    assert not shown.is_hidden
    assert [sheet.is_hidden for sheet in others] == [True] * (book is not as_web_page)


def test_a_merge_fills_neither_a_header_nor_blank_rows():
    page = (
        b"<table><tr><th rowspan=2>Flight<th colspan=2>Departure<tr><th>Date<th>Time"
        b"<tr><td rowspan=60000>CG1<td>2026-03-21<td>10:00<tr><tr><td>2026-03-22<td>11:00</table>"
    )
    assert [row[0] for row in sheets(page)[0].rows.values()] == ["Flight", "", "CG1", "CG1"]


@pytest.mark.parametrize(
    ("number", "code", "text"),
    [
        (1.0139, "hh:mm", "24:20"),
        (1.0, 20, "24:00"),
        (46102.5, "h:mm AM/PM", "2026-03-21 12:00:00"),
        (2.0, "0.00", "2.00"),
        (14.3, 2, "14.30"),
        (8.449999999999999, "0.00", "8.45"),
        (8.125, "0.00", "8.125"),
        (0.1 + 0.2, "General", "0.3"),
        (410.0, "0.00", "410"),
        (1.5, "0.000", "1.5"),
    ],
)
def test_numbers_as_text(number, code, text):
    assert cell_text(number, code) == text


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_a_web_page_is_read_with_its_title(encoding):
    page = (
        "<html><style>td {}</style><h1>All times local</h1><table>"
        "<tr><th>Flight<th>From<th>To<th>Departure<th>Arrival"
        "<tr><td>CG1<td>HKG<td>ICN<td>2026-03-21 10:00<td>2026-03-21 15:00</table></html>"
    )
    flight = ("CG1", "HKG", "ICN", "2026-03-21T02:00Z", "2026-03-21T06:00Z")
    assert legs(read(page.encode(encoding))) == [flight]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("<!DOCTYPE html><p>Please sign in</p>", "web page with no table"),
        ('<?xml version="1.0"?><Workbook xmlns="x"><Table/></Workbook>', "Excel 2003 XML"),
        ("MIME-Version: 1.0\n\n<table>", "web page archive"),
    ],
)
def test_other_markup_is_refused_by_name(text, cause):
    with pytest.raises(InputError, match=cause):
        read(text)
