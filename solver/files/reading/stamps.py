"""Dates and times as people write them."""

import re
from datetime import date, timedelta
from functools import lru_cache
from typing import NamedTuple

from solver.model.clock import DAY

EXCEL_EPOCH = date(1899, 12, 30)
YEARS = range(1950, 2150)
_MONTH_NAMES = (
    "january february march april may june july august september october november december"
)
_MONTHS = {
    name[:length]: number
    for number, name in enumerate(_MONTH_NAMES.split(), start=1)
    for length in range(3, 10)
}
_WEEKDAY = re.compile(r"\b(mon|tue|wed|thu|fri|sat|sun)[a-z]*\b\.?,?")
_NAME, _YEAR, _DAY = r"(?P<name>[a-z]{3,9})\.?", r"(?P<year>(?:19|20)\d\d|\d\d)", r"(?P<day>\d\d?)"
_DATES = [
    re.compile(pattern + r"(?![\d:])")
    for pattern in (
        r"(?P<year>\d{4})[-/. 年] ?(?P<month>\d\d?)[-/. 月] ?(?P<day>\d\d?)日?",
        r"(?P<first>\d\d?)[-/.] ?(?P<second>\d\d?)[-/.] ?" + _YEAR,
        rf"{_DAY}(?:st|nd|rd|th)?[-/. ]*{_NAME}[-/, ]*{_YEAR}",
        rf"{_NAME}[-/ ]*{_DAY}(?:st|nd|rd|th)?[-/, ]+{_YEAR}",
        rf"(?P<year>\d{{4}})[-/ ]?{_NAME}[-/ ]?{_DAY}",
    )
] + [re.compile(r"(?P<year>(?:19|20)\d\d)(?P<month>\d\d)(?P<day>\d\d)")]
_TIME = re.compile(
    r"(?:(?P<hour>\d\d?)[:h.](?P<minute>\d\d)(?:[:.](?P<second>\d\d(?:[.,]\d+)?))?"
    r"|(?P<hour12>\d\d?)(?= ?[ap]\.?m)|(?P<digits>\d{1,4})(?:00)?)"
    r" ?(?:(?P<half>[ap])\.?m?\.?|h|hrs|uhr)? ?(?P<zone>z|utc|gmt|lt|l|local)?"
    r" ?(?:(?P<sign>[+-])(?P<hours>\d\d|\d(?=:)|(?<=[ct][+-])\d)(?::?(?P<minutes>\d\d))?)?"
    r" ?(?:\(?(?P<days>[+-] ?\d) ?(?:d|days?)?\)?)?"
)
_YEAR_FIRST = re.compile(r"\D*\d{4}[-/.]")
_DATE_BEFORE_TIME = re.compile(r"(.{6,20}?)[ T]\d\d?:\d\d")
_SERIAL = re.compile(r"\d{5}([.,]\d+)?")


class Stamp(NamedTuple):
    """What one cell says. Any part may be missing."""

    day: date | None = None
    minute: int | None = None
    offset: int | None = None
    """Minutes ahead of UTC."""
    is_local: bool = False
    days_later: int | None = None


def order_dependent(text: str) -> tuple[int, int] | None:
    """The first two numbers of a date such as 01/03/2026."""
    found = _DATES[1].search(text) if not _YEAR_FIRST.match(text) else None
    return (int(found["first"]), int(found["second"])) if found else None


def leading_day(text: str, order: str) -> date | None:
    """The date before a time. Dates repeat where times do not, so this is mostly a look-up."""
    found = _DATE_BEFORE_TIME.match(text)
    try:
        return parse_stamp(found[1], order).day if found else None
    except ValueError:
        return None


@lru_cache(maxsize=65536)
def parse_stamp(text: str, order: str = "dmy") -> Stamp:
    """Raises ValueError with the cause."""
    text = " ".join(_WEEKDAY.sub("", text.lower()).replace("\u2212", "-").split()).lstrip("'")
    if _SERIAL.fullmatch(text):
        days, minute = divmod(round(float(text.replace(",", ".")) * DAY), DAY)
        day = _checked(EXCEL_EPOCH + timedelta(days))
        return Stamp(day, None if text.isdigit() else minute)
    for pattern in _DATES:
        if found := pattern.match(text):
            rest = re.sub(r"^[ ,t/_-]*(at )?", "", text[found.end() :])
            stamp = _parse_time(rest) if rest else Stamp()
            # A spreadsheet puts a time with no date on its day zero.
            if found["year"] in ("1899", "1900") and rest:
                return stamp
            return stamp._replace(day=_date(found.groupdict(), order))
    return _parse_time(text)


def _date(parts: dict[str, str], order: str) -> date:
    year = int(parts["year"])
    year += 0 if year >= 100 else 2000 if year < 70 else 1900
    how = ""
    if "first" in parts:
        day, month = int(parts["first"]), int(parts["second"])
        day, month = (day, month) if order == "dmy" else (month, day)
        how = f", read {'day' if order == 'dmy' else 'month'} first"
    elif "name" in parts:
        if parts["name"] not in _MONTHS:
            raise ValueError("the month is not an English name")
        day, month = int(parts["day"]), _MONTHS[parts["name"]]
    else:
        day, month = int(parts["day"]), int(parts["month"])
    try:
        found = date(year, month, day)
    except ValueError:
        raise ValueError(f"there is no such date{how}") from None
    return _checked(found)


def _checked(day: date) -> date:
    if day.year not in YEARS:
        raise ValueError(f"the year {day.year} is not plausible")
    return day


def _parse_time(text: str) -> Stamp:
    found = _TIME.fullmatch(text)
    if not found:
        raise ValueError("not a date with its year, or a time; write it like 2026-03-01 04:35")
    if found["digits"]:
        if len(found["digits"]) < 4 and len(text) > 4 and text.isdigit():
            raise ValueError("not a time")
        hour, minute = divmod(int(found["digits"]), 100)
    else:
        hour, minute = int(found["hour"] or found["hour12"]), int(found["minute"] or 0)
    if minute > 59 or hour * 60 + minute > DAY or (found["half"] and hour > 12):
        raise ValueError("there is no such time of day")
    if found["half"]:
        hour = hour % 12 + 12 * (found["half"] == "p")
    minute += float((found["second"] or "0").replace(",", ".")) >= 30
    offset = 0 if found["zone"] in ("z", "utc", "gmt") else None
    if found["sign"]:
        offset = int(found["sign"] + "1") * (int(found["hours"]) * 60 + int(found["minutes"] or 0))
        if abs(offset) > 14 * 60:
            raise ValueError("there is no such offset from UTC")
    days = int(found["days"].replace(" ", "")) if found["days"] else None
    return Stamp(None, hour * 60 + minute, offset, found["zone"] in ("l", "lt", "local"), days)
