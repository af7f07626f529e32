from dataclasses import replace

import pytest

from solver.model import Costs, CrewGroup, Leg, Pairing, Problem, SettingError
from solver.model.crews.crews import Crews
from solver.model.crews.groups import ALL_CREWS
from solver.model.crews.warnings import crew_warnings
from solver.model.flights.fleets import family_of
from tests.two_fleets import CSV, FLIGHTS, GROUPS, RULES, SCHEDULE, pairing, schedule_of

CREWS = Crews(SCHEDULE, RULES, GROUPS)


def faults(*pairings, crews=CREWS, cap=None):
    return [(v.pairing, v.rule) for v in crews.check_plan(pairings, max_crews=cap)]


@pytest.mark.parametrize(
    ("family", "cells"),
    [
        ("747", ["74Y", "B748", "CLX-74N", "B747-400F", "Boeing 747-8F", "b744"]),
        ("777", ["77F", "77X", "B77L", "777-200F"]),
        ("767", ["76F", "B763", "767-300ERF"]),
        ("A330", ["33X", "A332", "A330-200F"]),
        ("MD-11", ["M1F", "MD11", "MD-11F"]),
        ("737", ["B738BCF", "738SF", "B734F", "K4-73F"]),
        ("767", ["B763ER", "B763BDSF", "763ERF"]),
        ("777", ["B77LR", "B772LR", "B77WER"]),
        ("A330", ["A333P2F"]),
        ("A300", ["A306F"]),
        ("DC-8", ["DC-8-73F", "DC8-72", "Douglas DC-8-63F"]),
        ("DC-9", ["DC-9-33F", "DC-9-32"]),
        ("Saab 340", ["Saab 340F", "SF34"]),
        ("HS 748", ["HS 748", "BAe 748"]),
        ("E-Jet", ["Embraer E190F"]),
        *((cell, [cell]) for cell in ["Zeppelin", "Dornier 328", "Shorts 330", "DHC-6-320"]),
    ],
)
def test_families(family, cells):
    assert {family_of(cell) for cell in cells} == {family}


def test_a_group_is_made_for_each_family():
    assert Problem(SCHEDULE).crews.groups == (
        CrewGroup("747", ("74Y", "B748")),
        CrewGroup("777", ("77F", "77f")),
    )


@pytest.mark.parametrize("header", ["tail", "customer"])
def test_without_a_fleet_column_all_crews_are_alike(header):
    crews = Problem(schedule_of(CSV.replace("fleet", header))).crews
    assert (crews.groups, crew_warnings(crews)) == ((ALL_CREWS,), [])


@pytest.mark.parametrize("cell", ["", "-"])
def test_any_group_may_operate_a_flight_with_no_fleet(cell):
    crews = Problem(schedule_of(CSV.replace("77f", cell))).crews
    assert [group.name for group in crews.groups_for(FLIGHTS["T3"])] == ["747", "777"]
    (warning,) = crew_warnings(crews)
    assert "1 flight with no fleet" in warning and "T3" in warning


def test_fleets_match_whole_values_in_any_case():
    assert CREWS.groups_for(FLIGHTS["T3"]) == [GROUPS[1]]
    crews = Crews(SCHEDULE, RULES, [CrewGroup("A", ("777",), "ANC")])
    assert crews.groups_for(FLIGHTS["T1"]) == []
    fleet, base = crew_warnings(crews)
    assert "no flight is of fleet 777" in fleet and "its base, ANC" in base


@pytest.mark.parametrize("base", ["LUX", "lux", "ELLX"])
@pytest.mark.parametrize("spelled", ["LUX", "ELLX"])
def test_a_base_is_found_by_either_code(base, spelled):
    schedule = schedule_of(CSV.replace("LUX", spelled))
    crews = Crews(schedule, RULES, [CrewGroup("A", base=base)])
    out, back = (flight for flight in schedule.flights if flight.flight_id.startswith("J"))
    assert faults(Pairing.of([out, back]), crews=crews) == []
    assert faults(Pairing.of([out]), crews=crews) == [("P01", "base")]


def test_each_violation():
    assert faults(pairing("J1 J2", "Jumbo"), pairing("T1 T2", "Triple")) == []
    assert faults(pairing("J2", "Jumbo")) == [("P01", "base")]
    assert faults(pairing("J1 J2 T3", "Jumbo")) == [("P01", "base"), ("P01", "fleet")]
    assert faults(pairing("J1 J2", "Other")) == [("P01", "unknown_group")]
    assert faults(pairing("J1 J2"), pairing("T1 T2"), cap=1) == [("the plan", "max_crews")]
    none = Crews(SCHEDULE, RULES, [replace(GROUPS[1], max_crews=0)])
    assert faults(pairing("T1 T2"), crews=none) == [("group Triple", "max_crews")]


def test_a_based_crew_may_deadhead_any_fleet_at_an_end_but_must_operate_something():
    deadhead, rules = Leg(FLIGHTS["J1"], deadhead=True), replace(RULES, max_deadheads=2)
    based = Crews(SCHEDULE, rules, [CrewGroup("A", ("B748",), "LUX")])
    home = Pairing((deadhead, Leg(FLIGHTS["J2"])))
    assert faults(home, crews=based) == []
    assert faults(home, crews=Crews(SCHEDULE, rules)) == [("P01", "deadhead_position")]
    idle = Pairing((deadhead, Leg(FLIGHTS["J2"], deadhead=True)))
    assert faults(idle, crews=based) == [("P01", "empty_pairing")]


def test_the_break_begins_and_ends_at_the_base():
    rules = replace(RULES, allow_break=True, min_break_days=0.5, break_after_min_flights=1)
    away = replace(pairing("J1 J2"), break_after=1)
    assert faults(away, crews=Crews(SCHEDULE, rules)) == []
    assert faults(away, crews=Crews(SCHEDULE, rules, GROUPS[:1])) == [("P01", "base")] * 2


def test_a_group_has_its_own_rules_and_is_named_if_they_contradict():
    assert [CREWS.rules_of(group).report_minutes for group in GROUPS] == [60, 0]
    with pytest.raises(SettingError, match="Group 'A': min_span_days"):
        Problem(SCHEDULE, groups=(CrewGroup("A", rules={"max_span_days": 2}),))


def test_subcontracting_is_at_the_lowest_rate_among_the_groups_that_may_operate():
    cheaper = CrewGroup("Cheaper", ("77F",), costs={"cost_per_block_hour": 2000})
    crews = Crews(SCHEDULE, RULES, [GROUPS[1], cheaper], Costs(cost_per_block_hour=100))
    assert [crews.subcontract_cost(FLIGHTS[name]) for name in ("T1", "J1")] == [12000, 800]
