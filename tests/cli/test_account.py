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
