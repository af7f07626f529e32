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
from solver.engine.arrays.kernel_references import referenced
from solver.engine.arrays.network import Network
from solver.engine.arrays.windows import passes_windows
from solver.engine.pricing.claims import Claims
from solver.engine.pricing.stages import NONE, Stages, stage_after, stage_after_break
from solver.engine.pricing.subsets import Subsets, join_subsets, leave_subsets
from solver.engine.pricing.table import (
    BOARD,
    WAIT,
    Completion,
    SoFar,
    age_of,
    home_row,
    leg_row,
    look_up,
    stretch_age_of,
)

MOVE = np.dtype([("bound", "f8"), ("leg", "i4"), ("after_break", "?"), ("scan", "i1")], align=True)
"""A leg that may come next, with a bound on the profit of any pairing that takes it.

A *scan* stands for all the moves of one kind that are not listed yet, from the position `leg` on.
They are listed only if the search gets down to its bound, and mostly it does not.
"""
_NO_SCAN, _CONNECTIONS, _LAYOVERS, _LONG_RESTS, _BREAKS = range(5)
_WORK_PER_STEP, _MOST_STEPS_OWED, _MOST_OVERRUN = 12, 48, 200_000
"""A pass is owed a step forward for each so much of its work, and may overrun to take them.

On a dense network, listing moves would otherwise use up a brief search before it ends a pairing.
"""
_LEGS_PER_CHECK = 8
"""How often a scan of breaks asks whether the rest of it is worth listing."""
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
def search_from(job: Search, starts: Array, outcomes: Array, paths: Array, work: int) -> int:
    """Find the best pairing from each start in turn. Returns how many were done within `work`."""
    search = referenced(job)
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
    tolerance, work = search.effort.tolerance, search.effort.work
    ceiling, concession = math.inf, search.effort.concession
    while ceiling > outcome.profit + tolerance:
        if not set_out(search, first):
            return
        if ceiling == math.inf and not first.is_past:
            so_far = SoFar(0.0, 0.0, first.departure)
            ceiling = _value_of_boarding(search, search.frames[0], first, 0, 0, so_far)
            ceiling += search.labels[0].value
            if ceiling <= tolerance:
                break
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
    outcome.bound = 0.0
    depth, is_new, steps_owed = first.earlier, True, min(_MOST_STEPS_OWED, work // _WORK_PER_STEP)
    while depth >= first.earlier:
        if is_new:
            _visit(search, depth, outcome, path)
        move = _take_best_move(search, search.frames[depth], outcome)
        is_new = False
        if move.bound <= _floor(search, outcome):
            is_done = True
        elif move.scan:
            _scan(search, depth, move, outcome)
            continue
        else:
            is_done = outcome.cut_short or outcome.work > work + _MOST_OVERRUN * (steps_owed > 0)
            if is_done:
                outcome.cut_short = True
                outcome.bound = max(outcome.bound, move.bound)
        if is_done:
            leave_subsets(search.subsets, search.network.legs[search.labels[depth].leg])
            depth -= 1
        elif make_move(search, depth, move):
            depth, is_new, steps_owed = depth + 1, True, steps_owed - 1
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
    if frame.moves_from + 2 * len(search.network.legs) + 6 > len(search.moves):
        outcome.cut_short = True
        outcome.bound = math.inf
        return
    # Long rests are a kind of their own only where the table tracks them.
    rested_from = leg.layovers_to if search.table.slots == 1 else leg.long_rests_from
    if leg.connections_from < leg.connections_to:
        _push(search, frame, leg.connections_from, _CONNECTIONS, math.inf)
    if leg.layovers_from < rested_from:
        _push(search, frame, leg.layovers_from, _LAYOVERS, math.inf)
    if rested_from < leg.layovers_to:
        _push(search, frame, rested_from, _LONG_RESTS, math.inf)
    if leg.resume_from < leg.resume_to and may_break(label, leg, search.limits):
        _push(search, frame, leg.resume_from, _BREAKS, math.inf)


@helper
def _scan(search: Search, depth: int, scan: Record, outcome: Record) -> None:
    """List a scan's moves, until those that are left cannot beat the best one listed."""
    label, frame = search.labels[depth], search.frames[depth]
    last, best = search.network.legs[label.leg], -math.inf
    for index in range(frame.moves_from, frame.moves_to):
        if not search.moves[index].scan:
            best = max(best, search.moves[index].bound)
    if scan.scan == _BREAKS:
        _list_breaks(search, label, frame, last, scan, best, outcome)
    else:
        _list_stays(search, label, frame, last, scan, best, outcome)


@helper
def _list_stays(
    search: Search,
    label: Record,
    frame: Record,
    last: Record,
    scan: Record,
    best: float,
    outcome: Record,
) -> None:
    """List moves that keep the crew away: connections, layovers or long rests."""
    table, floor, is_rested = search.table, _floor(search, outcome), scan.scan == _LONG_RESTS
    credit = label.credit + credit_of_duty(label, last, search.limits)
    waiting = boarding = SoFar(label.flown, credit, label.span_start)
    value, end = label.value - search.charges.layover, last.layovers_to
    if scan.scan == _CONNECTIONS:
        value, end = label.value, last.connections_to
    elif table.slots > 1 and not is_rested:
        end = last.long_rests_from
    for position in range(scan.leg, end):
        leg = search.network.legs[search.network.by_airport[position]]
        age = age_of(table, leg.departure, label.span_start)
        stretch = 0 if is_rested else stretch_age_of(table, leg.departure, label.stretch_start)
        outcome.work += 1
        if stretch >= table.stretches or leg.departure > frame.due:
            return
        slot = frame.stage * table.slots + stretch
        if scan.scan == _CONNECTIONS and search.charges.credit:
            waiting = _on_connecting(search, label, leg, 0.0)
            boarding = _on_connecting(search, label, leg, leg.flown)
        if position > scan.leg or scan.bound == math.inf:
            row = leg_row(table, leg.index, WAIT, slot + is_rested * table.stretches)
            left = value + _to_come(search, frame, row, frame.refunded * table.slots, age, waiting)
            if left <= floor:
                return
            if left <= best:
                _push(search, frame, position, scan.scan, left)
                return
        bound = value + _value_of_boarding(search, frame, leg, slot, age, boarding)
        if bound > floor:
            best = max(best, bound)
            _push(search, frame, leg.index, _NO_SCAN, bound)


@helper
def _on_connecting(search: Search, label: Record, leg: Record, own: float) -> SoFar:
    credit = label.credit + credit_before_connecting(label, leg, own, search.limits)
    return SoFar(label.flown, credit, label.span_start)


@helper
def _list_breaks(
    search: Search,
    label: Record,
    frame: Record,
    last: Record,
    scan: Record,
    best: float,
    outcome: Record,
) -> None:
    table, floor = search.table, _floor(search, outcome)
    span = release_after(last, search.limits) - label.span_start
    youngest = math.floor(span / table.bucket)
    credit = label.credit + credit_of_duty(label, last, search.limits)
    # The home rows count the time away from the resumption, so the span so far comes before 0.
    at_home = SoFar(label.flown, credit, -span)
    value = label.value + value_of_going_home(last, search.limits, search.charges)
    stage, phases = stage_after_break(search.stages, frame.stage), search.stages.phases
    until_check = 0 if scan.bound == math.inf else _LEGS_PER_CHECK
    for index in range(scan.leg, last.resume_to):
        leg = search.network.legs[index]
        if not may_set_out(leg, search.limits):
            continue
        outcome.work += 1
        if leg.departure > frame.due:
            return
        if until_check == 0:
            row, left = home_row(table, index, stage // phases), -math.inf
            for age in range(youngest, youngest + 2):
                to_come = _to_come(search, frame, row, frame.refunded // phases, age, at_home)
                left = max(left, value + to_come)
            if left <= floor:
                return
            if left <= best:
                _push(search, frame, index, _BREAKS, left)
                return
            until_check = _LEGS_PER_CHECK
        until_check -= 1
        start = span_start_after_break(label, last, leg, search.limits)
        age, so_far = age_of(table, leg.departure, start), SoFar(label.flown, credit, start)
        bound = value + value_of_setting_out(leg, search.charges)
        bound += _value_of_boarding(search, frame, leg, stage * table.slots, age, so_far)
        if bound > floor:
            best = max(best, bound)
            _push(search, frame, index, _NO_SCAN, bound).after_break = True


@helper
def _value_of_boarding(
    search: Search, frame: Record, leg: Record, slot: int, age: int, so_far: SoFar
) -> float:
    row, further = (
        leg_row(search.table, leg.index, BOARD, slot),
        frame.refunded * search.table.slots,
    )
    return _to_come(search, frame, row, further, age, so_far) - search.surcharge[leg.index]


@helper
def _to_come(
    search: Search, frame: Record, row: int, further: int, age: int, so_far: SoFar
) -> float:
    """The table's bound: with the refund so far, or from `further` rows on with a later one."""
    table = search.table
    flown = min(so_far.flown, search.limits.max_flown)  # History may have passed the limit.
    so_far = SoFar(flown, so_far.credit, so_far.span_start)
    bound = look_up(table, row, age, so_far) + frame.refund
    return (
        max(bound, look_up(table, row + further * table.width, age, so_far)) if further else bound
    )


@helper
def _pass_stage(search: Search, frame: Record, leg: Record) -> None:
    following = stage_after(search.stages, frame.stage, leg)
    if following != NONE:  # It is NONE only if history has more deadheads than the rules allow.
        frame.stage = following


@helper
def _push(search: Search, frame: Record, leg: int, scan: int, bound: float) -> Record:
    move = search.moves[frame.moves_to]
    move.bound, move.leg, move.after_break, move.scan = bound, leg, False, scan
    frame.moves_to += 1
    return move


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
