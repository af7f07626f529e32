"""Cuts and branches as pricing sees them: small subsets of flights, counted along a pairing."""

import math
from typing import NamedTuple

import numpy as np

from solver.engine.arrays.kernel import Array, Record, helper


class Subsets(NamedTuple):
    starts: Array
    """Where each leg id's entries begin in `members`."""
    members: Array
    """Leg id `i` belongs to the subsets `members[starts[i] : starts[i + 1]]`."""
    penalty: Array
    """Paid once by a pairing with two or more of the subset. Infinite keeps two flights apart."""
    due: Array
    """For a *tie*, the later of its two departures. Infinite for other subsets.

    A tie is a branch's two flights that a pairing must have both or neither of. It is open while
    the pairing has just one, and cannot be closed once this time has passed.
    """
    met: Array
    """Scratch: how many of each subset's flights the current partial pairing has."""


def build_subsets(
    leg_ids: int, flights: Array, penalty: Array | None = None, due: Array | None = None
) -> Subsets:
    """`flights` has a row for each subset, padded with negative numbers."""
    subset, place = np.nonzero(flights >= 0)
    flight = flights[subset, place]
    starts = np.concatenate([[0], np.cumsum(np.bincount(flight, minlength=leg_ids))])
    return Subsets(
        starts=starts.astype(np.int64),
        members=subset[np.argsort(flight, kind="stable")].astype(np.int64),
        penalty=np.zeros(len(flights)) if penalty is None else penalty,
        due=np.full(len(flights), math.inf) if due is None else due,
        met=np.zeros(len(flights), np.int64),
    )


@helper
def join_subsets(subsets: Subsets, leg: Record, label: Record, frame: Record) -> None:
    """Count `leg`: charge `label` its penalties, and note in `frame` the ties left open."""
    for subset in subsets.members[subsets.starts[leg.id] : subsets.starts[leg.id + 1]]:
        subsets.met[subset] += 1
        if subsets.met[subset] == 2:
            label.value -= subsets.penalty[subset]
        if subsets.due[subset] == math.inf:
            continue
        if subsets.met[subset] == 1:
            frame.open_ties += 1
            frame.due = min(frame.due, subsets.due[subset])
        else:
            # This forgets other ties' times, which only prune: `open_ties` decides.
            frame.open_ties -= 1
            frame.due = math.inf


@helper
def leave_subsets(subsets: Subsets, leg: Record) -> None:
    for subset in subsets.members[subsets.starts[leg.id] : subsets.starts[leg.id + 1]]:
        subsets.met[subset] -= 1
