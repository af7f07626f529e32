"""March with its margins, revised into April."""

from dataclasses import replace
from datetime import date

import pytest

from solver import CrewGroup, Link, Pairing, Period, Problem, Schedule, Steering, revise, solve
from solver.files import plan_from_dict, plan_to_dict
from solver.model import Changes
from solver.model.trips import Trips
from solver.whatif import remove_flight
from tests.whatif.helpers import EASY, QUICK, flight, plan_of

MARCH, APRIL = (Period(date(2026, m, 1), date(2026, m, last)) for m, last in [(3, 31), (4, 30)])
RULES = EASY.updated({"allow_break": False, "max_span_days": 4, "max_deadheads": 1})


def tours(first_day, last_day):
    """A crew leaves A every day, and lands at C two days later. A link takes it home."""
    flights = (
        replace(flight(route, 24 * day + 8), flight_id=route)
        for day in range(first_day, last_day)
        for route in ("AB", "BC")
    )
    return Schedule(tuple(flights))


@pytest.fixture(scope="module")
def march():
    schedule = replace(tours(26, 36), days=MARCH)
    groups, links = (CrewGroup("Own", base="A"),), [Link("C", "A", 200), Link("B", "A", None)]
    return solve(Problem(schedule, RULES, groups=groups, links=links), QUICK)


def test_the_last_crew_of_march_ends_in_april(march):
    assert (march.summary.flights, march.summary.covered, Trips.of(march).end_after) == (10, 9, 1)
    assert plan_from_dict(plan_to_dict(march)) == march


def test_no_flight_is_operated_twice_or_counted_in_both_months(march):
    april = revise(march, replace(tours(26, 40), days=APRIL), QUICK, now=APRIL.minutes.start)
    assert set(march.problem.schedule.flights).isdisjoint(april.problem.schedule.flights)
    assert (april.summary.flights, april.summary.covered, april.summary.changes) == (18, 17, 0)
    crews = {(f, p.id) for plan in (march, april) for p in plan.pairings for f in p.operated}
    assert len(crews) == len({f for f, _ in crews}) == 9 + 17
    assert (Changes.of(april).leaving, Trips.of(april).set_out_before) == ((), len(march.pairings))
    assert plan_from_dict(plan_to_dict(april)) == april


def test_a_revision_keeps_the_period_unless_the_schedule_has_no_flight_in_it(march):
    assert revise(march, tours(26, 40), QUICK).problem.schedule.days == MARCH
    assert (
        revise(march, tours(31, 40), QUICK, now=APRIL.minutes.start).problem.schedule.days is None
    )


def test_a_listed_flight_that_moves_out_of_the_period_leaves_the_list():
    late = flight("XY", 30 * 24 + 23)
    problem = Problem(
        Schedule((flight("AB", 0), late), days=MARCH), EASY.updated({"max_duty_hours": 1})
    )
    later = replace(late, departure=late.departure + 120, arrival=late.arrival + 120)
    revised = revise(solve(problem, QUICK), Schedule((flight("AB", 0), later)), QUICK)
    assert Changes.of(revised).leaving == (later,)


def test_a_whole_problem_takes_the_period_too(march):
    assert (
        revise(march, replace(march.problem, schedule=tours(26, 36)), QUICK).problem.schedule.days
        == MARCH
    )


def test_last_months_crews_under_this_months_cap_get_a_note(march):
    april = replace(
        march.problem.updated({"max_crews": 50}), schedule=replace(tours(26, 40), days=APRIL)
    )
    notes = revise(march, april, QUICK, now=APRIL.minutes.start).notes
    assert any(note.startswith("4 crews ended before the period") for note in notes)


def test_a_mark_on_a_margin_is_in_no_bound(march):
    marked = replace(march.problem, steering=Steering(must_fly=march.problem.schedule.margins[-1:]))
    old = solve(marked, QUICK)
    assert "(outside the period)" in old.notes[0]
    assert revise(old, marked, QUICK, now=MARCH.minutes.start).summary.must_fly_bound is None


def test_a_crew_that_loses_its_last_flight_of_the_period_is_released():
    last, margin = flight("AB", 30 * 24), flight("BC", 31 * 24)
    plan = plan_of(
        Problem(Schedule((last, margin), days=MARCH), EASY), [Pairing.of([last, margin])]
    )
    assert (
        remove_flight(plan_of(plan.problem, plan.pairings, covered=1), "P01", last).plan.pairings
        == ()
    )
