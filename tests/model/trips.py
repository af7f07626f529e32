"""Pairings written as a pilot's trip sheet, on either side of a limit.

A leg is "DAY DEPARTURE BLOCK", then "deadhead" if it is a deadhead, and "break" stands between two
legs. Where a word is "A|B", A is just legal and B is just illegal.
"""

from solver import Flight, Leg, Pairing, Rules
from solver.model import check_pairing

# Report is an hour before the first departure, and release half an hour after the last arrival.
LOOSE = Rules(
    report_minutes=60,
    release_minutes=30,
    max_duty_hours=99,
    min_layover_hours=8,
    max_hours_between_long_rests=None,
    min_span_days=0,
    max_span_days=60,
    min_flight_hours=0,
    max_flight_hours=None,
    min_break_days=3,
    break_after_min_flights=0,
    break_after_max_flights=None,
    max_deadheads=2,
)


def at_limit(sheet):
    return _pairing(sheet, side=0)


def past_limit(sheet):
    return _pairing(sheet, side=-1)


def broken(pairing, rules):
    return {violation.rule for violation in check_pairing(pairing, rules)}


def _pairing(sheet, side):
    legs, break_after = [], None
    for entry in sheet.split(","):
        words = [word.split("|")[side] for word in entry.split()]
        if words == ["break"]:
            break_after = len(legs)
            continue
        day, departs, block, *role = words
        start, number = (int(day) - 1) * 1440 + _minutes(departs), len(legs) + 1
        # Resuming elsewhere keeps the search from taking the break as a layover.
        origin = "HOME" if len(legs) == break_after else f"A{number}"
        flight = Flight(f"F{number}", origin, f"A{number + 1}", start, start + _minutes(block))
        legs.append(Leg(flight, role == ["deadhead"]))
    return Pairing(tuple(legs), break_after)


def _minutes(clock):
    hours, minutes = clock.split(":")
    return int(hours) * 60 + int(minutes)
