import io
from pathlib import Path

import pytest
from python_calamine import CalamineWorkbook

from solver.files import clean_csv, parse_rules, rules_toml, save_plan, workbook
from solver.model import CrewGroup, Pairing, Problem, Schedule
from tests.cli.helpers import rows
from tests.whatif.helpers import EASY, flight, plan_of

LONG = flight("AB", 0, hours=13)
SCHEDULE = Schedule((LONG,))
INPUTS = "long.csv --rules easy.toml"
NO_REPORT = "A regulation is on and report time is 0"


@pytest.fixture(autouse=True)
def write_inputs(tmp_path):
    (tmp_path / "long.csv").write_text(clean_csv([LONG]))
    (tmp_path / "easy.toml").write_text(rules_toml(EASY))
    save_plan(plan_of(Problem(SCHEDULE, EASY), [Pairing.of([LONG])]), tmp_path / "plan.json")


def test_check_audits_a_plan_made_without_a_regulation(crewplan):
    check = "check long.csv --plan plan.json"
    status, _, err = crewplan(check)
    assert status == 0 and "No regulation applies" in err and NO_REPORT not in err
    status, out, err = crewplan(f"{check} --set regulation=faa-3-pilots")
    assert status == 1 and "P01: max_flight_hours_in_24h" in out and "121.521(a)" in out
    assert "Illegal: 1 of 1 pairing." in err and NO_REPORT in err
    status, _, err = crewplan(f"{check} --set regulation=faa-4-pilots --set report_minutes=60")
    assert status == 0 and "Regulation faa-4-pilots" in err and NO_REPORT not in err
    status, _, err = crewplan(f"{check} --set regulation=faa")
    assert status == 2 and "faa-2-pilots" in err


def test_solve_says_which_regulation_applies(crewplan):
    solve = f"solve {INPUTS} --iteration-limit 5 --out out"
    assert "No regulation applies" in crewplan(solve)[1]
    _, out, err = crewplan(f"{solve} --set regulation=faa-4-pilots")
    assert "Regulation faa-4-pilots" in out and NO_REPORT in err


def test_a_sweep_shows_what_a_fourth_pilot_buys(crewplan):
    vary = "--vary regulation=faa-3-pilots,faa-4-pilots"
    status, _, err = crewplan(f"sweep {INPUTS} --iteration-limit 5 --out out {vary}")
    assert status == 0 and err.count(NO_REPORT) == 1
    table = [(r["regulation"], r["covered"], r["pilots"]) for r in rows(Path("out/sweep.csv"))]
    assert table == [("faa-3-pilots", "0", "0"), ("faa-4-pilots", "1", "4")]


def test_a_rules_file_keeps_the_new_keys():
    rules = EASY.updated({"regulation": "easa-2-pilots", "max_duty_hours_in_168h": 70})
    assert parse_rules(rules_toml(rules).encode()) == rules


def test_the_workbook_shows_what_is_in_force():
    groups = CrewGroup("US"), CrewGroup("Free", rules={"regulation": "none"})
    problem = Problem(SCHEDULE, EASY.updated({"regulation": "faa-3-pilots"}), groups=groups)
    book = CalamineWorkbook.from_filelike(io.BytesIO(workbook(plan_of(problem))))
    summary, rules, (_, us, free) = (
        book.get_sheet_by_name(name).to_python() for name in ("Summary", "Rules", "Groups")
    )
    row = next(row for row in rules if row[4] == "max_flight_hours_in_24h")
    assert (row[1], *row[5:]) == ("12 hours", "off", "12 hours", "14 CFR 121.521(a)")
    assert (us[4], us[12], free[4], free[12:]) == (3, "faa-3-pilots", "", ["none", ""])
    assert "Most time between long rests: 120 hours (14 CFR 121.521(b))" in us[13]
    assert "applies to group US. No regulation applies to group Free" in dict(summary)["Regulation"]
    assert f"{NO_REPORT} for group US" in str(summary)
