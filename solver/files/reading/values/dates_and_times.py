"""Dates and times as people write them."""

import re
from datetime import date, timedelta
from functools import lru_cache
from typing import NamedTuple

from solver.files.reading.values.zones import ZONE_LETTERS
from solver.model.flights.clock import DAY

EXCEL_EPOCH = date(1899, 12, 30)
YEARS = range(1950, 2150)
_MONTH_NAMES = (
    "january february march april may june july august september october november december"
)
MONTHS = {
    name[:length]: number
    for number, name in enumerate(_MONTH_NAMES.split(), start=1)
    for length in range(3, 10)
}
_WEEKDAYS = ("mon", "tue", "wed", "thu", "fri", "sat", "sun")
_WEEKDAY = re.compile(rf"\b({'|'.join(_WEEKDAYS)})[a-z]*\b\.?,?")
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
_YEARLESS = [
    re.compile(pattern + r"(?![\d:])")
    for pattern in (
        rf"{_DAY}(?:st|nd|rd|th)?[-/. ]*{_NAME}(?![a-z])",
        rf"{_NAME}[-/ ]*{_DAY}(?:st|nd|rd|th)?",
        r"(?P<first>\d\d?)(?:/|-(?=\d\d)|\.(?=\d\d?\.(?!\d)))(?P<second>\d\d?)\.?",
    )
]
_DAY_TIME = re.compile(
    r"(?P<day>\d\d?)(?P<slash>/)? ?(?P<time>\d\d:?\d\d ?(?:z|utc|lt|l)?)"
    rf"(?: ?{_NAME}(?: ?{_YEAR})?)?"
)
_TIME = re.compile(
    r"(?:(?P<hour>\d\d?)[:h.](?P<minute>\d\d)(?:[:.](?P<second>\d\d(?:[.,]\d+)?))?"
    r"|(?P<hour12>\d\d?)(?= ?[ap]\.?m)|(?P<digits>\d{1,4})(?:00)?)"
    r" ?(?:(?P<half>[ap])\.?m?\.?|h|hrs|uhr)? ?(?P<zone>z|utc|gmt|lt|l|local)?"
    r" ?(?:(?P<sign>[+-])(?P<hours>\d\d|\d(?=:)|(?<=[ct][+-])\d)(?::?(?P<minutes>\d\d))?)?"
    r" ?(?:\(?(?P<days>[+-] ?\d) ?(?:d|days?)?\)?)?"
)
_ZONE_AFTER_TIME = re.compile(
    r"(?i)\d[:.h]?\d\d ?(?:[ap]m )?[(\[]?"
    rf"({ZONE_LETTERS}|(?!oct|sept|sat)[a-z]{{1,3}}t|[b-y]|[a-z]+/[a-z_/]+)"
    r"[)\]]?(?: \d{4}| ?\+\d)?$"
)
_YEAR_FIRST = re.compile(r"\D*\d{4}[-/.]")
_DATE_BEFORE_TIME = re.compile(r"(.{6,20}?)[ T]\d\d?:\d\d")
_ISO = re.compile(r"(20\d\d-\d\d-\d\d)[T ]((?:[01]\d|2[0-3]):[0-5]\d(?::00)?Z?)", re.ASCII)
_SERIAL = re.compile(r"\d{5}([.,]\d+)?")


class WrittenTime(NamedTuple):
    """The date and time in one cell, such as "Mon 16MAR 2330+1". Any part may be missing."""

    day: date | None = None
    minute: int | None = None
    """Minutes after midnight."""
    offset: int | None = None
    """Minutes ahead of UTC."""
    is_local: bool = False
    days_later: int | None = None
    """The 1 in "0630+1"."""
    month_and_day: tuple[int | None, int] | None = None
    """For a date with no year: (3, 16) for "16MAR", or (None, 16) for a day alone."""
    weekday: int | None = None
    """Monday is 1."""

    @property
    def has_date(self) -> bool:
        return bool(self.day or self.month_and_day)


def order_dependent(text: str) -> tuple[int, int] | None:
    """The first two numbers of a date such as 01/03/2026."""
    if _YEAR_FIRST.match(text):
        return None
    found = _DATES[1].search(text) or _YEARLESS[2].match(_WEEKDAY.sub("", text.lower()).strip())
    return (int(found["first"]), int(found["second"])) if found else None


def zone_after_time(text: str) -> str | None:
    """The letters in 0340 CST, or the name in 03:40 America/Chicago."""
    found = _ZONE_AFTER_TIME.search(text)
    return found[1] if found else None


def leading_day(text: str, order: str) -> date | None:
    """The date in a cell such as "2026-03-01 04:35", to skip rows outside the days chosen.

    This is quicker than parsing the whole cell, because dates repeat and so are cached.
    """
    found = _DATE_BEFORE_TIME.match(text)
    try:
        return parse_written_time(found[1], order).day if found else None
    except ValueError:
        return None


@lru_cache(maxsize=65536)
def parse_written_time(text: str, order: str = "dmy", lacks_year: bool = False) -> WrittenTime:
    """Parse a date, a time or both. Raises ValueError with the cause.

    `order` is "dmy" or "mdy". With `lacks_year`, the 2015 in "16MAR 2015" is a time, not a year.
    """
    if iso := _ISO.fullmatch(text):  # The commonest form. Its halves repeat, and so are cached.
        return WrittenTime(parse_written_time(iso[1]).day, *parse_written_time(iso[2])[1:])
    named = _WEEKDAY.search(text.lower())
    text = " ".join(_WEEKDAY.sub("", text.lower()).replace("\u2212", "-").split()).lstrip("'")
    parsed = _parse(re.sub(r"^\(\) ?| ?\(\)", "", text), order, lacks_year)
    return parsed._replace(weekday=_WEEKDAYS.index(named[1]) + 1) if named else parsed


def parse_day_time(text: str) -> WrittenTime | None:
    """A day-time group such as 161430Z, 16/1430 or 161430Z MAR 26."""
    found = _DAY_TIME.fullmatch(text.lower())
    if not found or not (found["slash"] or len(found["day"]) == 2):
        return None
    if not 1 <= int(found["day"]) <= 31 or int(found["time"][:2]) > 24:
        return None
    parsed = _parse_time(found["time"])
    if found["year"]:
        return parsed._replace(day=_date(found.groupdict(), "dmy"))
    month = _month_and_day(found.groupdict(), "dmy")[0] if found["name"] else None
    return parsed._replace(month_and_day=(month, int(found["day"])))


def _parse(text: str, order: str, lacks_year: bool) -> WrittenTime:
    if _SERIAL.fullmatch(text):
        days, minute = divmod(round(float(text.replace(",", ".")) * DAY), DAY)
        day = _checked(EXCEL_EPOCH + timedelta(days))
        return WrittenTime(day, None if text.isdigit() else minute)
    for pattern in _YEARLESS if lacks_year else _DATES + _YEARLESS:
        found = pattern.match(text)
        parts = found.groupdict() if found else {}
        if not found or ("year" not in parts and parts.get("name", "may") not in MONTHS):
            continue
        rest = re.sub(r"^[ ,t/_-]*(at )?", "", text[found.end() :])
        parsed = _parse_time(rest) if rest else WrittenTime()
        if "year" not in parts:
            _date({**parts, "year": "2000"}, order)  # A leap year has every day that any year has.
            return parsed._replace(month_and_day=_month_and_day(parts, order))
        # A spreadsheet puts a time with no date on its day zero.
        if parts["year"] in ("1899", "1900") and rest:
            return parsed
        return parsed._replace(day=_date(parts, order))
    if ("/" in text or re.search("[a-z]{3} ?\\d*$", text)) and (group := parse_day_time(text)):
        return group
    return _parse_time(text, past_midnight=True)


def _date(parts: dict[str, str], order: str) -> date:
    year = int(parts["year"])
    year += 0 if year >= 100 else 2000 if year < 70 else 1900
    month, day = _month_and_day(parts, order)
    try:
        found = date(year, month, day)
    except ValueError:
        how = f", read {'day' if order == 'dmy' else 'month'} first" if "first" in parts else ""
        raise ValueError(f"there is no such date{how}") from None
    return _checked(found)


def _month_and_day(parts: dict[str, str], order: str) -> tuple[int, int]:
    if "first" in parts:
        first, second = int(parts["first"]), int(parts["second"])
        return (second, first) if order == "dmy" else (first, second)
    if "name" not in parts:
        return int(parts["month"]), int(parts["day"])
    if parts["name"] not in MONTHS:
        raise ValueError("the month is not an English name")
    return MONTHS[parts["name"]], int(parts["day"])


def _checked(day: date) -> date:
    if day.year not in YEARS:
        raise ValueError(f"the year {day.year} is not plausible")
    return day


def _parse_time(text: str, past_midnight: bool = False) -> WrittenTime:
    """With `past_midnight`, 26:00 is 02:00 on the next day."""
    found = _TIME.fullmatch(text)
    if not found and zone_after_time(text):
        raise ValueError(
            "a time zone's letters or name are not read. Write its offset, like 03:40-06:00, "
            "or remove it and say which zone the times are in"
        )
    if not found:
        raise ValueError("not a date or a time; write it like 2026-03-01 04:35")
    if found["digits"]:
        if len(found["digits"]) < 4 and len(text) > 4 and text.isdigit():
            raise ValueError("not a time")
        hour, minute = divmod(int(found["digits"]), 100)
    else:
        hour, minute = int(found["hour"] or found["hour12"]), int(found["minute"] or 0)
    latest = (30 * 60 if found["digits"] else 2 * DAY) - 1 if past_midnight else DAY
    if minute > 59 or hour * 60 + minute > latest or (found["half"] and hour > 12):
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
    return WrittenTime(
        None, hour * 60 + minute, offset, found["zone"] in ("l", "lt", "local"), days
    )
