from dataclasses import replace
from unittest.mock import Mock

import pytest

from solver.model import CrewGroup, Steering
from solver.whatif import Store
from solver.whatif.scenarios.best_known import best_known_plan
from tests.whatif.helpers import solved


@pytest.mark.parametrize("costs", [False, True])
def test_only_a_scenario_with_the_same_settings_is_loaded(tmp_path, costs):
    store, plan = Store(tmp_path), solved(1, costs=costs)
    problem = plan.problem
    others = [
        problem.updated({"max_span_days": 99}),
        problem.updated({"max_crews": 99}),
        replace(problem, steering=Steering(subcontracted=plan.uncovered[:1])),
        replace(problem, groups=[CrewGroup("Other")]),
        *([problem.updated({"cost_per_change": 1})] if costs else []),
    ]
    wanted = store.save(plan, "Wanted")
    for other in others:
        store.save(replace(plan, problem=other), "Other")
    store.load = Mock(wraps=store.load)
    assert best_known_plan(problem, [], store) == plan
    store.load.assert_called_once_with(wanted.id)
