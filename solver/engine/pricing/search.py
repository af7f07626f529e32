"""The forward search: depth first from each first flight, pruned by the completion bound.

It uses no dominance, which the rules with both a minimum and a maximum would make weak.
"""

import math
from typing import NamedTuple

import numpy as np

from solver.engine.arrays.columns import PAD
from solver.engine.arrays.credit import credit_before_connecting, credit_of_duty, credit_of_pairing
from solver.engine.arrays.extension import (
    Charges,
    Limits,
    begin,
    extend,
    final_value,
    may_break,
    may_set_out,
    release_after,
    span_start_after_break,
    value_of_ending,
    value_of_going_home,
    value_of_setting_out,
)
from solver.engine.arrays.kernel import Array, Record, helper, kernel
from solver.engine.arrays.network import Network
from solver.engine.arrays.windows import passes_windows
from solver.engine.pricing.claims import Claims
from solver.engine.pricing.stages import NONE, Stages, stage_after, stage_after_break
from solver.engine.pricing.subsets import Subsets, join_subsets, leave_subsets
from solver.engine.pricing.table import Completion, SoFar, age_of, look_up, stretch_age_of

MOVE = np.dtype([("bound", "f8"), ("leg", "i4"), ("after_break", "?")], align=True)
"""A leg that may come next, with a bound on the profit of any pairing that takes it."""
FRAME = np.dtype(
    [
        (name, "i8")
        for name in ("moves_from", "moves_to", "stage", "open_ties", "skipped", "refunded")
    ]
    + [("due", "f8"), ("refund", "f8")]
)
"""The search's state at one leg of the current partial pairing.

Its untried moves are `moves[moves_from:moves_to]`. `skipped` counts the legs of a crew's history
that stay out of the column. For `open_ties` and `due`, see `Subsets.due`. `refund` is the best so
far, and `refunded` is `Stages.refunded` if the pairing may earn one, and otherwise 0.
"""
OUTCOME = np.dtype(
    [
        ("profit", "f8"),  # of the best pairing found, or 0 if none is profitable
        ("bound", "f8"),  # on the profit of any pairing from this start, surcharges included
        ("floor", "f8"),  # the present pass looks only for more than this
        ("legs", "i8"),
        ("break_after", "i8"),
        ("work", "i8"),
        ("cut_short", "?"),
    ],
    align=True,
)
"""What the search from one first leg has found and proven."""


class Effort(NamedTuple):
    """How hard a search tries."""

    work: int
    """The most moves to look at from one first flight."""
    total_work: int
    """The most moves to look at from all the first flights together."""
    tolerance: float
    """An improvement smaller than this is not looked for."""
    surcharge: float
    """The share of a found pairing's profit that its flights then cost later pairings.

    This spreads the pairings over the schedule. Infinity makes them disjoint.
    """
    concession: float = 0.15
    """How far below the table's bound the first pass looks, as a share of that bound.

    At 0.15 and a bound of 10, it looks only for profits above 8.5. At 1 there is only one pass.
    """


class Search(NamedTuple):
    """What the forward search reads and writes, for one group's network."""

    network: Network
    stages: Stages
    limits: Limits
    charges: Charges
    table: Completion
    subsets: Subsets
    effort: Effort
    profit: Array
    """For each leg of the network: its worth less its dual price."""
    claims: Claims
    surcharge: Array
    labels: Array
    """A label for each leg of the current partial pairing, and in `frames` a frame for each."""
    frames: Array
    moves: Array
    """The moves not yet tried, for all the frames."""


@kernel
def search_from(search: Search, starts: Array, outcomes: Array, paths: Array, work: int) -> int:
    """Find the best pairing from each start in turn. Returns how many were done within `work`."""
    for number in range(len(starts)):
        outcome, path = outcomes[number], paths[number]
        _search_one(search, search.network.legs[starts[number]], outcome, path)
        if outcome.legs > 0:
            _surcharge(search, outcome, path)
        work -= outcome.work
        if work <= 0:
            return number + 1
    return len(starts)


@helper
def _search_one(search: Search, first: Record, outcome: Record, path: Array) -> None:
    """Find the best pairing that starts with `first`, in passes that ask for less and less profit.

    A pass that asks for nearly the table's bound prunes a poor early choice at once.
    """
    outcome.profit = outcome.bound = 0.0
    outcome.legs = outcome.work = 0
    outcome.cut_short = False
    if not set_out(search, first):
        return
    tolerance, work = search.effort.tolerance, search.effort.work
    ceiling, concession = math.inf, search.effort.concession
    if not first.is_past:
        ceiling = search.labels[0].value + _value_of_boarding(
            search, search.frames[0], first, 0, 0, SoFar(0.0, 0.0, first.departure)
        )
    while ceiling > outcome.profit + tolerance:
        # The table has no row for a crew's past legs, so a pass of one step finds its ceiling.
        is_probe, is_last = ceiling == math.inf, concession >= 1
        outcome.floor, allowed = 0.0, work
        if not is_last:
            allowed = 0 if is_probe else work // 2
            if not is_probe:
                outcome.floor = ceiling - concession * (ceiling - outcome.profit)
        ceiling = min(ceiling, _search_above(search, first, outcome, path, allowed))
        if is_last:
            break
        if not is_probe or ceiling == math.inf:
            concession = 1.0 if outcome.cut_short else 1.6 * concession
        outcome.cut_short = False
    outcome.bound = max(0.0, ceiling)


@helper
def _search_above(search: Search, first: Record, outcome: Record, path: Array, work: int) -> float:
    """One pass, until `outcome.work` reaches `work`. Returns a bound on the profit."""
    set_out(search, first)
    outcome.bound = 0.0
    depth, is_new = first.earlier, True
    while depth >= first.earlier:
        if is_new:
            _visit(search, depth, outcome, path)
        move = _take_best_move(search, search.frames[depth], outcome)
        is_new = False
        if move.bound <= _floor(search, outcome):
            is_done = True
        else:
            is_done = outcome.cut_short or outcome.work > work
            if is_done:
                outcome.cut_short = True
                outcome.bound = max(outcome.bound, move.bound)
        if is_done:
            leave_subsets(search.subsets, search.network.legs[search.labels[depth].leg])
            depth -= 1
        elif make_move(search, depth, move):
            depth, is_new = depth + 1, True
    return max(outcome.bound, _floor(search, outcome))


@helper
def _floor(search: Search, outcome: Record) -> float:
    return max(outcome.floor, outcome.profit + search.effort.tolerance)


@helper
def _visit(search: Search, depth: int, outcome: Record, path: Array) -> None:
    """Account for the leg just added, record the pairing if it is the best, and list the moves."""
    label, frame = search.labels[depth], search.frames[depth]
    leg = search.network.legs[label.leg]
    label.value += search.profit[leg.index] - search.surcharge[leg.index]
    join_subsets(search.subsets, leg, label, frame)
    _pass_stage(search, frame, leg)
    frame.moves_to = frame.moves_from
    if frame.refunded:
        frame.refund = max(frame.refund, search.claims.refund[leg.index])
    value = final_value(label, leg, search.limits, search.charges) + frame.refund
    if value > outcome.profit + search.effort.tolerance and frame.open_ties == 0:
        outcome.profit = value
        # Of the legs that a crew under way has flown, only the last goes into the column.
        skipped = frame.skipped
        outcome.legs = label.legs - skipped
        outcome.break_after = max(0, label.break_after - skipped)
        for step in range(outcome.legs):
            path[step] = search.labels[skipped + step].leg
    if frame.moves_from + 2 * len(search.network.legs) + 2 > len(search.moves):
        outcome.cut_short = True
        outcome.bound = math.inf
        return
    _list_stays(search, label, frame, leg, outcome)
    if may_break(label, leg, search.limits):
        _list_breaks(search, label, frame, leg, outcome)


@helper
def _list_stays(
    search: Search, label: Record, frame: Record, last: Record, outcome: Record
) -> None:
    """List the moves that keep the crew away: connections, layovers and long rests.

    Long rests are a kind of their own only where the table tracks them.
    """
    table, floor = search.table, _floor(search, outcome)
    credit = label.credit + credit_of_duty(label, last, search.limits)
    so_far = SoFar(label.flown, credit, label.span_start)
    rested_from = last.layovers_to if table.slots == 1 else last.long_rests_from
    for kind in range(3):
        first, end, is_rested = last.connections_from, last.connections_to, kind == 2
        if kind:
            first = rested_from if is_rested else last.layovers_from
            end = last.layovers_to if is_rested else rested_from
        value = label.value - search.charges.layover * (kind > 0)
        for position in range(first, end):
            leg = search.network.legs[search.network.by_airport[position]]
            age = age_of(table, leg.departure, label.span_start)
            stretch = 0 if is_rested else stretch_age_of(table, leg.departure, label.stretch_start)
            outcome.work += 1
            if stretch >= table.stretches:
                break
            slot = frame.stage * table.slots + stretch
            later = slot + is_rested * table.stretches
            upper = later + frame.refunded * table.slots
            waiting = boarding = so_far
            if kind == 0 and search.charges.credit:
                waiting = _on_connecting(search, label, leg, 0.0)
                boarding = _on_connecting(search, label, leg, leg.flown)
            rows = table.wait[leg.index]
            if value + _to_come(search, frame, rows, later, upper, age, waiting) <= floor:
                break
            bound = value + _value_of_boarding(search, frame, leg, slot, age, boarding)
            if bound > floor:
                _push(search, frame, leg, False, bound)


@helper
def _on_connecting(search: Search, label: Record, leg: Record, own: float) -> SoFar:
    credit = label.credit + credit_before_connecting(label, leg, own, search.limits)
    return SoFar(label.flown, credit, label.span_start)


@helper
def _list_breaks(
    search: Search, label: Record, frame: Record, last: Record, outcome: Record
) -> None:
    table, floor = search.table, _floor(search, outcome)
    span = release_after(last, search.limits) - label.span_start
    youngest = math.floor(span / table.bucket)
    credit = label.credit + credit_of_duty(label, last, search.limits)
    # The `home` rows count the time away from the resumption, so the span so far comes before 0.
    at_home = SoFar(label.flown, credit, -span)
    value = label.value + value_of_going_home(last, search.limits, search.charges)
    stage = stage_after_break(search.stages, frame.stage)
    layer, upper = stage // search.stages.phases, (stage + frame.refunded) // search.stages.phases
    for index in range(last.resume_from, last.resume_to):
        leg, rows = search.network.legs[index], table.home[index]
        outcome.work += 1
        if index % 8 == 0 and floor >= value + max(
            _to_come(search, frame, rows, layer, upper, youngest, at_home),
            _to_come(search, frame, rows, layer, upper, youngest + 1, at_home),
        ):
            break
        start = span_start_after_break(label, last, leg, search.limits)
        age, so_far = age_of(table, leg.departure, start), SoFar(label.flown, credit, start)
        bound = value + value_of_setting_out(leg, search.charges)
        bound += _value_of_boarding(search, frame, leg, stage * table.slots, age, so_far)
        if bound > floor and may_set_out(leg, search.limits):
            _push(search, frame, leg, True, bound)


@helper
def _value_of_boarding(
    search: Search, frame: Record, leg: Record, slot: int, age: int, so_far: SoFar
) -> float:
    rows, upper = search.table.board[leg.index], slot + frame.refunded * search.table.slots
    return _to_come(search, frame, rows, slot, upper, age, so_far) - search.surcharge[leg.index]


@helper
def _to_come(
    search: Search, frame: Record, rows: Array, row: int, upper: int, age: int, so_far: SoFar
) -> float:
    """The table's bound: with the refund so far, or from the row `upper` with a later one."""
    flown = min(so_far.flown, search.limits.max_flown)  # History may have passed the limit.
    so_far = SoFar(flown, so_far.credit, so_far.span_start)
    bound = look_up(search.table, rows[row], age, so_far) + frame.refund
    return bound if upper == row else max(bound, look_up(search.table, rows[upper], age, so_far))


@helper
def _pass_stage(search: Search, frame: Record, leg: Record) -> None:
    following = stage_after(search.stages, frame.stage, leg)
    if following != NONE:  # It is NONE only if history has more deadheads than the rules allow.
        frame.stage = following


@helper
def _push(search: Search, frame: Record, leg: Record, after_break: bool, bound: float) -> None:
    if leg.departure > frame.due:
        return
    move = search.moves[frame.moves_to]
    move.bound, move.leg, move.after_break = bound, leg.index, after_break
    frame.moves_to += 1


@helper
def _take_best_move(search: Search, frame: Record, outcome: Record) -> Record:
    """Remove and return the frame's best move, whose bound is minus infinity if there is none."""
    moves = search.moves
    taken = moves[len(moves) - 1]
    taken.bound = -math.inf
    best = frame.moves_from
    for index in range(frame.moves_from, frame.moves_to):
        if moves[index].bound > taken.bound:
            best, taken.bound = index, moves[index].bound
    outcome.work += 1 + (frame.moves_to - frame.moves_from) // 8
    if frame.moves_to > frame.moves_from:
        frame.moves_to -= 1
        moves[len(moves) - 1] = moves[best]
        moves[best] = moves[frame.moves_to]
    return taken


@helper
def set_out(search: Search, first: Record) -> bool:
    """Load the labels up to `first`. A crew under way goes through its history, at no charge."""
    legs, frame, move = search.network.legs, search.frames[0], search.moves[0]
    frame.moves_from = frame.moves_to = frame.stage = frame.open_ties = 0
    frame.due, frame.skipped = math.inf, first.earlier
    frame.refund, frame.refunded = 0.0, search.stages.refunded * first.is_early
    start = first.index - first.earlier
    is_legal = begin(search.labels[0], legs[start], search.limits, search.charges)
    is_legal &= _passes(search, 0)
    if not first.is_past:
        search.labels[0].value -= search.claims.opening[first.index]
        return is_legal
    # What is past cannot be undone, so it is followed whether or not it was legal.
    for depth in range(first.earlier):
        _pass_stage(search, search.frames[depth], legs[start + depth])
        move.leg, move.after_break = start + depth + 1, legs[start + depth + 1].follows_break
        make_move(search, depth, move)
    so_far = value_of_ending(first, search.limits, search.charges)
    label = search.labels[first.earlier]
    paid = search.charges.credit * credit_of_pairing(label, first, search.limits)
    label.value = paid - so_far - search.charges.crew
    return True


@helper
def _passes(search: Search, depth: int) -> bool:
    network = search.network
    return passes_windows(search.labels, depth, network.legs, network.windows, search.limits)


@helper
def make_move(search: Search, depth: int, move: Record) -> bool:
    search.labels[depth + 1] = search.labels[depth]
    label, legs = search.labels[depth + 1], search.network.legs
    last = legs[label.leg]
    leg = legs[move.leg]
    is_legal = extend(label, last, leg, move.after_break, search.limits, search.charges)
    if not ((is_legal or leg.is_past) and (_passes(search, depth + 1) or leg.is_past)):
        return False
    search.frames[depth + 1] = search.frames[depth]
    frame = search.frames[depth + 1]
    frame.moves_from = frame.moves_to
    if move.after_break:
        frame.stage = stage_after_break(search.stages, frame.stage)
    return True


@helper
def _surcharge(search: Search, outcome: Record, path: Array) -> None:
    """Make the found pairing's flights dearer, and turn its path into leg ids."""
    legs, flights = search.network.legs, 0
    for step in range(outcome.legs):
        flights += _has_row(legs[path[step]])
    each = search.effort.surcharge * outcome.profit / flights
    for step in range(outcome.legs):
        leg = legs[path[step]]
        if _has_row(leg):
            search.surcharge[leg.index] += each
        path[step] = leg.id
    for step in range(outcome.legs, len(path)):
        path[step] = PAD


@helper
def _has_row(leg: Record) -> bool:
    """Whether `leg` has a row in the master: an operated flight, or a history's last leg."""
    return leg.is_past or not leg.is_deadhead
