"""What the lines around a table say about its zone and its period."""

import calendar
import re
from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass
from datetime import date
from typing import Self

from solver.files.reading.stamps import MONTHS, Stamp, parse_stamp
from solver.files.reading.zones import LOCAL
from solver.files.time_zones import zone_names

_MONTH = r"(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*"
_YEAR = r"(?:20\d\d|\d\d)(?![\d:])"
_DATE = re.compile(
    rf"(?<![\d:])(?:\d{{4}}[-/.]\d\d?[-/.]\d\d?|\d\d?[/.-]\d\d?[/.-]{_YEAR}"
    rf"|\d\d?(?:st|nd|rd|th)?[-. ]?{_MONTH}(?:[-, ]{{0,2}}{_YEAR}(?![-. ]?{_MONTH}))?"
    rf"|\b{_MONTH} \d\d?(?:st|nd|rd|th)?(?![\d:])(?:,? 20\d\d)?)"
)
_ABOUT_THE_FILE = re.compile(
    r"\b(print|issue|generat|creat|revis|updat|export|publish|as of|as at|version|copyright).*"
)
_DENIAL = re.compile(r"\b(not|never|no|rather than|instead of) (in )?(local|lt|utc|gmt|z|zulu)\b")
_OTHER_ZONE = re.compile(
    r"\b([cew]es?t|[ecmp][sd]t|bst|gst|hkt|sgt|jst|kst|ist|msk|ae[sd]t)\b"
    r"|\btimes?\b.*?\b(?:are|in) (?!\w*(?:block|flight|scheduled|real))([a-z]+ time)\b"
)


@dataclass(frozen=True)
class Titles:
    zones: tuple[str, ...]
    """As values of `ReadOptions.times`, or as written where that is not one."""
    is_zone_clear: bool
    days: tuple[date, ...]
    """The whole dates that are named, other than when the file was made."""
    span: tuple[date, date] | None
    """The days, month or year that they name."""

    @classmethod
    def of(cls, lines: Iterable[str], order: str) -> Self:
        texts = [
            _ABOUT_THE_FILE.sub("", s) for t in lines for s in re.split(r"[;|]|\. ", t.lower())
        ]
        stated = [text for text in texts if "time" in text and _zone_in(text)] or texts
        zones = dict(filter(None, map(_zone_in, stated)))
        days = sorted({day for text in texts for day in _whole_dates(text, order)})
        ends = days or [day for text in texts for day in _months_in(text)]
        ends = ends or [day for text in texts for day in _years_in(text)]
        span = (min(ends), max(ends)) if ends else None
        return cls(tuple(zones), len(zones) < 2 and all(zones.values()), tuple(days), span)


def dates_in(text: str, order: str) -> list[Stamp]:
    found = []
    for written in _DATE.findall(text.lower()):
        with suppress(ValueError):
            found.append(parse_stamp(written, order))
    return found


def _whole_dates(text: str, order: str) -> Iterator[date]:
    """In "16 Mar to 29 Mar 2026" and "16-29 March 2026", the start borrows from the end."""
    text = re.sub(rf"\b(\d\d?) ?(?:-|\u2013|to) ?(\d\d? ({_MONTH}))", r"\1 \3 to \2", text)
    later = None
    for stamp in reversed(dates_in(text, order)):
        if stamp.part_day and later:
            month, day = stamp.part_day[0] or later.month, stamp.part_day[1]
            with suppress(ValueError):
                yield date(later.year - (month > later.month), month, day)
        elif later := stamp.day:
            yield later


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
    """The zone, and whether it can be used as it is."""
    text = _DENIAL.sub("", text.replace("\u2212", "-"))
    if offsets := set(re.findall(r"\b(?:utc|gmt) ?([+-]) ?(\d\d?(?::?\d\d)?)\b", text)):
        return " or ".join(sorted(f"utc{sign}{hours}" for sign, hours in offsets)), len(
            offsets
        ) == 1
    for name in re.findall(r"\b[a-z]+/[a-z_/]+", text):
        if any(name == known.lower() for known in zone_names()):
            return name, True
    is_utc = re.search(r"\b(utc|gmt|zulu)\b|\btimes?\W+(are |in )*z\b", text)
    is_local = re.search(r"\blocal times?\b|\btimes?\b.*\b(local|lt)\b|\((lt|local)\)|^lt$", text)
    if is_utc and is_local:
        return "UTC or local time", False
    if is_utc or is_local:
        return "utc" if is_utc else LOCAL, True
    other = _OTHER_ZONE.search(text) if "time" in text else None
    return (other[1].upper() if other[1] else other[2], False) if other else None
