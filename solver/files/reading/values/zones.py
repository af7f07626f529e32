"""Time zones, and turning a date and time in one of them into UTC."""

import re
from datetime import UTC, date, datetime, time, timedelta, timezone, tzinfo
from functools import cache

from solver.model import InputError
from solver.model.flights.airports import find_airport, time_zone, zone_names
from solver.model.flights.clock import to_minutes
from solver.model.text.wording import quoted

LOCAL = "local"
ZONE_LETTERS = (
    r"[cew]es?t|(?:[ecmp]|ak|nz|a[ecw])[sd]t|bst|gst|hkt|hst|sgt|jst|kst|ist|msk|sast|ict|pkt"
)
"""Abbreviations that are recognised but never read as a zone: CST is Chicago or Shanghai."""


@cache
def named_zone(name: str) -> tzinfo | None:
    """The zone for a value of `ReadOptions.times`; None means each airport's own."""
    word = name.strip().lower()
    if word == LOCAL:
        return None
    if word in ("utc", "gmt", "z"):
        return UTC
    if found := re.fullmatch(r"(?:utc|gmt)?([+-])(0?\d|1[0-4])(?::?([0-5]\d))?", word):
        minutes = int(found[2]) * 60 + int(found[3] or 0)
        return timezone(timedelta(minutes=minutes if found[1] == "+" else -minutes))
    for known in zone_names():
        if known.lower() == word:
            return time_zone(known)
    raise InputError(
        f"Unknown time zone {quoted(name)}. Give utc, local or a name like Europe/Paris."
    )


def airport_zone(code: str) -> tzinfo:
    airport = find_airport(code)
    if airport is None:
        raise ValueError(f"the time is local, and the zone of airport {quoted(code)} is not known")
    return time_zone(airport.zone)


def possible_minutes(day: date, minute: int, zone: tzinfo) -> tuple[int, int]:
    """Two UTC minutes, which differ only where a change of the clocks skips or repeats the time."""
    clock = datetime.combine(day, time(), zone) + timedelta(minutes=minute)
    first = to_minutes(clock)
    return first, first if isinstance(zone, timezone) else to_minutes(clock.replace(fold=1))


def utc_minute(day: date, minute: int, zone: tzinfo) -> int:
    first, second = possible_minutes(day, minute, zone)
    if first > second:
        raise ValueError(f"this time is skipped in {zone} on {day}, when the clocks go forward")
    if first < second:
        raise ValueError(f"this time comes twice in {zone} on {day}; add its offset, like +01:00")
    return first
