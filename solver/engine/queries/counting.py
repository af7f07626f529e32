"""Counting all the legal pairings, one by one."""

import math
import threading
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from solver.engine.arrays.extension import final_value, may_break
from solver.engine.arrays.instance import Instance
from solver.engine.arrays.kernel import Array, Record, helper, kernel
from solver.engine.arrays.kernel_references import referenced
from solver.engine.arrays.network import Network
from solver.engine.compiling import wait_for_kernels
from solver.engine.pricing.prices import Prices
from solver.engine.pricing.search import Search, make_move, set_out
from solver.engine.pricing.stages import stage_after
from solver.engine.pricing.table import BOARD, SoFar, age_of, leg_row, look_up
from solver.engine.state.budget import Budget
from solver.engine.state.worker import Worker
from solver.model import CrewGroup, Link, Problem, Rules, Schedule, SolveOptions
from solver.model.crews.groups import ALL_CREWS

_STEPS_PER_CALL = 5_000_000
_WALK = np.dtype([("next_start", "i8"), ("depth", "i8"), ("pairings", "i8")])


@dataclass(frozen=True)
class Count:
    """How many legal pairings a schedule has, and the size of its network, summed over groups."""

    pairings: int
    """The legal pairings counted. The same legs with the break elsewhere are another pairing."""
    is_complete: bool
    """Whether all were counted. If not, the count was cut short and there may be more."""
    arcs: int
    """Pairs of legs that meet at an airport in time for a connection or a layover."""
    break_arcs: int
    """Pairs of legs that are the right time apart for a break between them."""
    seconds: float
    """How long the counting took, without compiling."""


def count_pairings(
    schedule: Schedule,
    rules: Rules,
    time_limit: float = 60,
    stop: threading.Event | None = None,
    groups: Sequence[CrewGroup] | None = None,
    links: Sequence[Link] = (),
) -> Count:
    """Count the pairings of `schedule` that are legal under `rules`, by listing them one by one.

    Each of `groups` is counted under its own base, fleets and rules, and the counts are added up.
    Without `groups`, all crews are alike. Caps on crews are ignored. `links` are the planner's own,
    as in `Problem`.

    The count ends early after `time_limit` seconds, or when another thread sets `stop`, and then
    its `is_complete` is false. If `stop` is set while the search is still being compiled, nothing
    is counted, not even the arcs.
    """
    options = SolveOptions(time_limit)
    if not wait_for_kernels(options, stop):
        return Count(pairings=0, is_complete=False, arcs=0, break_arcs=0, seconds=0)
    groups = tuple(groups or [ALL_CREWS])
    instance = Instance(Problem(schedule, rules, groups=groups, links=tuple(links)))
    networks = instance.networks(instance.whole.uncapped())
    pricer, budget = Worker(instance, [0], lambda: False).pricer, None
    pairings, is_complete = 0, True
    for network in networks:
        # With no profit on any leg, only the multipliers on flight time can make a bound negative.
        search, walk = (
            pricer.prepare(network, Prices(instance.worth)),
            np.array([(0, -1, 0)], _WALK),
        )
        is_over = _walk(search, walk, 0)
        budget = budget or Budget(options, stop)  # Only now is the walk compiled.
        while not is_over and not budget.halted():
            is_over = _walk(search, walk, _STEPS_PER_CALL)
        pairings, is_complete = pairings + int(walk["pairings"][0]), is_complete and is_over
    may_break = [n for n in networks if instance.limits[n.group].break_max_flights >= 0]
    return Count(
        pairings=pairings,
        is_complete=is_complete,
        arcs=_arcs(networks, "connections") + _arcs(networks, "layovers"),
        break_arcs=_arcs(may_break, "resume"),
        seconds=budget.seconds if budget else 0,
    )


def _arcs(networks: Sequence[Network], kind: str) -> int:
    return sum(int((n.legs[f"{kind}_to"] - n.legs[f"{kind}_from"]).clip(0).sum()) for n in networks)


@kernel
def _walk(job: Search, state: Array, steps: int) -> bool:
    """Go on with the depth-first walk for `steps`. Returns whether it is over."""
    search = referenced(job)
    walk, legs = state[0], search.network.legs
    for _ in range(steps):
        if walk.depth >= 0:
            _step(search, walk)
        elif walk.next_start == len(legs):
            return True
        else:
            if set_out(search, legs[walk.next_start]):
                _enter(search, walk)
            walk.next_start += 1
    return False


@helper
def _step(search: Search, walk: Record) -> None:
    """Try the next move from the current pairing. `moves_from` counts those tried."""
    label, frame, move = search.labels[walk.depth], search.frames[walk.depth], search.moves[0]
    last, number = search.network.legs[label.leg], frame.moves_from
    frame.moves_from += 1
    connections = max(0, last.connections_to - last.connections_from)
    stays = connections + last.layovers_to - last.layovers_from
    move.after_break = number >= stays
    if number < connections:
        move.leg = search.network.by_airport[last.connections_from + number]
    elif number < stays:
        move.leg = search.network.by_airport[last.layovers_from + number - connections]
    else:
        move.leg = last.resume_from + number - stays
        if move.leg >= last.resume_to or not may_break(label, last, search.limits):
            walk.depth -= 1
            return
    if make_move(search, walk.depth, move):
        _enter(search, walk)


@helper
def _enter(search: Search, walk: Record) -> None:
    """Go down to the label just made, unless it can never become a legal pairing."""
    label, frame = search.labels[walk.depth + 1], search.frames[walk.depth + 1]
    leg, table = search.network.legs[label.leg], search.table
    age = age_of(table, leg.departure, label.span_start)
    row = leg_row(table, leg.index, BOARD, frame.stage * table.slots)
    if look_up(table, row, age, SoFar(label.flown - leg.flown, 0.0, 0.0)) >= -1e-6:
        walk.pairings += final_value(label, leg, search.limits, search.charges) > -math.inf
        frame.stage, frame.moves_from = stage_after(search.stages, frame.stage, leg), 0
        walk.depth += 1
