"""No command replaces a file that it read."""

import shutil
from pathlib import Path

import pytest

from solver import engine, whatif
from tests.cli.helpers import INPUTS, SOLVE, SWEEP
from tests.folders import files_in

OUT = Path("out")
COMMANDS = {
    "solve": "pairings.csv",
    "revise --plan first/plan.json": "changes.csv",
    "sweep --vary max_crews=1,2": "plan-002.json",
}
CONTENTS = {"--rules": "", "--costs": "cost_per_crew = 1", "--crews": '[[group]]\nname = "A"'}


@pytest.fixture
def assert_refused(crewplan, monkeypatch):
    def run(line):
        monkeypatch.setattr(engine, "solve", None)
        monkeypatch.setattr(whatif, "revise", None)
        monkeypatch.setattr(whatif, "sweep", None)
        before = files_in(OUT)
        status, _, err = crewplan(line)
        assert (status, files_in(OUT)) == (2, before) and "The results would replace" in err

    OUT.mkdir()
    return run


@pytest.mark.parametrize("command", COMMANDS)
@pytest.mark.parametrize("option", ["", "--commercial", *CONTENTS])
def test_each_input_of_each_command(crewplan, assert_refused, command, option):
    if "--plan" in command:
        crewplan(f"solve {INPUTS} --iteration-limit 1 --out first")
    path = OUT / COMMANDS[command]
    path.write_text(CONTENTS.get(option, Path("flights.csv").read_text()))
    assert_refused(f"{command} {'flights.csv' if option else ''} {option} {path} --out out")


@pytest.mark.parametrize("given", ["out", "out/../out/subcontract.csv", "soft", "hard", "linked"])
def test_by_any_path(assert_refused, given):
    """A hard link stands in for another letter case: one file under two names."""
    path = Path(shutil.copy("flights.csv", OUT / "subcontract.csv")).absolute()
    Path("hard").hardlink_to(path)
    try:
        Path("soft").symlink_to(path)
        Path("linked").symlink_to(path.parent)
    except OSError:
        pytest.skip("needs the right to make links")
    assert_refused(f"solve {given} --out out")


def test_a_file_that_would_only_be_removed(crewplan, assert_refused):
    crewplan(f"{SWEEP} max_crews=1,2")
    shutil.copy("flights.csv", OUT / "plan-002.json")
    assert_refused("sweep out/plan-002.json --vary max_crews=1 --out out")


def test_other_files_in_the_folder_and_the_starting_plan_are_no_obstacle(crewplan):
    assert crewplan(f"{SOLVE} --out .")[0] == 0
    assert crewplan(f"{SOLVE} --out . --warm-start plan.json")[0] == 0
    assert crewplan(f"revise {INPUTS} --iteration-limit 5 --out . --plan plan.json")[0] == 0
