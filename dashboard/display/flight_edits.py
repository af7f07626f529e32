"""Edits to flights in words, and the edited schedule as a file."""

import re

from dashboard.display.wording import MARKS, moment
from solver.files.exports.outputs import amount_cell, excel_csv
from solver.files.exports.tables import Cell, Table, flights_table
from solver.model import Flight, Schedule, Steering
from solver.model.flights.clock import format_duration, to_datetime


def flight_line(flight: Flight) -> str:
    """The number and the day come first, so that typing "CG12 03 Mar" finds it."""
    leaves = f"{to_datetime(flight.departure):%d %b %H:%M}"
    return f"{flight.flight_id} {leaves} {flight.route}, lands {moment(flight.arrival)}"


def edit_line(was: Flight | None, now: Flight | None) -> str:
    if not (was and now):
        flight = was or now
        assert flight
        return f"{'Cancelled' if was else 'Added'}: {flight_line(flight)}"
    delay = now.departure - was.departure
    if delay > 0 and now.block_minutes == was.block_minutes:
        return f"Delayed by {format_duration(delay)}: {flight_line(now)}"
    return f"New times: {flight_line(now)} (was {times_of(was)})"


def times_of(flight: Flight) -> str:
    return f"{moment(flight.departure)} to {moment(flight.arrival)}"


def schedule_csv(schedule: Schedule, marks: Steering) -> bytes:
    """Every flight, margins too, with its other columns, its marks and its own price."""
    flights = schedule.all_flights
    more: dict[str, list[Cell]] = {
        name: ["yes" if flight in getattr(marks, name) else None for flight in flights]
        for name in MARKS
    }
    more["subcontract_cost"] = [amount_cell(flight.subcontract_cost) for flight in flights]
    headers, rows = flights_table(flights)
    # The reader keeps a file's own columns of marks and prices as text, which may be out of date.
    fields = {re.sub(r"[\W_]+", "_", header.lower()).strip("_"): header for header in headers}
    columns = {header: [row[place] for row in rows] for place, header in enumerate(headers)}
    columns |= {fields.get(n, n): cells for n, cells in more.items() if n in fields or any(cells)}
    rows = [list(row) for row in zip(*columns.values(), strict=True)]
    return excel_csv(Table(list(columns), rows))
