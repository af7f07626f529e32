"""The flight network: which legs a crew may take after each leg.

No arc is stored. Departures are sorted, so a leg's connections, its layovers and its ways to resume
after a break are each a range of positions, and the network's size is linear in the legs.
"""

from typing import NamedTuple

import numpy as np

from solver.engine.arrays.columns import PAD
from solver.engine.arrays.extension import NO_BASE, Limits
from solver.engine.arrays.kernel import Array, Record, helper, kernel

LEG = np.dtype(
    [
        ("departure", "f8"),
        ("arrival", "f8"),
        ("flown", "f8"),  # block time, or 0 for a deadhead
        ("id", "i4"),  # the same in every network of one instance
        ("origin", "i4"),
        ("destination", "i4"),
        ("is_deadhead", "?"),
        ("has_fare", "?"),  # a transfer with a cost of its own, in place of the deadhead charge
        # In a revision: see `old_crews.py`.
        ("claim", "i4"),  # of the old crew that had this flight, or PAD
        ("reserved_for", "i4"),  # the anchor or claim of the only crew that may take it, or PAD
        ("is_early", "?"),  # a pairing that starts here pays the fee, unless it has a claim
        ("is_counted", "?"),  # a flight of the period, or history: a pairing needs one such leg
        # For a revision, where a crew under way has a history of legs: see `past.py`.
        ("is_past", "?"),  # in such a history
        ("earlier", "i4"),  # the legs of that history before it, which come just before it here
        ("follows_break", "?"),  # within that history
        ("may_stay", "?"),  # false for a crew that is on its break
        ("may_break", "?"),  # false for one that is on a layover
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
"""A flight as a crew operates it, or as a crew deadheads on it."""


class Network(NamedTuple):
    legs: Array
    """The histories of any crews under way, and then the other legs by departure."""
    by_airport: Array
    """Indices into `legs`, by origin and then departure, without the histories."""
    starts: Array
    """Indices into `legs` of those that may begin a pairing."""
    group: int
    """The index of the group of crews that the network is for."""
    windows: Array
    """That group's rolling limits."""


def build_network(legs: Array, limits: Limits, group: int, windows: Array) -> Network:
    """Link `legs`, which become the network's own. With histories, only those crews may start."""
    past = int(legs["is_past"].sum())
    may_start = ~legs["is_deadhead"] if limits.base == NO_BASE else legs["origin"] == limits.base
    if past:
        may_start = legs["is_past"] & (legs["id"] != PAD)
    by_airport = (past + np.argsort(legs["origin"][past:], kind="stable")).astype(np.int32)
    network = Network(legs, by_airport, np.flatnonzero(may_start), group, windows)
    _link(network, np.arange(past, len(legs), dtype=np.int32), limits)
    return network


@kernel
def _link(network: Network, by_time: Array, limits: Limits) -> None:
    legs, by_airport = network.legs, network.by_airport
    past = len(legs) - len(by_time)
    for index in range(len(legs)):
        leg = legs[index]
        leg.index, leg.next_at_origin = index, -1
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
        leg.resume_from = past + _first_after(legs, by_time, False, leg, limits.min_break_gap)
        leg.resume_to = past + _first_after(legs, by_time, False, leg, limits.max_break_gap)
        if not leg.may_stay:
            leg.connections_to = leg.connections_from
            leg.layovers_to = leg.long_rests_from = leg.layovers_from
        if not leg.may_break:
            leg.resume_to = leg.resume_from
    for position in range(1, len(by_airport)):
        leg, later = legs[by_airport[position - 1]], legs[by_airport[position]]
        if later.origin == leg.origin:
            leg.next_at_origin = later.index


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
