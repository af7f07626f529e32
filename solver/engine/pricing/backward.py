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
from solver.engine.arrays.network import Network
from solver.engine.arrays.windows import passes_windows
from solver.engine.pricing.stages import NONE, Stages, stage_after, stage_after_break
from solver.engine.pricing.table import (
    Completion,
    age_of,
    cell_of,
    clear_row,
    raise_row,
    raise_row_by,
    raise_row_by_clock,
    stretch_age_of,
)
from solver.model.flights.clock import DAY

_LONGEST_SCAN = 48
"""A window of more departures than this is relaxed to all later departures."""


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
    stage_on_boarding: Array
    """[place in the duty, stage at the duty's start]: the stage on boarding that leg."""
    gains: Array


@kernel
def fill_table(job: Backward, end: int, work: int) -> int:
    """Fill the rows of the legs before `end`, last first, until about `work` cells are done.

    Returns how many legs are left, which is the `end` for the next call.
    """
    cells = job.table.rest.shape[1] * job.table.rest.shape[2]
    for index in range(end - 1, -1, -1):
        if work <= 0:
            return index + 1
        leg = job.network.legs[index]
        if leg.is_past:
            break
        work -= _LONGEST_SCAN * cells
        for slot in range(job.table.rest.shape[1]):
            clear_row(job.table.rest[index, slot])
            clear_row(job.table.board[index, slot])
        if job.profit[index] > -math.inf:
            _add_layovers(job, leg)
            _add_breaks(job, leg)
            _add_ending(job, leg)
            _apply_stretch(job, leg)
            work -= _add_duties(job, leg) * cells
        _update_time_lines(job, leg)
    return 0


@helper
def _add_layovers(job: Backward, leg: Record) -> None:
    """Raise `leg`'s `rest` rows by the layovers after which a new stretch begins.

    What follows such a layover does not depend on the old stretch, so it goes in each stage's first
    slot alone, like breaks and endings. `_apply_stretch` adds the shorter layovers.
    """
    first = leg.layovers_from if job.table.slots == 1 else leg.long_rests_from
    _add_departures(job, leg, first, leg.layovers_to, True)


@helper
def _apply_stretch(job: Backward, leg: Record) -> None:
    """Copy each stage's first slot to the others, add short layovers, and bar long stretches."""
    table = job.table
    if table.slots == 1:
        return
    for slot in range(0, table.rest.shape[1], table.slots):
        for stretch in range(1, table.stretches):
            raise_row(table.rest[leg.index, slot + stretch], table.rest[leg.index, slot], 0, 0.0)
    _add_departures(job, leg, leg.layovers_from, leg.long_rests_from, False)
    edge = math.floor(leg.departure / table.stretch_bucket) * table.stretch_bucket
    for stretch in range(1, table.stretches):
        latest_start = edge - (stretch - 1) * table.stretch_bucket
        if release_after(leg, job.limits) - latest_start > job.limits.max_stretch:
            for slot in range(stretch, table.rest.shape[1], table.slots):
                clear_row(table.rest[leg.index, slot])


@helper
def _add_departures(job: Backward, leg: Record, first: int, end: int, is_rested: bool) -> None:
    """Raise `leg`'s `rest` rows by the layovers until the departures `by_airport[first:end]`.

    Early departures are tried one by one. Where it can, one `wait` row stands for all later ones.
    """
    legs, by_airport, table = job.network.legs, job.network.by_airport, job.table
    if first >= end:
        return
    is_open_ended = legs[by_airport[end - 1]].next_at_origin < 0 or not is_rested
    sure_from = _after_last_illegal(job, leg, first, end)
    singly_to = sure_from if is_open_ended or end - first > _LONGEST_SCAN else end
    for position in range(first, min(end, singly_to + 1)):
        following = legs[by_airport[position]]
        if position < sure_from and not _may_follow(job, leg, following):
            continue
        rows, offset = table.board, 0
        if position == singly_to:
            rows, offset = table.wait, is_rested * (table.slots - 1)
        ageing = cell_of(table, age_of(table, following.departure, leg.departure))
        shift = 0 if is_rested else stretch_age_of(table, following.departure, leg.departure)
        for stage in range(len(job.stages.may_break)):
            onward = stage_after(job.stages, stage, leg)
            if onward == NONE:
                continue
            for stretch in range(1 if is_rested else table.stretches - shift):
                row = table.rest[leg.index, stage * table.slots + stretch]
                source = rows[following.index, onward * table.slots + stretch + shift + offset]
                raise_row(row, source, ageing, -job.charges.layover)


@helper
def _after_last_illegal(job: Backward, leg: Record, first: int, end: int) -> int:
    """The position after the last departure that a rule on rest bars from following `leg`.

    Only layovers of under a day are tried. The others are taken to be legal.
    """
    if not len(job.network.windows) and not job.limits.rest_matches_duty:
        return first
    for position in range(min(end, first + _LONGEST_SCAN) - 1, first - 1, -1):
        following = job.network.legs[job.network.by_airport[position]]
        if following.departure - leg.arrival < DAY and not _may_follow(job, leg, following):
            return position + 1
    return first


@helper
def _may_follow(job: Backward, leg: Record, following: Record) -> bool:
    return _begins(job, leg) and _extends(job, 0, following)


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
    """Raise `leg`'s `rest` rows by going home after it and resuming after the break."""
    table, stages, first, end = job.table, job.stages, leg.resume_from, leg.resume_to
    if not may_go_home(leg, job.limits) or first >= end or stages.phases == 1:
        return
    release = release_after(leg, job.limits)
    ageing = age_of(table, release, leg.departure)
    gain = value_of_going_home(leg, job.limits, job.charges)
    may_break = stages.may_break_after_deadhead if leg.is_deadhead else stages.may_break
    for layer in range(stages.layers):
        onward = (
            stages.after_deadhead[layer * stages.phases]
            if leg.is_deadhead
            else layer * stages.phases
        )
        if onward == NONE:
            continue
        resumed = stage_after_break(stages, onward)
        best = table.home[first, onward // stages.phases]
        if end < len(job.network.legs) and end - first <= _LONGEST_SCAN:
            # This leg's own `home` row is not filled yet, so it serves as scratch.
            best = table.home[leg.index, layer]
            clear_row(best)
            for index in range(first, end):
                _add_resumption(job, best, job.network.legs[index], resumed)
        for stage in range(layer * stages.phases, layer * stages.phases + stages.resumed):
            if may_break[stage]:
                # The break moves the start of the span off the bucket edges, either way.
                for rounding in range(-1, 2):
                    row, shift = table.rest[leg.index, stage * table.slots], ageing + rounding
                    _raise_at(job, row, best, cell_of(table, shift), gain, -release)


@helper
def _add_resumption(job: Backward, row: Array, leg: Record, stage: int) -> None:
    if may_set_out(leg, job.limits):
        gain = value_of_setting_out(leg, job.charges)
        _raise_at(
            job, row, job.table.board[leg.index, stage * job.table.slots], 0, gain, leg.departure
        )


@helper
def _raise_at(
    job: Backward, row: Array, source: Array, ageing: int, gain: float, time: float
) -> None:
    """`raise_row` at either end of a break, where the trip rig's clock stops or starts."""
    if job.limits.credit_per_minute_away:
        raise_row_by_clock(job.table, row, source, ageing, gain, time)
    else:
        raise_row(row, source, ageing, gain)


@helper
def _add_ending(job: Backward, leg: Record) -> None:
    """Allow ending here at the ages where the span may fit, and nothing at greater ages."""
    table, limits = job.table, job.limits
    release = release_after(leg, limits)
    since_edge = release - math.floor(leg.departure / table.bucket) * table.bucket
    too_old = int(min(table.ages, max(0.0, (limits.max_span - since_edge) / table.bucket + 2)))
    old_enough = math.ceil(min(too_old, max(0.0, (limits.min_span - since_edge) / table.bucket)))
    first, end = cell_of(table, old_enough), cell_of(table, too_old)
    for k, multiplier in enumerate(table.multipliers):
        limit = limits.max_flown if multiplier < 0 else limits.min_flown
        pay = table.per_minute_away[k] * release + table.guarantee[k]
        for cell in range(first + k, end, len(table.multipliers)):
            job.gains[cell] = value_of_ending(leg, limits, job.charges) - multiplier * limit - pay
    for stage in range(len(job.stages.may_break)):
        row = table.rest[leg.index, stage * table.slots]
        clear_row(row[end:])
        has_the_deadhead = not leg.is_deadhead or job.stages.after_deadhead[stage] != NONE
        if job.stages.may_end[stage] and may_go_home(leg, limits) and has_the_deadhead:
            raise_row(row[first:], job.gains[first:end], 0, 0.0)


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
            if listed > job.most_duties:
                credit = credit_before_connecting(labels[depth - 1], leg, leg.flown, job.limits)
                _add_duty(job, first, depth, job.table.board, label.flown - leg.flown, credit)
                depth -= 1
                continue
            label.value += job.profit[leg.index]
            job.cursors[depth] = leg.connections_from
            credit = credit_of_duty(label, leg, job.limits)
            _add_duty(job, first, depth, job.table.rest, label.flown, credit)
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
def _add_duty(
    job: Backward, first: Record, depth: int, rows: Array, flown: float, credit: float
) -> None:
    """Raise `first`'s `board` rows by the duty at `depth`, followed by its last leg's `rows`."""
    table, label, half = job.table, job.labels[depth], job.stages.refunded
    refund = 0.0
    for step in range(depth + 1 if half else 0):
        refund = max(refund, job.refund[job.labels[step].leg])
    ageing = cell_of(table, age_of(table, job.network.legs[label.leg].departure, first.departure))
    shift = stretch_age_of(table, job.network.legs[label.leg].departure, first.departure)
    # A duty that offers a refund is added again, for a crew that takes it and so gets no other.
    for takes in range(1 + (refund > 0)):
        for k, multiplier in enumerate(table.multipliers):
            gain = label.value + multiplier * flown + takes * refund - table.per_credit[k] * credit
            for cell in range(k, len(job.gains), len(table.multipliers)):
                job.gains[cell] = gain
        for stage in range(len(job.stages.may_break) - takes * half):
            last_stage = job.stage_on_boarding[depth, stage]
            for stretch in range(0 if last_stage == NONE else table.stretches - shift):
                row = table.board[first.index, (stage + takes * half) * table.slots + stretch]
                source = rows[label.leg, last_stage * table.slots + stretch + shift]
                raise_row_by(row, source, ageing, job.gains)


@helper
def _update_time_lines(job: Backward, leg: Record) -> None:
    """Fill `leg`'s `wait` and `home` rows: the better of boarding it and of any later departure."""
    table, legs = job.table, job.network.legs
    later = legs[max(0, leg.next_at_origin)]
    ageing = cell_of(table, age_of(table, later.departure, leg.departure))
    shift = stretch_age_of(table, later.departure, leg.departure)
    for first in range(0, table.wait.shape[1], table.slots):
        for stretch in range(table.slots):
            is_rested = stretch == table.stretches
            row = table.wait[leg.index, first + stretch]
            board = table.board[leg.index, first if is_rested else first + stretch]
            for cell in range(len(row)):
                row[cell] = board[cell]
            onward = stretch if is_rested else stretch + shift
            if leg.next_at_origin >= 0 and (is_rested or onward < table.stretches):
                raise_row(row, table.wait[later.index, first + onward], ageing, 0.0)
    for layer in range(job.stages.layers):
        row = table.home[leg.index, layer]
        clear_row(row)
        _add_resumption(job, row, leg, stage_after_break(job.stages, layer * job.stages.phases))
        if leg.index + 1 < len(legs):
            raise_row(row, table.home[leg.index + 1, layer], 0, 0.0)
