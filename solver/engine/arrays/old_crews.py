"""The old plan's crews in a revision: who may take which legs, and how many legs a plan moves.

A crew under way is known by the anchor that its columns start with (see `past.py`). A crew that has
not set out is known by a *claim*: a leg id with a row in the master and no flight, which comes last
in its columns. A column may have the claim of a crew if it operates one of that crew's flights.
With no claim it needs a new crew, and pays the fee for one if it is *early*: if it sets out before
the old plan's last flight.

A leg at short notice is *reserved*. A network has one copy of it for each crew that had it, and no
other crew may take that copy.
"""

from collections.abc import Sequence

import numpy as np

from solver.engine.arrays.columns import PAD, Columns
from solver.engine.arrays.kernel import Array
from solver.engine.arrays.leg_table import LegTable
from solver.model import CrewGroup
from solver.model.flights.clock import DAY
from solver.model.revision.commitments import Commitments


class OldCrews:
    """A crew's number here is the id of its anchor or claim. `groups` are the instance's."""

    def __init__(
        self, table: LegTable, commitments: Commitments, groups: Sequence[CrewGroup], new: int
    ) -> None:
        """The first `new` of `groups` are for crews that have not set out."""
        self._first, self._new_groups = table.first_anchor, new
        self._is_crew = np.zeros(len(table.by_id), bool)
        self._is_crew[table.first_anchor : table.row_count] = True
        self._had = np.zeros((len(table.crews) + 1, len(table.by_id)), bool)
        """[crew, leg id]. The last row is for new crews."""
        self._claim_of = np.full(len(table.by_id), PAD, np.int32)
        for number, crew in table.crews.items():
            ids = [leg for leg in map(table.id_of, crew.legs_to_come) if leg != PAD]
            self._had[number - self._first, ids] = True
            if not crew.pairing.history:
                self._claim_of[[leg for leg in ids if leg < table.first_anchor]] = number
        departure = table.by_id["departure"] + table.start
        self._is_early = departure < commitments.revision.last_departure
        self._is_urgent = [departure < commitments.notice_ends(group) for group in groups]
        self.fees = np.array([commitments.fee_of(group) for group in groups])
        """For a new crew of each group, in flights or money."""
        self.fees[new:] = 0
        # A day's grace, since one flight added at the very end does not make a new month.
        is_within = departure[: table.flight_count] <= commitments.revision.last_departure + DAY
        self.charges_every_new_crew = bool(self.fees[:new].all() and is_within.all())

    def legs_of(self, crew: int) -> Array:
        """A mask by leg id of the legs to come that the crew had."""
        return np.asarray(self._had[crew - self._first])

    def crew_of(self, columns: Columns) -> Array:
        """The anchor or claim of each column, or `PAD` for a new crew."""
        return np.where(self._is_crew[columns.legs], columns.legs, PAD).max(axis=1)

    def fees_paid(self, columns: Columns) -> Array:
        is_new = (self.crew_of(columns) == PAD) & self._is_early[columns.legs[:, 0]]
        return self.fees[columns.group] * is_new

    def legs_moved(self, columns: Columns) -> Array:
        """The legs that each column's crew gains and loses, less those lost if it were released."""
        crews = self.crew_of(columns)
        kept = self._had[np.where(crews == PAD, -1, crews - self._first)[:, None], columns.legs]
        return (crews != PAD) * ((columns.legs != PAD).sum(axis=1) - 1 - 2 * kept.sum(axis=1))

    def offered(self, legs: Array, group: int, is_open: Array) -> Array:
        """`legs`, a network's records in order, as the group's crews in `is_open` may take them."""
        crews = np.flatnonzero(is_open & self._is_crew)
        if group < self._new_groups:
            claims = self._claim_of[legs["id"]]
            legs["claim"] = np.where(is_open[claims], claims, PAD)
            legs["is_early"] = self._is_early[legs["id"]]
        urgent = int(self._is_urgent[group][legs["id"]].sum())
        places, takers = np.nonzero(self._had[crews - self._first][:, legs["id"][:urgent]].T)
        reserved = legs[places]
        reserved["reserved_for"], reserved["is_early"] = crews[takers], False
        return np.concatenate([reserved, legs[urgent:]], dtype=legs.dtype)
