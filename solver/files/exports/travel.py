"""The transfers that a plan needs booked, and the planner's own links."""

from collections.abc import Iterable

from solver.files.exports.tables import Cell, Table, local_times
from solver.model import Link, Plan
from solver.model.crews.links import ends_of
from solver.model.flights.clock import to_datetime

_TRAVEL = [
    "crew",
    "day",
    "from",
    "to",
    "kind",
    "leave_by_utc",
    "arrive_by_utc",
    "leave_by_local",
    "arrive_by_local",
]


def travel_table(plan: Plan) -> Table:
    """A row for each transfer that is not history, by departure.

    Its day is the local one where it leaves, as on a ticket, or else the UTC day.
    """
    transfers = [
        (leg.flight, pairing)
        for pairing in plan.pairings
        for leg in pairing.legs[pairing.history :]
        if leg.transfer
    ]
    rows: list[list[Cell]] = []
    for transfer, pairing in sorted(transfers, key=lambda pair: pair[0].departure):
        link = plan.problem.crews.links_of(pairing).get(ends_of(transfer))
        utc = [to_datetime(transfer.departure), to_datetime(transfer.arrival)]
        local = local_times(transfer)
        day = f"{local[0] or utc[0]:%Y-%m-%d}"
        kind = str(link.kind) if link else ""
        rows.append([pairing.id, day, transfer.origin, transfer.destination, kind, *utc, *local])
    return Table(list(_TRAVEL), rows)


def links_table(links: Iterable[Link]) -> Table:
    rows: list[list[Cell]] = [
        [link.origin, link.destination, link.minutes or "off", link.cost] for link in links
    ]
    return Table(["from", "to", "minutes", "cost"], rows)
