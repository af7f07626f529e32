import io
import json
import sys
from dataclasses import replace

import pytest
from python_calamine import CalamineWorkbook

from solver import engine
from solver.files import clean_csv
from tests.cases import all_pairings
from tests.cli.helpers import INPUTS, PROBLEM, SOLVE, SWEEP, rows


def test_flights_prints_clean_csv(crewplan, tmp_path):
    (tmp_path / "odd.txt").write_text(
        "Flt;From;To;Date;STD;STA;Tail\nCG1;ANC;HKG;01.03.2026;0435;1450;T1"
    )
    status, out, err = crewplan("flights odd.txt --date-order dmy")
    assert (status, out.splitlines()[1]) == (
        0,
        "CG1,ANC,HKG,2026-03-01T04:35Z,2026-03-01T14:50Z,T1",
    )
    assert "assumed to be UTC" in err
    status, _, err = crewplan("flights odd.txt")
    assert status == 2 and "--date-order dmy" in err


def test_solve_then_check(crewplan, tmp_path):
    status, out, _ = crewplan(f"{SOLVE} --out out --max-crews 2")
    plan = json.loads((tmp_path / "out/plan.json").read_text())
    assert (status, plan["format"], plan["summary"]["crews"]) == (0, 1, 2)
    assert out.startswith(f"{plan['summary']['covered']} of 22 flights with 2 crews")
    listed = rows(tmp_path / "out/subcontract.csv")
    assert [row["flight_id"] for row in listed] == [f["flight_id"] for f in plan["uncovered"]]
    assert all(row["reason"] and row["lot"] for row in listed)
    assert len(rows(tmp_path / "out/pairings.csv")) == 22 - len(listed)
    assert crewplan("check flights.csv --plan out/plan.json")[0] == 0
    status, out, _ = crewplan("check flights.csv --plan out/plan.json --set max_duty_hours=1")
    assert status == 1 and "P01: max_duty_hours: duty 1 is" in out

    crewplan(f"{SOLVE} --out again --warm-start out/plan.json --lock P02")
    again = json.loads((tmp_path / "again/plan.json").read_text())
    assert plan["pairings"][1]["legs"] in [pairing["legs"] for pairing in again["pairings"]]

    plan["summary"]["covered"] += 1
    for document, expected in ((plan, 1), ({"pairings": plan["pairings"]}, 0), ({}, 2)):
        (tmp_path / "edited.json").write_text(json.dumps(document))
        assert crewplan(f"check {INPUTS} --plan edited.json")[0] == expected


def test_least_cost(crewplan):
    status, out, err = crewplan(f"{SOLVE} --out out --objective cost --set cost_per_crew=100")
    assert status == 0 and "No plan can cost less" in out
    assert "placeholders: cost_per_block_hour, cost_per_day_away" in err


def test_credit_is_given_only_with_pay(crewplan):
    rigged = f"{SOLVE} --objective cost --set cost_per_block_hour=99999 --set trip_rig=2"
    _, out, err = crewplan(f"{rigged} --out unpaid")
    assert "credit" not in out and "only with cost_per_credit_hour above 0" in err
    _, out, err = crewplan(f"{rigged} --out paid --set cost_per_credit_hour=10")
    assert "credit hours are paid" in out and "credit" not in err


def test_sweep(crewplan, tmp_path):
    vary = "--vary max_crews=1,off --vary min_span_days=0,99"
    assert crewplan(f"sweep {INPUTS} --iteration-limit 20 --out out {vary}")[0] == 0
    table = rows(tmp_path / "out/sweep.csv")
    assert (tmp_path / "out/sweep.csv").read_bytes().isascii()
    assert list(table[0])[:4] == ["max_crews", "min_span_days", "flights", "covered"]
    assert [row["status"] for row in table] == ["solved", "contradictory"] * 2
    assert 0 < int(table[0]["covered"]) < int(table[2]["covered"])
    assert crewplan(f"check flights.csv --plan out/{table[2]['plan']}")[0] == 0


def test_count(crewplan):
    assert crewplan(f"count {INPUTS}")[1].startswith(f"{len(all_pairings(PROBLEM))} legal")


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("flights missing.csv", "missing.csv cannot be read"),
        ("flights rules.toml", "no column was found"),
        ("flights flights.csv --times Mars", "Unknown time zone"),
        ("solve flights.csv --out out --set min_span_days=20", "min_span_days (20) is above"),
        ("solve flights.csv --out out --set nonsense", "KEY=VALUE"),
        ("solve flights.csv --out out --method magic", "Unknown method"),
        ("solve flights.csv --out flights.csv/out", "Cannot write"),
        ("solve flights.csv --out out --request-column Tail", "'Tail': not among"),
        ("check flights.csv --plan flights.csv", "no column was found for pairing"),
        ("sweep flights.csv --out out --vary max_duty=1,2", "Did you mean"),
    ],
)
def test_bad_input_is_named(crewplan, line, cause):
    status, _, err = crewplan(line)
    assert status == 2 and cause in err


def test_the_request_holds_only_the_columns_asked_for(crewplan, tmp_path):
    flights = [replace(f, extra={"Load": "9 t", "Margin": "5"}) for f in PROBLEM.schedule.flights]
    (tmp_path / "flights.csv").write_text(clean_csv(flights))
    status, out, _ = crewplan(f"{SOLVE} --out out --max-crews 1 --request-column Load")
    assert status == 0 and "plan.xlsx, request.xlsx and report.html in out." in out
    sheet = CalamineWorkbook.from_path(tmp_path / "out/request.xlsx").get_sheet_by_index(0)
    cells = {cell for row in sheet.to_python() for cell in row}
    assert {"Load", "9 t"} <= cells and "Margin" not in cells


def test_every_result_mentions_skipped_rows_in_few_lines(crewplan, tmp_path):
    with (tmp_path / "flights.csv").open("a") as file:
        file.writelines(f"X{n},A,B,soon,2026-03-01T14:50Z,\n" for n in range(100))
    check = f"check {INPUTS} --plan out/plan.json"
    for line in (
        f"{SOLVE} --out out",
        f"{SWEEP} max_crews=1",
        f"count {INPUTS}",
        check,
        f"{check} --set max_duty_hours=1",
    ):
        _, out, err = crewplan(f"{line} --skip-bad-rows")
        assert "neither a crew nor a subcontractor: 100 rows" in out
        assert err.count("Left out") == 20 and "80 more faults" in err


def test_an_unexpected_fault_shows_its_cause(crewplan, monkeypatch):
    def fail(*_):
        raise EOFError("Ran out of \x1b[2Jinput")

    monkeypatch.setattr(engine, "count_pairings", fail)
    status, _, err = crewplan(f"count {INPUTS}")
    assert status == 3 and "EOFError: Ran out of ?[2Jinput" in err


def test_a_narrow_code_page_gets_escapes(crewplan, tmp_path, monkeypatch):
    console = io.TextIOWrapper(io.BytesIO(), "cp1252")
    monkeypatch.setattr(sys, "stdout", console)
    assert crewplan(f"{SOLVE} --out Łódź")[0] == 0
    assert rb"in \u0141" + b"\xf3d" in console.buffer.getvalue()
    assert (tmp_path / "Łódź/plan.json").exists()


def test_escape_codes_reach_a_pipe_but_no_terminal(crewplan, tmp_path, monkeypatch):
    note = "a\x1b]0;title\x07\x9b2Jb"
    flights = [replace(flight, extra={"Note": note}) for flight in PROBLEM.schedule.flights]
    (tmp_path / "flights.csv").write_text(clean_csv(flights), "utf-8")
    assert note in crewplan("flights flights.csv")[1]
    monkeypatch.setattr(sys.stdout, "isatty", lambda: True)
    assert crewplan("flights flights.csv")[1].count("a?]0;title??2Jb\n") == len(flights)


@pytest.mark.parametrize(
    "line",
    [
        "{}",
        "flights {}",
        "flights flights.csv --{}",
        "flights flights.csv --from {}",
        "flights flights.csv --date-order {}",
        "count flights.csv --time-limit {}",
        "count flights.csv --set {}=1",
    ],
)
def test_errors_pass_on_no_escape_codes(crewplan, line):
    status, _, err = crewplan(line.format("\x1b]0;title\x07"))
    assert status == 2 and "Error:" in err and "\x1b" not in err


def test_trade_off(crewplan, tmp_path):
    _, _, err = crewplan(f"{SOLVE} --out out --max-crews 2")
    assert "crews 2 (at least " in err
    status, out, _ = crewplan("trade-off out/plan.json --out curve --iteration-limit 5")
    assert status == 0 and out.startswith("max_crews=2 (plan-002.json): ")
    table = rows(tmp_path / "curve/sweep.csv")
    assert [(row["max_crews"], row["crews"]) for row in table] == [("1", "1"), ("2", "2")]
    assert crewplan("check flights.csv --plan curve/plan-001.json")[0] == 0
    status, _, err = crewplan("trade-off curve/plan-001.json --out curve")
    assert status == 2 and "no crew to drop" in err
