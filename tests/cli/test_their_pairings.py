import re

import pytest

from solver.files import load_plan
from tests.whatif.plans.test_importing import FLIGHTS, TABLE

RULES = "--set min_span_days=0 --set min_flight_hours=0 --set min_layover_hours=9"
QUICKLY = f"{RULES} --iteration-limit 10 --out out"


@pytest.fixture(autouse=True)
def their_files(tmp_path):
    (tmp_path / "march.csv").write_bytes(FLIGHTS)
    (tmp_path / "theirs.csv").write_text(TABLE)


def test_check_gives_the_options_that_admit_a_table(crewplan):
    status, out, _ = crewplan("check march.csv --plan theirs.csv")
    assert (status, "Legal:" in out) == (1, False)
    options = " ".join(re.findall(r"--set \S+=\S+", out))
    status, out, _ = crewplan(f"check march.csv --plan theirs.csv {options}")
    assert (status, "Legal: 4 of 4" in out) == (0, True)


def test_solve_starts_from_a_table_and_locks_its_trips(crewplan, tmp_path):
    assert crewplan(f"solve march.csv --warm-start theirs.csv --lock A {QUICKLY}")[0] == 0
    assert "A" in load_plan(tmp_path / "out/plan.json").pairing_ids


def test_revise_needs_the_old_flights_where_a_leg_is_gone(crewplan, tmp_path):
    (tmp_path / "new.csv").write_bytes(b"\n".join(FLIGHTS.splitlines()[:-1]))
    status, _, err = crewplan(f"revise new.csv --plan theirs.csv {QUICKLY}")
    assert (status, "--old-flights" in err) == (2, True)
    status, out, err = crewplan(
        f"revise new.csv --plan theirs.csv --old-flights march.csv {QUICKLY}"
    )
    assert (status, "Flights cancelled: 1" in out + err) == (0, True)
