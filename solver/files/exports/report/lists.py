"""The report's lists: what to subcontract, what travel to book, and what a revision changes."""

from collections.abc import Mapping
from datetime import datetime
from itertools import groupby
from typing import Any

from solver.files.exports.changes_table import changes_table
from solver.files.exports.report.wording import Listing, block_hours, listing, moment, utc
from solver.files.exports.travel import travel_table
from solver.model import Changes, Flight, Plan
from solver.model.lots import subcontract_lots
from solver.model.text.plain_words import in_plain_words

_ACTIONS = {
    "in": "Add",
    "out": "Remove",
    "retimed": "Retime",
    "break in": "Add break",
    "break out": "Remove break",
}


def lots(plan: Plan, reasons: Mapping[Flight, str], longest_wait_hours: float) -> Listing:
    crews, has_costs = plan.problem.crews, plan.problem.costs is not None
    awards = plan.problem.steering.awards
    blocks = [
        [
            {
                "Lot": lot.id,
                "Flight": flight.flight_id,
                "Route": flight.route,
                "Fleet": crews.fleet_of(flight),
                "Departs (UTC)": utc(flight.departure),
                "Block hours": block_hours(flight),
                "Cost": f"{crews.subcontract_cost(flight):,.0f}" if has_costs else "",
                "Bidder": awards[flight].bidder if flight in awards else "",
                "Price": f"{awards[flight].price:,.2f}" if flight in awards else "",
                "Reason": in_plain_words(reasons.get(flight, "")).partition(". ")[0].rstrip("."),
            }
            for flight in lot.flights
        ]
        for lot in subcontract_lots(plan, longest_wait_hours)
    ]
    return listing(blocks, ("Block hours", "Cost", "Price"))


def travel(plan: Plan) -> Listing:
    table = travel_table(plan)
    return listing([[_booking(dict(zip(table.headers, row, strict=True))) for row in table.rows]])


def _booking(row: Mapping[str, Any]) -> dict[str, str]:
    """It needs no column for the day, since each time names its own."""
    times = {
        f"{verb.capitalize()} by ({zone})": row[f"{verb}_by_{zone.lower()}"]
        for zone in ("UTC", "local")
        for verb in ("leave", "arrive")
    }
    return {
        "Crew": row["crew"],
        "From": row["from"],
        "To": row["to"],
        "Kind": row["kind"],
        **{header: moment(time) if time else "unknown" for header, time in times.items()},
    }


def to_tell(changes: Changes) -> Listing:
    rows = [
        {"Crew": crew.id, "From (UTC)": utc(crew.first_affected or 0), "It is": crew.label}
        for crew in changes.to_tell
    ]
    return listing([rows])


def steps(plan: Plan) -> Listing:
    """The rows of changes.csv that ask for something to be done."""
    table = changes_table(plan)
    named = (dict(zip(table.headers, row, strict=True)) for row in table.rows)
    rows = [_step(row) for row in named if row["leg_change"]]
    return listing([list(block) for _, block in groupby(rows, key=lambda row: row["For"])])


def _step(row: Mapping[str, Any]) -> dict[str, str]:
    details = ["as a passenger" if row["deadhead"] == "yes" else "", row["detail"]]
    if row["old_departure"]:
        details.append(f"was {_span(row['old_departure'], row['old_arrival'])}")
    return {
        "For": f"{row['pairing']} ({row['change']})" if row["pairing"] else "Subcontract list",
        "Do": _ACTIONS[row["leg_change"]],
        "Flight": row["flight_id"],
        "Route": f"{row['origin']}-{row['destination']}",
        "Times (UTC)": _span(row["departure"], row["arrival"]),
        "Detail": "; ".join(filter(None, details)),
    }


def _span(departure: datetime, arrival: datetime) -> str:
    days = (arrival.date() - departure.date()).days
    span = f"{moment(departure)} to {arrival:%H:%M}{f' +{days}' if days else ''}"
    return span.replace(" ", "\N{NO-BREAK SPACE}")
