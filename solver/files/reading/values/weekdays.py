"""Days of operation as people write them. Monday is 1, as IATA numbers it."""

import re
from collections.abc import Mapping, Sequence
from functools import lru_cache
from typing import NamedTuple

EVERY_DAY = frozenset(range(1, 8))
_FULL_NAMES = ("monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday")
_NAMES = {name[:n]: day for day, name in enumerate(_FULL_NAMES, 1) for n in range(2, 10)}
_NAMES |= {f"{name}s": day for day, name in enumerate(_FULL_NAMES, 1)} | {"weds": 3}
_NAMES_IN_A_LIST = _NAMES | {"m": 1, "w": 3, "f": 5}
_SETS = {
    r"daily|dly|d|every ?day|all( days)?|7/7": EVERY_DAY,
    r"weekdays": frozenset(range(1, 6)),
    r"weekends?": frozenset({6, 7}),
}
_INITIALS, _BLANKS = "mtwtfss", " .-_0*\u00b7\u2013n"
_NOT_FLYING = re.compile(r"[-._\u00b7\u2013\u2014]*|0([.,]0+)?|no?|false|off|nil|n/a|none|no-? ?op")
"""Cells under Mon, Tue and so on that mean no flight. Any other, such as 74Y, means one."""
# What follows must not make it a date, as in "Week 1: Sunday 1 March".
_LEGEND = re.compile(
    r"\b(?P<number>[016])(?: ?(?:/|or) ?7)? ?(?:=|:|is|as|for|means) ?(?P<day>sun|mon)(?:day)?\b"
    r"(?!,? \d+(?![\d ]*[=:]))"
    r"|\b(?P<day_first>sun|mon)(?:day)? ?(?:=|is|as) ?(?P<number_last>[016])\b"
    r"(?![:./]\d| (?!mon|tue|sat|sun|to|and)[a-z]{3})"
)


class Numbering(NamedTuple):
    """How a file numbers the days of the week."""

    first_number: int
    first_day: str

    def weekday(self, number: int) -> int:
        return (number - self.first_number + _NAMES[self.first_day.lower()] - 1) % 7 + 1


MONDAY_IS_1, SUNDAY_IS_0 = Numbering(1, "Monday"), Numbering(0, "Sunday")
_NUMBERINGS = {
    "0sun": SUNDAY_IS_0,
    "1sun": Numbering(1, "Sunday"),
    "0mon": Numbering(0, "Monday"),
    "6sun": Numbering(0, "Monday"),
}


def numbering_in(text: str) -> Numbering | None:
    """What a legend such as "0=Sun" or "Sunday is 1" says, unless that is the usual numbering."""
    legends = (
        f"{found['number'] or found['number_last']}{found['day'] or found['day_first']}"
        for found in _LEGEND.finditer(text.lower())
    )
    return next(filter(None, map(_NUMBERINGS.get, legends)), None)


@lru_cache(maxsize=4096)
def parse_weekdays(text: str, numbering: Numbering = MONDAY_IS_1) -> frozenset[int]:
    """The days in a cell such as "1.3.5..", "Mon-Fri" or "Daily". Raises ValueError if none."""
    text = text.strip().lower().replace("\u2026", "...")
    # A column of numbers with a gap in it comes out of pandas as 135.0.
    text = re.sub(r"^(\d+)\.0$", r"\1", text)
    for pattern, days in _SETS.items():
        if re.fullmatch(pattern, text):
            return days
    if days := _by_position(text, numbering):
        return days
    if but := re.fullmatch(r"(?:daily,? |dly )?\(?(?:except|exc?\.?|x|not) ?([^)]+)\)?", text):
        return EVERY_DAY - _listed(but[1], numbering)
    return _listed(re.sub(r"\b(d|days?) ?(?=\d)", "", text), numbering)


def marked_days(cells: Mapping[int, str]) -> frozenset[int]:
    """The days flown, given a row's cell under each of the headers Mon, Tue and so on."""
    marks = {day: cell.lower() for day, cell in cells.items()}
    if set(marks.values()) == {"t", "f"}:  # Otherwise F is a Friday, or a freighter.
        return frozenset(day for day, mark in marks.items() if mark == "t")
    return frozenset(day for day, mark in marks.items() if not _NOT_FLYING.fullmatch(mark))


def grid_columns(headers: Sequence[str]) -> dict[int, int]:
    """The weekday of each column, if the headers have one for most days."""
    names = [
        re.sub(r"^(d|day) ?(?=\d)|^(ops?|day)[ _]|[._]+$", "", header.lower()) for header in headers
    ]
    named = {place: _NAMES[name] for place, name in enumerate(names) if name in _NAMES}
    if len(set(named.values())) == len(named) >= 5:
        return named
    for start in range(len(names) - 6):
        week = names[start : start + 7]
        initials = "".join(name[:1] for name in week) if max(map(len, week)) <= 2 else ""
        if initials in (_INITIALS, "1234567"):
            return {start + n: n + 1 for n in range(7)}
        if initials == "smtwtfs":
            return {start + n: n or 7 for n in range(7)}
    return {}


def _by_position(text: str, numbering: Numbering) -> frozenset[int]:
    """The days in a pattern with a place for each: 1.3.5.., M-W-F--, 1010100 or YNYNYNN."""
    has_numbers = bool(re.search(r"\d", text))
    if has_numbers and numbering.first_number == 0:
        return frozenset()  # 0 is a day there, and not a blank.
    # A spreadsheet drops the first zeros of 0000560.
    if re.fullmatch(r"[2-7]\d*0\d*", text):
        text = text.zfill(7)
    if len(text) != 7:
        return frozenset()
    marked = {day: mark for day, mark in enumerate(text, 1) if mark not in _BLANKS}
    is_own = all(mark in (str(day), _INITIALS[day - 1]) for day, mark in marked.items())
    if not (is_own or set(marked.values()) in ({"1"}, {"x"}, {"y"})):
        return frozenset()
    return frozenset(map(numbering.weekday, marked) if has_numbers else marked)


def _listed(text: str, numbering: Numbering) -> frozenset[int]:
    """The days in a list or a range: 135, 1-5, Mon Wed or Fri to Mon."""
    is_numbered = re.fullmatch(r"[0-7 .,;/_*+&\u00b7-]+", text)
    days = _numbered(text, numbering) if is_numbered else _named(text)
    if not days or 0 in days or len(set(days)) < len(days):
        raise ValueError("not days of the week; write them like 1.3.5.. or Mon Wed Fri")
    return frozenset(days)


def _numbered(text: str, numbering: Numbering) -> list[int]:
    if "," in text and "-" in text:
        return [day for part in text.split(",") for day in _listed(part.strip(), numbering)]
    numbers = [int(digit) for digit in text if digit.isdigit()]
    if numbering.first_number == 1:
        # Several zeros are padding, as in 1 0 3 0 5 0 0.
        if numbers.count(0) == 1:
            raise ValueError(
                'not days of the week from 1 to 7; if 0 is a day, put "(0=Sun)" or "(0=Mon)" '
                "in the header"
            )
        numbers = [number for number in numbers if number]
    if text.replace(" ", "") == "0-7":
        return list(EVERY_DAY)
    days = [numbering.weekday(number) for number in numbers]
    # Spaces and dashes pad a pattern too, so a range has exactly two ends.
    return list(_range(*days)) if re.fullmatch(r"\d ?- ?\d", text) and len(days) == 2 else days


def _named(text: str) -> list[int]:
    """The days named in the text, with 0 for each word that is no day."""
    days: list[int] = []
    for part in re.split(r"(?:[ ,;/+&.]|\band\b)+", re.sub(r" ?(\bto\b|[-\u2013]) ?", "-", text)):
        names = [_NAMES_IN_A_LIST.get(name, 0) for name in part.split("-") if name]
        if 0 in names and re.fullmatch(r"(mo|tu|we|th|fr|sa|su)+", part):
            days += [_NAMES[name] for name in re.findall("..", part)]
        else:
            days += _range(*names) if len(names) == 2 and all(names) else names
    return days


def _range(first: int, last: int) -> frozenset[int]:
    return frozenset((first - 1 + n) % 7 + 1 for n in range((last - first) % 7 + 1))
