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
"""A flight number with its carrier's code: ZX101, 5Y 8012 or CLX771A."""
DITTO = {'"', "''", "\u3003", "ditto", "do."}
"""Cells that mean "the same as above"."""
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
    """Each way to read the cell as a date or time: 01/03 is 1 March and also 3 January."""
    for order in ("dmy", "mdy"):
        with suppress(ValueError):
            yield parse_written_time(cell, order)
    with suppress(ValueError):
        yield from filter(None, [parse_day_time(cell)])


def clock_kind(cells: Sequence[str]) -> str:
    """Whether the cells are mostly a "date", a "time" or "text"."""
    kinds = Counter(map(_clock_kind, cells))
    kind = kinds.most_common(1)[0][0] if kinds else "text"
    # A workbook gives midnight as a bare date.
    return "time" if kind == "date" and kinds["time"] else kind


def evident_kind(cells: Sequence[str]) -> str | None:
    """What the cells show with no header: "dates", "times", "airports" and so on, or None.

    Bare numbers such as 1430 could be anything, unless one has a leading zero, as 0915 has.
    """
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
    """Whether two thirds of the cells pass. The rest may be typing errors, totals or headers."""
    return 3 * sum(bool(holds(cell)) for cell in cells) >= max(1, 2 * len(cells))


def are_dates(cells: Sequence[str]) -> bool:
    return most(cells, lambda cell: any(s.has_date and not s.minute for s in possible_times(cell)))


def have_date_and_time(cells: Sequence[str]) -> bool:
    """Whether any cell has both a date and a time other than midnight: 2026-03-01 04:35."""
    parsed_times = (parsed for cell in cells for parsed in possible_times(cell))
    return any(
        s.minute and (s.day or (s.month_and_day and s.month_and_day[0])) for s in parsed_times
    )


def are_weekdays(cells: Sequence[str]) -> bool:
    return most(cells, weekdays_in)


def weekdays_in(cell: str) -> frozenset[int]:
    """The days of the week in a cell, or none. A 0 passes as Sunday here, with no legend, because
    this serves to recognise a column and not to date a flight.
    """
    with suppress(ValueError):
        return parse_weekdays(cell)
    with suppress(ValueError):
        return parse_weekdays(cell, SUNDAY_IS_0) if cell != "0" else frozenset()
    return frozenset()


def are_offsets(cells: Sequence[str]) -> bool:
    """Whether the cells are day offsets such as +1, (+1) or D+1.

    At least one must have a sign or be 0, since a bare 1 or 2 could be a day of the week.
    """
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
