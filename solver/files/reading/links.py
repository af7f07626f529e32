"""The planner's own links between airports, from a table."""

import math
import re
import warnings
from collections.abc import Callable, Iterable

from solver.files.reading.columns.tables import Table
from solver.files.reading.field_tables import Field, read_field_table, read_rows
from solver.files.reading.results import Source
from solver.files.reading.rows.cells import BadCell, Row
from solver.files.reading.rows.row_reader import airport_code, two_airports
from solver.files.reading.values.quantities import amount_reader, block_reader
from solver.model import InputError, Link, Schedule
from solver.model.crews.links import Ends, ends_of
from solver.model.flights.airports import find_airport, same_airport
from solver.model.text.wording import listed, quoted

_PLACE = "(airport|apt|station|stn|port|city)?(iata|icao)?(code)?"
_HOW = "(travel|transfer|journey|trip|driving|drive|taxi|ground|link|block)?"
_UNIT = "(minutes?|mins?|minuten|minutos|hours?|hrs?|h|hh?mm)"
_FIELDS = {
    "from": Field(
        rf"(from|origin|orig|dep|departure|start|source|von|de){_PLACE}|adep"
        r"|(airport|station)(from|a|1)",
        or_else="route",
    ),
    "to": Field(
        rf"(to|destination|dest|arr|arrival|end|nach){_PLACE}|ades|(airport|station)(to|b|2)",
        or_else="route",
    ),
    "route": Field("route|sector|citypair|fromto|between|link", is_needed=False),
    "minutes": Field(rf"{_HOW}((time|duration|dauer)(in)?{_UNIT}?(decimal)?|{_UNIT})"),
    "cost": Field(
        r"(transfer|taxi|ticket|travel)?(costs?|price|fare|rate|amount|kosten|preis|prix)"
        r"(per(crew|transfer|trip|leg))?(in)?([a-z]{3})?",
        is_needed=False,
    ),
}
_SAYS_HOURS = re.compile(r"(?i)hour|hr|(?<![a-z])h(?![a-z])|h[.:]?mm|decimal")
_BARE_NUMBER = re.compile(r"[\d.,' ]+")


def read_links(source: Source, schedule: Schedule, bases: Iterable[str] = ()) -> tuple[Link, ...]:
    """The links in `source`, a path or an `Upload`, to pass to `Problem`.

    It is a table with the columns from, to, minutes and perhaps cost. "off" in place of the minutes
    removes a link that a rule would make. Each airport must be one of `schedule`, one of `bases`,
    or a known IATA or ICAO code.

    Raises `InputError` that names the bad rows. Gives a `UserWarning` of what it passes over.
    """
    table = read_field_table(source, _FIELDS, "links")
    deadheads = (code for f in schedule.commercial for code in (f.origin, f.destination))
    own_codes = {code.upper() for code in (*schedule.airports, *deadheads, *bases)}
    minutes, amount = _minutes_reader(table), _amount_reader(table, "cost")
    found: dict[Ends, tuple[Link, int]] = {}

    def read(row: Row) -> None:
        ends = _ends(row, own_codes)
        cost = None if row.cell("cost") == "-" else row.optional("cost", amount)
        try:
            link = Link(*ends, row.parse("minutes", minutes), cost)
        except InputError as error:
            raise BadCell("minutes", str(error)) from None
        first, number = found.setdefault(ends_of(link), (link, row.number))
        if (first.minutes, first.cost) != (link.minutes, link.cost):
            field = "minutes" if first.minutes != link.minutes else "cost"
            what = "other minutes" if field == "minutes" else "another cost"
            raise BadCell(field, f"row {number} gives {first} {what}, and a link goes both ways")

    read_rows(table, read)
    _warn_of_unread_costs(table)
    return tuple(link for link, _ in found.values())


def _ends(row: Row, own_codes: set[str]) -> tuple[str, str]:
    if {"from", "to"} <= row.table.columns.index.keys():
        fields = "from", "to"
        ends = row.parse("from", airport_code), row.parse("to", airport_code)
    else:
        fields, ends = ("route", "route"), row.parse("route", two_airports)
    for field, code in zip(fields, ends, strict=True):
        if code not in own_codes and not find_airport(code):
            raise BadCell(field, "unknown airport: not in the schedule, no base, and no known code")
    if same_airport(*ends):
        raise BadCell(fields[1], "a link joins two different airports")
    return ends


def _amount_reader(table: Table, field: str) -> Callable[[str], float]:
    return amount_reader(table.cells(field), is_workbook=bool(table.sheet.name))


def _minutes_reader(table: Table) -> Callable[[str], int | None]:
    header = table.header("minutes")
    duration, unit = block_reader(header, table.cells("minutes"))
    number = _amount_reader(table, "minutes")
    if "min" in header.lower() and not _SAYS_HOURS.search(header):
        unit = "minutes"
    # A flight of "20" lasts hours, but a taxi of "20" may well take minutes.
    is_unit_clear = unit == "minutes" or (unit and _SAYS_HOURS.search(header))

    def minutes(text: str) -> int | None:
        if text.lower() == "off":
            return None
        is_bare = _BARE_NUMBER.fullmatch(text)
        if is_bare and not is_unit_clear:
            raise ValueError('the unit is unclear; put "minutes" or "decimal hours" in the header')
        if is_bare and unit == "minutes":
            value = math.ceil(number(text))
        else:
            try:
                value = duration(text)
            except ValueError:
                value = 0
        if value <= 0:
            raise ValueError("write minutes above 0, such as 90 or 1:30, or off to remove the link")
        return value

    return minutes


def _warn_of_unread_costs(table: Table) -> None:
    used = table.columns.index
    others = (place for place in range(len(table.headers)) if place not in used.values())
    numeric = [p for p in others if any(re.search(r"\d", cell) for cell in table.values(p))]
    if numeric and "cost" not in used:
        headers = listed([quoted(table.headers[place]) for place in numeric])
        warnings.warn(
            f"{table.sheet.label}: not read: {headers}. A column of prices needs the header cost.",
            stacklevel=3,
        )
