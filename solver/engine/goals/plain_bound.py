"""A bound on coverage or cost alone, where bonuses or rewards would swamp the search's own."""

import logging
from collections.abc import Sequence
from dataclasses import replace

from solver.engine.arrays.columns import Columns
from solver.engine.arrays.scope import Scope
from solver.engine.generation.column_generation import ColumnGeneration
from solver.engine.master.master import Master
from solver.engine.state.parts import Part
from solver.engine.state.run import Run

_log = logging.getLogger(__name__)


def bound_plain_value(run: Run, scope: Scope, known: Sequence[Columns], share: float) -> None:
    _log.info("Bounding the coverage or cost alone")
    plain = replace(run.instance.values, bonus=0.0, reward_rate=0.0)
    with run.on_the_side(plain, scope, share) as side:
        part = Part(side, Master.seeded(side.instance, scope, Columns.join(known)))
        generation = ColumnGeneration(*part)
        if part.is_limited_by_crews:
            generation.start_from_flow()
        generation.advance()
    run.incumbent.offer_plain_bound(side.incumbent.bound)
