"""What a repair may and may not do, in cases that are small enough to argue by hand."""

from dataclasses import replace

import pytest

from solver.files import plan_from_dict, plan_to_dict
from solver.model import Changes, Costs, CrewGroup, Fate, Leg, Pairing, Problem, Schedule
from solver.whatif import (
    Cause,
    Verdict,
    add_flight,
    compare,
    differences,
    explain_uncovered,
    force_in,
    remove_flight,
    revise,
    trade_off,
)
from solver.whatif.plans.fitting import flights_that_fit
from solver.whatif.uncovered.forcing import obstacle_to_forcing
from tests.whatif.helpers import EASY, QUICK, flight, plan_of

pytestmark = pytest.mark.usefixtures("without_polishing")

RULES = replace(EASY, allow_break=False)
OUT, BACK = flight("AB", 0), flight("BA", 100)


def at(hour):
    return flight("AB", hour).departure


def issued(*trips, spare=(), costs=None, **rules):
    schedule = Schedule((*(each for trip in trips for each in trip), *spare))
    problem = Problem(schedule, RULES.updated(rules), costs=costs)
    return plan_of(problem, [Pairing.of(trip) for trip in trips])


def repaired(old, *flights, now=None, **terms):
    return revise(old, Schedule(flights), QUICK, now=None if now is None else at(now), **terms)


def trips(plan):
    return {pairing.id: list(pairing.operated) for pairing in plan.pairings}


def late(planned, leaves=0, lands=0):
    """So many hours late."""
    departure, arrival = planned.departure + round(leaves * 60), planned.arrival + round(lands * 60)
    return replace(planned, departure=departure, arrival=arrival)


def chain(first_hour, flights):
    return [flight("PQRS"[n : n + 2], first_hour + 24 * n) for n in range(flights)]


def reason_for(plan, uncovered):
    return explain_uncovered(plan, 60)[uncovered]


@pytest.mark.parametrize(
    ("added", "is_flown", "charge"),
    [(chain(10, 2), False, 0), (chain(10, 3), True, 2), (chain(101, 1), True, 0)],
)
def test_a_new_crew_must_gain_more_than_two_flights_within_the_old_plan(added, is_flown, charge):
    plan = repaired(issued([OUT, BACK]), OUT, BACK, *added)
    assert trips(plan) == {"P01": [OUT, BACK]} | ({"P02": added} if is_flown else {})
    assert (plan.summary.changes, plan.summary.charge) == (0, charge)
    assert "new crews" in plan.summary.headline


def test_a_flight_that_is_not_worth_a_new_crew_says_so():
    (added,) = chain(10, 1)
    plan = repaired(issued([OUT, BACK]), OUT, BACK, added)
    reason = reason_for(plan, added)
    assert reason.cause == Cause.NOT_WORTH_A_CHANGE
    assert "gains 1 flight, and is charged 2 flights" in reason.detail
    assert force_in(plan, added).is_covered

    costs = Costs(cost_per_crew=0, cost_per_change=1_000_000)
    priced = repaired(issued([OUT, BACK], costs=costs), OUT, BACK, added)
    assert "no more than the 1,000,000" in reason_for(priced, added).detail


def test_nothing_broken_nothing_changed_although_a_better_plan_exists():
    spare, delayed = chain(10, 3), late(BACK, 1, 1)
    plan = repaired(issued([OUT, BACK], spare=spare), OUT, delayed, *spare, now=6)
    assert trips(plan) == {"P01": [OUT, delayed]}
    assert plan.summary.room_after_charge >= 1  # Three flights, less the charge for their crew.
    assert [crew.label for crew in Changes.of(plan).to_tell] == ["kept, with new times"]
    assert reason_for(plan, spare[0]).cause == Cause.NOTHING_BROKEN
    lighter = revise(plan, plan.problem.schedule, QUICK, change_cost=1)
    assert not lighter.uncovered


def test_of_equal_plans_the_one_that_moves_fewest_legs_wins():
    # Both crews pass through X, and could swap their next flights. Each loses its last flight.
    first = [flight("AX", 0), flight("XC", 24), flight("CD", 48)]
    second = [flight("BX", 1), flight("XE", 25), flight("EF", 49)]
    plan = repaired(issued(first, second), *first[:2], *second[:2], now=10)
    assert trips(plan) == {"P01": first[:2], "P02": second[:2]}


@pytest.mark.parametrize(("notice", "is_flown"), [(9, True), (9.25, False)])
def test_notice_runs_from_the_cut_off_to_the_report(notice, is_flown):
    instead = flight("BC", 30)
    old = issued([OUT, BACK], report_minutes=60)
    plan = repaired(old, OUT, instead, now=20, notice=notice)
    assert trips(plan) == {"P01": [OUT, instead] if is_flown else [OUT]}
    if not is_flown:
        reason = reason_for(plan, instead)
        assert reason.cause == explain_uncovered(plan, 0)[instead].cause == Cause.SHORT_NOTICE
        assert [(each.key, each.value) for each in reason.remedies] == [("report_minutes", 45)]
        assert obstacle_to_forcing(plan, instead, reason) == "no crew has notice enough for it"


def test_a_crew_keeps_its_own_leg_at_short_notice_but_cannot_be_given_one_by_hand():
    added = flight("AC", 120)
    plan = repaired(issued([OUT, BACK]), OUT, BACK, added, now=90, notice=40)
    assert trips(plan) == {"P01": [OUT, BACK]}
    assert [each.rule for each in add_flight(plan, "P01", added).violations] == ["notice"]
    assert flights_that_fit(plan, plan.pairings[0], [added]) == []


def test_a_flight_whose_only_way_there_lacks_notice_says_so():
    feeder, onward = flight("BC", 30), flight("CD", 60)
    old = issued([OUT, BACK], min_flight_hours=10)
    plan = repaired(old, OUT, feeder, onward, now=20, notice=12)
    assert reason_for(plan, onward).cause == Cause.SHORT_NOTICE


# Each history is legal as planned. The delay breaks the rule, `ahead` would add to that, and
# `BACK_HOME` would not, unless the limit is on the whole trip.
FIRST, SECOND, BACK_HOME = flight("AB", 0, 4), flight("BC", 5, 4), flight("CA", 100, 1)
BREACHES = {
    "min_connection_minutes": (60, late(FIRST, 0, 0.5), SECOND, flight("CD", 9.5, 1)),
    "max_duty_hours": (9, FIRST, late(SECOND, 1, 1), flight("CD", 11, 1)),
    "max_flight_hours": (9, FIRST, late(SECOND, 0, 2), flight("CD", 50, 1)),
    "max_flight_hours_in_48h": (8, FIRST, late(SECOND, 0, 1), flight("CD", 40, 1)),
}


@pytest.mark.parametrize("rule", BREACHES)
def test_a_breach_in_the_past_is_noted_and_no_later_leg_adds_to_it(rule):
    limit, first, second, ahead = BREACHES[rule]
    old = issued([FIRST, SECOND, BACK_HOME], **{rule: limit})
    plan = repaired(old, first, second, BACK_HOME, now=7)
    goes_on = rule != "max_flight_hours"
    assert trips(plan)["P01"] == [first, second, *[BACK_HOME] * goes_on]
    assert any(note.startswith("A rule was broken before the cut-off") for note in plan.notes)
    assert plan_from_dict(plan_to_dict(plan)) == plan

    plan = repaired(old, first, second, ahead, now=7)
    assert trips(plan) == {"P01": [first, second]}
    assert rule in {each.rule for each in add_flight(plan, "P01", ahead).violations}


def test_a_crew_whose_flight_time_is_breached_may_still_deadhead():
    old = issued([FIRST, SECOND, BACK_HOME], max_flight_hours=9, max_deadheads=1)
    old = replace(old, problem=replace(old.problem, groups=(CrewGroup("A", base="A"),)))
    (pairing,) = repaired(old, FIRST, late(SECOND, 0, 2), BACK_HOME, now=7).pairings
    assert pairing.legs[2:] == (Leg(BACK_HOME, deadhead=True),)


def test_legs_that_overlap_in_the_past_do_not_stop_an_edit():
    added = flight("AD", 130)
    flights = late(FIRST, 6, 6), SECOND, BACK_HOME, added
    plan = repaired(issued([FIRST, SECOND, BACK_HOME]), *flights, now=20, change_cost=9)
    plan = remove_flight(plan, "P02", added).plan
    assert flights_that_fit(plan, plan.pairings[0], [added]) == [added]
    assert trips(add_flight(plan, "P01", added).plan) == {"P01": list(flights)}


def test_an_unavailable_crew_frees_its_flights_is_not_charged_and_stays_so():
    rest = [flight("BC", 24), flight("CD", 48), flight("DA", 72)]
    waiting = [flight("XY", 100)]
    plan = repaired(
        issued([OUT, *rest], waiting), OUT, *rest, *waiting, now=10, unavailable=["P01"]
    )
    assert trips(plan) == {"P01": [OUT], "P02": waiting, "P03": rest}
    assert (plan.summary.changes, plan.summary.charge) == (0, 2)  # For the new crew alone.
    assert [crew.id for crew in Changes.of(plan).to_tell] == ["P03"]
    assert all(trips(point.plan)["P01"] == [OUT] for point in trade_off(plan, QUICK))

    added = flight("BZ", 40)
    later = repaired(plan, OUT, *rest, *waiting, added, now=11, change_cost=0, unavailable=["P02"])
    assert trips(later)["P01"] == [OUT] and "P02" not in trips(later) and not later.uncovered
    gone = [crew.id for crew in Changes.of(later).crews if crew.fate == Fate.UNAVAILABLE]
    assert gone == ["P01", "P02"]


@pytest.mark.parametrize("terms", [{"notice": 1}, {"unavailable": ["P02"]}])
def test_revisions_on_other_terms_are_told_apart(terms):
    other = flight("XY", 1)
    old = issued([OUT, BACK], [other])
    base, varied = (repaired(old, OUT, other, now=20, **each) for each in ({}, terms))
    assert [each.key for each in differences([base, varied])] == list(terms)
    assert compare(base, varied).verdict == Verdict.NOT_COMPARABLE
    assert compare(base, base).verdict == Verdict.PROVEN_EQUAL

    early = replace(base.problem.revision, has_early_terms=True)
    stored = replace(base, problem=replace(base.problem, revision=early))
    assert [each.key for each in differences([base, stored])] == ["terms"]
    assert compare(base, stored).verdict == Verdict.NOT_COMPARABLE
