"""Airports by IATA or ICAO code, from the airportsdata package."""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from datetime import datetime
from functools import cache

import airportsdata

from solver.files.time_zones import time_zone
from solver.model.clock import to_datetime

_EARTH_RADIUS_KM = 6371


@dataclass(frozen=True)
class Airport:
    code: str
    """IATA where there is one."""
    name: str
    latitude: float
    longitude: float
    zone: str

    def kilometres_to(self, other: "Airport") -> float:
        here, there = math.radians(self.latitude), math.radians(other.latitude)
        across = math.cos(math.radians(self.longitude - other.longitude))
        cosine = math.sin(here) * math.sin(there) + math.cos(here) * math.cos(there) * across
        return _EARTH_RADIUS_KM * math.acos(max(-1, min(1, cosine)))


@cache
def _by_code() -> dict[str, Airport]:
    airports = {}
    for icao, row in airportsdata.load().items():
        airport = Airport(row["iata"] or icao, row["name"], row["lat"], row["lon"], row["tz"])
        airports[icao] = airports[airport.code] = airport
    return airports


def find_airport(code: str) -> Airport | None:
    return _by_code().get(code)


def local_time(minute: int, code: str) -> datetime | None:
    airport = find_airport(code)
    return to_datetime(minute).astimezone(time_zone(airport.zone)) if airport else None


def one_code_each(codes: Iterable[str]) -> dict[str, str]:
    """ICAO to IATA, for the airports that `codes` name both ways."""
    used = set(codes)
    found = ((code, find_airport(code)) for code in sorted(used))
    return {code: a.code for code, a in found if a and a.code != code and a.code in used}
