from contextlib import suppress

import pytest

from solver.model import Problem, SettingError
from solver.whatif.plans.differences import current_values
from solver.whatif.sweeps import sharing
from tests.whatif.helpers import plan_of, solved


@pytest.mark.parametrize("seed", range(6))
def test_an_offer_is_priced_as_the_model_prices_it_under_any_setting(seed):
    plan = solved(seed, deadheads=1, costs=True)
    offer, problems = sharing._Offer(plan.problem, plan.pairings), [plan.problem]
    for key, value in current_values(plan.problem).items():
        with suppress(SettingError):
            spec = Problem.spec(key)
            changes = spec.choices or [not value if spec.is_switch else 3 * (value or 1)]
            problems += [plan.problem.updated({key: changed}) for changed in changes]
    for problem in problems:
        cost = problem.costs.of_plan(plan.pairings, plan.uncovered, problem.rules).total
        assert offer.score(problem)[1] == pytest.approx(-cost, abs=1e-5)


def test_each_plan_is_measured_once_however_many_there_are(monkeypatch):
    base, measured, real = solved(2, costs=True), [], sharing.operated_by
    monkeypatch.setattr(sharing, "operated_by", lambda p: measured.append(p) or real(p))
    shared = sharing.SharedPlans()
    for rate in range(40):
        shared.add(rate, plan_of(base.problem.updated({"cost_per_crew": rate}), base.pairings))
    assert len(measured) == 40
