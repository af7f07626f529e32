"""The version is written once, and both commands print it."""

import tomllib
from pathlib import Path

import pytest

import solver
from dashboard import launcher
from solver import cli

ROOT = Path(__file__).parent.parent


@pytest.mark.parametrize("command", [cli.main, launcher.command], ids=["crewplan", "dashboard"])
def test_each_command_prints_the_version(command, capsys):
    with pytest.raises(SystemExit) as ended:
        command(["--version"])
    assert ended.value.code == 0
    assert capsys.readouterr().out == f"Cargo Crew Planner {solver.__version__}\n"


def test_the_wheel_takes_its_version_from_the_package():
    settings = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))
    assert "version" not in settings["project"]
    source = (ROOT / settings["tool"]["hatch"]["version"]["path"]).read_text(encoding="utf-8")
    assert f'__version__ = "{solver.__version__}"' in source
