"""Days of operation as people write them. Monday is 1, as IATA numbers it."""

import re
from collections.abc import Mapping, Sequence
from functools import lru_cache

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
"""In a grid with a column for each day. Anything else, such as an aircraft type, is a mark."""


@lru_cache(maxsize=4096)
def parse_weekdays(text: str) -> frozenset[int]:
    """Raises ValueError with the cause."""
    text = text.strip().lower().replace("\u2026", "...")
    for pattern, days in _SETS.items():
        if re.fullmatch(pattern, text):
            return days
    if len(text) == 7 and (days := _by_position(text)):
        return days
    if but := re.fullmatch(r"(?:daily,? |dly )?\(?(?:except|exc?\.?|x|not) ?([^)]+)\)?", text):
        return EVERY_DAY - _listed(but[1])
    return _listed(re.sub(r"\b(d|days?) ?(?=\d)", "", text))


def marked_days(cells: Mapping[int, str]) -> frozenset[int]:
    """The days that a row of a grid marks, given its cell for each."""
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


def _by_position(text: str) -> frozenset[int]:
    """1.3.5.., M-W-F--, 1010100 or YNYNYNN"""
    marked = {day: mark for day, mark in enumerate(text, 1) if mark not in _BLANKS}
    is_own = all(mark in (str(day), _INITIALS[day - 1]) for day, mark in marked.items())
    return frozenset(marked if is_own or set(marked.values()) in ({"1"}, {"x"}, {"y"}) else ())


def _listed(text: str) -> frozenset[int]:
    """135, 1-5, Mon Wed or Fri to Mon"""
    days: list[int] = []
    # Spaces and dashes pad a pattern too, so a range has exactly two ends.
    if re.fullmatch(r"[1-7] ?- ?[1-7]", text):
        return _range(int(text[0]), int(text[-1]))
    if re.fullmatch(r"[0-7 .,;/_*+&\u00b7-]+", text):
        days = [int(digit) for digit in text if digit in "1234567"]
        if "," in text and "-" in text:
            days = [day for part in text.split(",") for day in _listed(part.strip())]
    else:
        for part in re.split(
            r"(?:[ ,;/+&.]|\band\b)+", re.sub(r" ?(\bto\b|[-\u2013]) ?", "-", text)
        ):
            names = [_NAMES_IN_A_LIST.get(name, 0) for name in part.split("-") if name]
            if 0 in names and re.fullmatch(r"(mo|tu|we|th|fr|sa|su)+", part):
                days += [_NAMES[name] for name in re.findall("..", part)]
            else:
                days += _range(*names) if len(names) == 2 and all(names) else names
    if not days or 0 in days or len(set(days)) < len(days):
        raise ValueError("not days of the week; write them like 1.3.5.. or Mon Wed Fri")
    return frozenset(days)


def _range(first: int, last: int) -> frozenset[int]:
    return frozenset((first - 1 + n) % 7 + 1 for n in range((last - first) % 7 + 1))
