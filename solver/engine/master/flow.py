"""The flow relaxation: crews as a flow through duties and layovers, in one compact LP.

A pairing's limits on flight time, span, deadheads and the break hold only on average over a group's
crews, and longer rules are left out. So its value bounds the master LP. It takes seconds where
column generation takes minutes, and on dense schedules its duals are close to the master's.
"""

import math
from collections.abc import Callable
from itertools import product
from typing import NamedTuple

import numpy as np

from solver.engine.arrays.column_credit import most_credit
from solver.engine.arrays.extension import NO_BASE, Limits
from solver.engine.arrays.instance import Instance
from solver.engine.arrays.kernel import Array
from solver.engine.arrays.network import Network
from solver.engine.arrays.scope import Scope
from solver.engine.master.highs import Program, interior_duals
from solver.engine.master.rows import Rows
from solver.engine.parameters import Flow

_MINUTES = 600.0
"""The unit of the rows that add up time, so that their entries are near 1."""


class Relaxation(NamedTuple):
    bound: float
    duals: Array
    """Duals for the master's rows of flights and caps."""


class _Arcs(NamedTuple):
    """Columns of the flow LP, one for each arc."""

    value: Array
    rows: Array
    entries: Array
    """For each arc, its coefficients in its `rows`. Entries of 0 are padding."""
    operates: Array | bool = False

    @classmethod
    def of(cls, value: Array, *entries: tuple[Array | int, Array | float]) -> "_Arcs":
        rows, amounts = (
            np.column_stack([np.broadcast_to(part, value.shape) for part in parts])
            for parts in zip(*entries, strict=True)
        )
        return cls(value, rows, amounts.astype(float))


class _Balances(NamedTuple):
    """The numbers of one group's rows in the flow LP. Each row must add up to 0.

    The others set the arcs' totals of stays away, flight time, time away, deadheads and credit
    against what the group's crews allow. The last is there only under pay.
    """

    ready: int
    """The first of a row for each leg, which balances the crews at its origin when it leaves."""
    landed: int
    """The first of a row for each leg, which balances the crews whose duty ends with it."""
    stays: int
    flown: int
    away: int
    deadheads: int
    credit: int

    @classmethod
    def after(cls, first: int, legs: int) -> "_Balances":
        totals = first + 2 * legs
        return cls(first, first + legs, *range(totals, totals + 5))


def relax(instance: Instance, scope: Scope, halted: Callable[[], bool]) -> Relaxation | None:
    """Solve the relaxation. None if duties are too many to list, crews are under way, or halted."""
    if (scope.flights & instance.is_anchor).any():
        return None
    shared = Rows.of(instance.row_count, len(scope.caps))
    arcs, rows, room = list[_Arcs](), shared.cuts.start, Flow.most_duties
    for network in instance.networks(scope):
        duties = _list_duties(network, instance.limits[network.group], room)
        if duties is None:
            return None
        room -= sum(map(len, duties))
        own = _Balances.after(rows, len(network.legs))
        arcs += [_duty_arcs(instance, network, own, paths) for paths in duties]
        arcs += _ground_arcs(instance, network, own)
        arcs.append(_crew_arcs(instance, network, own, shared.caps.start, scope))
        rows = own.credit + bool(instance.charges[network.group].credit)
    if not arcs:
        return None
    capacity = np.zeros(rows)
    capacity[shared.flights] = scope.flights[shared.flights]
    capacity[shared.caps] = np.where(scope.binding_caps, scope.caps, 0)
    duals = interior_duals(_program(arcs, capacity, shared.cuts.start), halted)
    if duals is None:
        return None
    own_duals = duals[: shared.cuts.start]
    np.maximum(own_duals * (capacity[: len(own_duals)] > 0), 0, out=own_duals)
    # As in the master, any duals give a bound once the reduced profits are added.
    bound, most_crews = float(duals @ capacity), instance.most_crews(scope)
    for each in arcs:
        profit = np.maximum(0, each.value - (duals[each.rows] * each.entries).sum(axis=1))
        bound += float((profit * np.where(each.operates, 1, most_crews)).sum())
    return Relaxation(bound + float(instance.rewards_within(scope).sum()), own_duals)


def _list_duties(network: Network, limits: Limits, most: int) -> list[Array] | None:
    """For each number of legs, the duties as rows of leg indices. None if over `most` in all.

    Only the simplest limits are applied.
    """
    legs, by_length = network.legs, list[Array]()
    paths = np.arange(len(legs))[:, None]
    while True:
        length = legs["arrival"][paths[:, -1]] + limits.overhead - legs["departure"][paths[:, 0]]
        deadheads = legs["is_deadhead"][paths].sum(axis=1)
        paths = paths[
            (length <= limits.max_duty)
            & (legs["flown"][paths].sum(axis=1) <= limits.max_duty_flown)
            & (paths.shape[1] - deadheads <= limits.max_duty_flights)
            & (deadheads <= limits.max_deadheads)
        ]
        if not len(paths):
            return by_length
        by_length.append(paths)
        first = legs["connections_from"][paths[:, -1]]
        counts = np.maximum(0, legs["connections_to"][paths[:, -1]] - first)
        most -= len(paths)
        # Most connections that follow a duty make it too long.
        if most < 0 or counts.sum() > 20 * Flow.most_duties:
            return None
        longer = np.repeat(np.arange(len(paths)), counts)
        position = np.arange(len(longer)) + (first - np.cumsum(counts) + counts)[longer]
        paths = np.column_stack([paths[longer], network.by_airport[position]])


def _duty_arcs(instance: Instance, network: Network, own: _Balances, paths: Array) -> _Arcs:
    legs = network.legs[paths]
    is_flight = ~legs["is_deadhead"]
    credit = []
    if instance.charges[network.group].credit:
        credit = [(own.credit, _credit_of_duties(legs, instance.limits[network.group]) / _MINUTES)]
    arcs = _Arcs.of(
        instance.worth[legs["id"]].sum(axis=1),
        *zip((legs["id"] * is_flight).T, is_flight.T, strict=True),
        (own.ready + paths[:, 0], 1),
        (own.landed + paths[:, -1], -1),
        (own.flown, legs["flown"].sum(axis=1) / _MINUTES),
        (own.away, (legs["arrival"][:, -1] - legs["departure"][:, 0]) / _MINUTES),
        (own.deadheads, (legs["is_deadhead"] & ~legs["has_fare"]).sum(axis=1)),
        *credit,
    )
    return arcs._replace(operates=is_flight.max(axis=1))


def _credit_of_duties(legs: Array, limits: Limits) -> Array:
    on_deadheads = (legs["arrival"] - legs["departure"]) * legs["is_deadhead"]
    on_board = (legs["flown"] + limits.credit_per_deadhead_minute * on_deadheads).sum(axis=1)
    length = legs["arrival"][:, -1] + limits.overhead - legs["departure"][:, 0]
    guarantee = np.maximum(limits.credit_per_duty_minute * length, limits.least_duty_credit)
    return np.maximum(on_board, guarantee)


def _ground_arcs(instance: Instance, network: Network, own: _Balances) -> list[_Arcs]:
    """Layovers until the first departure that they allow, further waits, and each stay's ends."""
    legs, limits = network.legs, instance.limits[network.group]
    resting = np.flatnonzero(legs["layovers_from"] < legs["layovers_to"])
    rested = network.by_airport[legs["layovers_from"][resting]]
    waiting = np.flatnonzero(legs["next_at_origin"] >= 0)
    later = legs["next_at_origin"][waiting]
    last = np.flatnonzero(
        ~legs["is_deadhead"] if limits.base == NO_BASE else legs["destination"] == limits.base
    )
    return [
        _Arcs.of(
            np.full(len(resting), -instance.charges[network.group].layover),
            (own.landed + resting, 1),
            (own.ready + rested, -1),
            (own.away, (legs["departure"][rested] - legs["arrival"][resting]) / _MINUTES),
        ),
        _Arcs.of(
            np.zeros(len(waiting)),
            (own.ready + waiting, 1),
            (own.ready + later, -1),
            (own.away, (legs["departure"][later] - legs["departure"][waiting]) / _MINUTES),
        ),
        _Arcs.of(
            np.zeros(len(network.starts)),
            (own.ready + network.starts, -1),
            (own.stays, 1),
            (own.away, limits.overhead / _MINUTES),
        ),
        _Arcs.of(np.zeros(len(last)), (own.landed + last, 1)),
    ]


def _crew_arcs(
    instance: Instance, network: Network, own: _Balances, first_cap: int, scope: Scope
) -> _Arcs:
    """A column for each extreme crew, such as one with the most flying in the shortest span.

    Any legal pairing's totals are a weighted mean of these corners.
    """
    group, legs = network.group, network.legs
    limits, charges = instance.limits[group], instance.charges[group]
    longest = min(limits.max_span, legs["arrival"].max() + 2 * limits.overhead)
    corners = product(
        {0, limits.break_max_flights >= 0},
        {max(0, limits.min_flown), min(limits.max_flown, longest)},
        _spans_and_credits(limits, longest, len(legs), has_pay=bool(charges.credit)),
        {0, min(math.floor(limits.max_deadheads), len(legs))},
    )
    flat = [(breaks, flown, *paid, deadheads) for breaks, flown, paid, deadheads in corners]
    breaks, flown, span, of_duties, credit, deadheads = np.array(sorted(flat), float).T
    charged = (
        charges.home_break * breaks + charges.minute_away * span + charges.deadhead * deadheads
    )
    return _Arcs.of(
        -charges.crew - charged - charges.credit * credit,
        (own.stays, -1 - breaks),
        (own.flown, -flown / _MINUTES),
        (own.away, -span / _MINUTES),
        (own.deadheads, -deadheads),
        *([(own.credit, -of_duties / _MINUTES)] if charges.credit else []),
        *((first_cap + cap, float(np.isfinite(scope.caps[cap]))) for cap in (0, 1 + group)),
    )


def _spans_and_credits(
    limits: Limits, longest: float, legs: int, has_pay: bool
) -> set[tuple[float, float, float]]:
    """The corners of a crew's span, its duties' credit, and the credit that it is paid for."""
    shortest = max(0, limits.min_span)
    if not has_pay:
        return {(shortest, 0, 0), (longest, 0, 0)}
    spans, rig = {shortest, longest}, limits.credit_per_minute_away
    if rig and shortest < limits.least_credit / rig < longest:
        spans.add(limits.least_credit / rig)
    most, corners = most_credit(limits, longest, legs), set[tuple[float, float, float]]()
    for span in spans:
        least = max(rig * span, limits.least_credit)
        corners |= {(span, 0, least), (span, least, least), (span, most, most)}
    return corners


def _program(arcs: list[_Arcs], capacity: Array, first_balance: int) -> Program:
    counts = np.concatenate([(each.entries != 0).sum(axis=1) for each in arcs])
    return Program(
        starts=np.append(0, np.cumsum(counts)),
        rows=np.concatenate([each.rows[each.entries != 0] for each in arcs]),
        entries=np.concatenate([each.entries[each.entries != 0] for each in arcs]),
        value=np.concatenate([each.value for each in arcs]),
        least=np.where(np.arange(len(capacity)) < first_balance, -np.inf, 0),
        capacity=capacity,
    )
