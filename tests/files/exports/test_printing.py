"""How the workbooks are set up to print."""

import io
import zipfile
from dataclasses import replace
from xml.etree import ElementTree

import pytest

from solver.files import request_workbook, workbook
from solver.model import Problem, Schedule
from tests.revisions import REVISED
from tests.whatif.helpers import EASY, flight, plan_of


def parts(content, prefix):
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        names = [name for name in archive.namelist() if name.startswith(prefix)]
        return [ElementTree.fromstring(archive.read(name)) for name in names]


def pages(content):
    return parts(content, "xl/worksheets/sheet")


def repeated(content):
    [book] = parts(content, "xl/workbook.xml")
    return [name.text for name in book.iterfind(".//{*}definedName[@name='_xlnm.Print_Titles']")]


def plan_named(name, **extra):
    return plan_of(Problem(Schedule((replace(flight("AB", 1), extra=extra),), name=name), EASY))


@pytest.mark.parametrize("make", [workbook, request_workbook])
def test_every_sheet_fits_a_landscape_page_and_says_what_it_is(make):
    content = make(REVISED, scenario="Plan B")
    for page in pages(content):
        setup = page.find("{*}pageSetup")
        assert page.find(".//{*}pageSetUpPr").get("fitToPage") == "1"
        assert setup.get("orientation") == "landscape"
        assert setup.get("fitToWidth", "1") == "1"
        is_list = page.find("{*}autoFilter") is not None
        assert setup.get("fitToHeight", "1") == ("0" if is_list else "1")
        assert page.findtext(".//{*}oddHeader") == "&L1 Apr to 5 Apr 2026\nPlan B"
        assert "Page &P of &N" in page.findtext(".//{*}oddFooter")
    row = "$1:$1" if make is workbook else "$10:$10"
    assert [name.split("!")[1] for name in repeated(content)] == [row] * len(pages(content))


def test_a_name_is_never_read_as_header_codes():
    [page] = pages(workbook(plan_named("R&G &[Page]"), scenario="&F\n\x07\udcff<b>"))[:1]
    expected = "&LR&&&B&BG &&[Page] (1 Mar to 1 Mar 2026)\n&&F <b>"
    assert page.findtext(".//{*}oddHeader") == expected


@pytest.mark.parametrize("name", ["x" * 999, "&G" * 40, "\N{ROCKET}" * 100])
def test_a_long_name_is_shortened_to_what_excel_takes(name):
    header = pages(workbook(plan_named(name), scenario=name))[0].findtext(".//{*}oddHeader")
    assert len(header.encode("utf-16-le")) <= 2 * 255
    assert "…" in header and "1 Mar 2026)" in header


def test_many_columns_take_more_pages_rather_than_tiny_type():
    content = workbook(plan_named("", **{f"column {n}": "x" * 20 for n in range(12)}))
    assert pages(content)[1].find("{*}pageSetup").get("fitToWidth") == "2"
    assert "Subcontract!$A:$B,Subcontract!$1:$1" in repeated(content)


def test_a_row_is_as_tall_as_its_wrapped_text():
    plan = plan_named("")
    content = workbook(plan, added={"reason": {plan.uncovered[0]: "word " * 25}})
    assert pages(content)[1].find(".//{*}row[@r='2']").get("ht") == "45"
