"""Each rule at its limit and one minute past it, for the checker and the search alike."""

from dataclasses import replace

import pytest

from solver import Flight, Leg, Pairing, Problem, Rules, Schedule, SolveOptions, Steering, solve
from solver.model import check_pairing, check_plan
from solver.model.rules.rolling import KINDS, Window
from tests.model.trips import LOOSE, at_limit, broken, past_limit


def leg(name, route, departs, arrives, deadhead=False):
    return Leg(Flight(name, route[0], route[1], round(departs * 60), round(arrives * 60)), deadhead)


# Times are hours. With 30 minutes to report and 15 to release, each duty is 45 minutes longer.
PAIRING = Pairing(
    (
        leg("1", "AB", 0, 5),
        leg("2", "BC", 6.5, 12),  # 90 minutes to connect; duty 12.75 h, with 10.5 h flown
        leg("3", "CD", 24, 27, deadhead=True),  # layover 11.25 h
        leg("4", "DE", 29, 33),  # 33.75 h since the start
        leg("5", "EF", 63, 66),  # layover 29.25 h: a long rest
        leg("6", "GH", 162, 170),  # break 95.25 h, after 4 flights
    ),
    break_after=5,
)
# The span is 66.75 + 8.75 = 75.5 h, and 25.5 h are flown. Every limit is met exactly.
RULES = Rules(
    min_connection_minutes=90,
    report_minutes=30,
    release_minutes=15,
    max_duty_hours=12.75,
    max_duty_flight_hours=10.5,
    max_duty_flights=2,
    min_layover_hours=11.25,
    max_layover_hours=29.25,
    long_rest_hours=29.25,
    max_hours_between_long_rests=33.75,
    min_span_days=75.5 / 24,
    max_span_days=75.5 / 24,
    min_flight_hours=25.5,
    max_flight_hours=25.5,
    min_break_days=95.25 / 24,
    max_break_days=95.25 / 24,
    break_after_min_flights=4,
    break_after_max_flights=4,
    max_deadheads=1,
    max_duties=4,
)
SCHEDULE = Schedule([leg.flight for leg in PAIRING.legs])
MINUTE = {"minutes": 1, "hours": 1 / 60, "days": 1 / 1440, "flights": 1}

# (rule to tighten, direction, its partner that must give way, the rule then reported)
TIGHTENED = [
    ("min_connection_minutes", +1, None, None),
    ("report_minutes", +1, None, "max_duty_hours"),
    ("release_minutes", +1, None, "max_duty_hours"),
    ("max_duty_hours", -1, None, None),
    ("max_duty_flight_hours", -1, None, None),
    ("max_duty_flights", -1, None, None),
    ("min_layover_hours", +1, None, "max_duty_hours"),  # too short a gap does not end the duty
    ("max_layover_hours", -1, None, None),
    ("long_rest_hours", +1, None, "max_hours_between_long_rests"),
    ("max_hours_between_long_rests", -1, None, None),
    ("min_span_days", +1, "max_span_days", None),
    ("max_span_days", -1, "min_span_days", None),
    ("min_flight_hours", +1, "max_flight_hours", None),
    ("max_flight_hours", -1, "min_flight_hours", None),
    ("min_break_days", +1, "max_break_days", None),
    ("max_break_days", -1, "min_break_days", None),
    ("break_after_min_flights", +1, "break_after_max_flights", None),
    ("break_after_max_flights", -1, "break_after_min_flights", None),
    ("max_deadheads", -1, None, None),
    ("max_duties", -1, None, None),
    ("allow_break", -1, None, None),
]

HEAVY = {"heavy_flight_hours_in_24h": 10, "min_rest_after_heavy_hours": 18}
FDP = {"fdp_cut_minutes": 30, "max_fdp_hours": 11}
# The rules that depend on what the crew has done: (settings, trip sheet). The last key is broken.
TRIPS = {
    "a window cuts the earlier flight": (
        {"max_flight_hours_in_24h": 12},
        "1 00:00 8:00, 1 20:00|19:59 8:00",
    ),
    "a window is shorter than a flight": ({"max_flight_hours_in_6h": 5}, "1 00:00 5:00|5:01"),
    "a window spans the break": (
        {"max_flight_hours_in_96h": 12},
        "1 00:00 8:00, break, 4 20:00|19:59 8:00",
    ),
    "a deadhead is not flight time": (
        {"max_flight_hours_in_24h": 8},
        "1 00:00 4:00, 1 05:00 6:00 deadhead, 1 12:00 4:00|4:01",
    ),
    "two windows of one kind": (
        {"max_flight_hours_in_24h": 8, "max_flight_hours_in_48h": 15},
        "1 00:00 8:00, 2 00:00 7:00|7:01",
    ),
    "a window cuts a duty, report and release included": (
        {"max_duty_hours_in_24h": 14},
        "1 01:00 8:00, 1 20:30|20:29 8:00",
    ),
    "a window of duty spans the break": (
        {"max_duty_hours_in_96h": 14},
        "1 01:00 8:00, break, 4 20:30|20:29 8:00",
    ),
    "a deadhead is duty time, even in a duty of its own": (
        {"max_duty_hours_in_72h": 12},
        "1 08:00 2:00, 2 08:00 3:30|3:31 deadhead, 3 08:00 2:00",
    ),
    "the rest after heavy flying": (HEAVY, "1 00:00 10:00, 2 05:30|05:29 2:00"),
    "heavy begins at the limit itself": (HEAVY, "1 00:00 9:59|10:00, 2 00:00 2:00"),
    "heavy counts the part of a flight in the window": (
        HEAVY,
        "1 00:00 8:00, 1 22:01|22:00 6:00, 2 14:00 2:00",
    ),
    "a heavy flight ends its duty, so not even a deadhead follows": (
        HEAVY,
        "1 00:00 9:59|10:00, 1 11:00 1:00 deadhead, 3 00:00 2:00",
    ),
    "a deadhead does not make flying heavy": (
        HEAVY,
        "1 00:00 5:00, 1 06:00 5:00 deadhead|fly, 2 00:00 2:00",
    ),
    "heavy counts flying before the break": (
        {"heavy_flight_hours_in_120h": 10, "min_rest_after_heavy_hours": 18},
        "1 00:00 5:00, break, 5 00:00 4:59|5:00, 5 16:00 2:00",
    ),
    "the break is a rest after heavy flying": (
        HEAVY | {"min_rest_after_heavy_hours": 80},
        "1 00:00 10:00, break, 4 19:30|19:29 2:00",
    ),
    "two flights take no cut": (
        FDP,
        "1 08:00 2:00, 1 11:00 7:00|7:01",
    ),
    "the third flight takes a cut": (
        FDP,
        "1 08:00 2:00, 1 11:00 2:00, 1 14:00 3:30|3:31",
    ),
    "a deadhead before the last flight is in the period, and takes no cut": (
        FDP,
        "1 08:00 2:00, 1 11:00 2:00 deadhead, 1 14:00 4:00|4:01",
    ),
    "a deadhead after the last flight is outside the period": (
        {"max_fdp_hours": 11},
        "1 08:00 10:00|10:01, 1 20:00 5:00 deadhead, 3 08:00 2:00",
    ),
    "a layover matches the duty, deadhead included": (
        {"rest_matches_duty": True},
        "1 01:00 5:00, 1 07:00 4:30 deadhead, 2 01:00|00:59 2:00",
    ),
    "the break matches the duty": (
        {"min_break_days": 0.25, "rest_matches_duty": True},
        "1 01:00 10:30, break, 2 01:00|00:59 2:00",
    ),
    "the break counts the hours flown before it, and no deadhead": (
        {"min_break_per_flight_hour": 8},
        "1 00:00 5:00, 1 06:00 3:00 deadhead, 1 10:00 5:00, break, 5 00:30|00:29 9:00",
    ),
}


def solved(rules):
    problem = Problem(SCHEDULE, rules, Steering(subcontracted={PAIRING.legs[2].flight}))
    return solve(problem, SolveOptions(600, iteration_limit=50)).pairings


def faults(pairing, rules=RULES):
    return {violation.rule for violation in check_pairing(pairing, rules)}


def test_every_rule_is_tried():
    keys = {key for key, *_ in TIGHTENED} | {key for own, _ in TRIPS.values() for key in own}
    tried = {window.kind if (window := Window.named(key)) else key for key in keys}
    # These set no limit of their own. They have test_worked_cases.py and test_links.py.
    others = {"regulation", "ground_transfer_km", "tickets_from_base"}
    assert tried == {*Rules.specs(), *KINDS} - others


@pytest.mark.parametrize("story", TRIPS)
def test_a_trip_at_the_limit_and_one_minute_past_it(story):
    settings, sheet = TRIPS[story]
    rules = LOOSE.updated(settings)
    assert broken(at_limit(sheet), rules) == set()
    assert broken(past_limit(sheet), rules) == {list(settings)[-1]}


@pytest.mark.parametrize("story", TRIPS)
def test_the_search_finds_a_trip_at_the_limit_and_not_past_it(story):
    settings, sheet = TRIPS[story]

    def is_flown_whole(trip):
        rules = LOOSE.updated(
            settings
            | {"min_flight_hours": trip.flight_minutes / 60, "allow_break": bool(trip.break_after)}
        )
        deadheads = {leg.flight for leg in trip.legs if leg.deadhead}
        schedule = Schedule([leg.flight for leg in trip.legs])
        problem = Problem(schedule, rules, Steering(subcontracted=deadheads))
        return bool(solve(problem, SolveOptions(600, iteration_limit=50)).pairings)

    assert is_flown_whole(at_limit(sheet))
    assert not is_flown_whole(past_limit(sheet))


def test_a_pairing_at_every_limit_is_legal_and_is_found():
    assert check_plan(SCHEDULE, RULES, [PAIRING]) == []
    assert solved(RULES) == (PAIRING,)


@pytest.mark.parametrize(("key", "direction", "partner", "reported"), TIGHTENED)
def test_one_minute_past_the_limit(key, direction, partner, reported):
    value = getattr(RULES, key) + direction * MINUTE.get(Rules.specs()[key].unit, 1)
    rules = RULES.updated({key: value, partner or key: value})
    assert (reported or key) in faults(PAIRING, rules)
    assert PAIRING not in solved(rules)


def test_a_violation_names_the_pairing_the_rule_the_value_and_the_limit():
    (violation,) = check_plan(SCHEDULE, replace(RULES, max_duty_hours=12.5), [PAIRING])
    assert str(violation) == (
        "P01: max_duty_hours: duty 1 is 12 h 45 min; the maximum is 12.5 hours (15 min over)"
    )


def test_an_unmarked_break_is_a_layover_at_one_airport_that_counts_toward_the_span():
    assert faults(Pairing(PAIRING.legs)) == {"same_airport", "max_layover_hours", "max_span_days"}


@pytest.mark.parametrize("index", [0, 4, 5])
def test_a_deadhead_is_never_at_an_end_or_next_to_the_break(index):
    legs = [replace(leg, deadhead=number == index) for number, leg in enumerate(PAIRING.legs)]
    assert "deadhead_position" in faults(Pairing(tuple(legs), 5))


@pytest.mark.parametrize("break_after", [-1, 0, 6])
def test_a_break_has_a_flight_on_each_side(break_after):
    assert faults(Pairing(PAIRING.legs, break_after)) == {"break_position"}


def test_overlapping_flights_are_illegal_even_with_no_minimums():
    rules = Rules(
        min_connection_minutes=0, min_layover_hours=0, min_span_days=0, min_flight_hours=0
    )
    overlapping = Pairing((leg("1", "AB", 0, 5), leg("2", "BC", 4.9, 7)))
    assert faults(overlapping, rules) == {"min_connection_minutes"}


def test_a_flight_is_operated_once_but_may_be_deadheaded_often():
    violations = check_plan(SCHEDULE, RULES, [PAIRING, PAIRING])
    assert [(v.pairing, v.rule) for v in violations] == [("P02", "operated_twice")] * 5


def test_a_commercial_flight_may_be_deadheaded_but_not_operated():
    flights = SCHEDULE.flights
    assert check_plan(Schedule(flights[:2] + flights[3:], flights[2:3]), RULES, [PAIRING]) == []
    (violation,) = check_plan(Schedule(flights[1:], flights[:1]), RULES, [PAIRING])
    assert violation.rule == "unknown_flight"
