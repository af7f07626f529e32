"""A regulation is a floor under the planner's rules, and rolling limits are settings like any."""

import pickle

import pytest

from solver import Problem, Rules, Schedule
from solver.model import CrewGroup, Flight, Pairing, SettingError, check_pairing
from solver.model.crews.warnings import crew_warnings
from solver.model.rules.regulations import REGULATIONS, is_stricter
from tests.model.trips import LOOSE, broken, past_limit


def under(regulation, **own):
    return Rules().updated({"regulation": regulation, **own})


def crews_of(rules, *groups):
    return Problem(Schedule(()), rules, groups=groups).crews


def test_with_no_regulation_nothing_is_tightened():
    assert Rules().in_force == Rules()
    assert (Rules().floor, Rules().tightened, Rules().windows) == ({}, {}, {})


@pytest.mark.parametrize(
    ("regulation", "key", "own", "in_force"),
    [
        ("faa-3-pilots", "max_flight_hours_in_24h", "off", 12),
        ("faa-3-pilots", "max_flight_hours_in_24h", 13, 12),
        ("faa-3-pilots", "max_flight_hours_in_24h", 11, 11),
        ("faa-3-pilots", "max_flight_hours_in_48h", 22, 22),
        ("faa-3-pilots", "heavy_flight_hours_in_48h", 21, 20),
        ("faa-3-pilots", "heavy_flight_hours_in_48h", 19, 19),
        ("faa-3-pilots", "min_rest_after_heavy_hours", 17, 18),
        ("faa-3-pilots", "min_rest_after_heavy_hours", 19, 19),
        ("faa-4-pilots", "max_duty_hours", 30, 24),
        ("faa-4-pilots", "max_duty_hours", 17, 17),
        ("easa-2-pilots", "fdp_cut_minutes", 15, 30),
        ("easa-2-pilots", "fdp_cut_minutes", 45, 45),
        ("easa-2-pilots", "long_rest_hours", 36, 60),
        ("easa-2-pilots", "rest_matches_duty", False, True),
    ],
)
def test_the_stricter_value_is_in_force_and_the_planners_is_kept(regulation, key, own, in_force):
    rules = under(regulation, **{key: own})
    assert rules.in_force.value(key) == in_force
    assert (key in rules.tightened) == (own != in_force)
    assert rules.updated({"regulation": "none"}) == Rules().updated({key: own})


@pytest.mark.parametrize("regulation", REGULATIONS)
def test_no_rule_can_be_lifted_below_the_floor(regulation):
    rules = under(regulation)
    assert rules.lifted("regulation") == rules
    for key, law in rules.floor.items():
        assert not is_stricter(key, law.value, rules.lifted(key).in_force.value(key))


@pytest.mark.parametrize("regulation", ["none", *REGULATIONS])
def test_rules_survive_a_file_and_a_pickle(regulation):
    rules = under(regulation, max_duty_hours_in_100h=50.5)
    for copy in Rules().updated(rules.to_dict()), pickle.loads(pickle.dumps(rules)):
        assert (copy, hash(copy), copy.in_force) == (rules, hash(rules), rules.in_force)


def test_rolling_limits_compare_equal_in_any_order_and_can_be_turned_off():
    day, week = {"max_flight_hours_in_24h": 9}, {"max_duty_hours_in_168h": "50"}
    both = Rules().updated(day | week)
    assert both == Rules().updated(week).updated(day)
    assert both.updated(dict.fromkeys(week, "off")) == Rules().updated(day)
    assert Rules().differences(Rules().updated(day)) == list(day)


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        ({"regulation": "faa"}, "must be one of none, easa-2-pilots"),
        ({"max_flight_hours_in_1.5h": 1}, "whole hours"),
        ({"max_flight_hours_in_0h": 1}, "whole hours"),
        ({"max_flight_hours_in_7d": 1}, "whole hours"),
        ({"max_flight_hours_in_24h": -1}, "0 or more"),
        ({"max_flight_hours_in_24h": "many"}, "must be a number"),
        (
            {"regulation": "easa-2-pilots", "max_layover_hours": 12},
            r"Under easa-2-pilots, min_layover_hours \(14\) is above max_layover_hours \(12\)",
        ),
    ],
)
def test_bad_settings(changes, cause):
    with pytest.raises(SettingError, match=cause):
        Rules().updated(changes)


def test_a_group_stays_above_the_common_regulation_unless_it_names_another():
    lax = CrewGroup("lax", rules={"max_flight_hours_in_24h": 20})
    other = CrewGroup("other", rules={"regulation": "faa-4-pilots"})
    crews = crews_of(LOOSE.updated({"regulation": "faa-3-pilots"}), lax, other)
    trip = past_limit("1 08:00 12:01")
    assert broken(trip, crews.rules_of(lax)) == {"max_flight_hours_in_24h"}
    assert broken(trip, crews.rules_of(other)) == set()
    assert crews.own_rules_of(lax).value("max_flight_hours_in_24h") == 20
    assert (crews.pilots_of(lax), crews.pilots_of(other)) == (3, 4)


def test_a_crew_smaller_than_its_regulation_assumes_gets_a_warning():
    groups = [CrewGroup(f"of {size}", pilots=size) for size in (2, 3, 4)]
    assert crews_of(under("faa-3-pilots"), *groups).warnings == [
        "Group of 2: its crews have 2 pilots, but the limits of faa-3-pilots are for 3."
    ]


WEEK = "1 08:00 2:00, 2 12:00 2:00, 3 16:00 2:00, 4 20:00 2:00, 6 00:00 2:00, 7 04:00 2:00"


@pytest.mark.parametrize(
    ("regulation", "own", "sheet", "ending"),
    [
        ("faa-3-pilots", {}, "1 08:00 12:01", "(1 min over), after 14 CFR 121.521(a)"),
        ("faa-3-pilots", {"max_flight_hours_in_24h": 12}, "1 08:00 12:01", "121.521(a)"),
        ("faa-3-pilots", {"max_flight_hours_in_24h": 11}, "1 08:00 11:01", "(1 min over)"),
        ("faa-3-pilots", {"long_rest_hours": 30}, WEEK, " over)"),
        (
            "faa-3-pilots",
            {"heavy_flight_hours_in_24h": 5},
            "1 08:00 5:00, 1 14:00 1:00",
            "does not end its duty",
        ),
        (
            "easa-3-pilots",
            {"fdp_cut_minutes": 60},
            "1 08:00 1:00, 1 10:00 1:00, 1 12:00 10:01",
            "the maximum is 15 h (1 min over)",
        ),
    ],
)
def test_a_violation_cites_the_law_only_for_the_laws_own_limit(regulation, own, sheet, ending):
    (violation,) = check_pairing(
        past_limit(sheet), LOOSE.updated({"regulation": regulation, **own})
    )
    assert violation.detail.endswith(ending)


@pytest.mark.parametrize(
    ("regulation", "hours", "words"),
    [
        ("easa-2-pilots", 60, "2.5 days (1 min short), after ORO.FTL.235(d), CS FTL.1.235(a)(2)"),
        ("easa-4-pilots", 60, "2.5 days (1 min short), after ORO.FTL.235(d), CS FTL.1.235(a)(2)"),
        ("faa-2-pilots", 24, "1 day (1 min short), after 14 CFR 121.503(c)"),
        ("faa-3-pilots", 24, "1 day (1 min short), after 14 CFR 121.521(b)"),
        ("faa-4-pilots", 10, "10 hours (1 min short), after 14 CFR 121.523(c)"),
    ],
)
def test_a_break_is_as_long_as_the_regulations_layover_and_long_rest(regulation, hours, words):
    rules = LOOSE.updated({"regulation": regulation, "min_break_days": 0.25})

    def faults(rest):
        flights = [Flight("1", "A", "B", 0, 120), Flight("2", "C", "A", 120 + rest, 240 + rest)]
        return check_pairing(Pairing.of(flights, break_after=1), rules)

    off_duty = hours * 60 + rules.report_minutes + rules.release_minutes
    assert faults(off_duty) == []
    (fault,) = faults(off_duty - 1)
    assert (fault.rule, fault.detail.split("the minimum is ")[1]) == ("min_break_days", words)


@pytest.mark.parametrize(("longest", "is_possible"), [(2.5, True), (2.4, False)])
def test_a_longest_break_below_the_floor_rules_out_breaks_with_a_warning(longest, is_possible):
    rules = Rules(regulation="easa-3-pilots", min_break_days=1, max_break_days=longest)
    found = crew_warnings(Problem(Schedule(()), rules).crews)
    assert rules.in_force.allow_break == is_possible
    assert any("no pairing can have a break" in warning for warning in found) != is_possible


@pytest.mark.parametrize(
    ("gap", "duty"),
    [
        (13 * 60, "duty 1, where 12 h off is short of a 14 h layover, is 32 h;"),
        (2 * 60, "duty 1 is 21 h;"),
    ],
)
def test_a_long_duty_names_the_rest_that_the_regulation_does_not_count(gap, duty):
    flights = [Flight("1", "A", "B", 0, 540), Flight("2", "B", "A", 540 + gap, 1080 + gap)]
    faults = check_pairing(
        Pairing.of(flights), Rules(regulation="easa-4-pilots", report_minutes=60)
    )
    assert {fault.rule: fault.detail for fault in faults}["max_duty_hours"].startswith(duty)


def test_a_stricter_limit_does_not_hide_that_the_law_is_broken_too():
    rules = LOOSE.updated({"regulation": "faa-3-pilots", "max_hours_between_long_rests": 100})
    section = rules.floor["max_hours_between_long_rests"].section
    week = ", ".join(f"{day} 08:00 2:00" for day in range(1, 8))
    (violation,) = check_pairing(past_limit(week), rules)
    assert violation.detail.endswith(
        f"over); the regulation's limit of 120 hours is broken too, after {section}"
    )
    # The law's long rest after the week is too short to be the planner's own.
    longer = past_limit(f"{week}, 8 14:00 2:00")
    own, law = check_pairing(longer, rules.updated({"long_rest_hours": 30}))
    assert "to duty 8 " in own.detail and own.detail.endswith(" over)")
    assert "to duty 7 " in law.detail and law.detail.endswith(section)
