import csv
import io
import json
import zipfile
from dataclasses import replace
from datetime import date, datetime

import pytest
from python_calamine import CalamineWorkbook

from solver import Costs, InputError, Problem, SolveOptions, read_schedule, solve
from solver.files import (
    ReadOptions,
    Upload,
    pairings_csv,
    plan_from_dict,
    plan_json,
    request_workbook,
    subcontract_csv,
    workbook,
    write_plan,
)
from solver.model.flights.fleets import fleet_column
from solver.whatif import sweep
from solver.whatif.sweeps.sweep_table import sweep_csv
from tests.whatif.helpers import EASY, flight

SCHEDULE = """flight,from,to,departure,arrival,Equipment,customer,subcontract_cost,subcontracted
OURS,LUX,JFK,2026-03-01 08:00,2026-03-01 16:00,74Y,SECRET CO,987654,
F2,ANC,HKG,2026-03-02 01:00,2026-03-02 11:00,77F,SECRET CO,4321,
F3,LUX,DXB,2026-03-02 02:00,2026-03-02 08:00,74Y,=1+1,4321,
GIVEN,HKG,SIN,2026-03-02 13:00,2026-03-02 17:00,77F,SECRET CO,4321,yes
F4,HKG,ANC,2026-03-03 01:00,2026-03-03 10:00,77F,SECRET CO,4321,
F5,HKG,ANC,never,2026-03-04 10:00,77F,SECRET CO,4321,
"""
QUICK = SolveOptions(600, 20)


@pytest.fixture(scope="module")
def plan():
    reading = read_schedule(Upload("march.csv", SCHEDULE.encode()), ReadOptions(skip_bad_rows=True))
    return solve(Problem(reading.schedule, EASY, reading.steering, Costs()), QUICK)


def sheets(content):
    book = CalamineWorkbook.from_filelike(io.BytesIO(content))
    return {name: book.get_sheet_by_name(name).to_python() for name in book.sheet_names}


def flight_rows(content):
    [rows] = sheets(content).values()
    top = next(number for number, row in enumerate(rows) if row[0] == "Lot")
    return [dict(zip(rows[top], row, strict=True)) for row in rows[top + 1 :]]


def test_a_request_lists_flights_by_lot_and_leaves_out_those_given_away(plan):
    rows = flight_rows(request_workbook(plan))
    assert [row["Flight"] for row in rows] == ["F2", "F4", "F3"]
    assert [row["Lot"] for row in rows] == ["L0302-5ZG7D", "L0302-5ZG7D", "L0302-Q4WWO"]
    assert rows[0] == {
        "Lot": "L0302-5ZG7D",
        "Flight": "F2",
        "From": "ANC",
        "To": "HKG",
        "Departure (UTC)": datetime(2026, 3, 2, 1),
        "Arrival (UTC)": datetime(2026, 3, 2, 11),
        "Departure (local)": datetime(2026, 3, 1, 16),
        "Arrival (local)": datetime(2026, 3, 2, 19),
        "Block hours": 10,
        "Aircraft type": "77F",
        "Price": "",
        "Lot price": "",
    }


def test_a_request_holds_nothing_private_anywhere_in_the_file(plan, tmp_path):
    assert "request.xlsx" in write_plan(plan, tmp_path)
    with zipfile.ZipFile(tmp_path / "request.xlsx") as archive:
        text = "".join(archive.read(n).decode() for n in archive.namelist() if "theme" not in n)
    assert "F2" in text
    assert not [
        word for word in ("SECRET", "4321", "987654", "OURS", "P01", "cost") if word in text
    ]


def test_a_request_never_names_the_schedules_file(plan):
    assert plan.problem.schedule.name == "march.csv"
    with zipfile.ZipFile(io.BytesIO(request_workbook(plan, scenario="Lot B"))) as archive:
        text = "".join(archive.read(name).decode() for name in archive.namelist())
    assert "march" not in text
    assert "&amp;L1 Mar to 3 Mar 2026\nLot B<" in text


def test_the_heading_is_about_the_rows_shown(plan):
    [rows] = sheets(request_workbook(plan, plan.uncovered[:1])).values()
    assert rows[1][0] == "Period: 2 Mar to 2 Mar 2026"
    assert rows[2][0].endswith(f"{date.today():%b %Y}")
    assert rows[3][0].startswith("1 flight in 1 lot.")


def test_another_column_is_included_only_when_asked_for(plan):
    rows = flight_rows(request_workbook(plan, columns=["customer"]))
    assert [row["customer"] for row in rows] == ["SECRET CO", "SECRET CO", "=1+1"]
    with pytest.raises(InputError, match="no column 'client'"):
        request_workbook(plan, columns=["client"])


def test_skipped_rows_show_in_every_export(plan):
    [warning] = plan.notes
    assert "neither a crew nor a subcontractor: 1 row (march.csv, row 7)" in warning
    points = sweep(plan.problem, {"max_crews": [1]}, QUICK)
    for content in (subcontract_csv(plan), pairings_csv(plan), sweep_csv(points)):
        rows = csv.DictReader(content.decode("utf-8-sig").splitlines())
        assert {row["warning"] for row in rows} == {warning}
    book = sheets(workbook(plan))
    assert ["Note", warning] in book["Summary"]
    assert book["Skipped rows"][1][:4] == ["march.csv", 7, "departure", "never"]
    assert "Not included: 1 row" in str(sheets(request_workbook(plan)))
    again = plan_from_dict(json.loads(plan_json(plan))).problem.schedule
    assert (again.name, again.skipped) == ("march.csv", plan.problem.schedule.skipped)


@pytest.mark.parametrize(
    ("extra", "expected"),
    [
        ({"A/C type": "B748"}, "A/C type"),
        ({"Equipment": "77F", "Fleet": "777"}, "Fleet"),
        ({"aircraft": "74Y"}, "aircraft"),
        ({"Aircraft": "LX-VCA"}, None),
        ({"Aircraft": "N852GT", "Aircraft Type": "B748"}, "Aircraft Type"),
        ({"tail": "T04"}, None),
    ],
)
def test_the_fleet_column_is_never_a_tail_number(extra, expected):
    assert fleet_column([replace(flight("AB", 1), extra=extra)]) == expected
