"""What one column could be, from its header's words and the cells beneath it."""

import re
from collections.abc import Callable, Sequence
from typing import NamedTuple

from solver.files.reading.columns import vocabulary
from solver.files.reading.columns.contents import (
    DESIGNATOR,
    airports_in,
    are_dates,
    are_offsets,
    are_weekdays,
    clock_kind,
    most,
)
from solver.files.reading.columns.titles import dates_in
from solver.files.reading.columns.vocabulary import are_known, plain, words_of, zone_named_in
from solver.files.reading.values.weekdays import numbering_in

Cells = Sequence[str]


class Role(NamedTuple):
    """A field that a column could give. The other members rank the columns for one field."""

    field: str
    rank: float = 0
    """Lower is better: for a flight number, "Flight" is 0 and "Callsign" is 2."""
    time_kind: int = 0
    """0 for a scheduled time (STD), 1 if the header does not say, 2 for ETD and 3 for ATD."""
    is_runway: bool = False
    """Whether it is a take-off or landing time, which leaves out the taxiing."""
    zone: str | None = None
    """The zone that the header names, as a value of `ReadOptions.times`."""

    @property
    def is_second_choice(self) -> bool:
        return self.time_kind > 1 or self.is_runway


def _matching(pattern: str) -> Callable[[Cells], bool]:
    return lambda cells: most(cells, lambda cell: re.fullmatch(pattern, cell))


_CELLS_FIT: dict[str, Callable[[Cells], bool]] = {
    "via": lambda cells: not cells or clock_kind(cells) == "text" or all(map(str.isdigit, cells)),
    "route": lambda cells: not _matching(r"\d+")(cells),
    "weekdays": lambda cells: (
        are_weekdays([c for c in cells if c != "0"]) and not are_offsets(cells)
    ),
    "valid_from": lambda cells: not cells or any(are_dates([cell]) for cell in cells),
    "valid_to": lambda cells: (
        (not most(cells, airports_in) and clock_kind(cells) != "time") or are_dates(cells)
    ),
    "period": lambda cells: most(
        cells, lambda cell: len(dates_in(cell, "dmy") or dates_in(cell, "mdy")) == 2
    ),
    "year": _matching(r"(19|20)?\d\d(\.0)?"),
    "month": _matching(r"\d\d?(\.0)?|[A-Za-z]{3,9}"),
    "leg": _matching(r"\d\d?"),
}
"""For some fields, a test that the cells must pass as well as the header."""


def role_of(header: str, cells: Cells) -> Role | None:
    """None if the column gives no field. `cells` are its first few that are filled."""
    name = plain(vocabulary.without_hint(header))
    if numbering_in(header) and re.fullmatch(vocabulary.NAMED["weekdays"], name):
        return Role("weekdays", zone=zone_named_in(header))
    for field, pattern in vocabulary.NAMED.items():
        if re.fullmatch(pattern, name) and _CELLS_FIT.get(field, lambda _: True)(cells):
            return Role(field, zone=zone_named_in(header))
    words = words_of(header)
    if words == {"callsign"} or (not are_known(words) and _are_numbers(header, cells)):
        return Role("flight_id", 2 if words == {"callsign"} else 3)
    if not are_known(words):
        return None
    if words <= vocabulary.FLIGHT | vocabulary.NUMBER | (
        vocabulary.CARRIER | {"op", "operating"} if words & vocabulary.FLIGHT else set()
    ):
        return _flight_number(words, cells)
    departs = bool(words & vocabulary.DEPARTURE)
    # Beside a word for departure, "Sta" is a station, and "in" or "on" is only grammar.
    arrives = bool(
        words & (vocabulary.ARRIVAL - {"sta", "in", "on"} if departs else vocabulary.ARRIVAL)
    )
    if departs and arrives:
        return None
    side = "arrival" if arrives else "departure" if departs else ""
    found = _place_or_time(words, side, cells)
    if found in ("origin", "destination"):
        return Role(found, _unlike_a_code(cells) + 0.5 * ("city" in words))
    return _time_role(found, words, header, is_sided=bool(side and cells)) if found else None


def _are_numbers(header: str, cells: Cells) -> bool:
    """Whether the cells are flight numbers. B747 looks like one, so the header must allow it."""
    if re.search(r"\b(flight|flt|fl) ?(number|num|no|nr|nbr)\b", vocabulary.spaced(header)):
        is_own = not re.search(vocabulary.ANOTHER_FLIGHT, vocabulary.spaced(header))
        return is_own and _matching(rf"{DESIGNATOR.pattern}|\d{{1,5}}(\.0)?")(cells)
    return header == "column 1" and bool(cells) and all(map(DESIGNATOR.fullmatch, cells))


def _flight_number(words: set[str], cells: Cells) -> Role | None:
    if cells and all(re.fullmatch(r"(?i)[a-z]{3,4} ?[-/] ?[a-z]{3,4}", cell) for cell in cells):
        return Role("route", 1)
    is_constant = len(cells) > 1 and len(set(cells)) == 1
    # ZX101 in every row may be a daily flight, but 1 is a count and ZX is a carrier's code.
    if is_constant and re.fullmatch(r"[01]([.,]0+)?|\D*", cells[0]):
        is_named = words & (vocabulary.FLIGHT - {"flights"}) and words & vocabulary.NUMBER
        return Role("flight_id", 2.5) if is_named else None
    rank = (
        0
        if words & (vocabulary.FLIGHT - {"leg", "flights"})
        else 1
        if words & vocabulary.FLIGHT
        else 2
    )
    return Role("flight_id", rank + 0.5 * is_constant)


def _place_or_time(words: set[str], side: str, cells: Cells) -> str | None:
    """The field for a header such as "Dep", which may hold an airport, a date or a time."""
    if not cells and words - vocabulary.UTC - vocabulary.LOCAL in ({"departure"}, {"arrival"}):
        return side
    kind = clock_kind(cells)
    if "day" in words and "date" not in words and kind != "date":
        is_offset = are_offsets(cells) or set(cells) == {"1"}
        if side and is_offset:
            return f"{side}_day"
        return (
            "day"
            if side != "arrival" and _matching(r"[1-3]?\d|0\d")(cells) and not is_offset
            else None
        )
    names_clock = words & {"time", "hour"}
    if not side:
        is_date = words & {"date", "day", "dt"} and not names_clock
        return "departure_date" if is_date else None
    timely = (
        vocabulary.WHEN
        | vocabulary.UTC
        | vocabulary.LOCAL
        | vocabulary.ESTIMATED
        | vocabulary.ACTUAL
        | vocabulary.RUNWAY
    )
    if not (words & (timely | {"std"}) or words == {"sta"}):
        names_place = words & (vocabulary.PLACE | {"origin", "destination"})
        is_place = words & vocabulary.PLACE or (names_place and all(map(str.isdigit, cells)))
        is_bad_time = cells and all(cell[0].isdigit() for cell in cells)
        if is_place or (
            kind == "text" and (names_place or words & {"from", "to"} or not is_bad_time)
        ):
            return (
                None
                if words & vocabulary.GATE
                else "origin"
                if side == "departure"
                else "destination"
            )
    if "date" in words and not names_clock:
        return f"{side}_date"
    is_date = kind == "date" and ("date" in words or not words & {"time", "datetime"})
    return f"{side}_date" if is_date else side


def _unlike_a_code(cells: Cells) -> int:
    """A rank for a column of airports: 0 for codes such as ANC, 1 for names, 2 for numbers."""
    if cells and all(map(str.isdigit, cells)):
        return 2
    return not all(re.fullmatch(r"[A-Za-z0-9]{3,4}", cell) for cell in cells)


def _time_role(field: str, words: set[str], header: str, is_sided: bool) -> Role:
    time_kind = 3 if words & vocabulary.ACTUAL else 2 if words & vocabulary.ESTIMATED else 1
    time_kind -= time_kind == 1 and bool(words & vocabulary.SCHEDULED)
    # Of the four times "Out", "Off", "On" and "In", "Off" is take-off and "On" is landing.
    is_bare_runway = words & {"off", "on"} and not words & (
        vocabulary.GATE | {"dep", "arr", "departure", "arrival"}
    )
    is_runway = bool(words & vocabulary.RUNWAY or is_bare_runway)
    rank = (0 if is_sided else 1) + 0.5 * bool(vocabulary.zone_letters_in(header))
    return Role(field, rank, time_kind, is_runway, zone_named_in(header))
