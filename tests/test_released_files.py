"""Files that release 76fb4b8 wrote, for synthetic flights. The fixtures are never edited."""

import csv
import json
from pathlib import Path

import pytest

from solver import solve
from solver.files import load_plan, parse_crews, plan_from_dict, plan_to_dict
from solver.model import Changes, CrewGroup, Fate, InputError, SolveOptions
from solver.whatif import compare, export_plan, revise

FIXTURES = Path(__file__).parent / "fixtures/76fb4b8"
GROUPS = (
    CrewGroup(
        "Jumbo",
        ("74Y", "B748"),
        "ELLX",
        2,
        3,
        {"report_minutes": 75, "max_flight_hours_in_168h": 40},
    ),
    CrewGroup(
        "Triple", ("77F",), "FRA", 3, 4, {"regulation": "easa-4-pilots"}, {"cost_per_crew": 9000}
    ),
)


def lost(stored, present, path=""):
    """The paths of the stored values that `present` lacks or has otherwise. It may have more."""
    if isinstance(stored, dict) and isinstance(present, dict):
        return [
            each
            for key, value in stored.items()
            for each in lost(value, present.get(key, "missing"), f"{path}.{key}")
        ]
    if isinstance(stored, list) and isinstance(present, list) and len(stored) == len(present):
        pairs = enumerate(zip(stored, present, strict=True))
        return [each for n, both in pairs for each in lost(*both, f"{path}[{n}]")]
    return [] if stored == present else [path]


def test_a_lost_value_is_noticed():
    assert lost({"a": [{"b": 1}], "c": 2}, {"a": [{"b": 3, "d": 4}]}) == [".a[0].b", ".c"]


@pytest.mark.parametrize("name", ["plan-with-groups.json", "plan-with-revision.json"])
def test_a_plan_is_saved_again_with_all_that_it_had(name):
    again = json.loads(json.dumps(plan_to_dict(load_plan(FIXTURES / name))))
    assert lost(json.loads((FIXTURES / name).read_text()), again) == []


def test_a_crews_file():
    assert parse_crews((FIXTURES / "crews.toml").read_bytes(), "crews.toml") == GROUPS


def test_a_plan_with_groups():
    plan = load_plan(FIXTURES / "plan-with-groups.json")
    assert plan.problem.groups == GROUPS
    assert [(each.covered, each.pilots) for each in plan.by_group] == [(6, 6), (9, 12)]
    assert plan.cost_breakdown.total == pytest.approx(153_500)


def test_a_revision():
    plan = load_plan(FIXTURES / "plan-with-revision.json")
    fates = {crew.id: crew.fate for crew in Changes.of(plan).crews if crew.fate != Fate.KEPT}
    assert fates == {"P03": Fate.CHANGED, "P07": Fate.NEW}
    assert [pairing.history for pairing in plan.pairings] == [3, 3, 1, 1, 0, 0, 0]
    assert (plan.summary.charge, plan.summary.homecomings) == (0.5, 2)


def test_output_files_and_their_columns(tmp_path):
    written = export_plan(load_plan(FIXTURES / "plan-with-revision.json"), tmp_path, time_limit=1)
    for name, columns in json.loads((FIXTURES / "outputs.json").read_text()).items():
        assert name in written
        if columns:
            with (tmp_path / name).open(encoding="utf-8-sig") as file:
                assert next(csv.reader(file))[: len(columns)] == columns


@pytest.fixture
def short_break():
    """Its one pairing has a break of 11 hours, under easa-2-pilots."""
    return load_plan(FIXTURES / "plan-with-short-break.json")


def test_a_plan_with_a_break_below_the_floor_opens_and_is_not_called_legal(short_break):
    stored = json.loads((FIXTURES / "plan-with-short-break.json").read_text())
    again = json.loads(json.dumps(plan_to_dict(plan_from_dict(plan_to_dict(short_break)))))
    assert lost(stored, again) == [".notes"]
    warning, *others = again["notes"]
    assert warning.startswith("This plan is not legal") and "P01" in warning
    assert others == stored["notes"]


def test_such_a_plan_is_refused_for_any_other_fault(short_break):
    document = plan_to_dict(short_break)
    document["rules"]["min_break_days"] = 0.5
    with pytest.raises(InputError, match="not legal under its own rules"):
        plan_from_dict(document)


def test_such_a_plan_is_mended_by_a_revision_and_wins_no_verdict(short_break):
    options = SolveOptions(600, iteration_limit=10)
    revised = revise(short_break, short_break.problem.schedule, options)
    assert revised.problem.violations(revised.pairings) == []
    assert compare(solve(short_break.problem, options), short_break).verdict == "not_comparable"
