"""Airports by IATA or ICAO code, from the airportsdata package, and their time zones."""

import csv
import math
from collections.abc import Iterable
from dataclasses import dataclass
from datetime import datetime
from functools import cache, lru_cache
from importlib.resources import files
from typing import Any
from zoneinfo import ZoneInfo

from solver.model.flights.clock import to_datetime

_EARTH_RADIUS_KM = 6371
_ICAO_LETTERS = 4
_RETIRED = {
    "FRU": "BSZ",  # Bishkek
    "KIV": "RMO",  # Chisinau
    "PNH": "KTI",  # Phnom Penh
    "REP": "SAI",  # Siem Reap
    "SXF": "BER",  # Berlin
    "TSE": "NQZ",  # Astana
    "DTNZ": "DTNH",  # Enfidha
    "FAJS": "FAOR",  # Johannesburg
    "FLLS": "FLKK",  # Lusaka
    "HSSS": "HSSK",  # Khartoum
    "KPBI": "KDJT",  # Palm Beach
    "LYPR": "BKPR",  # Pristina
    "OKBK": "OKKK",  # Kuwait
    "ORBS": "ORBI",  # Baghdad
    "SEQU": "SEQM",  # Quito
    "SPIM": "SPJC",  # Lima
    "UAFL": "UCFL",  # Issyk-Kul
    "UAFM": "UCFM",  # Bishkek
    "UAFO": "UCFO",  # Osh
    "UGEE": "UDYZ",  # Yerevan
    "UGGG": "UGTB",  # Tbilisi
    "UTNN": "UZNN",  # Nukus
    "UTNU": "UZNU",  # Urgench
    "UTSA": "UZSA",  # Navoi
    "UTSB": "UZSB",  # Bukhara
    "UTSK": "UZSK",  # Karshi
    "UTSS": "UZSS",  # Samarkand
    "UTST": "UZST",  # Termez
    "UTTT": "UZTT",  # Tashkent
    "VDPP": "VDTI",  # Phnom Penh
    "VGZR": "VGHS",  # Dhaka
    "WRRR": "WADD",  # Denpasar
    "WRSJ": "WARR",  # Surabaya
}
"""An IATA or ICAO code, and its successor: at the same airport, or at the one that replaced it."""


@dataclass(frozen=True)
class Airport:
    """An airport's `name`, its `latitude` and `longitude` in degrees, and its IANA time `zone`."""

    code: str
    """IATA where there is one."""
    name: str
    latitude: float
    longitude: float
    zone: str

    def kilometres_to(self, other: "Airport") -> float:
        """The great-circle distance to `other`."""
        here, there = math.radians(self.latitude), math.radians(other.latitude)
        across = math.cos(math.radians(self.longitude - other.longitude))
        cosine = math.sin(here) * math.sin(there) + math.cos(here) * math.cos(there) * across
        return _EARTH_RADIUS_KM * math.acos(max(-1, min(1, cosine)))


@cache
def _table() -> tuple[str, dict[str, str]]:
    """The header of airportsdata's CSV file, and each code's line.

    Its own `load` parses all 28,000 lines, which takes longer than reading a month's flights.
    """
    text = files("airportsdata").joinpath("airports.csv").read_text("utf-8")
    header, *lines = text.rstrip("\n").split("\n")
    airports = {}
    for line in lines:
        icao, iata, _ = line[1:].split('","', 2)
        airports[icao] = airports[iata or icao] = line
    # An older airportsdata knows some of these by the retired code only.
    for codes in _RETIRED.items():
        if known := airports.get(codes[1]) or airports.get(codes[0]):
            for code in codes:
                airports.setdefault(code, known)
    return header, airports


@lru_cache(maxsize=4096)
def find_airport(code: str) -> Airport | None:
    """The airport with this IATA or ICAO `code`, or None if it is unknown."""
    header, lines = _table()
    if code not in lines:
        return None
    row: Any = next(csv.DictReader([header, lines[code]], quoting=csv.QUOTE_NONNUMERIC))
    return Airport(row["iata"] or row["icao"], row["name"], row["lat"], row["lon"], row["tz"])


@lru_cache(maxsize=4096)
def airport_key(code: str) -> str:
    """What all the codes of one airport share: AUH for AUH and OMAA. It is not for display."""
    # An IATA code needs no look-up, which spares loading the table of airports.
    if len(code) == _ICAO_LETTERS and (airport := find_airport(code)):
        code = airport.code
    return _RETIRED.get(code, code)


def same_airport(code: str, other: str) -> bool:
    return code == other or airport_key(code) == airport_key(other)


def local_time(minute: int, code: str) -> datetime | None:
    """The time at the airport `code`, at `minute` since 1970 UTC. None if it is unknown."""
    airport = find_airport(code)
    return to_datetime(minute).astimezone(time_zone(airport.zone)) if airport else None


def one_code_each(codes: Iterable[str]) -> dict[str, str]:
    """For the airports that `codes` name in several ways: IATA if it is used, or today's ICAO."""
    names: dict[Airport, list[str]] = {}
    for code in sorted(set(codes)):
        if airport := find_airport(code):
            names.setdefault(airport, []).append(code)
    same: dict[str, str] = {}
    for used in names.values():
        kept = min(used, key=lambda code: (len(code), code in _RETIRED))
        same |= {code: kept for code in used if code != kept}
    return dict(sorted(same.items()))


class _PackagedZone(ZoneInfo):
    def __reduce__(self) -> tuple[Any, ...]:
        # A ZoneInfo made from a file refuses to be pickled or copied.
        return time_zone, (self.key,)


@cache
def zone_names() -> tuple[str, ...]:
    return tuple(sorted(files("tzdata").joinpath("zones").read_text("utf-8").split()))


@cache
def time_zone(name: str) -> ZoneInfo:
    """The zone `name` from the tzdata package, so that every system gives the same times."""
    with files("tzdata").joinpath(f"zoneinfo/{name}").open("rb") as file:
        return _PackagedZone.from_file(file, key=name)
