"""OpenDocument's .ods, where one row or cell may stand for any number of equal ones."""

import re
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, field
from datetime import datetime, timedelta

from solver.files.reading.columns.contents import is_error
from solver.files.reading.formats.workbooks.archive import Archive, Event
from solver.files.reading.formats.workbooks.cells import Merge, Row, Tab, cell_text
from solver.files.reading.limits import MOST_COLUMNS

_CELLS = ("table-cell", "covered-table-cell")
_DURATION = re.compile(r"P(?:(\d+)D)?T?(?:(\d+)H)?(?:(\d+)M)?(?:([\d.]+)S)?")
_WHITE_SPACE = {"/p": "\n", "line-break": "\n", "tab": "\t", "s": " "}
_MOST_SPACES = 40
_LONGEST_DURATION = timedelta(days=10_000)


@dataclass
class _Styles:
    """Gathered while reading: a file defines its styles and its day zero before it uses them."""

    struck: set[str] = field(default_factory=set)
    hidden: set[str] = field(default_factory=set)
    day_zero: datetime = datetime(1899, 12, 30)
    _current: str = ""

    def note(self, tag: str, attributes: dict[str, str]) -> None:
        if tag == "style":
            self._current = attributes.get("style:name", "")
            if attributes.get("style:parent-style-name") in self.struck:
                self.struck.add(self._current)
        elif tag == "null-date" and "table:date-value" in attributes:
            self.day_zero = datetime.fromisoformat(attributes["table:date-value"])
        elif tag == "/style":
            self._current = ""
        elif self._current and (line := attributes.get("style:text-line-through-style")):
            (self.struck.discard if line == "none" else self.struck.add)(self._current)
        elif self._current and attributes.get("table:display") == "false":
            self.hidden.add(self._current)


def ods_tabs(archive: Archive) -> Iterator[Tab]:
    styles = _Styles()
    for tag, attributes, _ in archive.events("styles.xml") if "styles.xml" in archive else ():
        styles.note(tag, attributes)
    events = archive.events("content.xml")
    for tag, attributes, _ in events:
        styles.note(tag, attributes)
        if tag == "table" and "table:name" in attributes:
            merges: list[Merge] = []
            is_hidden = attributes.get("table:style-name") in styles.hidden
            yield Tab(attributes["table:name"], _rows(events, styles, merges), is_hidden, merges)


def _rows(events: Iterator[Event], styles: _Styles, merges: list[Merge]) -> Iterator[Row]:
    number = 0
    for tag, attributes, _ in events:
        if tag == "/table":
            return
        if tag == "table-row":
            times = int(attributes.get("table:number-rows-repeated", 1))
            row = _row(number, attributes, events, styles, merges)
            if row.cells:
                yield from (row._replace(number=number + n) for n in range(times))
            number += times


def _row(
    number: int, own: dict[str, str], events: Iterator[Event], styles: _Styles, merges: list[Merge]
) -> Row:
    cells: dict[int, str] = {}
    struck: set[int] = set()
    column = 0
    for tag, attributes, _ in events:
        if tag == "/table-row":
            break
        if tag in _CELLS:
            times = int(attributes.get("table:number-columns-repeated", 1))
            shown, struck_length = _shown(events, f"/{tag}", styles)
            number_format = "0.00" if re.fullmatch(r"\d+[.,]\d\d", shown.strip()) else 0
            if text := cell_text(_value(attributes, shown, styles.day_zero), number_format):
                # One too many is enough to have the sheet refused.
                columns = range(column, column + min(times, MOST_COLUMNS + 1 - len(cells)))
                cells |= dict.fromkeys(columns, text)
                style = attributes.get("table:style-name", own.get("table:default-cell-style-name"))
                if style in styles.struck or 2 * struck_length > len(shown.strip()):
                    struck.update(columns)
                if (height := int(attributes.get("table:number-rows-spanned", 1))) > 1:
                    merges.append(Merge(column, number, number + height - 1))
            column += times
    return Row(number, cells, own.get("table:visibility", "visible") != "visible", struck)


def _shown(events: Iterator[Event], end: str, styles: _Styles) -> tuple[str, int]:
    """The cell's own paragraphs, without comments and drawings, and how much of them is struck."""
    parts: list[str] = []
    are_struck: list[bool] = []  # for each open tag
    struck_length, is_paragraph = 0, False
    for tag, attributes, text in events:
        if not are_struck:
            if tag == end:
                break
            is_paragraph = tag == "p"
        elif is_paragraph:
            times = min(int(attributes.get("text:c", 1)), _MOST_SPACES)
            parts += text, _WHITE_SPACE.get(tag, "") * times
            struck_length += len(text) * any(are_struck)
        if tag[0] == "/":
            are_struck.pop()
        else:
            are_struck.append(attributes.get("text:style-name") in styles.struck)
    return "".join(parts), struck_length


def _value(attributes: dict[str, str], shown: str, day_zero: datetime) -> object:
    if is_error(shown.strip()):
        return shown  # Its value is stored as 0.
    with suppress(ValueError, OverflowError):
        if number := attributes.get("office:value"):
            return float(number)
        if day := attributes.get("office:date-value"):
            return datetime.fromisoformat(day) if "T" in day else day
        if found := _DURATION.fullmatch(attributes.get("office:time-value", "")):
            days, hours, minutes, seconds = (float(part or 0) for part in found.groups())
            elapsed = timedelta(days, hours=hours, minutes=minutes, seconds=seconds)
            # A date and time that is shown as hh:mm is stored as the hours since day zero.
            if elapsed > _LONGEST_DURATION:
                return day_zero + elapsed
            return elapsed if elapsed.days else (datetime.min + elapsed).time()
        if truth := attributes.get("office:boolean-value"):
            return truth.lower() == "true"
    # A negative duration is shown as a time of day, which it is not.
    return attributes.get("office:time-value") or attributes.get("office:string-value") or shown
