"""OpenDocument's .ods, where one row or cell may stand for any number of equal ones."""

import re
from collections.abc import Iterator
from contextlib import suppress
from datetime import datetime, timedelta

from solver.files.reading.limits import MOST_COLUMNS
from solver.files.reading.workbooks.archive import Archive, Event
from solver.files.reading.workbooks.cells import Row, Tab, cell_text

_CELLS = ("table-cell", "covered-table-cell")
_DURATION = re.compile(r"P(?:(\d+)D)?T?(?:(\d+)H)?(?:(\d+)M)?(?:([\d.]+)S)?")
_WHITE_SPACE = {"/p": "\n", "line-break": "\n", "tab": "\t", "s": " "}
_MOST_SPACES = 40


def ods_tabs(archive: Archive) -> Iterator[Tab]:
    events = archive.events("content.xml")
    for tag, attributes, _ in events:
        if tag == "table" and "table:name" in attributes:
            yield Tab(attributes["table:name"], _rows(events))


def _rows(events: Iterator[Event]) -> Iterator[Row]:
    number = 0
    for tag, attributes, _ in events:
        if tag == "/table":
            return
        if tag == "table-row":
            times = int(attributes.get("table:number-rows-repeated", 1))
            if cells := _cells(events):
                yield from (Row(number + n, cells) for n in range(times))
            number += times


def _cells(events: Iterator[Event]) -> dict[int, str]:
    cells: dict[int, str] = {}
    column = 0
    for tag, attributes, _ in events:
        if tag == "/table-row":
            break
        if tag in _CELLS:
            times = int(attributes.get("table:number-columns-repeated", 1))
            if text := cell_text(_value(attributes, _shown(events, f"/{tag}"))):
                # One too many is enough to have the sheet refused.
                kept = min(times, MOST_COLUMNS + 1 - len(cells))
                cells |= dict.fromkeys(range(column, column + kept), text)
            column += times
    return cells


def _shown(events: Iterator[Event], end: str) -> str:
    """The text of the cell's own paragraphs, without its comments and drawings."""
    parts: list[str] = []
    depth, is_paragraph = 0, False
    for tag, attributes, text in events:
        if depth == 0:
            if tag == end:
                break
            is_paragraph = tag == "p"
        elif is_paragraph:
            times = min(int(attributes.get("text:c", 1)), _MOST_SPACES)
            parts += text, _WHITE_SPACE.get(tag, "") * times
        depth += -1 if tag[0] == "/" else 1
    return "".join(parts)


def _value(attributes: dict[str, str], shown: str) -> object:
    with suppress(ValueError, OverflowError):
        if number := attributes.get("office:value"):
            return float(number)
        if day := attributes.get("office:date-value"):
            return datetime.fromisoformat(day) if "T" in day else day
        if found := _DURATION.fullmatch(attributes.get("office:time-value", "")):
            days, hours, minutes, seconds = (float(part or 0) for part in found.groups())
            elapsed = timedelta(days, hours=hours, minutes=minutes, seconds=seconds)
            return elapsed if elapsed.days else (datetime.min + elapsed).time()
        if truth := attributes.get("office:boolean-value"):
            return truth.lower() == "true"
    # A negative duration is shown as a time of day, which it is not.
    return attributes.get("office:time-value") or attributes.get("office:string-value") or shown
