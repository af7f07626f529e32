"""What was awarded: a table for the airline, and an order for each bidder."""

import re
from collections import defaultdict
from datetime import date

from solver.files.exports.request import FLIGHT_HEADERS, flight_row
from solver.files.exports.tables import Cell, Table
from solver.files.exports.xlsx import Sheet, xlsx
from solver.model import Flight, Plan
from solver.model.flights.clock import to_datetime
from solver.model.flights.fleets import fleet_column
from solver.model.flights.schedule import by_departure
from solver.model.quotes import Award
from solver.model.text.wording import count, period

ORDER_FILES = "order-*.xlsx"
_LONGEST_NAME = 50
"""In characters, each of which may take four of a file name's 255 bytes."""


def awards_table(plan: Plan) -> Table:
    rows: list[list[Cell]] = [
        [a.bidder, a.lot, f.flight_id, f.origin, f.destination, to_datetime(f.departure), a.price]
        for awards in _by_bidder(plan).values()
        for f, a in awards.items()
    ]
    headers = ["bidder", "lot", "flight_id", "origin", "destination", "departure", "price"]
    return Table(headers, rows)


def order_workbooks(plan: Plan) -> dict[str, bytes]:
    """By file name, a workbook for each bidder in `plan`, with only their flights and prices."""
    fleet, bidders = fleet_column(plan.problem.schedule.flights), _by_bidder(plan)
    return {
        name: _order(bidder, bidders[bidder], fleet) for bidder, name in order_names(plan).items()
    }


def order_names(plan: Plan) -> dict[str, str]:
    """By bidder, a file name that is safe on every system, and differs in more than its case."""
    names: dict[str, str] = {}
    for bidder in _by_bidder(plan):
        stem = re.sub(r"\W+", "-", bidder)[:_LONGEST_NAME].strip("-") or "bidder"
        taken, name, number = set(map(str.casefold, names.values())), f"order-{stem}.xlsx", 1
        while name.casefold() in taken:
            number += 1
            name = f"order-{stem}-{number}.xlsx"
        names[bidder] = name
    return names


def _by_bidder(plan: Plan) -> dict[str, dict[Flight, Award]]:
    awards = plan.problem.steering.awards
    bidders: dict[str, dict[Flight, Award]] = defaultdict(dict)
    for flight in by_departure(awards):
        bidders[awards[flight].bidder][flight] = awards[flight]
    return dict(sorted(bidders.items()))


def _order(bidder: str, awards: dict[Flight, Award], fleet: str | None) -> bytes:
    rows = [
        [award.lot, *flight_row(flight, fleet), award.price] for flight, award in awards.items()
    ]
    departures, today = [flight.departure for flight in awards], date.today()
    days = period(min(departures), max(departures))
    total = sum(award.price for award in awards.values())
    heading = [
        "Order",
        f"To: {bidder}",
        f"Period: {days}",
        f"Date of issue: {today.day} {today:%b %Y}",
        f"{count(len(awards), 'flight')}, for {total:,.2f} in all, in the currency of your quote.",
    ]
    if any(award.lot for award in awards.values()):
        heading.append("The price of a lot is shared among its flights below by block time.")
    table = Table(["Lot", *FLIGHT_HEADERS, "Price"], rows)
    return xlsx([Sheet("Order", table, heading=heading)], (f"Order to {bidder}", days))
