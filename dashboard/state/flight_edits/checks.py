"""Turning what the planner typed into a flight, or refusing it with the cause."""

import re
from dataclasses import replace
from datetime import date, time

from dashboard.state.flight_edits.edits import is_near
from solver.files.reading.review import has_plausible_block
from solver.files.reading.values.zones import possible_minutes
from solver.model import Flight, InputError, Schedule
from solver.model.flights.airports import find_airport, same_airport, time_zone
from solver.model.flights.clock import HOUR, format_duration
from solver.model.flights.schedule import service_of
from solver.model.revision.revision import FARTHEST_MOVE
from solver.model.text.wording import quoted


def minute_at(airport: str, day: date | None, clock: time | None, is_local: bool) -> int:
    """The minute in UTC of a date and a time, which may be local at `airport`."""
    if day is None or clock is None:
        raise InputError(f"Give the date and the time at {airport}.")
    zone = "UTC"
    if is_local:
        if not (known := find_airport(airport)):
            raise InputError(f"The zone of {quoted(airport)} is not known. Give the times in UTC.")
        zone = known.zone
    first, second = possible_minutes(day, clock.hour * HOUR + clock.minute, time_zone(zone))
    when = f"{clock:%H:%M} on {day}"
    if first > second:
        raise InputError(f"{when} does not exist at {airport}: the clocks go forward.")
    if first < second:
        raise InputError(
            f"{when} occurs twice at {airport}: the clocks go back. Give the times in UTC."
        )
    return first


def airport_code(typed: str, schedule: Schedule) -> str:
    """As the schedule spells it, if it has that airport."""
    code = typed.strip().upper()
    if own := next((each for each in schedule.airports if same_airport(each, code)), None):
        return own
    if not re.fullmatch("[A-Z0-9]{3,4}", code):
        raise InputError(f"{quoted(typed)} is not an airport's code, such as FRA or EDDF.")
    return code


def with_times(flight: Flight, departure: int, arrival: int) -> Flight:
    if (departure, arrival) == (flight.departure, flight.arrival):
        raise InputError(f"{flight} already has these times.")
    return replace(flight, departure=departure, arrival=arrival)


def check_change(
    schedule: Schedule, flight: Flight | None, now: Flight, in_files: Flight | None
) -> None:
    """Raise `InputError` unless `flight` on screen may become `now`. With None, `now` is added."""
    earlier = [each for each in (flight, in_files) if each]
    if any(abs(now.departure - each.departure) > FARTHEST_MOVE for each in earlier):
        raise InputError(
            f"A move of more than {FARTHEST_MOVE // HOUR} hours is a cancellation and a new "
            "flight, since a repair would not recognise it. Cancel this flight, and add the other."
        )
    if not (earlier or is_near(now, schedule)):
        raise InputError(f"{now} is more than a week outside the schedule, {schedule.period}.")
    # A block time that the files gave is not the planner's mistake.
    if all(now.block_minutes != e.block_minutes for e in earlier) and not has_plausible_block(now):
        raise InputError(
            f"{now.route} cannot have a block time of {format_duration(now.block_minutes)}. "
            "Check the dates, and whether the times are UTC or local."
        )
    for other in schedule.all_flights:
        is_twin = other.departure == now.departure and service_of(other) == service_of(now)
        if is_twin and other != flight:
            raise InputError(f"{other} is already in the schedule.")
