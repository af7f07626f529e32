"""The backward pass, which fills the completion table from the last departure to the first.

It lists whole duties under every rule, checks each layover against the two legs around it, and
tracks the stage, the span and, if the table's `Shape` says so, long rests. It relaxes what would be
costly to list, which is safe because the forward search applies every rule exactly. `table.py` and
`stages.py` define ages, stretches, slots and stages.
"""

import math
from typing import NamedTuple

from solver.engine.arrays.credit import credit_before_connecting, credit_of_duty
from solver.engine.arrays.extension import (
    Charges,
    Limits,
    extend,
    fits_alone,
    may_go_home,
    may_set_out,
    release_after,
    value_of_ending,
    value_of_going_home,
    value_of_setting_out,
)
from solver.engine.arrays.kernel import Array, Record, helper, kernel
from solver.engine.arrays.kernel_references import referenced
from solver.engine.arrays.network import Network
from solver.engine.arrays.windows import passes_windows
from solver.engine.pricing.lanes import LANES
from solver.engine.pricing.stages import NONE, Stages, stage_after, stage_after_break
from solver.engine.pricing.table import (
    BEST,
    BOARD,
    SCRATCH,
    WAIT,
    ZEROS,
    Completion,
    age_of,
    clear_rows,
    copy_rows,
    home_row,
    leg_row,
    raise_cells,
    raise_row,
    rest_row,
    set_gain,
    set_gains,
    stretch_age_of,
)
from solver.model.flights.clock import DAY

LONGEST_SCAN = 48
"""A window of more departures than this is relaxed to all later departures."""
_CELLS_PER_DUTY = 500
"""Listing a duty takes about as long as raising this many cells."""


class Backward(NamedTuple):
    """What the backward pass reads and writes, for one group's network."""

    table: Completion
    network: Network
    stages: Stages
    limits: Limits
    charges: Charges
    profit: Array
    refund: Array
    most_duties: int
    """Past this many duties from one leg, a connection is valued as if it began a fresh duty."""
    labels: Array
    """A label for each leg of the duty being listed. This field and those below are scratch."""
    cursors: Array
    is_barred: Array
    stage_on_boarding: Array
    """[place in the duty, stage at the duty's start]: the stage on boarding that leg."""


@kernel
def fill_table(backward: Backward, end: int, work: int) -> int:
    """Fill the rows of the legs before `end`, last first, until about `work` cells are done.

    Returns how many legs are left, which is the `end` for the next call.
    """
    job = referenced(backward)
    table = job.table
    cells = table.rows * table.width
    for index in range(end - 1, -1, -1):
        if work <= 0:
            return index + 1
        leg = job.network.legs[index]
        if leg.is_past:
            break
        work -= LONGEST_SCAN * cells
        clear_rows(table, rest_row(table, index, 0), table.rows)
        clear_rows(table, leg_row(table, index, BOARD, 0), table.rows)
        if job.profit[index] > -math.inf:
            _add_breaks(job, leg)
            _add_ending(job, leg)
            _add_layovers(job, leg)
            work -= _add_duties(job, leg) * (cells + _CELLS_PER_DUTY)
        _update_time_lines(job, leg)
    return 0


@helper
def _add_layovers(job: Backward, leg: Record) -> None:
    """Raise `leg`'s `rest_row`s by its layovers, first those after which a new stretch begins.

    What follows those does not depend on the old stretch, so they go in each stage's first slot,
    like breaks and endings. That is copied to the other slots before the shorter ones are added.
    """
    table = job.table
    first, end = leg.layovers_from if table.slots == 1 else leg.long_rests_from, leg.layovers_to
    for turn in range(min(2, table.slots)):
        if turn:
            first, end = leg.layovers_from, first
            for slot in range(0, table.rows, table.slots):
                row = rest_row(table, leg.index, slot)
                for stretch in range(1, table.stretches):
                    copy_rows(table, row + stretch * table.width, row, 1)
        _add_departures(job, leg, first, end, turn == 0)


@helper
def _legal_stretches(job: Backward, leg: Record) -> int:
    """How many of the stretch's ages may be legal at the end of `leg`."""
    table = job.table
    if table.slots == 1:
        return 1
    edge = math.floor(leg.departure / table.stretch_bucket) * table.stretch_bucket
    room = job.limits.max_stretch - (release_after(leg, job.limits) - edge)
    return min(table.stretches, max(1, math.floor(room / table.stretch_bucket) + 2))


@helper
def _add_departures(job: Backward, leg: Record, first: int, end: int, is_rested: bool) -> None:
    """Raise `leg`'s `rest_row`s by the layovers until the departures `by_airport[first:end]`.

    Early departures are tried one by one. Where it can, one `WAIT` row stands for all later ones.
    """
    legs, by_airport, table = job.network.legs, job.network.by_airport, job.table
    if first >= end:
        return
    is_open_ended = legs[by_airport[end - 1]].next_at_origin < 0 or not is_rested
    sure_from = _after_last_illegal(job, leg, first, end)
    singly_to = sure_from if is_open_ended or end - first > LONGEST_SCAN else end
    set_gains(table, -job.charges.layover)
    for position in range(first, min(end, singly_to + 1)):
        following = legs[by_airport[position]]
        if position < sure_from and job.is_barred[position - first]:
            continue
        kind, offset = BOARD, 0
        if position == singly_to:
            kind, offset = WAIT, is_rested * (table.slots - 1)
        ageing = age_of(table, following.departure, leg.departure)
        shift = 0 if is_rested else stretch_age_of(table, following.departure, leg.departure)
        for stage in range(len(job.stages.may_break)):
            onward = stage_after(job.stages, stage, leg)
            if onward == NONE:
                continue
            row = rest_row(table, leg.index, stage * table.slots)
            source = leg_row(table, following.index, kind, onward * table.slots + shift + offset)
            for stretch in range(1 if is_rested else table.stretches - shift):
                raise_row(
                    table, row + stretch * table.width, source + stretch * table.width, ageing
                )


@helper
def _after_last_illegal(job: Backward, leg: Record, first: int, end: int) -> int:
    """The position after the last departure that a rule on rest bars from following `leg`.

    Only layovers of under a day are tried, and noted in `is_barred`. Others are taken to be legal.
    """
    if not len(job.network.windows) and not job.limits.rest_matches_duty:
        return first
    sure_from, is_legal = first, _begins(job, leg)
    for position in range(first, min(end, first + LONGEST_SCAN)):
        following = job.network.legs[job.network.by_airport[position]]
        if following.departure - leg.arrival >= DAY:
            break
        job.is_barred[position - first] = not (is_legal and _extends(job, 0, following))
        if job.is_barred[position - first]:
            sure_from = position + 1
    return sure_from


@helper
def _begins(job: Backward, first: Record) -> bool:
    return fits_alone(job.labels[0], first, job.limits, job.charges) and _passes(job, 0)


@helper
def _extends(job: Backward, depth: int, following: Record) -> bool:
    job.labels[depth + 1] = job.labels[depth]
    label, last = job.labels[depth + 1], job.network.legs[job.labels[depth].leg]
    return extend(label, last, following, False, job.limits, job.charges) and _passes(
        job, depth + 1
    )


@helper
def _passes(job: Backward, depth: int) -> bool:
    return passes_windows(job.labels, depth, job.network.legs, job.network.windows, job.limits)


@helper
def _add_breaks(job: Backward, leg: Record) -> None:
    """Raise `leg`'s `rest_row`s by going home after it and resuming after the break."""
    table, stages, first, end = job.table, job.stages, leg.resume_from, leg.resume_to
    if not may_go_home(leg, job.limits) or first >= end or stages.phases == 1:
        return
    release = release_after(leg, job.limits)
    ageing, scratch = age_of(table, release, leg.departure), SCRATCH * table.width
    may_break = stages.may_break_after_deadhead if leg.is_deadhead else stages.may_break
    for layer in range(stages.layers):
        onward = layer * stages.phases
        if leg.is_deadhead:
            onward = stages.after_deadhead[onward]
        if onward == NONE:
            continue
        best = home_row(table, first, onward // stages.phases)
        if end < len(job.network.legs) and end - first <= LONGEST_SCAN:
            best = BEST * table.width
            clear_rows(table, best, 1)
            for index in range(first, end):
                _add_resumption(job, best, job.network.legs[index], onward)
        clear_rows(table, scratch, 1)
        _set_gains_at(table, value_of_going_home(leg, job.limits, job.charges), -release)
        # The break moves the start of the span off the bucket edges, either way.
        for rounding in range(-1, 2):
            raise_row(table, scratch, best, ageing + rounding)
        set_gains(table, 0.0)
        for stage in range(layer * stages.phases, layer * stages.phases + stages.resumed):
            if may_break[stage]:
                raise_row(table, rest_row(table, leg.index, stage * table.slots), scratch, 0)


@helper
def _add_resumption(job: Backward, row: int, leg: Record, stage: int) -> None:
    """Raise `row` by resuming with `leg`, after a break that began at `stage`."""
    if may_set_out(leg, job.limits):
        table, slot = job.table, stage_after_break(job.stages, stage) * job.table.slots
        _set_gains_at(table, value_of_setting_out(leg, job.charges), leg.departure)
        raise_row(table, row, leg_row(table, leg.index, BOARD, slot), 0)


@helper
def _set_gains_at(table: Completion, gain: float, time: float) -> None:
    """For either end of a break, where the trip rig's clock stops or starts."""
    for lane in range(LANES):
        set_gain(table, lane, gain + table.per_minute_away[lane] * time)


@helper
def _add_ending(job: Backward, leg: Record) -> None:
    """Allow ending here, at the ages where the span may fit."""
    table, limits = job.table, job.limits
    if not may_go_home(leg, limits):
        return
    release = release_after(leg, limits)
    since_edge = release - math.floor(leg.departure / table.bucket) * table.bucket
    too_old = int(min(table.ages, max(0.0, (limits.max_span - since_edge) / table.bucket + 2)))
    old_enough = math.ceil(min(too_old, max(0.0, (limits.min_span - since_edge) / table.bucket)))
    for lane in range(LANES):
        multiplier = table.multipliers[lane]
        limit = limits.max_flown if multiplier < 0 else limits.min_flown
        pay = table.per_minute_away[lane] * release + table.guarantee[lane]
        set_gain(table, lane, value_of_ending(leg, limits, job.charges) - multiplier * limit - pay)
    for stage in range(len(job.stages.may_break)):
        has_the_deadhead = not leg.is_deadhead or job.stages.after_deadhead[stage] != NONE
        if job.stages.may_end[stage] and has_the_deadhead:
            first = rest_row(table, leg.index, stage * table.slots) + old_enough * table.columns
            raise_cells(table, first, ZEROS * table.width, (too_old - old_enough) * table.columns)


@helper
def _add_duties(job: Backward, first: Record) -> int:
    """Walk the duties that begin with `first`, depth first. Returns how many it listed."""
    legs, labels = job.network.legs, job.labels
    if not _begins(job, first):
        return 0
    labels[0].value = 0.0
    for stage in range(len(job.stages.may_break)):
        job.stage_on_boarding[0, stage] = stage
    depth, listed, is_new = 0, 0, True
    while depth >= 0:
        label = labels[depth]
        leg = legs[label.leg]
        if is_new:
            is_new, listed = False, listed + 1
            is_relaxed = listed > job.most_duties
            if not is_relaxed:
                label.value += job.profit[leg.index]
            _add_duty(job, first, depth, is_relaxed)
            job.cursors[depth] = leg.connections_to if is_relaxed else leg.connections_from
        if job.cursors[depth] >= leg.connections_to:
            depth -= 1
            continue
        following = legs[job.network.by_airport[job.cursors[depth]]]
        job.cursors[depth] += 1
        if following.departure - first.departure > job.limits.max_duty:
            depth -= 1
            continue
        if _extends(job, depth, following):
            for stage in range(len(job.stages.may_break)):
                before = job.stage_on_boarding[depth, stage]
                onward = NONE if before == NONE else stage_after(job.stages, before, leg)
                job.stage_on_boarding[depth + 1, stage] = onward
            depth, is_new = depth + 1, True
    return listed


@helper
def _add_duty(job: Backward, first: Record, depth: int, is_relaxed: bool) -> None:
    """Raise `first`'s `BOARD` rows by the duty at `depth`, and all that may follow it.

    With `is_relaxed`, its last leg is valued as if it began a fresh duty.
    """
    table, label, half = job.table, job.labels[depth], job.stages.refunded
    last = job.network.legs[label.leg]
    flown, credit = label.flown, credit_of_duty(label, last, job.limits)
    sources, stretches = rest_row(table, last.index, 0), _legal_stretches(job, last)
    if is_relaxed:
        flown -= last.flown
        credit = credit_before_connecting(job.labels[depth - 1], last, last.flown, job.limits)
        sources = leg_row(table, last.index, BOARD, 0)
    refund = 0.0
    for step in range(depth + 1 if half else 0):
        refund = max(refund, job.refund[job.labels[step].leg])
    ageing = age_of(table, last.departure, first.departure)
    shift = stretch_age_of(table, last.departure, first.departure)
    # A duty that offers a refund is added again, for a crew that takes it and so gets no other.
    for takes in range(1 + (refund > 0)):
        for lane in range(LANES):
            gain = table.multipliers[lane] * flown - table.per_credit[lane] * credit
            set_gain(table, lane, label.value + takes * refund + gain)
        for stage in range(len(job.stages.may_break) - takes * half):
            last_stage = job.stage_on_boarding[depth, stage]
            row = leg_row(table, first.index, BOARD, (stage + takes * half) * table.slots)
            source = sources + (last_stage * table.slots + shift) * table.width
            for stretch in range(0 if last_stage == NONE else stretches - shift):
                raise_row(
                    table, row + stretch * table.width, source + stretch * table.width, ageing
                )


@helper
def _update_time_lines(job: Backward, leg: Record) -> None:
    """Fill `leg`'s `WAIT` and home rows: the better of boarding it and of any later departure."""
    table, legs = job.table, job.network.legs
    later = legs[max(0, leg.next_at_origin)]
    ageing = age_of(table, later.departure, leg.departure)
    shift = stretch_age_of(table, later.departure, leg.departure)
    waits, boards = leg_row(table, leg.index, WAIT, 0), leg_row(table, leg.index, BOARD, 0)
    copy_rows(table, waits, boards, table.rows)
    set_gains(table, 0.0)
    for first in range(0, table.rows, table.slots):
        for stretch in range(table.slots):
            row, is_rested = waits + (first + stretch) * table.width, stretch == table.stretches
            if is_rested:
                raise_row(table, row, boards + first * table.width, 0)
            onward = stretch if is_rested else stretch + shift
            if leg.next_at_origin >= 0 and (is_rested or onward < table.stretches):
                raise_row(table, row, leg_row(table, later.index, WAIT, first + onward), ageing)
    if job.limits.break_max_flights >= 0:
        homes = home_row(table, leg.index, 0)
        copy_rows(table, homes, home_row(table, leg.index + 1, 0), table.layers)
        for layer in range(table.layers):
            _add_resumption(job, homes + layer * table.width, leg, layer * job.stages.phases)
