"""Which of the planner's columns gives the type of aircraft, and the family of each type."""

import re
from collections.abc import Sequence
from functools import lru_cache

from solver.model.flights.schedule import Flight

_AIRCRAFT = "(?:aircraft|acft|ac|airplane|plane)"
_HEADERS = (
    r"fleet(?:type|code|family|name)?",
    rf"(?:iata|icao)?{_AIRCRAFT}(?:type?|model|family)(?:code|iata|icao)?|typeof{_AIRCRAFT}",
    r"(?:equipment|equip|eqpt?|eqt)(?:type|code)?|subfleet",
)
"""The best first."""
_REGISTRATION = re.compile(r"[A-Z0-9]{1,2}-[A-Z]{3,4}|B-\w{4}|N\d{1,5}[A-Z]{0,2}|(JA|HL)\w{4}")
_VARIANT = r"(?:(?:ER|[UX]?LR)?(?:F|SF|BCF|BDSF|PC?F|P2F)|ER|[UX]?LR|NG|NEO|MAX)"
_BOEING = rf"(B|BOEING)?7{{}}(7\w*|[0-9A-Z]|[0-9A-Z]?{_VARIANT})"
_FAMILIES = {
    **{f"7{n}7": _BOEING.format(n) for n in "25678"},
    "737": _BOEING.format(3) + r"|7M[0-9J]|B3[789X]M|7S8",
    "747": _BOEING.format(4) + r"|BLCF",
    "A300": rf"A300\w*|A30[B6]{_VARIANT}?|AB[346FXY]",
    "A310": r"A310\w*|31[023FXY]",
    "A320": rf"A3(1[89]|2[01])\w*|31[89N]|32[0-9A-Z]|A(19|20|21)N{_VARIANT}?",
    **{f"A3{n}0": rf"A3{n}0\w*|A?3{n}[0-9A-Z]{_VARIANT}?" for n in "3458"},
    "MD-11": r"MD[- ]?11\w*|M1[1FM]",
    "DC-10": r"(DC|MD)[- ]?10\w*|D1[01CFMXY]",
    "DC-8": r"DC[- ]?8\w*|D8[FLMQTXY]",
    "DC-9": r"DC[- ]?9\w*|D9[1-5CDFX]",
    "Saab 340": r"(SAAB|SF)[- ]?340\w*|SF34?",
    "HS 748": r"(HS|BAE|AVRO|HAWKER SIDDELEY)[-. ]?748\w*|A748|HS7",
    "ATR": r"ATR\w*|AT[4-7FZ][0-9]?",
    "Dash 8": r"DH8[A-D]?|DH[1-4]|DHC[- ]?8",
    "CRJ": r"CRJ\w*|CR[1279FK]",
    "E-Jet": r"E[- ]?1[79][05]\w*|E7[05][LSW]?|E7W|E9[05]",
    "Il-76": r"IL[- ]?76\w*|IL7",
    "An-124": r"AN?[- ]?124|A4F",
}
"""IATA and ICAO codes and names, as whole words."""
_OTHER_TYPE = re.compile(
    r"\b(SAAB|SHORTS?|DORNIER|CESSNA|BEECH(CRAFT)?|KING AIR|CONVAIR|FOKKER|BAE|AVRO|EMBRAER|EMB|ERJ"
    r"|CHALLENGER|LEARJET|FALCON|LOCKHEED|CASA|ANTONOV|ILYUSHIN|TUPOLEV)[- ]?\d"
    r"|\b(AN|IL|MD|DC|DHC)-?\d\d?-"
)
"""Its model number may look like a code: a Dornier 328 is no A320."""


@lru_cache(maxsize=4096)
def family_of(fleet: str) -> str:
    """That of the first type named in the cell. A cell with none is its own family."""
    text = fleet.upper().replace("_", " ")
    found = (
        (match.start(), family)
        for family, codes in _FAMILIES.items()
        if (match := re.search(rf"\b({codes})\b", text))
    )
    start, family = min(found, default=(0, fleet))
    other = _OTHER_TYPE.search(text)
    return fleet if other and other.start() < start and text[start].isdigit() else family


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
