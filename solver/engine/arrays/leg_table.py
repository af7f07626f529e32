"""Giving each leg an id: the flights as operated, then the anchors, then the deadheads.

An anchor stands for all that one crew under way has flown so far: see `past.py`. Flights and
anchors come first because their ids are also their rows in the master.
"""

from collections.abc import Iterable, Sequence

import numpy as np

from solver.engine.arrays.columns import PAD, Columns
from solver.engine.arrays.kernel import Array
from solver.engine.arrays.network import LEG
from solver.model import Flight, Leg, Pairing, Schedule
from solver.model.flights.airports import airport_key
from solver.model.revision.commitments import Commitment


class LegTable:
    """Turns pairings into leg ids and back. Times count from the first departure, past or not."""

    def __init__(
        self, schedule: Schedule, under_way: Sequence[Commitment], has_deadheads: bool
    ) -> None:
        self.flight_count, self.row_count = len(schedule), len(schedule) + len(under_way)
        self._under_way = dict(enumerate(under_way, start=self.flight_count))
        self._anchors = {each.id: anchor for anchor, each in self._under_way.items()}
        deadheads = dict.fromkeys(schedule.flights + schedule.commercial) if has_deadheads else ()
        self._legs = [
            *map(Leg, schedule.flights),
            *(each.past.legs[-1] for each in under_way),
            *(Leg(flight, deadhead=True) for flight in deadheads),
        ]
        self._ids = {leg: n for n, leg in enumerate(self._legs) if n not in self._under_way}
        flights = [leg.flight for leg in self._legs]
        flights += [leg.flight for each in under_way for leg in each.past.legs]
        codes = sorted({code for f in flights for code in (f.origin, f.destination)})
        numbers: dict[str, int] = {}
        self.airports = {c: numbers.setdefault(airport_key(c), len(numbers)) for c in codes}
        """A number for each code. Two codes of one airport share theirs."""
        self.start = min((flight.departure for flight in flights), default=0)
        self.by_id = np.append(self._records(self._legs), np.zeros(1, LEG))
        """A `LEG` record for each id, and a blank last one for `PAD` to index."""
        self.by_id["id"][:-1] = np.arange(len(self._legs))
        anchors = self.by_id[self.flight_count : self.row_count]
        anchors["is_past"], anchors["is_deadhead"], anchors["flown"] = True, False, 0
        self.histories = {n: self._history(n, each) for n, each in self._under_way.items()}
        """For each anchor, the `LEG` records of what its crew has flown so far."""
        self._hashes = np.append(np.random.default_rng(0).integers(2**62, size=len(self._legs)), 0)

    def keys(self, columns: Columns) -> Array:
        """A hash of each column's legs and group, whatever the place of its break."""
        return columns.total(self._hashes) + (columns.group.astype(np.int64) << 32)

    def mask(self, flights: Iterable[Flight]) -> Array:
        """A mask by leg id of these flights as operated."""
        marked = np.zeros(len(self.by_id), bool)
        marked[[self._ids[leg] for leg in map(Leg, flights) if leg in self._ids]] = True
        return marked

    def anchors(self, crews: Iterable[Commitment]) -> Array:
        """A mask by leg id of the anchors of these crews under way."""
        marked = np.zeros(len(self.by_id), bool)
        marked[[self._anchors[each.id] for each in crews]] = True
        return marked

    def column(self, pairing: Pairing) -> tuple[list[int], int] | None:
        """The pairing's leg ids and `break_after`, with an anchor in place of any history.

        None if some leg has no id, or if all its legs are history.
        """
        history, ahead = pairing.history, pairing.legs[pairing.history :]
        if not ahead or any(leg not in self._ids for leg in ahead):
            return None
        ids, break_after = [self._ids[leg] for leg in ahead], pairing.break_after or 0
        if not history:
            return ids, break_after
        if pairing.id not in self._anchors:
            return None
        return [self._anchors[pairing.id], *ids], max(0, break_after - history + 1)

    def pairing(self, ids: Sequence[int], break_after: int, group: str) -> Pairing:
        legs = tuple(self._legs[leg] for leg in ids if leg != PAD)
        if ids[0] not in self._under_way:
            return Pairing(legs, break_after or None, group)
        past = self._under_way[ids[0]].past
        position = past.history - 1 + break_after if break_after else past.break_after
        return Pairing(past.legs + legs[1:], position, group, past.id, past.history)

    def _history(self, anchor: int, commitment: Commitment) -> Array:
        past = commitment.past
        legs = self._records(past.legs)
        legs["id"], legs["is_past"], legs["earlier"] = PAD, True, np.arange(len(legs))
        legs["follows_break"][past.break_after or len(legs) :][:1] = True
        last = legs[-1:]
        last["id"], last["may_stay"] = anchor, not commitment.is_on_break
        last["may_break"] = commitment.may_begin_break
        return legs

    def _records(self, legs: Sequence[Leg]) -> Array:
        flights, table = [leg.flight for leg in legs], np.zeros(len(legs), LEG)
        table["departure"] = [flight.departure - self.start for flight in flights]
        table["arrival"] = [flight.arrival - self.start for flight in flights]
        table["origin"] = [self.airports[flight.origin] for flight in flights]
        table["destination"] = [self.airports[flight.destination] for flight in flights]
        table["is_deadhead"] = [leg.deadhead for leg in legs]
        table["flown"] = np.where(table["is_deadhead"], 0, table["arrival"] - table["departure"])
        table["may_stay"] = table["may_break"] = True
        return table
