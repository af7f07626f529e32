"""Plans for the what-if tests."""

from dataclasses import replace
from functools import cache

from solver import solve
from solver.model import Flight, Plan, Problem, Rules, SolveOptions, StopReason, Summary
from solver.model.flights.clock import HOUR
from tests.cases import all_pairings, cost_of_no_plan, optimum, random_problem

QUICK = SolveOptions(time_limit=600, iteration_limit=12, threads=1)
VARIANTS = [{}, {"deadheads": 1}, {"costs": True}, {"deadheads": 1, "costs": True}]
EASY = Rules(min_span_days=0, min_flight_hours=0, min_break_days=2, break_after_min_flights=1)
_MARCH_2026 = 29_538_720


def flight(route, departs, hours=5, fleet=None):
    """`flight("AB", 10)` leaves A for B ten hours into March 2026."""
    start = _MARCH_2026 + round(departs * HOUR)
    times, extra = (start, start + round(hours * HOUR)), {"Fleet": fleet} if fleet else {}
    return Flight(f"{route}{departs}", route[0], route[1], *times, extra=extra)


def plan_of(problem, pairings=(), **figures):
    """A plan with these pairings and, unless `figures` give better ones, trivial bounds."""
    covered = {f for pairing in pairings for f in pairing.operated}
    size = len(problem.schedule)
    summary = {"flights": size, "covered": len(covered), "crews": len(pairings), "lp_value": 0}
    summary |= {"upper_bound": size, "lp_proven": False, "seconds": 0, "lp_seconds": None}
    if problem.costs:
        uncovered = set(problem.schedule.flights) - covered
        cost = problem.crews.cost(pairings, uncovered).total
        summary |= {"cost": cost, "cost_bound": 0.0}
    summary = Summary(**summary | figures, stop_reason=StopReason.STOPPED)
    return Plan(problem, tuple(pairings), summary)


@cache
def solved(seed, flights=18, **variant):
    return solve(random_problem(seed, flights, **variant), QUICK)


def best_possible(problem: Problem):
    """By brute force: the most flights, or the least cost."""
    saving = optimum(problem, all_pairings(problem), integer=True)
    return cost_of_no_plan(problem) - saving if problem.costs else round(saving)


def roomy_problem(flights=18, **variant):
    """Has several disjoint pairings, and more as its rules are loosened."""
    problem = random_problem(3, flights, **variant)
    limits = {"min_flight_hours": 6, "max_span_days": 1.5, "max_flight_hours": "off"}
    rules = EASY.updated(limits | {"max_deadheads": problem.rules.max_deadheads})
    return replace(problem, rules=rules)
