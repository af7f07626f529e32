import json
from dataclasses import replace

import pytest

from solver import CrewGroup
from solver.files import crews_toml, rules_toml
from tests.cli.helpers import SOLVE, rows
from tests.two_fleets import CSV, GROUPS, RULES

FLEETS = "fleets.csv --rules easy.toml"
RUN = f"solve {FLEETS} --iteration-limit 20 --out out"
CHECK = "check fleets.csv --plan out/plan.json"


@pytest.fixture(autouse=True)
def write_crews(tmp_path):
    def write(*groups):
        (tmp_path / "crews.toml").write_text(crews_toml(groups))

    (tmp_path / "fleets.csv").write_text(CSV)
    (tmp_path / "easy.toml").write_text(rules_toml(RULES))
    write(*GROUPS)
    return write


def test_nothing_is_said_of_groups_without_fleets(crewplan):
    status, out, err = crewplan(f"{SOLVE} --out out")
    assert status == 0 and "group" not in (out + err).lower()


def test_families_are_kept_apart_unasked(crewplan):
    _, out, err = crewplan(RUN)
    assert "2 groups of crews, made by family" in err and "747: 74Y, B748" in err
    assert "Group 777: covers 3 of the 3 flights that it may operate, crews 2." in out
    assert "crews 2," in crewplan(f"{RUN} --mix-fleets")[1]


def test_a_crews_file_which_a_warm_start_does_not_bring(crewplan):
    _, out, err = crewplan(f"{RUN} --crews crews.toml")
    assert "Triple: 77F; base FRA; at most 1 crew; 2 pilots in a crew" in err
    assert "costs count only with --objective cost" in err
    assert "Group Triple: covers 2 of the 3 flights that it may operate, crews 1, pilots 2." in out
    assert "Group Jumbo: covers 2 flights, crews 1." in crewplan(CHECK)[1]
    out = crewplan(f"{RUN} --warm-start out/plan.json --lock P01")[1]
    assert "Group 747: covers 2" in out and "moved from group Jumbo to group 747" in out
    assert "Group Jumbo" not in out


def test_a_groups_rules_lie_over_the_changed_common_ones(crewplan, write_crews):
    write_crews(CrewGroup("Short", rules={"max_span_days": 3}))
    assert crewplan(f"{RUN} --crews crews.toml")[0] == 0
    status, _, err = crewplan(f"{RUN} --crews crews.toml --set min_span_days=4")
    assert status == 2 and "crews.toml: Group 'Short': min_span_days" in err


def test_one_groups_cap(crewplan, tmp_path):
    assert (
        "Group Jumbo: covers 0" in crewplan(f"{RUN} --crews crews.toml --set max_crews.Jumbo=0")[1]
    )
    status, _, err = crewplan(f"{RUN} --set max_crews.Jumbo=0")
    assert status == 2 and "max_crews.747, max_crews.777" in err
    crewplan(f"sweep {FLEETS} --iteration-limit 20 --out out --vary max_crews.777=0,1,off")
    assert [row["covered"] for row in rows(tmp_path / "out/sweep.csv")] == ["2", "4", "5"]


@pytest.mark.parametrize(
    "command", [RUN, CHECK, f"count {FLEETS}", f"sweep {FLEETS} --out out --vary max_crews=1"]
)
def test_a_file_and_mixing_exclude_each_other(crewplan, command):
    status, _, err = crewplan(f"{command} --crews crews.toml --mix-fleets")
    assert status == 2 and "not both" in err


@pytest.mark.parametrize(
    ("flags", "found"), [("", 7), ("--mix-fleets", 9), ("--crews crews.toml", 2)]
)
def test_count(crewplan, flags, found):
    assert crewplan(f"count {FLEETS} {flags}")[1].startswith(f"{found} legal")


def test_check_names_fleets_bases_and_caps(crewplan, write_crews, tmp_path):
    crewplan(f"{RUN} --crews crews.toml --max-crews 2")
    write_crews(replace(GROUPS[0], base="JFK"), replace(GROUPS[1], fleets=("77X",)))
    for flags, fault in [
        ("--crews crews.toml", "P01: base:"),
        ("--crews crews.toml", "P02: fleet:"),
        ("--set max_crews.Triple=0", "group Triple: max_crews:"),
        ("--set max_crews=1", "the plan: max_crews:"),
    ]:
        status, out, _ = crewplan(f"{CHECK} {flags}")
        assert status == 1 and fault in out
    assert crewplan(f"{CHECK} --mix-fleets")[0] == 0
    path = tmp_path / "out/plan.json"
    path.write_text(json.dumps(json.loads(path.read_text()) | {"steering": {"max_crews": 1}}))
    assert [crewplan(f"{CHECK} {flags}")[0] for flags in ("", "--set max_crews=off")] == [1, 0]


def test_bare_pairings_are_legal_with_a_warning_if_they_mix_families(crewplan, tmp_path):
    crewplan(f"{RUN} --mix-fleets")
    path = tmp_path / "out/plan.json"
    pairings = [{"legs": each["legs"]} for each in json.loads(path.read_text())["pairings"]]
    path.write_text(json.dumps({"pairings": pairings}))
    status, _, err = crewplan(f"{CHECK} --rules easy.toml")
    assert status == 0 and "mixes families of aircraft (747, 777)" in err
    assert crewplan(f"{CHECK} --rules easy.toml --crews crews.toml")[0] == 1


def test_check_finds_a_way_to_fit_the_caps_of_other_groups(crewplan, write_crews):
    crewplan(f"{RUN} --crews crews.toml")
    write_crews(CrewGroup("Any", max_crews=1), CrewGroup("Luxembourg", base="LUX", max_crews=1))
    assert crewplan(f"{CHECK} --crews crews.toml")[0] == 0
    status, out, _ = crewplan(f"{CHECK} --crews crews.toml --set max_crews.Luxembourg=0")
    assert status == 1 and "group Any: max_crews: it has 2 crews" in out
