"""What a column holds, judged by its cells alone."""

import re
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress

from solver.files.reading.values.dates_and_times import (
    WrittenTime,
    parse_day_time,
    parse_written_time,
    zone_after_time,
)
from solver.files.reading.values.weekdays import SUNDAY_IS_0, parse_weekdays
from solver.model.flights.airports import Airport, find_airport

DESIGNATOR = re.compile(r"(?:[A-Za-z]{2,3}|[A-Za-z]\d|\d[A-Za-z]) ?\d{1,5}[A-Za-z]?")
DITTO = {'"', "''", "\u3003", "ditto", "do."}
_ERROR = re.compile(r"(?i)#[¡¿]?[^\W\d][\w/]{1,14}[!?]|#N/?[ABDV]|Err:\d{3}")
UNTIL_FURTHER_NOTICE = re.compile(
    r"(?i)ufn|open|ongoing|(until )?further notice|00xxx00|.*(9999|2[1-9]99).*"
)
_NO_DATE = re.compile(r"(?i)-*|n/?a|null|none|na[nt]|0000-00-00.*")
_ROUTE_SEPARATOR = re.compile(r"\s*(?:-+>|[-/>\u2013\u2014\u2192]|\sto\s)\s*|\s+", re.IGNORECASE)


def is_error(cell: str) -> bool:
    """Whether a spreadsheet's formula failed there: #REF!, #N/A, or #BEZUG! in German."""
    return cell.startswith(("#", "Err:")) and bool(_ERROR.fullmatch(cell))


def is_open_end(cell: str) -> bool:
    """Whether a period's start or end is left open."""
    return bool(_NO_DATE.fullmatch(cell) or UNTIL_FURTHER_NOTICE.fullmatch(cell))


def possible_times(cell: str) -> Iterator[WrittenTime]:
    """With the day first, and with the month first."""
    for order in ("dmy", "mdy"):
        with suppress(ValueError):
            yield parse_written_time(cell, order)
    with suppress(ValueError):
        yield from filter(None, [parse_day_time(cell)])


def clock_kind(cells: Sequence[str]) -> str:
    """date, time or text, for a column whose header suggests a date or a time."""
    kinds = Counter(map(_clock_kind, cells))
    kind = kinds.most_common(1)[0][0] if kinds else "text"
    # A workbook gives midnight as a bare date.
    return "time" if kind == "date" and kinds["time"] else kind


def evident_kind(cells: Sequence[str]) -> str | None:
    """What the cells are, even with no header to go by. Bare numbers could be anything."""
    if most(cells, _is_evident_date_or_time) or (
        most(
            cells,
            lambda cell: (
                len(cell) == 4 and cell.isdigit() and any(True for _ in possible_times(cell))
            ),
        )
        and any(cell[0] == "0" for cell in cells)
    ):
        return "dates" if are_dates(cells) else "times"
    if are_offsets(cells) and any(cell[0] in "+-(D" and len(cell) > 1 for cell in cells):
        return "day offsets"
    if are_weekdays(cells) and any(
        re.search(r"(?i)[a-z]{3}|^.{7}$|^\d{4,}$", cell) for cell in cells
    ):
        return "weekdays"
    return "airports" if most(cells, lambda cell: bool(airports_in(cell))) else None


def most(cells: Sequence[str], holds: Callable[[str], object]) -> bool:
    """Leaves room for a typing error, a total or a repeated header."""
    return 3 * sum(bool(holds(cell)) for cell in cells) >= max(1, 2 * len(cells))


def are_dates(cells: Sequence[str]) -> bool:
    return most(cells, lambda cell: any(s.has_date and not s.minute for s in possible_times(cell)))


def have_date_and_time(cells: Sequence[str]) -> bool:
    """In one cell, and other than midnight."""
    parsed_times = (parsed for cell in cells for parsed in possible_times(cell))
    return any(
        s.minute and (s.day or (s.month_and_day and s.month_and_day[0])) for s in parsed_times
    )


def are_weekdays(cells: Sequence[str]) -> bool:
    return most(cells, weekdays_in)


def weekdays_in(cell: str) -> frozenset[int]:
    """Only to recognise a column, so a 0 among the days passes with no legend."""
    with suppress(ValueError):
        return parse_weekdays(cell)
    with suppress(ValueError):
        return parse_weekdays(cell, SUNDAY_IS_0) if cell != "0" else frozenset()
    return frozenset()


def are_offsets(cells: Sequence[str]) -> bool:
    """Some are signed or zero, or else they could be days of the week."""
    fit = all(re.fullmatch(r"\(?D? ?[+-] ?\d\)?|[0-2](\.0)?|-|D", cell) for cell in cells)
    return fit and any(re.match(r"[-+(0]|D.", cell) for cell in cells)


def airports_in(cell: str) -> list[Airport]:
    """Empty unless the cell is nothing but known codes, in capitals."""
    found = [find_airport(code) for code in split_route(cell.replace(",", " "))]
    return [airport for airport in found if airport] if all(found) else []


def split_route(text: str) -> list[str]:
    if text.isalpha() and len(text) in (6, 8):
        return [text[: len(text) // 2], text[len(text) // 2 :]]
    return _ROUTE_SEPARATOR.split(text)


def _is_evident_date_or_time(cell: str) -> bool:
    is_number = re.fullmatch(r"\d*[.,]?\d*|\d\d?/\d\d?|\d+ ?[a-z]{0,3}", cell, re.IGNORECASE)
    is_exception = re.fullmatch(r"(?i)20\d{6}|\d{4,6}z|\d\d?[a-z]{3}", cell)
    return bool(is_exception or not is_number) and any(True for _ in possible_times(cell))


def _clock_kind(cell: str) -> str:
    for parsed in possible_times(cell):
        return "date" if parsed.minute is None else "time"
    return "time" if re.fullmatch(r"\d{0,4}[.,]\d+", cell) or zone_after_time(cell) else "text"
