"""Labels that a search finds by an airport's IATA code and by its ICAO code alike."""

from functools import cache

import airportsdata

from solver.model import Flight
from solver.model.flights.airports import find_airport


def airport_label(code: str) -> str:
    """As in OMAA (AUH): the schedule's own code comes first."""
    other = _other_code(code)
    return code if other == code else f"{code} ({other})"


def flight_label(flight: Flight) -> str:
    """As in EY1 OMAA-EDDF 2026-03-01T08:00Z (AUH-FRA)."""
    route = f"{_other_code(flight.origin)}-{_other_code(flight.destination)}"
    return str(flight) if route == flight.route else f"{flight} ({route})"


def _other_code(code: str) -> str:
    """The same code if the airport is not known, or has no other."""
    if not (airport := find_airport(code)):
        return code
    return _icao_codes().get(code, code) if airport.code == code else airport.code


@cache
def _icao_codes() -> dict[str, str]:
    return {iata: row["icao"] for iata, row in airportsdata.load("IATA").items()}
