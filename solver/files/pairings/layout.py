"""The columns of a table of pairings, and its marks for a deadhead."""

import re

from solver.files.reading.columns.tables import Table
from solver.files.reading.field_tables import Field, read_field_table
from solver.files.reading.results import Source
from solver.files.reading.rows.cells import Row

_NUMBER = "(id|no|nr|num|number|code)?"
_ZONE = "(utc|gmt|z|local|lt)?"
_DEADHEAD = "dhd|dh|d/h|dead[- ]?head(?:ing)?"
MARKED_NUMBER = re.compile(rf"(?i)(?:{_DEADHEAD})[ _:-]+(.+)|(.+?)[ (]+(?:{_DEADHEAD})\)?")
_YES = re.compile(rf"(?i){_DEADHEAD}|yes|y|true|1|x|d|pax")
_NO = re.compile(r"(?i)no|n|false|0|-+|op|opr|operated|operating|fly|flt|flight")


def _optional(headers: str, usual_header: str) -> Field:
    return Field(headers, is_needed=False, usual_header=usual_header)


_FIELDS = {
    "pairing": Field(f"(pairing|trip|rotation|pattern){_NUMBER}", usual_header="pairing"),
    "trip_start": _optional(
        f"(pairing|trip|rotation|pattern)start(date)?{_ZONE}", "Trip start date"
    ),
    "flight_id": Field(f"(flight|flt){_NUMBER}", usual_header="flight_id"),
    "departure": Field(
        f"(departure|departs|dep|std)(time|datetime)?{_ZONE}",
        or_else="date",
        usual_header="Departure (UTC)",
    ),
    "date": _optional(f"(flight|flt|leg|dep|departure)?date{_ZONE}", "date"),
    "arrival": _optional(f"(arrival|arrives|arr|sta)(time|datetime)?{_ZONE}", "Arrival (UTC)"),
    "arrival_date": _optional(f"(arr|arrival)date{_ZONE}", "arrival_date"),
    "origin": _optional("origin|orig|from|(dep|departure)(airport|station|stn)", "origin"),
    "destination": _optional(
        "destination|dest|to|(arr|arrival)(airport|station|stn)", "destination"
    ),
    "route": _optional("route|citypair", "route"),
    "deadhead": _optional("(is)?(deadhead|dh|dhd)(flag|mark|ind|indicator)?", "deadhead"),
    "activity": _optional("activity|(leg)?type", "activity"),
    "base": _optional("(crew|home)?base|domicile", "base"),
    "group": _optional("(crew)?group", "group"),
    "rest_after": _optional("restafter", "rest_after"),
}


def read_pairings_table(source: Source) -> Table:
    table = read_field_table(source, _FIELDS, "pairings")
    index = table.columns.index
    # Beside these, such a column is one of the planner's own.
    if {"origin", "destination"} <= index.keys():
        index.pop("route", None)
    if "deadhead" in index:
        index.pop("activity", None)
    return table


def is_marked_deadhead(row: Row) -> bool:
    return bool(
        row.optional("deadhead", _yes_or_no)
        or re.fullmatch(f"(?i){_DEADHEAD}", row.cell("activity"))
        or MARKED_NUMBER.fullmatch(row.cell("flight_id"))
    )


def _yes_or_no(text: str) -> bool:
    if not (_YES.fullmatch(text) or _NO.fullmatch(text)):
        raise ValueError("write DH or yes for a deadhead, and no or nothing for an operated leg")
    return bool(_YES.fullmatch(text))
