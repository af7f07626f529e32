"""The library as docs/reference/library.md shows it."""

import csv
import re
import shutil
from pathlib import Path

import pytest

from solver import InputError, load_plan

ROOT = Path(__file__).parent.parent


@pytest.mark.slow
def test_the_example_runs(tmp_path, monkeypatch, capsys):
    page = (ROOT / "docs/reference/library.md").read_text(encoding="utf-8")
    (example,) = re.findall(r"```python\n(.*?)```", page, re.DOTALL)
    shutil.copytree(ROOT / "sample_data", tmp_path / "sample_data")
    monkeypatch.chdir(tmp_path)
    names = {"__name__": "__main__"}
    exec(example, names)

    plan = names["plan"]
    for saved in (names["base"], load_plan("exports/plan.json")):
        assert (saved.pairings, saved.problem.rules) == (plan.pairings, plan.problem.rules)
    with Path("exports/subcontract.csv").open(encoding="utf-8-sig") as file:
        rows = list(csv.DictReader(file))
    assert len(rows) == len(plan.uncovered) > 0
    assert all(row["reason"] and row["lot"] for row in rows)
    assert capsys.readouterr().out.count("{'min_break_days': ") == 2


def test_a_file_that_holds_no_plan_is_named(tmp_path):
    path = tmp_path / "base.json"
    with pytest.raises(InputError, match=r"base\.json cannot be read"):
        load_plan(path)
    path.write_text("flight_id,origin")
    with pytest.raises(InputError, match=r"base\.json is not valid JSON"):
        load_plan(path)
