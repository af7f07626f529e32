"""Excel's .xlsx and .xlsm."""

import posixpath
import re
from collections import Counter
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from datetime import datetime
from functools import lru_cache
from typing import NamedTuple

from solver.files.reading.formats.workbooks.archive import Archive, Event
from solver.files.reading.formats.workbooks.cells import Merge, NumberFormat, Row, Tab, cell_text
from solver.files.text import clean

_ESCAPE = re.compile(r"_x(00[0-9A-Fa-f]{2})_")
_RANGE = re.compile(r"([A-Za-z]+)(\d+):[A-Za-z]+(\d+)")
_TRUE = ("1", "true")


class _Text(NamedTuple):
    text: str
    is_struck: bool | None = None
    """None where the cell's style decides."""


class _Style(NamedTuple):
    number_format: NumberFormat = 0
    is_struck: bool = False


@dataclass(frozen=True)
class _Book:
    """What the sheets share."""

    strings: list[_Text]
    styles: dict[str, _Style]
    is_1904: bool


def xlsx_tabs(archive: Archive) -> Iterator[Tab]:
    path = dict(_links(archive, "", "Type")).get("officeDocument", "xl/workbook.xml")
    by_id, by_type = dict(_links(archive, path, "Id")), dict(_links(archive, path, "Type"))
    sheets, is_1904 = [], False
    for tag, attributes, _ in archive.events(path):
        if tag == "sheet":
            link = next((v for key, v in attributes.items() if key.endswith(":id")), "")
            is_hidden = attributes.get("state", "visible") != "visible"
            sheets.append((attributes["name"], by_id.get(link), is_hidden))
        elif tag == "workbookPr" and "date1904" in attributes:
            is_1904 = attributes["date1904"] in _TRUE

    def part(kind: str) -> Iterator[Event]:
        found = by_type.get(kind, f"xl/{kind}.xml")
        return archive.events(found) if found in archive else iter(())

    events = part("sharedStrings")
    strings = [_string(events, "/si") for tag, _, _ in events if tag == "si"]
    book = _Book(strings, _styles(part("styles")), is_1904)
    for name, sheet, is_hidden in sheets:
        merges: list[Merge] = []
        rows = _rows(archive.events(sheet), book, merges) if sheet else iter(())
        yield Tab(name, rows, is_hidden, merges)


def _links(archive: Archive, source: str, key: str) -> Iterator[tuple[str, str]]:
    """The paths that a part refers to, each with its "Id" or the last word of its "Type"."""
    folder, name = posixpath.split(source)
    path = posixpath.join(folder, "_rels", f"{name}.rels")
    for tag, attributes, _ in archive.events(path) if path in archive else ():
        if tag == "Relationship":
            target = posixpath.normpath(posixpath.join(folder, attributes["Target"]))
            yield attributes[key].rpartition("/")[2], target.lstrip("/")


def _styles(events: Iterator[Event]) -> dict[str, _Style]:
    codes: dict[int, str] = {}
    styles: list[tuple[int, int]] = []
    struck_fonts: set[int] = set()
    section, font = "", -1
    for tag, attributes, _ in events:
        if tag in ("numFmts", "fonts", "cellStyleXfs", "cellXfs", "dxfs"):
            section = tag
        elif (section, tag) == ("numFmts", "numFmt"):
            codes[int(attributes["numFmtId"])] = attributes.get("formatCode", "")
        elif (section, tag) == ("fonts", "font"):
            font += 1
        elif (section, tag) == ("fonts", "strike") and attributes.get("val", "1") in _TRUE:
            struck_fonts.add(font)
        elif (section, tag) == ("cellXfs", "xf"):
            styles.append((int(attributes.get("numFmtId", 0)), int(attributes.get("fontId", 0))))
    return {
        str(style): _Style(codes.get(number, number), font in struck_fonts)
        for style, (number, font) in enumerate(styles)
    }


def _string(events: Iterator[Event], end: str) -> _Text:
    runs: list[_Text] = []
    is_struck = None
    for tag, attributes, text in events:
        if tag == end:
            break
        if tag == "/t":
            runs.append(_Text(text, is_struck))
            is_struck = None
        elif tag == "rPr":
            is_struck = False
        elif tag == "strike":
            is_struck = attributes.get("val", "1") in _TRUE
        elif tag == "/rPh":
            del runs[-1:]  # a guide to pronunciation, which is no part of the text
    lengths = Counter[bool | None]()
    for run in runs:
        lengths[run.is_struck] += len(run.text.strip())
    text = _ESCAPE.sub(lambda found: chr(int(found[1], 16)), "".join(run.text for run in runs))
    return _Text(clean(text), max(lengths, key=lengths.__getitem__, default=None))


def _rows(events: Iterator[Event], book: _Book, merges: list[Merge]) -> Iterator[Row]:
    """Adds to `merges`, which follow the rows in the file."""
    struck: set[int] = set()
    row, column, cell, plain = Row(-1, {}), -1, dict[str, str](), _Style()
    for tag, attributes, text in events:
        if tag == "c":
            cell = attributes
            column = _column(cell["r"].rstrip("0123456789")) if "r" in cell else column + 1
        elif tag in ("/v", "is"):
            style = book.styles.get(cell.get("s", "0"), plain)
            if tag == "is":
                value, is_struck = _string(events, "/is")
            elif text and cell.get("t") == "s":
                value, is_struck = book.strings[int(text)]
            else:
                value, is_struck = _value(text, cell.get("t", "n"), style, book.is_1904), None
            if value:
                row.cells[column] = value
                if style.is_struck if is_struck is None else is_struck:
                    struck.add(column)
        elif tag == "row":
            number, column, struck = int(attributes.get("r", row.number + 2)) - 1, -1, set()
            is_hidden = attributes.get("hidden") in _TRUE or attributes.get("ht") == "0"
            row = Row(number, {}, is_hidden, struck)
        elif tag == "/row" and row.cells:
            yield row
        elif tag == "mergeCell" and (found := _RANGE.fullmatch(attributes.get("ref", ""))):
            merges.append(Merge(_column(found[1]), int(found[2]) - 1, int(found[3]) - 1))


@lru_cache(maxsize=1024)
def _column(letters: str) -> int:
    if not re.fullmatch("[A-Za-z]{1,3}", letters):
        raise ValueError("a cell has no valid address")
    digits = (ord(letter) - ord("A") + 1 for letter in reversed(letters.upper()))
    return sum(digit * 26**place for place, digit in enumerate(digits)) - 1


def _value(text: str, kind: str, style: _Style, is_1904: bool) -> str:
    if not text:
        return ""
    if kind == "b":
        return str(text not in ("0", "false"))
    with suppress(ValueError):
        if kind == "n":
            return cell_text(float(text), style.number_format, is_1904)
        if kind == "d" and "T" in text:
            return cell_text(datetime.fromisoformat(text))
    return clean(text)
