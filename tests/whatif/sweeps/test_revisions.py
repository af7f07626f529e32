import pickle
from dataclasses import replace

import pytest

from solver import SolveOptions, solve
from solver.model import Costs
from solver.model.objective import score
from solver.whatif import Point, Status, revised_problem, sweep, trade_off
from solver.whatif.sweeps.cap_bounds import with_bounds_of
from solver.whatif.sweeps.sharing import SharedPlans
from solver.whatif.sweeps.sweep_table import sweep_csv
from tests.revisions import (
    ADDED,
    DROPPED,
    EXTRA,
    NEW,
    NOW,
    OLD,
    PROBLEM,
    REVISED,
    crew,
    revision_of,
)
from tests.whatif.helpers import QUICK, roomy_problem

pytestmark = pytest.mark.usefixtures("without_polishing")

THOROUGH = SolveOptions(time_limit=600, iteration_limit=400)
HASTY = replace(QUICK, iteration_limit=2)


def disturbed(**variant):
    old = solve(roomy_problem(**variant), QUICK)
    flights = old.problem.schedule.flights
    schedule = replace(old.problem.schedule, flights=flights[:9] + flights[10:])
    return revised_problem(old, schedule, now=flights[4].departure, change_cost=1.5)


def assert_true_claims(plan):
    problem, summary = plan.problem, plan.summary
    assert problem.violations(plan.pairings) == []
    best = solve(problem, THOROUGH)
    own, most = score(problem, plan.pairings), score(problem, best.pairings)
    assert own.value + summary.room_after_charge >= most.value - 0.01
    assert summary.upper_bound >= best.summary.covered
    assert (summary.crews_bound or 0) <= best.summary.crews
    assert summary.changes == len(problem.commitments.not_kept(plan.pairings))


@pytest.mark.parametrize("variant", [{}, {"costs": True, "deadheads": 1}])
@pytest.mark.slow
def test_the_trade_off_keeps_crews_with_history_and_its_bounds_hold(variant):
    problem = disturbed(**variant)
    points = trade_off(solve(problem, QUICK), HASTY)
    assert points[0].values["max_crews"] >= len(problem.commitments.begun) > 0
    for point in points:
        assert_true_claims(point.plan)


def test_a_sweep_of_a_revision():
    problem = pickle.loads(pickle.dumps(disturbed()))
    points = sweep(problem, {"max_crews": [0, "off"], "release_minutes": [0, 200]}, HASTY)
    for point in points:
        assert_true_claims(point.plan)


def test_a_plan_is_adopted_only_if_it_is_better_after_the_charge():
    two = list(REVISED.pairings[:2])
    steady, busy = [*two, crew("P04", DROPPED)], [*two, crew("", ADDED), crew("", EXTRA)]
    for rate, changes in ((0, 2), (1e6, 1)):
        problem = replace(PROBLEM, costs=Costs(cost_per_crew=0, cost_per_change=rate))
        shared = SharedPlans()
        for index, pairings in enumerate([steady, busy]):
            shared.add(index, revision_of(problem, pairings))
        assert [plan.summary.changes for plan in shared.plans.values()] == [changes, changes]


def test_too_few_crews_are_worse_after_the_charge_but_may_cover_as_much():
    problem = revised_problem(OLD, NEW, now=NOW)
    two = list(REVISED.pairings[:2])
    larger = [*two, crew("P04", DROPPED)]
    larger = revision_of(problem, larger, room_after_charge=0, crews_bound=3)
    capped = with_bounds_of(revision_of(problem.updated({"max_crews": 2}), two), [larger])
    assert (capped.summary.upper_bound, capped.summary.room_after_charge) == (len(NEW), 3)


def test_the_table_has_a_revisions_figures_last_and_only_then():
    def header(plan):
        return sweep_csv([Point(0, {"max_crews": 9}, Status.SOLVED, plan)]).split()[0].decode()

    assert header(REVISED) == header(OLD) + ",homecomings,changes,charge,room_after_charge"
