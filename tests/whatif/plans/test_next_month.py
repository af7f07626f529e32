"""March with its margins, revised into April."""

from dataclasses import replace
from datetime import date

import pytest

from solver import CrewGroup, Link, Period, Problem, Schedule, revise, solve
from solver.files import plan_from_dict, plan_to_dict
from solver.model import Changes
from solver.model.trips import Trips
from tests.whatif.helpers import EASY, QUICK, flight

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
