"""Times and numbers as people type them."""

from datetime import datetime
from pathlib import Path

import pytest

from solver.cli.typed_values import moment, varied_values
from tests.cli.helpers import INPUTS, SOLVE


@pytest.mark.parametrize(
    ("typed", "meant"),
    [
        ("2026-03-10", "2026-03-10T00:00"),
        ("20260310T0630z", "2026-03-10T06:30Z"),
        (" 2026-03-10 06:30 +04:00", "2026-03-10T06:30+04:00"),
        ("2026-03-10t06", "2026-03-10T06:00"),
        ("2026-03-10T06:30:00.000-0330", "2026-03-10T06:30-03:30"),
    ],
)
def test_a_time_is_read(typed, meant):
    assert moment("--now", typed) == datetime.fromisoformat(meant)


@pytest.mark.parametrize(
    "ending",
    ["T06.30", "T06,5", "T06:30.5", "+04:00", "-04:00", "-06", "T06:00+04.30", "T06:00+04:75"],
)
@pytest.mark.parametrize("option", ["--now", "--from", "--to"])
def test_a_doubtful_time_is_refused(crewplan, option, ending):
    status, _, err = crewplan(f"revise {INPUTS} --plan p --out o {option} 2026-03-10{ending}")
    assert status == 2 and option in err and f"2026-03-10{ending}" in err


def test_each_doubtful_number_is_quoted_once(crewplan):
    Path("costs.toml").write_text('cost_per_crew = 20.000\ncost_per_break = "6.000"')
    Path("crews.toml").write_text('[[group]]\nname = "A"\nmax_crews = 1.000')
    options = "--costs costs.toml --crews crews.toml --set cost_per_layover=1.200"
    status, _, err = crewplan(f"{SOLVE} --out out {options} --time-limit 60.000")
    assert status == 0
    assert [line.split(" is read as")[0] for line in err.splitlines() if "a point" in line] == [
        "Warning: --time-limit = 60.000",
        "Warning: costs.toml: cost_per_crew = 20.000",
        "Warning: costs.toml: cost_per_break = 6.000",
        "Warning: crews.toml: Group 'A': max_crews = 1.000",
        "Warning: cost_per_layover = 1.200",
    ]


@pytest.mark.parametrize(
    ("key", "text", "doubted"),
    [
        ("cost_per_crew", "20,000,30,000", True),
        ("cost_per_layover", "1,500", True),
        ("cost_per_layover", "0,500,750,1000", False),
        ("max_flight_hours", "90,100", False),
    ],
)
def test_a_comma_in_vary_may_separate_thousands(capsys, key, text, doubted):
    assert varied_values(key, text) == text.split(",")
    assert ("is read as two values" in capsys.readouterr().err) == doubted
