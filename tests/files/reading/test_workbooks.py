import io
import struct
import zipfile
from datetime import date, datetime, time, timedelta

import pytest
import xlsxwriter
import xlwt

from solver import InputError
from solver.files import ReadOptions, Upload
from solver.files.reading.formats.workbooks import binary
from solver.files.reading.formats.workbooks.book import workbook_sheets
from tests.files.helpers import HEADER, legs, ods, read, xls, xlsx, zipped

ROWS = [HEADER.strip().split(","), ["CG1", "ANC", "HKG", "2026-03-21 16:35", "2026-03-22 02:50"]]
LEG = ("CG1", "ANC", "HKG", "2026-03-21T16:35Z", "2026-03-22T02:50Z")
SHEET = "xl/worksheets/sheet1.xml"
FORMATTED = [
    (datetime(2026, 3, 21, 16, 35), "dd/mm/yy hh:mm", "2026-03-21 16:35:00"),
    (date(2026, 3, 21), "[$-409]d mmm yyyy", "2026-03-21"),
    (time(4, 35), "h:mm", "04:35:00"),
    (1.25, "[h]:mm", "30:00"),
    (8.5, '[Red]0.0 "hours"', "8.5"),
    (12, "General", "12"),
    (True, "General", "True"),
    (" 0012 ", "@", "0012"),
]


def grid(content):
    return workbook_sheets(Upload("book", content), ReadOptions())[0].rows


def saved(book):
    content = io.BytesIO()
    book.save(content)
    return content.getvalue()


def edited(old, new, part=SHEET):
    archive = zipfile.ZipFile(io.BytesIO(xlsx({"Flights": ROWS})))
    parts = {name: archive.read(name).decode() for name in archive.namelist()}
    assert old in parts[part]
    return zipped(parts | {part: parts[part].replace(old, new)})


def ods_row(cells, rows=1, columns=1):
    cell = f'<table:table-cell table:number-columns-repeated="{columns}">{cells}</table:table-cell>'
    return f'<table:table-row table:number-rows-repeated="{rows}">{cell}</table:table-row>'


def xlsb(cells):
    """From the record types in Microsoft's [MS-XLSB]."""

    def record(kind, body=b""):
        return (
            bytes([kind] if kind < 128 else [kind & 127 | 128, kind >> 7])
            + bytes([len(body)])
            + body
        )

    def text(value):
        return struct.pack("<I", len(value)) + value.encode("utf-16-le")

    data = b"".join(
        record(0, struct.pack("<I13x", row))
        + record(6, struct.pack("<II", column, 0) + text(value))
        for row, column, value in cells
    )
    sheet = record(156, struct.pack("<II", 0, 1) + text("rId1") + text("Flights"))
    link = '<Relationships><Relationship Id="rId1" Type="{}" Target="{}"/></Relationships>'
    types = "http://schemas.openxmlformats.org/officeDocument/2006/relationships/"
    return zipped(
        {
            "_rels/.rels": link.format(f"{types}officeDocument", "xl/workbook.bin"),
            "xl/workbook.bin": sheet + record(144) + record(132),
            "xl/_rels/workbook.bin.rels": link.format(f"{types}worksheet", "worksheets/sheet1.bin"),
            "xl/worksheets/sheet1.bin": record(148, bytes(16)) + record(145) + data + record(146),
        }
    )


@pytest.mark.parametrize("is_1904", [False, True])
@pytest.mark.parametrize("is_inline", [False, True])
def test_xlsx_values_follow_their_formats(is_1904, is_inline):
    content = io.BytesIO()
    with xlsxwriter.Workbook(content, {"date_1904": is_1904, "constant_memory": is_inline}) as book:
        sheet = book.add_worksheet()
        for column, (value, code, _) in enumerate(FORMATTED):
            sheet.write(0, column, value, book.add_format({"num_format": code}))
        sheet.write_rich_string(1, 0, "CG", book.add_format({"bold": True}), "1")
        sheet.write_formula(1, 1, "=A2", None, "CG1")
        sheet.write(1, 2, timedelta(hours=26), book.add_format({"num_format": 46}))
    first, second = grid(content.getvalue()).values()
    assert first == [text for _, _, text in FORMATTED]
    assert second[:3] == ["CG1", "CG1", "26:00"]


@pytest.mark.parametrize("is_1904", [False, True])
def test_xls_values_follow_their_formats(is_1904):
    book = xlwt.Workbook()
    book.dates_1904 = is_1904
    sheet = book.add_sheet("Flights")
    for column, (value, code, _) in enumerate(FORMATTED):
        sheet.write(0, column, value, xlwt.easyxf(num_format_str=code))
    assert grid(saved(book)) == {0: [text for _, _, text in FORMATTED]}


def test_ods_values_repeats_and_comments():
    cells = (
        '<table:table-cell office:time-value="PT04H35M00S"/>'
        '<table:table-cell office:time-value="PT30H00M00S"/>'
        '<table:table-cell office:value="12" table:number-columns-repeated="2"/>'
        "<table:table-cell><office:annotation><text:p>Ask</text:p></office:annotation>"
        "<text:p>A<text:s/><text:span>B</text:span></text:p><text:p>C</text:p></table:table-cell>"
    )
    row = f'<table:table-row table:number-rows-repeated="2">{cells}</table:table-row>'
    texts = ["04:35:00", "30:00", "12", "12", "A B\nC"]
    assert grid(ods([], ods_row("", rows=3) + row)) == {3: texts, 4: texts}


@pytest.mark.parametrize("is_on_hidden_sheet", [False, True])
def test_a_far_cell_in_xlsx(is_on_hidden_sheet):
    content = io.BytesIO()
    with xlsxwriter.Workbook(content) as book:
        flights, hidden = book.add_worksheet(), book.add_worksheet()
        for number, row in enumerate(ROWS):
            flights.write_row(number, 0, row)
        hidden.write("A1", "Notes")
        hidden.hide()
        (hidden if is_on_hidden_sheet else flights).write("XFD1048576", 1)
    reading = read(content.getvalue())
    assert legs(reading) == [LEG]
    assert ["row 1048576" in w for w in reading.warnings] == [True] * (not is_on_hidden_sheet)


def test_a_far_cell_in_xls():
    book = xlwt.Workbook()
    sheet = book.add_sheet("Flights")
    for number, row in enumerate(ROWS):
        for column, cell in enumerate(row):
            sheet.write(number, column, cell)
    sheet.write(65535, 255, "x")
    assert legs(read(saved(book))) == [LEG]


def test_a_far_cell_in_ods():
    far = '<table:table-cell table:number-columns-repeated="16383"/>'
    far += '<table:table-cell office:value="1"/>'
    more = f"{ods_row('', 1_048_573, 16_384)}<table:table-row>{far}</table:table-row>"
    reading = read(ods(ROWS, more))
    assert legs(reading) == [LEG]
    assert "row 1048576" in reading.warnings[0]


def test_xlsb_is_read_and_a_far_cell_in_it_is_refused():
    cells = [(r, c, cell) for r, row in enumerate(ROWS) for c, cell in enumerate(row)]
    assert legs(read(xlsb(cells))) == [LEG]
    with pytest.raises(InputError, match="very far"):
        read(xlsb([*cells, (1_048_575, 16_383, "x")]))


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ('ref="A1:E2"', 'ref="A1:XFD1048576"'),
        ('ref="A1:E2"', 'ref="A1"'),
        ("</sheetData>", '</sheetData><mergeCells><mergeCell ref="A3:XFD1048576"/></mergeCells>'),
        (' r="', ' was="'),
    ],
)
def test_only_the_cells_are_believed(old, new):
    assert legs(read(edited(old, new))) == [LEG]


def test_a_column_with_no_header_is_named_by_its_place():
    reading = read(xlsx({"Flights": [ROWS[0], [*ROWS[1], "", "", "late"]]}))
    assert reading.schedule.flights[0].extra == {"column 8": "late"}


def test_a_sheet_that_is_too_wide_matters_only_if_it_is_wanted():
    sheets = {"Model": [["x"] * 1001], "Flights": ROWS}
    assert legs(read(xlsx(sheets))) == [LEG]
    with pytest.raises(InputError, match="1,000 columns"):
        read(xlsx(sheets), sheets=("Model",))


REFUSED = {
    "100,000 rows": lambda: ods(ROWS, ods_row("<text:p>x</text:p>", rows=10**12)),
    "1,000 columns": lambda: ods(ROWS, ods_row("<text:p>x</text:p>", 10**12, 10**12)),
    "5,000,000 cells": lambda: ods(ROWS, ods_row("<text:p>x</text:p>", 10**12, 900)),
    "50 MB": lambda: ods(ROWS, ods_row(f"<text:p>{'x' * 30_000}</text:p>", rows=10**12)),
    "500 sheets": lambda: zipped({"content.xml": "<a>" + '<table table:name="A"/>' * 501}),
    "declarations": lambda: edited("<worksheet", '<!DOCTYPE a [<!ENTITY b "c">]><worksheet'),
    "nested too deeply": lambda: edited("<sheetData>", "<a>" * 1000),
    "far too long": lambda: edited("<sheetData>", "x" * 3_000_000),
    "no valid address": lambda: edited('r="E2"', 'r="ZZZZZZZZ2"'),
    "out of range": lambda: edited("<v>9</v>", "<v>99</v>"),
    "no element found": lambda: edited("</worksheet>", ""),
    "no part xl/workbook.xml": lambda: zipped({"letter.txt": "Hello"}),
    "cannot be opened": lambda: xls(ROWS)[:1500],
}


@pytest.mark.parametrize("cause", REFUSED)
def test_refusals(cause):
    with pytest.raises(InputError, match=cause):
        read(REFUSED[cause]())


def test_a_reader_that_does_not_finish_is_stopped(monkeypatch):
    monkeypatch.setattr(binary, "_MOST_SECONDS", 0)
    with pytest.raises(InputError, match="still not read"):
        read(xls(ROWS))
