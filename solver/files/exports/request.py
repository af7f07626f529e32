"""The request for quotes. It goes to another company, so it holds no reason, cost or pairing."""

import re
from collections.abc import Collection, Sequence
from datetime import date

from solver.files.exports.tables import Cell, Table, apart_from, flight_cells, local_times
from solver.files.exports.xlsx import Sheet, xlsx
from solver.model import Flight, InputError, Plan, Schedule
from solver.model.flights.clock import HOUR
from solver.model.flights.fleets import fleet_column
from solver.model.lots import LONGEST_WAIT_HOURS, subcontract_lots
from solver.model.text.wording import count, listed, period

PRICE, LOT_PRICE = "Price", "Lot price"
_READ_BACK = re.compile(r"(?i)\W*(bidder|currency|ccy|(lot\W*)?price\W*$|(lot|flight|from|to)\W*$)")
"""A column of the planner's own with such a header would be read as the bidder's."""
_HOW_TO_FILL_IN = (
    f"Fill in the shaded cells. {PRICE} is for that flight alone. Leave it empty for no bid.",
    f"{LOT_PRICE}, on any one row of a lot, is for all its rows together, or none of them.",
)
FLIGHT_HEADERS = [
    "Flight",
    "From",
    "To",
    "Departure (UTC)",
    "Arrival (UTC)",
    "Departure (local)",
    "Arrival (local)",
    "Block hours",
    "Aircraft type",
]


def request_workbook(
    plan: Plan,
    flights: Collection[Flight] | None = None,
    columns: Sequence[str] = (),
    *,
    scenario: str = "",
    longest_wait_hours: float = LONGEST_WAIT_HOURS,
) -> bytes:
    """One sheet of the flights that `plan` leaves uncovered, or just `flights`, by lot.

    Those already subcontracted are left out, and so are those that departed before a revision's
    cut-off. Of the planner's own columns, only the aircraft type and `columns` are included.
    Each printed page has the period and `scenario`, but not the schedule's name.
    """
    schedule = plan.problem.schedule
    if unknown := [header for header in columns if header not in schedule.extra_columns]:
        raise InputError(f"The schedule has no column {listed([repr(h) for h in unknown])}.")
    wanted = set(plan.uncovered if flights is None else flights)
    wanted -= plan.problem.steering.subcontracted
    wanted = {flight for flight in wanted if not plan.problem.is_past(flight)}
    chains = [
        lot
        for lot in subcontract_lots(plan, longest_wait_hours)
        if wanted.intersection(lot.flights)
    ]
    lots = {flight: lot.id for lot in chains for flight in lot.flights if flight in wanted}
    heading = _heading(schedule, lots)
    if not all(wanted.issuperset(lot.flights) for lot in chains):
        heading.append("Some lots are listed only in part, so their flights may not connect.")
    fleet = fleet_column(schedule.flights)
    own = [header for header in dict.fromkeys(columns) if header != fleet]
    rows: list[list[Cell]] = [
        [lot, *flight_row(flight, fleet), *(flight.extra.get(h, "") for h in own), None, None]
        for flight, lot in lots.items()
    ]
    headers, prices = ["Lot", *FLIGHT_HEADERS], [PRICE, LOT_PRICE]
    own = [f"Our {h}" if _READ_BACK.match(h) else h for h in apart_from(own, headers)]
    sheet = Sheet(
        "Request for quotes",
        Table([*headers, *own, *prices], rows),
        heading=[*heading, *_HOW_TO_FILL_IN],
        blanks=("Bidder:", "Currency:"),
        columns_to_fill=len(prices),
    )
    return xlsx([sheet], (schedule.period, scenario))


def flight_row(flight: Flight, fleet: str | None) -> list[Cell]:
    """The cells under `FLIGHT_HEADERS`. `fleet` is the header of the aircraft type."""
    return [
        *flight_cells(flight),
        *local_times(flight),
        round(flight.block_minutes / HOUR, 2),
        flight.extra.get(fleet, "") if fleet else "",
    ]


def optional_columns(schedule: Schedule) -> list[str]:
    """The planner's own columns that a request holds only if asked to."""
    fleet = fleet_column(schedule.flights)
    return [header for header in schedule.extra_columns if header != fleet]


def _heading(schedule: Schedule, lots: dict[Flight, str]) -> list[str]:
    departures, today = [flight.departure for flight in lots], date.today()
    lines = [
        "Request for quotes",
        f"Period: {period(min(departures), max(departures)) if lots else schedule.period}",
        f"Date of issue: {today.day} {today:%b %Y}",
        f"{count(len(lots), 'flight')} in {count(len(set(lots.values())), 'lot')}. "
        "A lot is a chain of flights that one aircraft can fly in turn.",
    ]
    if skipped := len({(bad.file, bad.row) for bad in schedule.skipped}):
        lines.append(
            f"Not included: {count(skipped, 'row')} of the schedule, skipped as unreadable."
        )
    return lines
