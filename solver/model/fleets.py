"""Which of the planner's columns gives the type of aircraft."""

import re
from collections.abc import Sequence

from solver.model.schedule import Flight

_AIRCRAFT = "(?:aircraft|acft|ac|airplane|plane)"
_HEADERS = (
    r"fleet(?:type|code|family|name)?",
    rf"(?:iata|icao)?{_AIRCRAFT}(?:type?|model|family)(?:code|iata|icao)?|typeof{_AIRCRAFT}",
    r"(?:equipment|equip|eqpt?|eqt)(?:type|code)?|subfleet",
)
"""The best first."""
_REGISTRATION = re.compile(r"[A-Z0-9]{1,2}-[A-Z]{3,4}|B-\w{4}|N\d{1,5}[A-Z]{0,2}|(JA|HL)\w{4}")


def fleet_column(flights: Sequence[Flight]) -> str | None:
    """Never a column of tail numbers, which a bare "Aircraft" may be."""
    headers = dict.fromkeys(header for flight in flights for header in flight.extra)
    for pattern in (*_HEADERS, _AIRCRAFT):
        for header in headers:
            if re.fullmatch(pattern, re.sub(r"[\W_]", "", header.lower())):
                cells = {flight.extra.get(header, "").upper() for flight in flights} - {""}
                if 2 * sum(bool(_REGISTRATION.fullmatch(cell)) for cell in cells) < len(cells):
                    return header
    return None
