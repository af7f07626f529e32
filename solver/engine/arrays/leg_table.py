"""Giving each leg an id.

The order is: the period's flights as operated, the margins as operated, the anchors, the claims,
deadheads on flights, and transfers. Anchors and claims stand for the crews of a revised plan: see
`past.py` and `old_crews.py`. All before the deadheads have rows in the master, numbered by id.
"""

from collections.abc import Iterable, Sequence
from functools import cached_property

import numpy as np

from solver.engine.arrays.columns import PAD, Columns
from solver.engine.arrays.kernel import Array
from solver.engine.arrays.network import LEG
from solver.engine.arrays.transfers import Timing, Transfers
from solver.model import Flight, Leg, Pairing, Problem
from solver.model.flights.airports import airport_key
from solver.model.revision.commitments import Commitment


class LegTable:
    """Turns pairings into leg ids and back. Times count from the first departure, past or not."""

    def __init__(
        self, problem: Problem, under_way: Sequence[Commitment], known: Iterable[Pairing]
    ) -> None:
        """The transfers of the `known` pairings get ids too."""
        schedule, crews = problem.schedule, problem.crews
        own = schedule.flights + schedule.margins
        self.flight_count, self.first_anchor = len(schedule), len(own)
        waiting = problem.commitments.waiting if problem.commitments else ()
        self.first_claim = len(own) + len(under_way)
        self.row_count = self.first_claim + len(waiting)
        self.crews = dict(enumerate([*under_way, *waiting], start=self.first_anchor))
        """The old plan's crews that may get legs, by the id of their anchor or claim."""
        self._claims = {each.id: claim for claim, each in enumerate(waiting, self.first_claim)}
        self._under_way = dict(enumerate(under_way, start=self.first_anchor))
        self._anchors = {each.id: anchor for anchor, each in self._under_way.items()}
        has_deadheads = any(map(crews.may_deadhead, crews.groups))
        deadheads = dict.fromkeys(own + schedule.commercial) if has_deadheads else ()
        self._legs = [
            *map(Leg, own),
            *(each.past.legs[-1] for each in under_way),
            *(each.pairing.legs[0] for each in waiting),
            *(Leg(flight, deadhead=True) for flight in deadheads),
        ]
        self._ids = {leg: n for n, leg in enumerate(self._legs) if n not in self.crews}
        self.first_transfer = len(self._legs)
        self.transfers = Transfers(problem, [*own, *crews.gone_by], known)
        routes = [*(Timing.of(leg.flight) for leg in self._legs), *self.transfers.timings]
        past = [Timing.of(leg.flight) for each in under_way for leg in each.past.legs]
        codes = dict.fromkeys(map(airport_key, sorted(crews.airports)))
        codes |= dict.fromkeys(code for route in (*routes, *past) for code in route[:2])
        self.airports = {code: number for number, code in enumerate(codes)}
        """A number for each `airport_key`."""
        self.start = min((route.departure for route in (*routes, *past)), default=0)
        is_deadhead = np.arange(len(routes)) >= self.row_count
        self.by_id = np.append(self._records(routes, is_deadhead), np.zeros(1, LEG))
        """A `LEG` record for each id, and a blank last one for `PAD` to index."""
        self.by_id["id"][:-1] = np.arange(len(routes))
        self.by_id["is_counted"][: self.flight_count] = True
        anchors = self.by_id[self.first_anchor : self.first_claim]
        anchors["is_past"], anchors["flown"] = True, 0
        claims = self.by_id[self.first_claim : self.row_count]
        claims["arrival"] = claims["flown"] = 0
        self.fares = np.zeros(len(self.by_id))
        """In money, by id."""
        for number, fare in self.transfers.fares.items() if problem.costs else ():
            self.by_id["has_fare"][self.first_transfer + number] = True
            self.fares[self.first_transfer + number] = fare
        self.histories = {n: self._history(n, each) for n, each in self._under_way.items()}
        """For each anchor, the `LEG` records of what its crew has flown so far."""
        self._hashes = np.append(np.random.default_rng(0).integers(2**62, size=len(routes)), 0)

    def deadheads_of(self, group: str) -> Array:
        """A mask by leg id of those that a group may take, if its rules allow any."""
        is_offered = self.by_id["is_deadhead"].copy()
        is_offered[self.first_transfer :] = False
        is_offered[self.first_transfer :][self.transfers.of_group.get(group, [])] = True
        return is_offered

    def deadheads_near(self, flights: Array) -> Array:
        """A mask by leg id that leaves out the transfers timed against none of these flights.

        `flights` is a mask by leg id. An anchor in it brings in all transfers from its airport.
        """
        is_near = self.by_id["is_deadhead"].copy()
        transfers, own = is_near[self.first_transfer : -1], self.by_id[self.first_transfer : -1]
        anchors = self.by_id[flights & self.by_id["is_past"]]
        transfers[:] = np.isin(own["origin"], anchors["destination"])
        numbers, timed = self._timed_against
        transfers[numbers[(timed < 0) | flights[timed]]] = True
        return is_near

    @cached_property
    def _timed_against(self) -> Array:
        pairs = np.array(self.transfers.timed_against, int).reshape(-1, 2)
        return pairs[pairs[:, 1] < self.first_anchor].T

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

    def claims(self, group: str) -> Array:
        """A mask by leg id of the claims of the old crews that may fly for this group."""
        marked = np.zeros(len(self.by_id), bool)
        own = [n for n in self._claims.values() if self.crews[n].pairing.group in ("", group)]
        marked[own] = True
        return marked

    def column(self, pairing: Pairing) -> tuple[list[int], int] | None:
        """The pairing's leg ids and `break_after`, with its old crew's anchor or claim.

        None if some leg has no id, or if all its legs are history.
        """
        history, ahead = pairing.history, pairing.legs[pairing.history :]
        ids, break_after = [self.id_of(leg) for leg in ahead], pairing.break_after or 0
        if not ahead or PAD in ids:
            return None
        if not history:
            return [
                *ids,
                self._claims[pairing.id],
            ] if pairing.id in self._claims else ids, break_after
        if pairing.id not in self._anchors:
            return None
        return [self._anchors[pairing.id], *ids], max(0, break_after - history + 1)

    def pairing(self, ids: Sequence[int], break_after: int, group: str) -> Pairing:
        is_claim = range(self.first_claim, self.row_count)
        legs = tuple(self._leg(leg) for leg in ids if leg != PAD and leg not in is_claim)
        if ids[0] not in self._under_way:
            name = next((self.crews[leg].id for leg in ids if leg in is_claim), "")
            return Pairing(legs, break_after or None, group, name)
        past = self._under_way[ids[0]].past
        position = past.history - 1 + break_after if break_after else past.break_after
        return Pairing(past.legs + legs[1:], position, group, past.id, past.history)

    def id_of(self, leg: Leg) -> int:
        """`PAD` if it has none."""
        if not leg.transfer:
            return self._ids.get(leg, PAD)
        number = self.transfers.numbers.get(Timing.of(leg.flight))
        return PAD if number is None else self.first_transfer + number

    def _leg(self, leg_id: int) -> Leg:
        number = leg_id - self.first_transfer
        return self._legs[leg_id] if number < 0 else self.transfers.leg(number)

    def _history(self, anchor: int, commitment: Commitment) -> Array:
        past = commitment.past
        routes = [Timing.of(leg.flight) for leg in past.legs]
        legs = self._records(routes, np.array([leg.deadhead for leg in past.legs]))
        legs["is_counted"], legs["reserved_for"] = True, anchor
        legs["id"], legs["is_past"], legs["earlier"] = PAD, True, np.arange(len(legs))
        legs["follows_break"][past.break_after or len(legs) :][:1] = True
        last = legs[-1:]
        last["id"], last["may_stay"] = anchor, not commitment.is_on_break
        last["may_break"] = commitment.may_begin_break
        return legs

    def _records(self, routes: Sequence[Timing], is_deadhead: Array) -> Array:
        table = np.zeros(len(routes), LEG)
        table["departure"] = [route.departure - self.start for route in routes]
        table["arrival"] = [route.arrival - self.start for route in routes]
        table["origin"] = [self.airports[route.origin] for route in routes]
        table["destination"] = [self.airports[route.destination] for route in routes]
        table["is_deadhead"], table["claim"], table["reserved_for"] = is_deadhead, PAD, PAD
        table["flown"] = np.where(table["is_deadhead"], 0, table["arrival"] - table["departure"])
        table["may_stay"] = table["may_break"] = True
        return table
