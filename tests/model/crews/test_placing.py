"""Which group flies a pairing, and which deadheads it keeps."""

import random
from collections import Counter
from dataclasses import replace
from itertools import product

import pytest

from solver import Costs, CrewGroup, Problem, Rules, Schedule, SolveOptions, Steering, solve
from solver.model import Flight, Leg, Pairing
from solver.model.crews.crews import Crews
from solver.model.crews.fewer_pilots import with_fewest_pilots
from solver.model.crews.group_assignment import GroupAssignment
from solver.model.deadheads import without_needless_deadheads
from solver.model.demands import must_fly_notes, usable_pairings
from solver.whatif.sweeps.sharing import best_seed

RULES = Rules(min_span_days=0, min_flight_hours=0, max_deadheads=4, break_after_min_flights=1)
BRIEF = SolveOptions(600, 200, threads=1)


def flight(route, hour):
    start = 29_500_000 + 60 * hour
    return Flight(f"{route}{hour}", *route, start, start + 120, subcontract_cost=90_000)


FLIGHTS = [flight("AB", 0), flight("CD", 1)]
SCHEDULE = Schedule(FLIGHTS)
SINGLES = [Pairing.of([each]) for each in FLIGHTS]
ONE_EACH = (CrewGroup("P", max_crews=1), CrewGroup("Q", max_crews=1))
FOUR, TWO = CrewGroup("four", pilots=4), CrewGroup("two", pilots=2)


def named(group):
    return [replace(pairing, group=group) for pairing in SINGLES]


def groups_of(pairings):
    return [pairing.group for pairing in sorted(pairings, key=SINGLES.index)]


@pytest.mark.parametrize("seed", range(100))
def test_seating_against_brute_force(seed):
    rng = random.Random(seed)
    sizes = dict(zip("abcd", sorted(rng.choices([2, 3, 4], k=4)), strict=True))
    caps = {name: rng.choice([0, 1, 1, 2, 2, None]) for name in sizes}
    groups = [CrewGroup(name, max_crews=caps[name], pilots=sizes[name]) for name in sizes]
    assignment, seated = GroupAssignment(groups, size=lambda group: group.pilots), []
    for _ in range(6):
        choices = sorted(rng.sample("abcd", rng.randint(1, 3)))
        ways = {
            way: sum(map(sizes.get, way))
            for way in product(*seated, choices)
            if all(caps[name] is None or n <= caps[name] for name, n in Counter(way).items())
        }
        assert assignment.add(choices) == bool(ways)
        if ways:
            seated.append(choices)
            assert ways[tuple(assignment.assigned_groups)] == min(ways.values())


@pytest.mark.parametrize(
    ("two", "locked", "expected"),
    [
        (TWO, [], {"two": 2}),
        (replace(TWO, max_crews=1), [], {"two": 1, "four": 1}),
        (replace(TWO, max_crews=1), named("two")[:1], {"two": 1, "four": 1}),
        (TWO, named("four")[:1], {"two": 1, "four": 1}),
        (replace(TWO, costs={"cost_per_crew": 20_001}), [], {"four": 2}),
        (replace(TWO, base="A"), [], {"four": 2}),
    ],
)
def test_under_costs_a_plan_has_the_fewest_pilots(two, locked, expected):
    plan = solve(Problem(SCHEDULE, RULES, Steering(locked=locked), Costs(), (FOUR, two)), BRIEF)
    assert Counter(groups_of(plan.pairings)) == expected
    assert plan.summary.is_optimal


def test_no_pairing_changes_group_for_no_gain():
    crews = Crews(SCHEDULE, RULES, [FOUR, replace(TWO, max_crews=1)])
    pairings = [named("four")[0], named("two")[1]]
    assert groups_of(with_fewest_pilots(pairings, crews)) == ["four", "two"]


@pytest.mark.parametrize("group", ["", "All crews", "Gone"])
def test_pairings_without_a_group_are_kept_within_the_caps(group):
    problem = Problem(SCHEDULE, RULES, groups=ONE_EACH)
    usable, refused = usable_pairings(problem, named(group))
    assert (groups_of(usable), refused) == (["P", "Q"], [])
    usable, refused = usable_pairings(problem, [named(group)[0], named("P")[1]])
    assert (groups_of(usable), refused) == (["Q", "P"], [])


def test_a_released_pairing_names_every_cap_in_its_way():
    problem = Problem(SCHEDULE, RULES, groups=ONE_EACH).updated({ONE_EACH[1].cap_key: 0})
    _, [(_, reason)] = usable_pairings(problem, SINGLES)
    assert reason == "max_crews of group P is 1 and max_crews of group Q is 0"


def test_the_checker_reports_only_a_cap_that_must_be_exceeded():
    crews = Crews(SCHEDULE, RULES, ONE_EACH)
    assert crews.check_plan(SINGLES) == crews.check_plan([SINGLES[0], named("P")[1]]) == []
    assert [violation.rule for violation in crews.check_plan(named("P"))] == ["max_crews"]


def test_a_sweep_counts_all_of_a_seed_that_fits():
    whole = solve(Problem(SCHEDULE, RULES), BRIEF)
    half = replace(whole, pairings=whole.pairings[:1])
    assert best_seed(Problem(SCHEDULE, RULES, groups=ONE_EACH), [half, whole]) is whole


@pytest.mark.parametrize(
    ("group", "why"),
    [("P", "in P it breaks base"), ("Gone", "there is no group"), ("Q", ""), ("", "")],
)
def test_a_lock_that_changes_group_gets_a_note(group, why):
    groups = CrewGroup("P", base="B"), CrewGroup("Q")
    plan = solve(Problem(SCHEDULE, RULES, Steering(locked=named(group)[:1]), groups=groups), BRIEF)
    assert groups_of(plan.pairings) == ["Q", "Q"]
    moved = f"{FLIGHTS[0]} was moved from group {group} to group Q: {why}"
    assert [moved in note for note in plan.notes] == ([True] if why else [])


@pytest.mark.parametrize(
    ("overall", "own", "reason"),
    [
        (None, 0, "max_crews of group P is 0"),
        (0, None, "max_crews is 0"),
        (None, 1, "no plan was found that meets the other demands too"),
    ],
)
def test_a_cap_of_0_is_named_for_a_must_fly_flight(overall, own, reason):
    steering, groups = Steering(FLIGHTS[:1], max_crews=overall), (CrewGroup("P", max_crews=own),)
    notes = must_fly_notes(Problem(SCHEDULE, RULES, steering, groups=groups), [])
    assert notes == [f"Must-fly but not covered ({reason}): {FLIGHTS[0]}."]


def tour(text, break_after=None):
    """Legs such as AB0, for a route and its hour. A star marks a deadhead."""
    legs = (Leg(flight(leg[:2], int(leg[2:].strip("*"))), "*" in leg) for leg in text.split())
    return Pairing(tuple(legs), break_after)


ROUND_TRIP = tour("AB0 BC3* CB8* BA15")
STRADDLING = tour("AB0 BA3* AB297* BA300 AB450 BA453", 2)


@pytest.mark.parametrize(
    ("pairing", "costs", "expected"),
    [
        (ROUND_TRIP, None, tour("AB0 BA15")),
        (ROUND_TRIP, Costs(), tour("AB0 BA15")),
        (ROUND_TRIP, Costs(cost_per_deadhead=100), ROUND_TRIP),
        (STRADDLING, None, STRADDLING),
        (STRADDLING, Costs(), STRADDLING),
        (tour("AB0 BA3 AB6* BA9* AB300 BA303", 4), None, tour("AB0 BA3 AB300 BA303", 2)),
        (tour("AB0 BA3 AB300* BA303*", 2), Costs(), tour("AB0 BA3")),
    ],
)
def test_deadheads_are_dropped_only_where_nothing_is_lost(pairing, costs, expected):
    rules = replace(RULES, max_duty_hours=20)
    crews = Crews(Schedule(pairing.operated), rules, [CrewGroup("H", base="A")], costs)
    assert crews.check(pairing) == []
    assert without_needless_deadheads(pairing, crews) == expected
