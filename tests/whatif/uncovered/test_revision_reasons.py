from dataclasses import replace

import pytest

from solver import Flight, Problem, Rules, Schedule, SolveOptions, revise, solve
from solver.model.flights.clock import HOUR
from solver.whatif import Cause, explain_uncovered

BRIEF = SolveOptions(time_limit=600, iteration_limit=20)
START = 29_500_000


def flight(name, route, departure, hours=5):
    return Flight(name, *route, START + departure * HOUR, START + (departure + hours) * HOUR)


OUT, ON, BACK = flight("1", "AB", 0), flight("2", "BC", 24), flight("3", "CA", 48)
EARLY = flight("0", "XY", 1)


@pytest.fixture(scope="module")
def old():
    rules = Rules(min_span_days=2, min_flight_hours=15, allow_break=False, max_layover_hours=30)
    return solve(Problem(Schedule((OUT, ON, BACK, EARLY)), rules), BRIEF)


def reasons(old, *added):
    schedule = replace(old.problem.schedule, flights=(OUT, ON, BACK, EARLY, *added))
    return explain_uncovered(revise(old, schedule, BRIEF, now=START + 6 * HOUR), time_limit=60)


def test_a_flight_before_the_cut_off_has_departed(old):
    assert reasons(old)[EARLY].cause == Cause.DEPARTED


def test_a_flight_that_only_a_busy_crew_can_take_names_it(old):
    other = flight("4", "BD", 25)
    reason = reasons(old, other)[other]
    assert (reason.cause, reason.detail) == (
        Cause.LOSES,
        "One legal pairing with it needs the crew P01.",
    )


def test_a_remedy_goes_on_from_the_history(old):
    late = flight("4", "BD", 37)
    reason = reasons(old, late)[late]
    remedy = next(each for each in reason.remedies if each.key == "max_layover_hours")
    # P01 landed at hour 5, and the flight leaves 32 hours later.
    assert (reason.cause, remedy.value) == (Cause.NO_LEGAL_PAIRING, 32)
    assert (remedy.pairing.operated, remedy.pairing.history) == ((OUT, late), 1)
