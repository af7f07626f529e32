from dataclasses import replace

from solver.model import Pairing, Problem, Schedule, Steering
from solver.whatif import add_flight
from solver.whatif.plans.fitting import flights_that_fit
from tests.cases import all_pairings, grouped_problem, random_problem
from tests.whatif.helpers import EASY, flight, plan_of


def some_plan(problem):
    """Of short pairings, which have room to grow. Those with deadheads come first."""
    rules = replace(problem.rules, min_span_days=0, min_flight_hours=0, max_span_days=3)
    groups = problem.groups and [replace(group, max_crews=None) for group in problem.groups]
    problem = replace(problem, rules=rules, groups=groups)
    chosen, taken = [], set()
    for pairing in sorted(
        all_pairings(problem), key=lambda p: (-p.deadheads, abs(len(p.legs) - 2))
    ):
        if len(chosen) < 3 and taken.isdisjoint(pairing.operated):
            chosen.append(pairing)
            taken.update(pairing.operated)
    return plan_of(problem, chosen)


def test_the_flights_that_fit_are_those_whose_edit_is_legal():
    found = 0
    for seed in range(16):
        plan = some_plan((grouped_problem if seed % 3 == 0 else random_problem)(seed, 13, seed % 2))
        flights = plan.problem.schedule.flights
        for pairing in plan.pairings:
            others = [each for each in flights if each not in pairing.operated]
            legal = [each for each in others if add_flight(plan, pairing.id, each).plan]
            assert flights_that_fit(plan, pairing, flights) == legal, seed
            found += len(legal)
    assert found > 20


def test_a_flight_that_is_given_away_does_not_fit():
    out, home, far = flight("AB", 0), flight("BA", 20), flight("XY", 100)
    problem = Problem(Schedule((out, home, far)), EASY)
    plan = plan_of(replace(problem, steering=Steering(subcontracted={home})), [Pairing.of([out])])
    assert flights_that_fit(plan, plan.pairings[0], plan.uncovered) == [far]
