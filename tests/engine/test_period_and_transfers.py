"""Margins and transfers against brute force, which lists the transfers by itself."""

from dataclasses import replace

import pytest

from solver import CrewGroup, Flight, Link, Problem, Schedule, SolveOptions, solve
from solver.engine.parameters import Running
from solver.model import InputError
from solver.model.objective import net_value
from solver.whatif import sweep
from tests.cases import (
    all_pairings,
    cost_of_no_plan,
    grouped_problem,
    optimum,
    random_problem,
    timed_transfers,
    with_links,
    with_period,
)
from tests.whatif.helpers import EASY, flight

pytestmark = pytest.mark.usefixtures("without_polishing")

OPTIONS = SolveOptions(time_limit=600, iteration_limit=400)
LOOSE = {"min_span_days": 0, "min_flight_hours": 0}


def drawn(seed, flights, deadheads):
    """By turns: under either objective, and with or without groups that have bases."""
    make = grouped_problem if seed % 4 > 1 else random_problem
    problem = make(seed, flights, deadheads, costs=seed % 2)
    return problem.updated(LOOSE) if seed % 3 else problem


def assert_best(problem, options=OPTIONS):
    plan, pairings = solve(problem, options), all_pairings(problem)
    best, summary = optimum(problem, pairings, integer=True), plan.summary
    nothing = cost_of_no_plan(problem) if problem.costs else 0
    assert {(p, p.group) for p in plan.pairings} <= {(p, p.group) for p in pairings}
    assert net_value(summary) + nothing == pytest.approx(best, abs=0.5)
    assert summary.is_optimal
    assert (summary.flights, summary.covered) == (
        len(problem.schedule.flights),
        len(problem.schedule.flights) - len(plan.uncovered),
    )
    if problem.costs:
        assert summary.cost == pytest.approx(plan.cost_breakdown.total)
    for record in plan.history:
        bound = nothing - record.cost_bound if problem.costs else record.upper_bound
        assert bound >= best - 1e-3
    return plan


@pytest.mark.parametrize("seed", range(32))
def test_a_period(seed):
    assert_best(with_period(drawn(seed, flights=16, deadheads=seed // 4 % 2)))


@pytest.mark.parametrize("seed", range(102, 134))
def test_links(seed):
    assert_best(with_links(drawn(seed, flights=9, deadheads=1 + seed // 4 % 2), seed))


@pytest.mark.parametrize("seed", range(202, 234))
def test_a_period_and_links(seed):
    assert_best(with_links(with_period(drawn(seed, 10, deadheads=1 + seed // 4 % 2)), seed))


@pytest.mark.parametrize("seed", range(302, 310))
def test_as_on_large_schedules(seed, monkeypatch):
    monkeypatch.setattr(Running, "small", 0)
    assert_best(with_links(with_period(drawn(seed, flights=10, deadheads=2)), seed))


@pytest.mark.slow
@pytest.mark.parametrize("method", ["label-setting", "arc-selection"])
@pytest.mark.parametrize("seed", [400, 401, 404, 405])
def test_the_published_methods(seed, method):
    problem = with_links(with_period(drawn(seed, flights=10, deadheads=1)), seed)
    assert_best(problem, replace(OPTIONS, method=method, exact=True))


@pytest.mark.parametrize("seed", range(502, 522))
def test_links_give_the_optimum_of_their_legs_as_commercial_flights(seed):
    problem = with_links(drawn(seed, flights=14, deadheads=2), seed)
    problem = replace(problem, links=[replace(link, cost=None) for link in problem.links])
    legs = timed_transfers(problem, problem.crews.groups[0])
    legs = [
        Flight(f"T{n}", t.origin, t.destination, t.departure, t.arrival) for n, t in enumerate(legs)
    ]
    listed = replace(problem.schedule, commercial=(*problem.schedule.commercial, *legs))
    linked, flown = (
        solve(each, OPTIONS).summary
        for each in (problem, replace(problem, schedule=listed, links=()))
    )
    assert linked.is_optimal and flown.is_optimal
    assert net_value(linked) == pytest.approx(net_value(flown), abs=0.5)


AWAY = Problem(
    Schedule((flight("BC", 48),)),
    EASY.updated({"max_deadheads": 2, "allow_break": False, "max_span_days": 1}),
    groups=(CrewGroup("Own", base="A"),),
    links=(Link("A", "B", 120), Link("C", "A", 180)),
)


def test_a_base_that_no_flight_touches_is_reached_by_links():
    plan = solve(AWAY, OPTIONS)
    out, own, back = (leg.flight for leg in plan.pairings[0].legs)
    assert (own.departure - out.arrival, back.departure - own.arrival) == (60, 60)
    assert (out.route, out.block_minutes, back.route, plan.notes) == ("A-B", 120, "C-A", ())


def test_a_warm_starts_transfers_stay_on_offer():
    # The transfers 90 minutes from the flight make the trip just long enough.
    strict = AWAY.updated({"min_span_days": 13 / 24})
    start = solve(strict.updated({"min_connection_minutes": 90}), OPTIONS)
    assert (start.summary.covered, solve(strict, OPTIONS).summary.covered) == (1, 0)
    assert solve(strict, OPTIONS, warm_start=start).pairings == start.pairings


def test_a_sweeps_point_may_take_a_plan_whose_transfers_it_did_not_try():
    strict = AWAY.updated({"min_span_days": 13 / 24})
    points = sweep(strict, {"min_connection_minutes": [60, 90]}, OPTIONS)
    assert [(p.plan.summary.covered, p.plan.summary.gap) for p in points] == [(1, 0), (1, 0)]


def test_too_many_transfers_are_refused(monkeypatch):
    monkeypatch.setattr("solver.engine.arrays.transfers.MOST_TRANSFERS", 3)
    with pytest.raises(InputError, match="make about 4 transfers"):
        solve(AWAY, OPTIONS)
