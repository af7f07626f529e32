"""The counts that the completion table tracks: flights before the break, and deadheads.

A *stage* is a pair of them, numbered `layer * phases + phase`. The layer is the number of deadheads
taken. The phase is the number of flights flown toward the break, with one more phase for a crew
that has no break ahead.
"""

import math
from functools import cache
from typing import NamedTuple

import numpy as np

from solver.engine.arrays.extension import NO_BASE, Limits
from solver.engine.arrays.kernel import Array, Record, helper
from solver.engine.parameters import Pricing

NONE = -1


class Stages(NamedTuple):
    """A state machine whose state is a crew's stage on boarding a leg.

    A count too large to track is relaxed, which keeps the bound valid.
    """

    after_flight: Array
    """For each stage, the next one after operating a flight, or NONE if that is not allowed."""
    after_deadhead: Array
    """The same after a deadhead. NONE where no deadhead is left."""
    may_break: Array
    """Whether a break may follow the flight boarded at this stage."""
    may_break_after_deadhead: Array
    """The same for a deadhead. Only a crew with a base may deadhead home for its break."""
    may_end: Array
    phases: int
    """The number of stages in each layer."""
    resumed: int
    """The phase that a break leads to."""
    layers: int
    refunded: int = 0
    """If above 0, there are twice this many stages. The second half count a refund to come."""


@cache
def stages_of(limits: Limits) -> Stages:
    """The stages under these limits. In the last phase no break lies ahead."""
    following, is_enough = _flight_counter(limits)
    after_deadhead = [False] * len(following)
    if limits.base != NO_BASE and limits.max_deadheads >= 1:
        following, is_enough, after_deadhead = _flight_counter_with_deadheads_home(limits)
    done = len(following)
    following = [done if phase == NONE else phase for phase in following]
    stages = _layered(limits, [*following, done], [*is_enough, False], [True] * (done + 1), done)
    return stages._replace(
        may_break_after_deadhead=np.tile([*after_deadhead, False], stages.layers)
    )


def with_refunds(stages: Stages) -> Stages:
    """Each stage again, for a crew that may yet earn a refund: see `claims.py`."""
    half = len(stages.may_break)

    def doubled(following: Array) -> Array:
        return np.append(following, np.where(following == NONE, NONE, following + half))

    return stages._replace(
        after_flight=doubled(stages.after_flight),
        after_deadhead=doubled(stages.after_deadhead),
        may_break=np.tile(stages.may_break, 2),
        may_break_after_deadhead=np.tile(stages.may_break_after_deadhead, 2),
        may_end=np.tile(stages.may_end, 2),
        layers=2 * stages.layers,
        refunded=half,
    )


def mirrored_stages_of(limits: Limits) -> Stages:
    """For pairings with a break, read backward: any flights, the break, then the counted ones."""
    following, is_enough = _flight_counter(limits)
    following = [phase if phase == NONE else phase + 1 for phase in following]
    return _layered(
        limits, [0, *following], [True] + [False] * len(following), [False, *is_enough], 1
    )


def _flight_counter(limits: Limits) -> tuple[list[int], list[bool]]:
    """By flights flown: the count after one more, and whether that many may precede a break."""
    fewest = max(1, math.ceil(limits.break_min_flights))
    if limits.break_max_flights < fewest:
        return [], []
    if limits.break_max_flights < Pricing.most_flights_tracked + 1:
        most = math.floor(limits.break_max_flights)
        return [*range(1, most), NONE], [flown + 1 >= fewest for flown in range(most)]
    last = min(fewest, Pricing.most_flights_tracked) - 1
    return [*range(1, last + 1), last], [flown == last for flown in range(last + 1)]


def _flight_counter_with_deadheads_home(limits: Limits) -> tuple[list[int], list[bool], list[bool]]:
    """Like `_flight_counter`, with a third list: whether a break may follow a deadhead.

    A crew that has flown the most flights allowed may still deadhead home, so that count has a
    phase.
    """
    fewest, most = math.ceil(limits.break_min_flights), limits.break_max_flights
    if most < fewest:
        return [], [], []
    is_tracked = most < Pricing.most_flights_tracked + 1
    fewest = min(fewest, Pricing.most_flights_tracked)
    counts = range((math.floor(most) if is_tracked else fewest) + 1)
    following = [*counts[1:], NONE if is_tracked else counts[-1]]
    return following, [fewest <= n + 1 <= most for n in counts], [fewest <= n for n in counts]


def _layered(
    limits: Limits, following: list[int], may_break: list[bool], may_end: list[bool], resumed: int
) -> Stages:
    """Repeat the phases for each count of deadheads."""
    phases, deadheads = len(following), math.floor(limits.max_deadheads)
    layers = deadheads + 1 if deadheads <= Pricing.most_deadheads_tracked else 1
    stages, next_phase = np.arange(phases * layers), np.tile(following, layers)
    after_deadhead = np.where(stages + phases < len(stages), stages + phases, NONE)
    return Stages(
        after_flight=np.where(next_phase == NONE, NONE, next_phase + stages // phases * phases),
        after_deadhead=after_deadhead if deadheads <= Pricing.most_deadheads_tracked else stages,
        may_break=np.tile(may_break, layers),
        may_break_after_deadhead=np.zeros(len(stages), bool),
        may_end=np.tile(may_end, layers),
        phases=phases,
        resumed=resumed,
        layers=layers,
    )


@helper
def stage_after(stages: Stages, stage: int, leg: Record) -> int:
    return stages.after_deadhead[stage] if leg.is_deadhead else stages.after_flight[stage]


@helper
def stage_after_break(stages: Stages, stage: int) -> int:
    return stage // stages.phases * stages.phases + stages.resumed
