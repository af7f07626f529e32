import json
from dataclasses import replace

import pytest
from python_calamine import CalamineWorkbook

from solver import Link, load_plan
from solver.files.exports.notes import ESTIMATES
from solver.whatif import Point, Status, Store, differences
from tests.cli.helpers import rows

FLIGHTS = """flight_id,origin,destination,departure,arrival
A1,LUX,JFK,2026-02-27T08:00Z,2026-02-27T16:00Z
A2,JFK,FRA,2026-03-01T08:00Z,2026-03-01T16:00Z
B1,NRT,ICN,2026-03-15T08:00Z,2026-03-15T10:00Z
C1,LUX,ORD,2026-03-31T08:00Z,2026-03-31T16:00Z
C2,ORD,LUX,2026-04-02T08:00Z,2026-04-02T16:00Z
D1,NRT,ICN,2026-04-03T08:00Z,2026-04-03T10:00Z
"""
RULES = "min_span_days = 0\nmin_flight_hours = 0\nmax_deadheads = 1\nallow_break = false\n"
MARCH = "--period 2026-03-01..2026-03-31"
INPUTS = "ends.csv --rules short.toml --crews crews.toml"
SOLVE = f"solve {INPUTS} --iteration-limit 30 --out out"
REVISE = "revise --plan out/plan.json --iteration-limit 30 --out new"


@pytest.fixture(autouse=True)
def files(tmp_path):
    (tmp_path / "ends.csv").write_text(FLIGHTS)
    (tmp_path / "short.toml").write_text(RULES)
    (tmp_path / "crews.toml").write_text('[[group]]\nname = "Lux"\nbase = "LUX"\n')
    (tmp_path / "links.csv").write_text("from,to,minutes,cost\nFRA,LUX,152,300\n")


@pytest.fixture
def solved(crewplan):
    status, out, err = crewplan(f"{SOLVE} {MARCH} --transfers links.csv --trip-sheets")
    assert status == 0, err
    return out, err


def test_every_export_marks_margins_and_transfers(solved, tmp_path):
    out, err = solved
    assert "3 flights, and 3 around it" in err and ESTIMATES in out
    assert "1 crew sets out before the period, and 1 ends after it." in out
    legs, folder = rows(tmp_path / "out/pairings.csv"), tmp_path / "out"
    assert [leg["flight_id"] for leg in legs if leg["margin"] == "yes"] == ["A1", "C2"]
    assert [leg["transfer_note"] for leg in legs if leg["transfer"] == "yes"] == [ESTIMATES]
    assert [row["flight_id"] for row in rows(folder / "subcontract.csv")] == ["B1"]
    request = CalamineWorkbook.from_path(folder / "request.xlsx").get_sheet_by_index(0)
    assert "B1" in str(request.to_python()) and "D1" not in str(request.to_python())
    book = CalamineWorkbook.from_path(folder / "plan.xlsx")
    travel = book.get_sheet_by_name("Travel to book").to_python()
    assert travel[-1][0] == "P01" and travel[-1][2:5] == ["FRA", "LUX", "own link"]
    assert book.get_sheet_by_name("Links").to_python()[1] == ["FRA", "LUX", 152, 300]
    report = (folder / "report.html").read_text()
    for part in ('path class="margin"', 'path class="transfer"', 'tr class="transfer"', "tried"):
        assert part in report
    assert "Travel to book" in report and "D1" not in report
    assert json.loads((folder / "plan.json").read_text())["transfer_note"] == ESTIMATES


def test_check_uses_the_plans_period_and_links_unless_given_others(solved, crewplan, tmp_path):
    check = "check ends.csv --plan out/plan.json"
    status, out, _ = crewplan(check)
    assert status == 0 and "Legal: 2 of 3 flights" in out
    for link, fault in (("FRA,LUX,off", "on no link"), ("FRA,LUX,60", "its link takes 1 h")):
        (tmp_path / "other.csv").write_text(f"from,to,minutes\n{link}")
        status, out, _ = crewplan(f"{check} --transfers other.csv")
        assert status == 1 and fault in out


def test_revise_keeps_the_period_and_the_links(solved, crewplan, tmp_path):
    lines = [line for line in FLIGHTS.splitlines() if not line.startswith("A2")]
    (tmp_path / "less.csv").write_text("\n".join(lines))
    assert crewplan(f"{REVISE} less.csv")[0] == 0
    old, new = (load_plan(tmp_path / name / "plan.json").problem for name in ("out", "new"))
    assert (new.schedule.days, new.links) == (old.schedule.days, old.links)
    details = {row["flight_id"]: row["detail"] for row in rows(tmp_path / "new/changes.csv")}
    assert "outside the period" in details["A1"] and ESTIMATES in details["Transfer"]


def test_march_revises_into_april(solved, crewplan, tmp_path):
    april = "--period 2026-04-01..2026-04-30 --now 2026-04-01"
    assert crewplan(f"{REVISE} ends.csv {april}")[0] == 0
    listed = [row for row in rows(tmp_path / "new/changes.csv") if row["change"] == "subcontract"]
    assert [(row["flight_id"], row["leg_change"]) for row in listed] == [("D1", "in")]
    status, out, _ = crewplan("check ends.csv --plan new/plan.json")
    assert status == 0 and "Legal: 1 of 2 flights" in out


@pytest.mark.parametrize(
    ("dates", "expected"), [(",", (31, 14)), ("2026-04-04,2026-04-20", (17, 0))]
)
def test_revising_with_a_weekly_timetable(solved, crewplan, tmp_path, dates, expected):
    header = "flight,from,to,days,std,sta,valid from,valid to"
    (tmp_path / "weekly.csv").write_text(f"{header}\nW1,LUX,JFK,1234567,10:00,18:00,{dates}")
    assert crewplan(f"{REVISE} weekly.csv")[0] == 0
    schedule = load_plan(tmp_path / "new/plan.json").problem.schedule
    assert (len(schedule), len(schedule.margins)) == expected


def test_flights_count_and_sweep(crewplan, tmp_path):
    assert crewplan(f"flights ends.csv {MARCH}")[1] == FLIGHTS
    counts = [crewplan(f"count {INPUTS} {MARCH} {x}")[1] for x in ("", "--transfers links.csv")]
    assert int(counts[0].split()[0]) < int(counts[1].split()[0])
    sweep = f"sweep {INPUTS} {MARCH} --transfers links.csv --iteration-limit 30 --out out"
    status, _, err = crewplan(f"{sweep} --vary max_deadheads=0,1")
    assert status == 0 and "the rules allow none" in err
    assert [row["covered"] for row in rows(tmp_path / "out/sweep.csv")] == ["1", "2"]


@pytest.mark.parametrize(
    ("option", "named"),
    [
        ("--period 2026-06-01..2026-06-30", "--period 2026-06-01..2026-06-30: No flight departs"),
        ("--period 2026-03-31..2026-03-01", "--period 2026-03-31..2026-03-01: The period ends"),
        ("--period March", "--period takes"),
        ("--transfers bad.csv", "bad.csv, row 2, to 'XQZ9'"),
        ("--transfers missing.csv", "missing.csv"),
        ("--transfers out/pairings.csv", "which this command reads"),
    ],
)
def test_bad_input(crewplan, tmp_path, option, named):
    (tmp_path / "bad.csv").write_text("from,to,minutes\nLUX,XQZ9,60")
    (tmp_path / "out").mkdir()
    (tmp_path / "out/pairings.csv").write_text("from,to,minutes\nLUX,FRA,60")
    status, _, err = crewplan(f"{SOLVE} {option}")
    assert status == 2 and named in err


def test_the_store_keeps_them_and_differences_lists_them(solved, tmp_path):
    plan, store = load_plan(tmp_path / "out/plan.json"), Store(tmp_path / "store")
    saved = store.import_scenario(store.export_scenario(store.save(plan, "March").id)).id
    sweep = store.save_sweep([Point(0, {"max_deadheads": 1}, Status.SOLVED, plan)], "One").id
    for kept in (store.load(saved), store.load_sweep(sweep)[0].plan):
        assert (kept.problem, kept.pairings) == (plan.problem, plan.pairings)
        assert len(kept.problem.schedule.margins) == 3 and kept.pairings[0].legs[-1].transfer
    assert store.load_settings(saved).links == (Link("FRA", "LUX", 152, 300),)
    bare = replace(plan.problem, schedule=replace(plan.problem.schedule, days=None), links=())
    found = {each.key: each.values for each in differences([plan, replace(plan, problem=bare)])}
    assert found["period"] == ("1 Mar to 31 Mar 2026", "every flight")
    assert (found["margins"], found["links"]) == (("3", "0"), ("1", "0"))


def test_a_warning_about_travel_is_printed_once_and_kept_in_the_plan(crewplan, tmp_path):
    status, out, err = crewplan(f"{SOLVE} --transfers links.csv --set max_deadheads=0")
    warning = "Transfers are deadheads, and the rules allow none."
    assert status == 0 and warning in err and (out + err).count(warning) == 1
    assert any(warning in note for note in load_plan(tmp_path / "out/plan.json").notes)
