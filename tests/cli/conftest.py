import pytest

from solver.cli import main
from solver.files import clean_csv, rules_toml
from tests.cli.helpers import PROBLEM


@pytest.fixture
def crewplan(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "flights.csv").write_text(clean_csv(PROBLEM.schedule.flights))
    (tmp_path / "rules.toml").write_text(rules_toml(PROBLEM.rules))

    def run(line):
        with pytest.raises(SystemExit) as ended:
            main(line.split())
        return ended.value.code, *capsys.readouterr()

    return run
