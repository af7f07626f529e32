"""The first level of the order of preference: as many must-fly flights as can be flown."""

import logging

from solver.engine.arrays.values import Values
from solver.engine.generation.greedy import fill_greedily
from solver.engine.goals.plain_bound import bound_plain_value
from solver.engine.goals.value import BestValue
from solver.engine.integer.opening import generate_and_dive
from solver.engine.master.master import Master
from solver.engine.parameters import MustFly
from solver.engine.state.parts import split
from solver.engine.state.run import Run
from solver.engine.state.tasks import share_out

_log = logging.getLogger(__name__)


def secure_must_fly(run: Run, master: Master) -> None:
    """Search for the must-fly flights alone, so that no cost or coverage stands in their way."""
    values, scope = run.instance.values, master.scope
    wanted = values.must_fly & scope.flights

    def has_all() -> bool:
        return run.incumbent.best.total(wanted).sum() == wanted.sum()

    if not values.bonus or has_all():
        return
    _log.info("Searching for the %d must-fly flights alone", wanted.sum())
    with run.on_the_side(Values.counting(wanted), scope, MustFly.share_for_count) as side:
        own = Master.seeded(side.instance, scope, master.columns)
        fill_greedily(side, own)
        parts = split(side, own)
        goals = map(BestValue, parts, generate_and_dive(parts))
        share_out(side, [task for goal in goals for task in goal.tasks])
    run.incumbent.offer_must_fly_bound(side.incumbent.bound + 1e-6)
    master.add(run.incumbent.best)
    if not has_all():
        # The LP can then fly more of them than any plan, and its bonus would swamp the bound.
        bound_plain_value(run, scope, [master.columns], MustFly.share_for_bound)
