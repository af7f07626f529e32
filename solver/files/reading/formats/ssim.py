"""IATA SSIM chapter 7: carrier (2), leg (3), segment (4) and trailer (5) records."""

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from datetime import date
from typing import TypeVar

from solver.files.reading.columns.vocabulary import SURFACE_EQUIPMENT
from solver.files.reading.findings import Findings, Record
from solver.files.reading.limits import MOST_LINES
from solver.files.reading.results import Example, Layout
from solver.files.reading.rows.weekly import Weekly
from solver.files.reading.values.dates_and_times import parse_written_time
from solver.model import Flight, InputError
from solver.model.flights.clock import DAY, to_datetime
from solver.model.flights.schedule import BadRow

Value = TypeVar("Value")

_RECORD_LENGTH = 200
_LAST_COLUMN_READ = 194
_RECORD = re.compile(r"(?!\Z)([^\r\n]{0,200})( {0,200}(?:\r?\r?\n|\r))?")
_OPEN_ENDED = "00XXX00"
_UNIX_EPOCH = date(1970, 1, 1)
_SURFACE_SERVICES = ("U", "V")
_CODESHARE_DISCLOSURES = ("L", "Z")
"""The letters in column 149 that mark a codeshare of another carrier's flight.

S and X are not among them: they mark leases and shared designators, which duplicate no flight.
"""
_OPERATED_AS = "050"
"""The data element that names the flight of which a segment is a duplicate."""
_AIRCRAFT_OWNER, _COCKPIT_CREW_EMPLOYER = slice(128, 131), slice(131, 134)
_MOST_EXAMPLES = 3
_COLUMNS = {
    "flight_id": (2, 9),
    "valid_from": (15, 21),
    "valid_to": (22, 28),
    "weekdays": (29, 35),
    "origin": (37, 39),
    "departure": (44, 47),
    "destination": (55, 57),
    "arrival": (58, 61),
    "arrival_day": (193, 194),
}
_COLUMN_NAMES = {name: "columns {} to {}".format(*span) for name, span in _COLUMNS.items()}


@dataclass(frozen=True)
class _Carrier:
    is_local: bool
    line: str


@dataclass
class _Leg:
    row: int
    line: str
    name: str
    origin: str
    destination: str
    weekly: Weekly
    departure: int
    """UTC minutes from the start of the day of operation."""
    block: int
    extra: dict[str, str]
    kind: str | None
    """A key of NO_CREW, if the leg needs no crew. A later segment record may set it."""


@dataclass
class _Itinerary:
    """The legs of one itinerary variation of a flight, by their place in it.

    A segment record may come before some of the legs that it marks as codeshares.
    """

    legs: dict[int, _Leg] = field(default_factory=dict)
    shared_places: set[int] = field(default_factory=set)

    def mark_codeshares(self) -> None:
        for place in self.shared_places & self.legs.keys():
            if self.legs[place].kind != "trucks":
                self.legs[place].kind = "codeshares"


class _BadField(Exception):
    """Its arguments are the field, its value and the cause."""


def is_ssim(text: str) -> bool:
    leg = r"(?m)^(?:.{200})*3.{13}\d\d[A-Z]{3}\d\d\d\d[A-Z]{3}\d\d[ 1-7]{7}"
    return text.startswith("1AIRLINE STANDARD SCHEDULE") or bool(re.search(leg, text[:20_000]))


def read_ssim(file: str, text: str, findings: Findings) -> None:
    legs, modes = _legs(file, text, findings)
    examples: list[Example] = []
    for leg in legs:
        flights = list(_flights(leg, findings))
        label = f"{leg.name} {leg.origin}-{leg.destination}"
        if leg.kind == "leased":
            label += f" (crew of {_other_carrier(leg.line, _COCKPIT_CREW_EMPLOYER)})"
        if not flights or (leg.kind and not findings.flag_row(leg.kind, file, leg.row, label)):
            continue
        owner = _other_carrier(leg.line, _AIRCRAFT_OWNER)
        if owner and not leg.kind and not leg.line[_COCKPIT_CREW_EMPLOYER].strip():
            text = f"The aircraft is leased from {owner}, which may crew the flight (kept)"
            findings.warn_about_row(text, file, leg.row)
        for flight in flights:
            findings.add(Record(flight, file, leg.row, table=findings.table))
        if len(examples) < _MOST_EXAMPLES:
            cells = {
                _COLUMN_NAMES[f]: leg.line[a - 1 : b].strip() for f, (a, b) in _COLUMNS.items()
            }
            examples.append(Example(leg.row, cells, flights[0]))
    for mode in modes:
        findings.assume(f"SSIM times are read as {mode}: the carrier record says so.")
        if (chosen := findings.options.times) and chosen.lower() != mode.split(",")[0].lower():
            findings.warnings.append(
                f"{file}: {chosen} was chosen, but the carrier record says that the times are "
                f"{mode}, and that is used."
            )
    zone = f"{' or '.join(modes)}: the carrier record says so"
    zones = dict.fromkeys(("departure", "arrival"), zone) if modes else {}
    findings.layouts.append(Layout(file, (), _COLUMN_NAMES, zones, examples=tuple(examples)))


def _legs(file: str, text: str, findings: Findings) -> tuple[list[_Leg], list[str]]:
    """The file's legs, and the time modes (UTC or local) that its carrier records state."""
    legs: list[_Leg] = []
    modes: dict[str, None] = {}
    itineraries: dict[str, _Itinerary] = {}
    carrier = None
    for number, line in _whole_records(file, text, findings):
        if findings.has_too_many_bad_rows:
            break
        try:
            if line[0] == "2":
                is_local = _field(line, "time mode", 2, 2, lambda mode: bool("UL".index(mode)))
                carrier, itineraries = _Carrier(is_local, line), {}
                modes["local, with each record's offsets from UTC" if is_local else "UTC"] = None
            elif line[0] == "3":
                if carrier is None:
                    raise _BadField("time mode", "", "no carrier record (type 2) comes before it")
                legs.append(_leg(number, line, carrier))
                key, place = line[1:11] + line[127], _place(line)
                # Some systems reuse a variation's number.
                if key not in itineraries or place in itineraries[key].legs:
                    itineraries[key] = _Itinerary()
                itineraries[key].legs[place] = legs[-1]
                itineraries[key].mark_codeshares()
            elif line[0] == "4" and line[30:33] == _OPERATED_AS:
                if itinerary := itineraries.get(line[1:11] + line[27]):
                    itinerary.shared_places.update(_segment(line))
                    itinerary.mark_codeshares()
            elif line[0] not in "0145":
                raise _BadField("record type", line[0], "not an SSIM record")
        except _BadField as fault:
            findings.bad_rows.append(BadRow(file, number, *fault.args))
    return legs, list(modes)


def _whole_records(file: str, text: str, findings: Findings) -> list[tuple[int, str]]:
    """Each record with its number, padded to full length. Warns if the file is cut short."""
    records, has_line_end = [], False
    for number, found in enumerate(_RECORD.finditer(text.rstrip("\x1a\x00")), start=1):
        if number > MOST_LINES:
            raise InputError(f"{file} has more than {MOST_LINES:,} lines, which is the limit.")
        if found[1].strip("\x1a\x00 ") and found[1][0] != "0":
            records.append((number, found[1]))
            has_line_end = bool(found[2])
    if records and records[-1][1][0] != "5":
        warning = f"{file} ends with no trailer record (type 5), so flights may be missing."
        # A short record is whole only in a file that drops its padding, and if its line ends.
        is_short = [len(line) < _LAST_COLUMN_READ for _, line in records]
        if is_short[-1] and not (has_line_end and any(is_short[:-1])):
            warning += f" Its last record, row {records.pop()[0]}, may be cut and is not read."
        findings.warnings.append(warning)
    return [(number, line.ljust(_RECORD_LENGTH)) for number, line in records]


def _place(line: str) -> int:
    """A leg's place in its flight, from 1."""
    return int(line[11:13]) if line[11:13].strip().isdecimal() else 1


def _segment(line: str) -> range:
    """The places of a segment's legs. Its stops are lettered: A to C is legs 1 and 2."""
    if not re.fullmatch("[A-Z]{2}", line[28:30]):
        return range(_place(line), _place(line) + 1)
    return range(ord(line[28]) - ord("A") + 1, ord(line[29]) - ord("A") + 1)


def _field(line: str, name: str, first: int, last: int, parse: Callable[[str], Value]) -> Value:
    """Parse columns `first` to `last` of a record, counted from 1 as the standard does."""
    text = line[first - 1 : last]
    try:
        return parse(text)
    except ValueError:
        raise _BadField(name, text, f"not valid in columns {first} to {last}") from None


def _leg(row: int, line: str, carrier: _Carrier) -> _Leg:
    departure = _field(line, "departure", 44, 47, _clock)
    arrival = _field(line, "arrival", 58, 61, _clock)
    if carrier.is_local:
        departure -= _field(line, "departure offset", 48, 52, _offset)
        arrival -= _field(line, "arrival offset", 66, 70, _offset)
    # A date variation counts days from the flight's first departure. The period and weekdays are
    # already this leg's own, so only the difference between its two variations matters.
    leaves, lands = (_field(line, "date variation", n, n, _variation) for n in (193, 194))
    block = arrival - departure + (lands - leaves) * DAY
    if not line[193].strip() or (block <= 0 and lands == leaves):
        block = (arrival - departure) % DAY
    if block <= 0:
        raise _BadField("arrival", line[57:61], "the arrival is not after the departure")
    service, aircraft = line[13].strip(), line[72:75].strip()
    kind = "leased" if _other_carrier(line, _COCKPIT_CREW_EMPLOYER) else None
    if line[148] in _CODESHARE_DISCLOSURES:
        kind = "codeshares"
    if service in _SURFACE_SERVICES or aircraft.upper() in SURFACE_EQUIPMENT:
        kind = "trucks"
    return _Leg(
        row=row,
        line=line,
        name=f"{line[2:5].strip()}{_field(line, 'flight number', 6, 9, int)}{line[1].strip()}",
        origin=_field(line, "origin", 37, 39, _matching(r"\w{3}")),
        destination=_field(line, "destination", 55, 57, _matching(r"\w{3}")),
        weekly=_weekly(line, carrier),
        departure=departure,
        block=block,
        extra={"service_type": service, "aircraft": aircraft},
        kind=kind,
    )


def _other_carrier(line: str, columns: slice) -> str:
    """The code in these columns of a leg's record, unless it is the flight's own."""
    code = line[columns].strip().upper()
    return "" if code == line[2:5].strip().upper() else code


def _weekly(line: str, carrier: _Carrier) -> Weekly:
    first_day = _period_day(line, carrier, "period start", *_COLUMNS["valid_from"])
    last_day = _period_day(line, carrier, "period end", *_COLUMNS["valid_to"])
    if first_day and last_day and last_day < first_day:
        raise _BadField("period end", line[21:28], f"{last_day} is before the period's start")
    weekdays = _field(line, "days of operation", 29, 35, _matching(r" *[1-7][ 1-7]*"))
    every_weeks = int(_field(line, "frequency rate", 36, 36, _matching("[ 1-9]")).strip() or 1)
    if every_weeks > 1 and not first_day:
        raise _BadField("period start", line[14:21], "a flight that skips weeks needs a start")
    return Weekly(frozenset(map(int, weekdays.replace(" ", ""))), first_day, last_day, every_weeks)


def _period_day(line: str, carrier: _Carrier, name: str, first: int, last: int) -> date | None:
    """One end of a leg's period. If that is open (00XXX00), the carrier record's is taken."""
    if line[first - 1 : last] != _OPEN_ENDED:
        return _field(line, name, first, last, _day)
    if carrier.line[first - 1 : last].strip() in ("", _OPEN_ENDED):
        return None
    return _field(carrier.line, f"carrier record's {name}", first, last, _day)


def _flights(leg: _Leg, findings: Findings) -> Iterator[Flight]:
    """The leg's flights that depart on the days chosen."""
    for day in leg.weekly.days(leg.name, findings):
        departure = (day - _UNIX_EPOCH).days * DAY + leg.departure
        if findings.wants(to_datetime(departure).date(), is_weekly=True):
            yield Flight(
                leg.name, leg.origin, leg.destination, departure, departure + leg.block, leg.extra
            )


def _matching(pattern: str) -> Callable[[str], str]:
    def check(text: str) -> str:
        if not re.fullmatch(pattern, text):
            raise ValueError
        return text

    return check


def _day(text: str) -> date:
    day = parse_written_time(text).day
    if day is None:
        raise ValueError
    return day


def _clock(text: str) -> int:
    return parse_written_time(_matching(r"\d{4}")(text)).minute or 0


def _offset(text: str) -> int:
    return int(_matching("[+-]")(text[0]) + "1") * _clock(text[1:])


def _variation(text: str) -> int:
    return -1 if text == "A" else int(text.strip() or 0)
