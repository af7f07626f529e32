"""An airport is one airport, whether a schedule gives its IATA or its ICAO code."""

from dataclasses import replace

import pytest

from solver import CrewGroup, Flight, Problem, Schedule, revise, solve
from solver.files import plan_from_dict, plan_to_dict
from solver.whatif import compare
from tests.whatif.helpers import EASY, QUICK, flight


def tour(*codes):
    return Schedule(
        replace(flight("AB", 30 * n), origin=origin, destination=destination)
        for n, (origin, destination) in enumerate(zip(codes, [*codes[1:], codes[0]], strict=True))
    )


IATA, ICAO = tour("AUH", "FRA", "FRU"), tour("OMAA", "EDDF", "UCFM")


@pytest.fixture(scope="module")
def plan():
    return solve(Problem(IATA, EASY, groups=(CrewGroup("Own", base="AUH"),)), QUICK)


def test_flights_are_the_same_and_keep_their_spelling():
    assert set(IATA.flights) == set(ICAO.flights)
    assert ICAO.flights[0].route == "OMAA-EDDF"
    assert Flight("1", "AUH", "FRA", 0, 60) != Flight("1", "OMDB", "EDDF", 0, 60)


def test_a_plan_is_legal_and_comparable_in_the_other_codes(plan):
    problem = replace(plan.problem, schedule=ICAO)
    assert problem.violations(plan.pairings) == []
    assert compare(plan, solve(problem, QUICK)).verdict == "proven_equal"


def test_a_crew_goes_on_from_history_in_the_other_codes(plan):
    flown, second, third = ICAO.flights
    late = replace(third, departure=third.departure + 30, arrival=third.arrival + 30)
    revised = revise(plan, Schedule((second, late)), QUICK, now=flown.arrival)
    (pairing,) = revised.pairings
    assert [leg.flight.route for leg in pairing.legs] == ["AUH-FRA", "EDDF-UCFM", "UCFM-OMAA"]
    assert (revised.summary.changes, revised.summary.homecomings) == (0, 1)
    assert plan_from_dict(plan_to_dict(revised)) == revised
