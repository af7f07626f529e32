"""What the commands say about the files that they read."""

from pathlib import Path

import pytest

HEADER = "Flight,From,To,Departure,Arrival"
ROW = "X1,ANC,ORD,2026-03-02 01:00,2026-03-02 07:00"


def test_files_that_are_read_alike_are_described_once(crewplan):
    Path("a.csv").write_text(f"{HEADER}\n{ROW}")
    Path("b.csv").write_text(f"{HEADER}\n{ROW.replace('X1', 'X2')}")
    status, out, said = crewplan("flights a.csv b.csv")
    assert (status, len(out.splitlines())) == (0, 3)
    assert "a.csv, b.csv: " in said and said.count("origin='From'") == 1


def test_a_rules_file_that_sets_nothing_gets_a_warning(crewplan):
    Path("empty.toml").write_text("# max_duty_hours = 12\n")
    Path("a.csv").write_text(f"{HEADER}\n{ROW}")
    assert "empty.toml sets nothing" in crewplan("count a.csv --rules empty.toml")[2]


@pytest.mark.parametrize("flag", ["--keep hidden", "--leave-out cancelled"])
def test_a_wrong_kind_is_refused(crewplan, flag):
    status, _, said = crewplan(f"flights flights.csv {flag}")
    assert status == 2 and "takes one of" in said


def test_only_flights_shows_the_first_rows(crewplan):
    Path("a.csv").write_text(f"{HEADER}\n{ROW}")
    assert (
        "read as X1 ANC-ORD 2026-03-02T01:00Z to 2026-03-02T07:00Z" in crewplan("flights a.csv")[2]
    )
    assert "read as X1" not in crewplan("count a.csv")[2]


def test_the_hint_takes_cancelled_flights_back(crewplan):
    Path("a.csv").write_text(f"{HEADER},Status\n{ROW},\n{ROW.replace('X1', 'X2')},Cancelled")
    _, out, said = crewplan("flights a.csv")
    assert "X2" not in out and "--keep cancelled" in said
    _, out, said = crewplan("flights a.csv --keep cancelled")
    assert "X2" in out and "--keep" not in said


def test_the_hint_ignores_an_unexplained_column(crewplan):
    Path("a.csv").write_text(f"{HEADER},Other\n{ROW},1.3.5..")
    status, _, said = crewplan("flights a.csv")
    assert status == 2 and "--ignore-column Other" in said
    assert crewplan("flights a.csv --ignore-column Other")[0] == 0


def test_too_long_a_schedule_lists_its_months(crewplan):
    Path("a.csv").write_text(f"{HEADER}\n{ROW}\n{ROW.replace('-03-', '-09-')}")
    assert "Months with flights: 2026-03, 2026-09." in crewplan("flights a.csv")[2]
