"""The flight network. Arcs are ranges of sorted departures, so it is linear in size."""

from typing import NamedTuple

import numpy as np

from solver.engine.arrays.extension import NO_BASE, Limits
from solver.engine.arrays.kernel import Array, Record, helper, kernel

LEG = np.dtype(
    [
        ("departure", "f8"),
        ("arrival", "f8"),
        ("flown", "f8"),  # block time, or 0 for a ride
        ("id", "i4"),  # the same in every network of one instance
        ("origin", "i4"),
        ("destination", "i4"),
        ("is_ride", "?"),
        # The rest is filled in by `build_network`.
        ("index", "i4"),
        ("next_at_origin", "i4"),  # -1 for the airport's last departure
        # Half-open ranges in `by_airport`.
        ("connections_from", "i4"),
        ("connections_to", "i4"),
        ("layovers_from", "i4"),
        ("layovers_to", "i4"),
        ("long_rests_from", "i4"),  # within the layovers
        # A half-open range in `legs`: where the crew may resume after a break.
        ("resume_from", "i4"),
        ("resume_to", "i4"),
    ],
    align=True,
)
"""A flight as operated, or a flight as ridden by a deadheading crew."""


class Network(NamedTuple):
    legs: Array
    """By departure."""
    by_airport: Array
    """Indices into `legs`, by origin and then departure."""
    starts: Array
    """Indices into `legs` of those that may begin a pairing."""
    group: int
    """The index of the group of crews that it is for."""
    windows: Array
    """That group's rolling limits."""


def build_network(legs: Array, limits: Limits, group: int, windows: Array) -> Network:
    """Link `legs`, which are sorted by departure and become the network's own."""
    starts = np.flatnonzero(
        ~legs["is_ride"] if limits.base == NO_BASE else legs["origin"] == limits.base
    )
    network = Network(
        legs, np.argsort(legs["origin"], kind="stable").astype(np.int32), starts, group, windows
    )
    _link(network, np.arange(len(legs), dtype=np.int32), limits)
    return network


@kernel
def _link(network: Network, by_time: Array, limits: Limits) -> None:
    legs, by_airport = network.legs, network.by_airport
    for position in range(len(legs)):
        leg = legs[by_airport[position]]
        leg.index = by_airport[position]
        leg.next_at_origin = -1
        if position + 1 < len(legs) and legs[by_airport[position + 1]].origin == leg.origin:
            leg.next_at_origin = by_airport[position + 1]
        layover_gap = limits.min_layover_gap
        latest_connection = min(layover_gap, limits.max_duty - (leg.arrival - leg.departure))
        leg.connections_from = _first_after(legs, by_airport, True, leg, limits.min_connection)
        leg.connections_to = _first_after(legs, by_airport, True, leg, latest_connection)
        leg.layovers_from = _first_after(legs, by_airport, True, leg, layover_gap)
        leg.layovers_to = _first_after(legs, by_airport, True, leg, limits.max_layover_gap)
        long_gap = max(layover_gap, limits.long_rest_gap)
        leg.long_rests_from = min(
            leg.layovers_to, _first_after(legs, by_airport, True, leg, long_gap)
        )
        leg.resume_from = _first_after(legs, by_time, False, leg, limits.min_break_gap)
        leg.resume_to = _first_after(legs, by_time, False, leg, limits.max_break_gap)


@helper
def _first_after(legs: Array, order: Array, by_airport: bool, last: Record, gap: float) -> int:
    """The first position in `order` that departs at least `gap` after `last` arrives."""
    low, high = 0, len(order)
    while low < high:
        middle = (low + high) // 2
        leg = legs[order[middle]]
        if by_airport and leg.origin != last.destination:
            is_before = leg.origin < last.destination
        else:
            is_before = leg.departure - last.arrival < gap
        if is_before:
            low = middle + 1
        else:
            high = middle
    return low
