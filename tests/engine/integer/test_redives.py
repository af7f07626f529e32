from types import SimpleNamespace

import pytest

from solver.engine.integer.improvement import Redives
from solver.engine.parameters import DiveSchedule


@pytest.mark.parametrize(
    ("share_per_round", "rounds"), [(0.001, [1, 2, 4, 4]), (0.02, [1, 2, 2, 2]), (0.1, [1] * 4)]
)
def test_later_dives_price_more_while_the_budget_affords_it(share_per_round, rounds):
    budget, taken = SimpleNamespace(share_used=0), []

    def dive(schedule):
        taken.append(schedule.rounds)
        budget.share_used += share_per_round * schedule.rounds

    guide = SimpleNamespace(run=SimpleNamespace(budget=budget))
    redives = Redives(DiveSchedule(share=0.1, rounds=1))
    for _ in rounds:
        redives.restart(SimpleNamespace(guide=guide, dive=dive))
    assert taken == rounds
