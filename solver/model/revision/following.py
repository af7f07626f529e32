"""Carrying the planner's marks and locks over to another version of the schedule."""

from collections.abc import Callable
from dataclasses import replace
from typing import NamedTuple

from solver.model.pairing import Pairing
from solver.model.problem import Steering
from solver.model.revision.matching import Match


class Followed(NamedTuple):
    kept: Steering
    """At the new times."""
    left_behind: Steering
    """Those whose flights the new version lacks, at their old times."""


def follow(demands: Steering, match: Match, moved: Callable[[Pairing], Pairing | None]) -> Followed:
    """`moved` gives a locked pairing at the new times, or None if it cannot be kept."""
    locks = [(lock, moved(lock)) for lock in demands.locked]
    return Followed(
        replace(
            demands,
            must_fly=frozenset(match[f] for f in demands.must_fly if f in match),
            subcontracted=frozenset(match[f] for f in demands.subcontracted if f in match),
            locked=tuple(new for _, new in locks if new),
            awards={match[f]: award for f, award in demands.awards.items() if f in match},
        ),
        Steering(
            demands.must_fly.difference(match),
            demands.subcontracted.difference(match),
            tuple(old for old, new in locks if new is None),
            awards=demands.awards,
        ),
    )
