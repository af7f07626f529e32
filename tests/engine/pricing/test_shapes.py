"""The completion table's memory goes to the limits that bind."""

import math

import numpy as np
import pytest

from solver.engine.arrays.columns import Columns
from solver.engine.arrays.extension import Charges
from solver.engine.arrays.instance import Instance
from solver.engine.generation.column_generation import ColumnGeneration
from solver.engine.master.master import Master
from solver.engine.parameters import Fitting, Pricing
from solver.engine.pricing.layout import Tables
from solver.engine.pricing.prices import Prices
from solver.engine.state.budget import Budget
from solver.engine.state.incumbent import Incumbent
from solver.engine.state.run import Run
from solver.engine.state.worker import Worker
from solver.model import Problem, SolveOptions
from tests.cases import sample_month


@pytest.mark.parametrize(
    ("changes", "is_slim"), [({}, False), ({"min_flight_hours": 5, "max_crews": 20}, True)]
)
def test_multipliers_are_kept_only_where_flight_time_binds(changes, is_slim):
    problem = Problem(sample_month(541)).updated({"max_flight_hours": 400, **changes})
    instance, options = Instance(problem), SolveOptions(time_limit=math.inf)
    budget, scope = Budget(options, None), instance.whole
    incumbent = Incumbent(instance, scope, Columns.empty(), budget, None)
    with Run(instance, options, budget, incumbent) as run:
        generation = ColumnGeneration(run, Master(instance, scope))
        generation.advance(iterations=Fitting.first_iteration + 1)
        shapes = [worker.pricer.shapes[0] for worker in run.workers]
        assert [shape == shape.slim for shape in shapes] == [is_slim] * 2
        charged = run.guided_by(instance.values.guiding(1, [Charges(crew=3)]), scope)
        assert len(charged.workers[0].pricer.shapes[0].shares) > 1


@pytest.mark.parametrize(("share", "tracks_long_rests"), [(1, True), (0.05, False)])
def test_long_rests_give_way_to_the_span_when_memory_is_short(share, tracks_long_rests):
    instance = Instance(Problem(sample_month(541)).updated({"long_rest_hours": 48}))
    pricer = Worker(instance, [0], lambda: False, Tables(share)).pricer
    prices = Prices(np.zeros(len(instance.by_id)))
    table = pricer.prepare(instance.network(instance.whole, 0), prices).table
    assert (table.slots > 1) == tracks_long_rests
    assert table.ages > Pricing.fewest_buckets_with_long_rests
