"""IATA SSIM chapter 7: carrier (type 2) and flight leg (type 3) records of 200 characters."""

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from datetime import date, timedelta
from typing import TypeVar

from solver.files.reading.findings import WindowError
from solver.files.reading.limits import MOST_DAYS
from solver.files.reading.records import Harvest, Record
from solver.files.reading.sheets import lines_of
from solver.files.reading.stamps import YEARS, parse_stamp
from solver.model import Flight
from solver.model.clock import DAY
from solver.model.schedule import BadRow

Value = TypeVar("Value")

_RECORD_LENGTH = 200
_OPEN_ENDED = "00XXX00"
_UNIX_EPOCH = date(1970, 1, 1)


@dataclass(frozen=True)
class _Leg:
    name: str
    origin: str
    destination: str
    first_day: date
    last_day: date | None
    weekdays: str
    every_weeks: int
    departure: int
    """UTC minutes from the start of the day of operation."""
    block: int
    extra: dict[str, str]


class _BadField(Exception):
    """Its arguments are the field, its value and the cause."""


def is_ssim(text: str) -> bool:
    leg = r"(?m)^3.{13}\d\d[A-Z]{3}\d\d\d\d[A-Z]{3}\d\d[ 1-7]{7}"
    return text.startswith("1AIRLINE STANDARD SCHEDULE") or bool(re.search(leg, text[:20_000]))


def read_ssim(file: str, text: str, harvest: Harvest) -> None:
    is_local = None
    for number, line in enumerate(_records(file, text), start=1):
        if harvest.has_given_up:
            break
        try:
            if line.startswith("2"):
                is_local = _field(line, "time mode", 2, 2, lambda mode: bool("UL".index(mode)))
                mode = "local, with each record's offsets from UTC" if is_local else "UTC"
                harvest.assume(f"SSIM times are read as {mode}: the carrier record says so.")
            elif line.startswith("3"):
                if is_local is None:
                    raise _BadField("time mode", "", "no carrier record (type 2) comes before it")
                for flight in _flights(_leg(line.ljust(_RECORD_LENGTH), is_local), harvest):
                    harvest.add(Record(flight, file, number))
            elif line.strip("\x1a\x00 ") and line[0] not in "0145":
                raise _BadField("record type", line[0], "not an SSIM record")
        except _BadField as fault:
            harvest.bad_rows.append(BadRow(file, number, *fault.args))


def _records(file: str, text: str) -> Iterator[str]:
    if re.search(r"[\r\n][^\r\n]", text):
        return lines_of(file, text)
    return (text[start : start + _RECORD_LENGTH] for start in range(0, len(text), _RECORD_LENGTH))


def _field(line: str, name: str, first: int, last: int, parse: Callable[[str], Value]) -> Value:
    """`first` and `last` count from 1, as the standard does."""
    text = line[first - 1 : last]
    try:
        return parse(text)
    except ValueError:
        raise _BadField(name, text, f"not valid in columns {first} to {last}") from None


def _leg(line: str, is_local: bool) -> _Leg:
    departure = _field(line, "departure", 44, 47, _clock)
    arrival = _field(line, "arrival", 58, 61, _clock)
    if is_local:
        departure -= _field(line, "departure offset", 48, 52, _offset)
        arrival -= _field(line, "arrival offset", 66, 70, _offset)
    # Period and days are the leg's own, so only the difference of the two variations matters.
    leaves, lands = (_field(line, "date variation", n, n, _variation) for n in (193, 194))
    block = arrival - departure + (lands - leaves) * DAY
    if not line[193].strip() or (block <= 0 and lands == leaves):
        block = (arrival - departure) % DAY
    if block <= 0:
        raise _BadField("arrival", line[57:61], "the arrival is not after the departure")
    first_day = _field(line, "period start", 15, 21, _day)
    last_day = None if line[21:28] == _OPEN_ENDED else _field(line, "period end", 22, 28, _day)
    if last_day and last_day < first_day:
        raise _BadField("period end", line[21:28], "it is before the period's start")
    return _Leg(
        name=f"{line[2:5].strip()}{_field(line, 'flight number', 6, 9, int)}{line[1].strip()}",
        origin=_field(line, "origin", 37, 39, _matching(r"\w{3}")),
        destination=_field(line, "destination", 55, 57, _matching(r"\w{3}")),
        first_day=first_day,
        last_day=last_day,
        weekdays=_field(line, "days of operation", 29, 35, _matching(r" *[1-7][ 1-7]*")),
        every_weeks=int(_field(line, "frequency rate", 36, 36, _matching("[ 1-9]")).strip() or 1),
        departure=departure,
        block=block,
        extra={"service_type": line[13].strip(), "aircraft": line[72:75].strip()},
    )


def _flights(leg: _Leg, harvest: Harvest) -> Iterator[Flight]:
    first, last, margin = leg.first_day, leg.last_day, timedelta(1)
    options = harvest.options
    # The margin is taken off and put back so that no date leaves the calendar.
    if options.first_day:
        first = max(first + margin, options.first_day) - margin
    if options.last_day:
        last = min((last or date.max) - margin, options.last_day) + margin
    if last is None or (last - first).days > MOST_DAYS + 9:
        raise WindowError(
            f"The SSIM file runs for more than {MOST_DAYS} days: {leg.name} operates from "
            f"{leg.first_day} to {leg.last_day or 'further notice'}. Choose the month to plan."
        )
    if first.year > YEARS[-1]:
        return
    for day in (first + timedelta(n) for n in range((last - first).days + 1)):
        week = (day - leg.first_day).days // 7
        if str(day.isoweekday()) in leg.weekdays and week % leg.every_weeks == 0:
            departure = (day - _UNIX_EPOCH).days * DAY + leg.departure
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
    day = parse_stamp(text).day
    if day is None:
        raise ValueError
    return day


def _clock(text: str) -> int:
    return parse_stamp(_matching(r"\d{4}")(text)).minute or 0


def _offset(text: str) -> int:
    return int(_matching("[+-]")(text[0]) + "1") * _clock(text[1:])


def _variation(text: str) -> int:
    return -1 if text == "A" else int(text.strip() or 0)
