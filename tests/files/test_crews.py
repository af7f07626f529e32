import csv
import io
import json
import zipfile
from dataclasses import replace

import pytest
from python_calamine import CalamineWorkbook

from sample_data import SAMPLE_CREWS, SAMPLES
from solver import Costs, CrewGroup, InputError, Problem, SolveOptions, Steering, solve
from solver.files import (
    crews_toml,
    groups_from_list,
    groups_to_list,
    mixed_families_warning,
    pairings_csv,
    parse_crews,
    plan_from_dict,
    plan_json,
    read_schedule,
    report_html,
    request_workbook,
    subcontract_csv,
    workbook,
)
from solver.model.crews.groups import ALL_CREWS
from solver.model.crews.warnings import crew_warnings
from tests.two_fleets import GROUPS, RULES, SCHEDULE, pairing

QUICK = SolveOptions(600, 20)
NAMED = '[[group]]\nname = "A"\n'


@pytest.fixture(scope="module")
def plan():
    steering = Steering(locked=(pairing("J1 J2", "Jumbo"),))
    return solve(Problem(SCHEDULE, RULES, steering, Costs(), GROUPS), QUICK)


def stored(plan):
    return json.loads(plan_json(plan))


def rows(content):
    return list(csv.DictReader(content.decode("utf-8-sig").splitlines()))


def test_groups_round_trip():
    odd = CrewGroup(
        'Köln "\\\n\x7f\u00a0\u200b\U0001f6eb\U000e0001 x',
        max_crews=0,
        rules={"max_flight_hours": None, "allow_break": False, "max_duty_hours": 12.5},
    )
    groups = (*GROUPS, ALL_CREWS, odd)
    assert parse_crews(crews_toml(groups).encode()) == groups
    assert groups_from_list(json.loads(json.dumps(groups_to_list(groups)))) == groups


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("", "no list of groups"),
        ('[group]\nname = "A"', r"\[\[group\]\]"),
        ("group = []", "at least one group"),
        ("group = [1]", "Group 1 must be a table"),
        ("max_duty_hours = 1", "Unknown key 'max_duty_hours'"),
        ("name: A", "not valid TOML"),
        ("#" * 100_001, "100 kB"),
        (NAMED + "[[group]]", "Group 2 needs a name"),
        (NAMED * 2, "Two groups are named 'A'"),
        (NAMED + 'fleet = "77F"', "Group 'A': Unknown key 'fleet'"),
        (NAMED + "fleets = []", "Group 'A': fleets"),
        (NAMED + "base = 3", "Group 'A': base"),
        (NAMED + "max_crews = 1.5", "Group 'A': max_crews"),
        (NAMED + "pilots = 0", "Group 'A': pilots"),
        (NAMED + "rules = 3", "Group 'A': rules"),
        (NAMED + "rules = { max_duty = 3 }", "Group 'A': Unknown key 'max_duty'"),
        (NAMED + "costs = { cost_per_crew = -1 }", "Group 'A': cost_per_crew"),
    ],
    ids=lambda text: text[-30:],
)
def test_a_fault_names_the_file_the_group_and_the_key(text, cause):
    with pytest.raises(InputError, match=rf"^crews\.toml.*{cause}"):
        parse_crews(text.encode(), "crews.toml")


def test_a_plan_keeps_its_groups(plan):
    document = stored(plan)
    opened = plan_from_dict(document)
    assert opened == plan
    assert [p.group for p in opened.pairings] == ["Jumbo", "Triple"]
    assert opened.problem.steering.locked[0].group == "Jumbo"
    figures = {"group": "Triple", "flights": 3, "covered": 2, "crews": 1, "pilots": 2}
    assert document["by_group"][1] == figures


def test_pairings_that_name_no_group_open_within_the_caps():
    groups = [CrewGroup(name, max_crews=1) for name in "PQ"]
    document = stored(solve(Problem(SCHEDULE, RULES, groups=groups), QUICK))
    for each in document["pairings"]:
        del each["group"]
    assert sorted(p.group for p in plan_from_dict(document).pairings) == ["P", "Q"]


def test_made_groups_are_kept_even_if_they_would_now_be_made_otherwise():
    plan = solve(Problem(SCHEDULE, RULES), QUICK)
    document = stored(plan)
    assert plan_from_dict(document) == plan
    document["groups"][0]["fleets"].append("74X")
    assert plan_from_dict(document).problem.groups[0].fleets == ("74Y", "B748", "74X")


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"fleets": ["74Y"]}, "P02: fleet"),
        ({"base": "DXB"}, "P02: base"),
        ({"max_crews": 0}, "group Triple: max_crews"),
        ({"name": "Other"}, "P02: unknown_group"),
        ({"name": "\ud800"}, "must be text"),
        ({"costs": {}}, "summary does not agree"),
    ],
)
def test_a_plan_is_checked_against_its_groups(plan, change, cause):
    document = stored(plan)
    document["groups"][1] |= change
    with pytest.raises(InputError, match=cause):
        plan_from_dict(document)


def test_a_plan_stored_without_groups_opens_whole_with_a_warning(plan):
    mixed = solve(Problem(SCHEDULE, RULES, groups=(ALL_CREWS,)), QUICK)
    document = {key: value for key, value in stored(mixed).items() if "group" not in key}
    for each in document["pairings"]:
        del each["group"]
    opened = plan_from_dict(document)
    assert opened == mixed
    warning = mixed_families_warning(opened.problem.crews, opened.pairings)
    assert "(747, 777) in 1 of its 2 pairings" in warning
    book = CalamineWorkbook.from_filelike(io.BytesIO(workbook(opened)))
    assert ["Note", warning] in book.get_sheet_by_name("Summary").to_python()
    assert mixed_families_warning(opened.problem.crews, plan.pairings) == ""


def test_exports_use_each_groups_rules_and_rates(plan):
    legs = rows(pairings_csv(plan))
    assert list(legs[0])[-3:] == ["arrival_local", "group", "fleet"]
    assert [(leg["group"], float(leg["duty_hours"])) for leg in legs] == [
        ("Jumbo", 9),
        ("Jumbo", 8),
        ("Triple", 6),
        ("Triple", 7),
    ]
    assert [float(row["cost_to_subcontract"]) for row in rows(subcontract_csv(plan))] == [99000]


def test_the_workbook_shows_the_groups_and_the_request_does_not(plan):
    book = CalamineWorkbook.from_filelike(io.BytesIO(workbook(plan)))
    assert book.sheet_names == ["Summary", "Subcontract", "Pairings", "Rules", "Groups"]
    _, jumbo, triple = book.get_sheet_by_name("Groups").to_python()
    assert triple[:10] == ["Triple", "77F", "FRA", 1, 2, 3, 2, 66.7, 1, 2]
    assert jumbo[10:] == ["Report time: 60 minutes", ""]
    assert triple[10:] == ["", "Subcontracting: 9,000 per block hour"]
    request = zipfile.ZipFile(io.BytesIO(request_workbook(plan)))
    parts = [name for name in request.namelist() if "theme" not in name]  # It holds 99000 too.
    text = b"".join(map(request.read, parts))
    assert b"T3" in text and b"Triple" not in text and b"99000" not in text


@pytest.mark.slow
@pytest.mark.parametrize("name", SAMPLE_CREWS)
def test_each_group_of_a_sample_flies_most_of_its_flights(name):
    problem = Problem(read_schedule(SAMPLES[name]).schedule)
    problem = replace(problem, groups=parse_crews(SAMPLE_CREWS[name].read_bytes()))
    assert crew_warnings(problem.crews) == []
    plan = solve(problem, SolveOptions(600, iteration_limit=8))
    assert all(each.covered > 0.8 * each.flights for each in plan.by_group)


def test_a_group_of_the_planners_own_that_mixes_families_is_named():
    mixed = solve(Problem(SCHEDULE, RULES, groups=(CrewGroup("Any"),)), QUICK)
    warning = mixed_families_warning(mixed.problem.crews, mixed.pairings)
    assert "lets group Any fly unlike fleets, and mixes families of aircraft (747, 777)" in warning
    assert warning in report_html(mixed).decode()
