"""Edits to flights, in words."""

from dashboard.display.wording import moment
from solver.model import Flight
from solver.model.flights.clock import DAY, format_duration, to_datetime


def flight_line(flight: Flight) -> str:
    """It has one date, after the number, so that "CG12 03 Mar" finds only that day's flight."""
    leaves = f"{to_datetime(flight.departure):%d %b %H:%M}"
    days = flight.arrival // DAY - flight.departure // DAY
    lands = f"{to_datetime(flight.arrival):%H:%M}" + (f" +{days}" if days else "")
    return f"{flight.flight_id} {leaves} {flight.route}, lands {lands}"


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
