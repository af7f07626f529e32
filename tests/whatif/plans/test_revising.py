"""Matching, ids, locks and groups across revisions, on schedules small enough to argue."""

from dataclasses import replace

import pytest

from solver import CrewGroup, Flight, Problem, Rules, Schedule, SolveOptions, revise, solve
from solver.model import Changes, Costs, Fate, InputError, Steering
from solver.model.flights.clock import DAY, HOUR
from solver.whatif import revised_problem

BRIEF = SolveOptions(time_limit=600, iteration_limit=20)
RULES = Rules(min_span_days=0, min_flight_hours=0, allow_break=False)
MIDNIGHT = 20_500 * DAY


def flight(route, hour):
    return Flight(route, *route, MIDNIGHT + hour * HOUR, MIDNIGHT + (hour + 3) * HOUR)


def solved(*flights, **settings):
    return solve(Problem(Schedule(flights), RULES, **settings), BRIEF)


def test_a_flown_flight_is_not_the_next_days_though_the_new_month_begins_that_utc_day():
    flown = flight("AB", 5)
    new = Schedule((flight("XY", 21), flight("AB", 29)))
    problem = revised_problem(solved(flown, flight("BC", 40)), new, now=MIDNIGHT + 20 * HOUR)
    assert problem.commitments.flights.retimed == ()
    assert problem.commitments.all[0].past.operated == (flown,)


def test_within_the_schedule_a_flight_may_be_two_days_late_across_the_cut_off():
    first, was, late = flight("XY", 0), flight("AB", 50), flight("AB", 98)
    problem = revised_problem(solved(first, was), Schedule((first, late)), now=was.arrival)
    assert problem.commitments.flights.retimed == ((was, late),)
    assert [each.pairing.history for each in problem.commitments.all] == [1, 0]


def test_an_unlisted_flight_that_is_taken_as_flown_is_named():
    out, back = flight("AB", 5), flight("BA", 30)
    plan = revise(solved(out, back), Schedule((back,)), BRIEF, now=out.arrival)
    assert any("Taken as flown" in note and str(out) in note for note in plan.notes)


def test_an_unrelated_warm_start_lends_no_id():
    old, other = solved(flight("AB", 0)), solved(flight("XY", 0))
    plan = solve(revised_problem(old, other.problem.schedule), BRIEF, warm_start=other)
    assert [(c.id, c.fate) for c in Changes.of(plan).crews] == [
        ("P02", Fate.NEW),
        ("P01", Fate.RELEASED),
    ]


def test_a_crew_whose_group_is_dropped_takes_no_other_groups_base():
    out, back = flight("AB", 0), flight("BA", 30)
    old = solved(out, back, flight("BL", 31), groups=(CrewGroup("A", base="A"),))
    problem = replace(old.problem, groups=(CrewGroup("L", base="L"),))
    plan = revise(old, problem, BRIEF, now=out.arrival)
    (note,) = (note for note in plan.notes if note.startswith("P01"))
    assert note.startswith("P01 ends with its history, at B. It cannot go on: its group is gone")


def test_a_stranded_crew_is_still_named_by_the_next_revision():
    out, back = flight("AB", 0), flight("BA", 30)
    old = solved(out, back, groups=(CrewGroup("A", base="A"),))
    stranded = revise(old, Schedule((out,)), BRIEF, now=out.arrival)
    later = revise(stranded, Schedule((out, flight("XY", 50))), BRIEF)
    assert "P01 ended in an earlier revision, at B, away from its base A." in later.notes


def test_a_lock_that_was_released_does_not_come_back():
    out, back, other = flight("AB", 0), flight("BA", 30), flight("BC", 31)
    free = solved(out, back)
    steering = replace(free.problem.steering, locked=free.pairings)
    old = solve(replace(free.problem, steering=steering), BRIEF)
    rerouted = revise(old, Schedule((out, other)), BRIEF)
    assert rerouted.pairings[0].operated == (out, other)
    assert revise(rerouted, Schedule((out, other, back)), BRIEF).summary.changes == 0


def test_with_no_difference_an_optimal_plan_is_still_optimal():
    old = solved(flight("AB", 0), flight("BA", 30))
    same = revise(old, old.problem.schedule, BRIEF)
    assert (same.pairings, same.summary.stop_reason) == (old.pairings, "optimal")


@pytest.mark.parametrize(
    "settings", [{"costs": Costs(cost_per_crew=2000)}, {"steering": Steering(max_crews=1)}]
)
def test_bounds_are_not_copied_once_a_crew_has_left_the_plan(settings):
    out, later = flight("AB", 0), flight("XY", 120)
    new = Schedule((later,))
    once = revise(solved(out, flight("BA", 28), **settings), new, BRIEF, now=out.arrival)
    twice = revise(once, new, BRIEF)
    assert (once.pairings[0].operated, twice.pairings) == ((out,), once.pairings[1:])
    best = solve(twice.problem, BRIEF).summary
    assert (best.covered, twice.summary.upper_bound) == (1, 1)
    assert twice.summary.is_optimal == bool(twice.pairings)
    assert twice.summary.cost_bound == pytest.approx(best.cost)


def test_a_cap_or_a_mark_that_the_past_overrules_gets_a_note():
    flights = flight("AB", 0), flight("CD", 1), flight("XY", 50)
    old = solved(*flights, groups=(CrewGroup("Own"),))
    problem = replace(old.problem, steering=Steering(subcontracted=flights[:1]))
    problem = problem.updated({"max_crews": 1, "max_crews.Own": 0})
    plan = revise(old, problem, BRIEF, now=flights[1].arrival)
    assert [note.split(": ")[0] for note in plan.notes] == [
        "The cap of 1 crew is not met",
        "The cap of 0 crews in group Own is not met",
        "Marked as subcontracted, but operated before the cut-off",
    ]
    assert (
        revise(old, old.problem.updated({"max_crews": 2}), BRIEF, now=flights[1].arrival).notes
        == ()
    )


def daily(first_day, days):
    return [flight("AB", 24 * day) for day in range(first_day, first_day + days)]


@pytest.mark.parametrize("days", [28, 33])
def test_the_month_before_is_refused_even_with_the_plans_first_days(days):
    with pytest.raises(InputError, match="is for a time before the plan's"):
        revised_problem(solved(*daily(0, 31)), Schedule(daily(-28, days)))


@pytest.mark.parametrize(("first_day", "days"), [(-1, 1), (-7, 38), (-40, 71), (0, 5), (31, 30)])
def test_a_longer_shorter_or_later_schedule_is_not(first_day, days):
    new = Schedule(daily(first_day, days))
    assert revised_problem(solved(*daily(0, 31)), new).schedule == new


def test_a_cut_off_long_after_every_flight_is_refused_and_one_just_after_is_noted():
    old = solved(only := flight("AB", 0))
    with pytest.raises(InputError, match="8 days after the last flight"):
        revised_problem(old, old.problem, now=only.arrival + 8 * DAY)
    plan = revise(old, old.problem, BRIEF, now=only.arrival + 7 * DAY)
    assert "Every flight departs before the cut-off, so none can be given to a crew." in plan.notes
