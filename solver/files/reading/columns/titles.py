"""What the lines around a table say about its zone and its period."""

import calendar
import re
from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass
from datetime import date
from typing import Self

from solver.files.reading.values.dates_and_times import MONTHS, WrittenTime, parse_written_time
from solver.files.reading.values.zones import LOCAL, ZONE_LETTERS
from solver.model.flights.airports import zone_names

_MONTH = r"(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*"
_YEAR = r"(?:20\d\d|\d\d)(?![\d:])"
_DATE = re.compile(
    rf"(?<![\d:])(?:\d{{4}}[-/.]\d\d?[-/.]\d\d?|\d\d?[/.-]\d\d?[/.-]{_YEAR}"
    rf"|\d\d?(?:st|nd|rd|th)?[-. ]?{_MONTH}(?:[-, ]{{0,2}}{_YEAR}(?![-. ]?{_MONTH}))?"
    rf"|\b{_MONTH} \d\d?(?:st|nd|rd|th)?(?![\d:])(?:,? 20\d\d)?)"
)
_ABOUT_THE_FILE = re.compile(
    r"\b(print|issue|generat|creat|revis|updat|export(?:ed)?(?! in)|publish|as of|as at|version"
    r"|copyright|replac|supersed).*?(?=\b(all tim|times|valid|effective|period)|$)"
)
_DENIAL = re.compile(r"\b(not|never|no|rather than|instead of) (in )?(local|lt|utc|gmt|z|zulu)\b")
_CONVERSION = re.compile(r"\([^()]*=[^()]*\)|\bfor (local|lt|utc|gmt)\b.*\b(add|subtract)\b.*")
_OFFSET = re.compile(
    rf"\b(?:utc|gmt) ?([+-]) ?((?:0?\d|1[0-4])(?::?[0-5]\d)?)\b(?![-/. ]*{_MONTH}|[-/.]\d+[-/.])"
)
_SAYS_UTC = re.compile(r"\b(utc|gmt|zulu)\b|\btim(es?|ings?|e mode)\W+(are |in )*[zu]\b")
_SAYS_LOCAL = re.compile(
    r"\blocal tim|\b(tim(es?|ings?|etable)|schedule|st[ad])\b.*\b(local|lt)\b|\((lt|local)\)"
    r"|^\W*(lt|local)\W*$|\btim(es?|e mode)\W+(are |in )*l\b"
)
_STARTS = re.compile(r"\b(from|effective|eff|wef|w\.e\.f|starting)\b")
_ENDS = re.compile(r"\b(until|till|through|thru|valid to|expires)\W+(?=\w+\W*\d|\d)")
_OTHER_ZONE = re.compile(
    rf"\b({ZONE_LETTERS})\b"
    r"|\btimes?\b.*?\b(?:are|in) (?!\w*(?:block|flight|scheduled|real))([a-z]+ time)\b"
)


@dataclass(frozen=True)
class Titles:
    """What is stated by lines such as "Valid 16-29 March 2026, all times UTC"."""

    zones: tuple[str, ...]
    """The zones named: as values of `ReadOptions.times`, or else as written, such as CST."""
    is_zone_clear: bool
    days: tuple[date, ...]
    """The whole dates that are named, other than when the file was made."""
    span: tuple[date, date] | None
    """The first and last day of the dates, month or year named: 1 to 31 March for "March 2026"."""
    period: tuple[date | None, date | None]
    """The first and last day of a timetable, as far as they are named."""

    @classmethod
    def of(cls, lines: Iterable[str], order: str) -> Self:
        texts = [
            _ABOUT_THE_FILE.sub("", s) for t in lines for s in re.split(r"[;|]|\. ", t.lower())
        ]
        # "LUX = UTC+2" helps to convert the times, and does not say what they are.
        plain = [_CONVERSION.sub("", text) for text in texts]
        stated = [text for text in plain if "time" in text and _zone_in(text)] or plain
        zones = dict(filter(None, map(_zone_in, stated)))
        days = sorted({day for text in texts for day in _whole_dates(text, order)})
        ends = days or [day for text in texts for day in _months_in(text)]
        ends = ends or [day for text in texts for day in _years_in(text)]
        span = (min(ends), max(ends)) if ends else None
        is_zone_clear = len(zones) < 2 and all(zones.values())
        return cls(tuple(zones), is_zone_clear, tuple(days), span, _period(texts, days, order))


def dates_in(text: str, order: str) -> list[WrittenTime]:
    """The dates in a text. In "16-29 March 2026", the first takes the second's month and year."""
    text = re.sub(rf"(\d\d{_MONTH}\d\d)(?=\d\d{_MONTH})", r"\1 to ", text.lower())
    text = re.sub(
        rf"(?<![\w/.-])(\d\d?) ?(?:-|\u2013|to) ?(\d\d? ?({_MONTH}))", r"\1 \3 to \2", text
    )
    found: list[WrittenTime] = []
    for written in reversed(_DATE.findall(text)):
        with suppress(ValueError):
            parsed = parse_written_time(written, order)
            if parsed.month_and_day and found and (later := found[0].day):
                month, day = parsed.month_and_day[0] or later.month, parsed.month_and_day[1]
                parsed = WrittenTime(date(later.year - (month > later.month), month, day))
            found.insert(0, parsed)
    return found


def _whole_dates(text: str, order: str) -> list[date]:
    return [parsed.day for parsed in dates_in(text, order) if parsed.day]


def _period(texts: list[str], days: list[date], order: str) -> tuple[date | None, date | None]:
    if len(days) == 2:
        return days[0], days[1]
    if len(days) == 1:
        text = next(text for text in texts if _whole_dates(text, order))
        if (end := _ENDS.search(text)) and _whole_dates(text[end.end() :], order):
            return None, days[0]
        if _STARTS.search(text):
            return days[0], None
    return None, None


def _months_in(text: str) -> Iterator[date]:
    named = re.findall(rf"\b({_MONTH})[-, ']*(20\d\d|\d\d)(?![\d:])", text)
    months = [(int(year) % 2000 + 2000, MONTHS[name]) for name, year in named if name in MONTHS]
    months += [(int(y), int(m)) for y, m in re.findall(r"\b(20\d\d)-(0[1-9]|1[0-2])\b", text)]
    for year, month in months:
        yield from (date(year, month, day) for day in (1, calendar.monthrange(year, month)[1]))


def _years_in(text: str) -> Iterator[date]:
    for year, following in re.findall(r"(?<![\w:])(20\d\d)([-/]\d\d\b)?(?![\d:])", text):
        # A winter season runs from October to March.
        is_winter = following or "winter" in text
        yield date(int(year), 7 if is_winter else 1, 1)
        yield date(int(year) + 1, 6, 30) if is_winter else date(int(year), 12, 31)


def _zone_in(text: str) -> tuple[str, bool] | None:
    """The zone that a line names, if any, and whether it is clear enough to use without asking."""
    written = text.replace("\u2212", "-").replace("l/t", "lt")
    text = _DENIAL.sub("", written)
    if offsets := {f"utc{sign}{hours}" for sign, hours in _OFFSET.findall(text)}:
        return " or ".join(sorted(offsets)), len(offsets) == 1
    for name in re.findall(r"\b[a-z]+/[a-z_/]+", text):
        if any(name == known.lower() for known in zone_names()):
            return name, True
    is_utc, is_local = _SAYS_UTC.search(text), _SAYS_LOCAL.search(text)
    if is_utc and is_local:
        return "UTC or local time", False
    if is_utc or is_local:
        return "utc" if is_utc else LOCAL, True
    if re.search(r"\bnot (in )?(utc|gmt)\b", written):
        return "not UTC", False
    other = _OTHER_ZONE.search(text) if "time" in text else None
    return (other[1].upper() if other[1] else other[2], False) if other else None
