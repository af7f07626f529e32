from dataclasses import replace

import pytest

from solver import solve
from solver.model import Problem, Rules, Schedule
from solver.model.crews.groups import CrewGroup
from solver.whatif import Store, sweep, sweep_points
from solver.whatif.scenarios.best_known import best_known_plan
from solver.whatif.sweeps import sweeping
from solver.whatif.sweeps.today import todays_point, todays_value
from tests.whatif.helpers import QUICK, plan_of, roomy_problem

KEY = "max_flight_hours_in_24h"
REGULATED = replace(roomy_problem(), rules=Rules().updated({"regulation": "faa-3-pilots"}))


@pytest.fixture(scope="module")
def best():
    return solve(roomy_problem(), QUICK)


@pytest.mark.parametrize(
    ("values", "expected"), [([14, 12, 11], {KEY: 12}), ([11, 14], {KEY: 14}), ([10, 11], None)]
)
def test_the_value_in_force_is_todays_and_one_held_there_stands_for_it(values, expected):
    today = todays_point(REGULATED, sweep_points(REGULATED, {KEY: values}))
    assert (today and today.values) == expected


def test_todays_value_does_not_bind_a_group_with_no_regulation():
    free = replace(REGULATED, groups=(CrewGroup("free", rules={"regulation": "none"}),))
    assert (todays_value(REGULATED, KEY), todays_value(free, KEY)) == (12, None)


def test_a_sweep_with_other_settings_has_no_point_for_today(best):
    problem = best.problem
    points = [
        replace(point, plan=plan_of(problem.updated(point.values)))
        for point in sweep_points(problem, {"max_crews": [1, "off"]})
    ]
    assert todays_point(problem, points) is points[1]
    assert todays_point(problem.updated({"max_crews": 1}), points) is points[0]
    assert todays_point(problem.updated({"min_break_days": 3}), points) is None
    fewer = Problem(Schedule(problem.schedule.flights[1:]), problem.rules)
    assert todays_point(fewer, points) is None


def test_the_best_known_plan_is_the_better_of_those_that_will_do(best, tmp_path):
    store, problem = Store(tmp_path), best.problem
    worse = plan_of(problem, best.pairings[:1])
    assert best_known_plan(problem, [worse], store) is worse
    for plan in (best, worse):
        store.save(plan, "saved")
    assert best_known_plan(problem, [worse], store).pairings == best.pairings
    assert best_known_plan(problem, [best], store) is best
    assert best_known_plan(problem.updated({"max_crews": 1}), [best, worse], store) is worse
    given_away = replace(problem.steering, subcontracted=best.pairings[0].operated[:1])
    assert best_known_plan(replace(problem, steering=given_away), [best], store) is None
    store.path.write_text("not a database" * 20)
    assert best_known_plan(problem, [worse], store) is worse


def test_no_point_ends_below_a_warm_start_that_is_legal_there(best, monkeypatch):
    monkeypatch.setattr(sweeping, "solve_point", lambda problem, *_: plan_of(problem))
    capped, free = sweep(best.problem, {"max_crews": [1, "off"]}, QUICK, warm_start=best)
    assert (capped.plan.pairings, free.plan.pairings) == ((), best.pairings)
