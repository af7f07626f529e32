"""A bound on the *plain* value: coverage or cost alone.

The search's own bound includes the bonuses on must-fly flights and a revision's rewards for kept
pairings, and so may say little about coverage or cost. This solves the LP again without them.
"""

import logging
from collections.abc import Sequence
from dataclasses import replace

from solver.engine.arrays.columns import Columns
from solver.engine.arrays.scope import Scope
from solver.engine.generation.column_generation import ColumnGeneration
from solver.engine.master.master import Master
from solver.engine.parameters import Revising
from solver.engine.state.parts import Part
from solver.engine.state.run import Run

_log = logging.getLogger(__name__)


def share_for_plain_bound(parts: Sequence[Part]) -> float:
    """The share of its budget that a revision must keep for `bound_without_rewards`."""
    standing = parts[0].run.incumbent.whole.standing()
    is_close = standing.cost is None and standing.gap < Revising.gap_worth_bounding
    return 0.0 if is_close or not any(p.has_rewards for p in parts) else Revising.share_for_bound


def bound_without_rewards(run: Run, scope: Scope, parts: Sequence[Part]) -> None:
    if run.may_iterate and share_for_plain_bound(parts):
        # A repair is waited for, and its gap before the charge matters little.
        share = Revising.share_for_bound_in_repair if all(p.is_repair for p in parts) else 1.0
        bound_plain_value(run, scope, [part.master.columns for part in parts], share)


def bound_plain_value(run: Run, scope: Scope, known: Sequence[Columns], share: float) -> None:
    _log.info("Bounding the coverage or cost alone")
    plain = replace(run.instance.values, bonus=0.0, reward_rate=0.0)
    with run.on_the_side(plain, scope, share) as side:
        part = Part(side, Master.seeded(side.instance, scope, Columns.join(known)))
        generation = ColumnGeneration(*part)
        generation.start(part.starts_from_flow)
        generation.advance()
    run.incumbent.offer_plain_bound(side.incumbent.bound)
