"""Excel's .xlsx and .xlsm."""

import posixpath
import re
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from datetime import datetime
from functools import lru_cache

from solver.files.reading.workbooks.archive import Archive, Event
from solver.files.reading.workbooks.cells import NumberFormat, Row, Tab, cell_text
from solver.files.text import clean

_ESCAPE = re.compile(r"_x(00[0-9A-Fa-f]{2})_")


@dataclass(frozen=True)
class _Book:
    """What the sheets share."""

    strings: list[str]
    formats: dict[str, NumberFormat]
    """By a cell's style."""
    is_1904: bool


def xlsx_tabs(archive: Archive) -> Iterator[Tab]:
    path = dict(_links(archive, "", "Type")).get("officeDocument", "xl/workbook.xml")
    by_id, by_type = dict(_links(archive, path, "Id")), dict(_links(archive, path, "Type"))
    sheets, is_1904 = [], False
    for tag, attributes, _ in archive.events(path):
        if tag == "sheet":
            link = next((v for key, v in attributes.items() if key.endswith(":id")), "")
            sheets.append((attributes["name"], by_id.get(link)))
        elif tag == "workbookPr" and "date1904" in attributes:
            is_1904 = attributes["date1904"] in ("1", "true")

    def part(kind: str) -> Iterator[Event]:
        found = by_type.get(kind, f"xl/{kind}.xml")
        return archive.events(found) if found in archive else iter(())

    events = part("sharedStrings")
    strings = [_string(events, "/si") for tag, _, _ in events if tag == "si"]
    book = _Book(strings, _formats(part("styles")), is_1904)
    for name, sheet in sheets:
        yield Tab(name, _rows(archive.events(sheet), book) if sheet else iter(()))


def _links(archive: Archive, source: str, key: str) -> Iterator[tuple[str, str]]:
    """The paths that a part refers to, each with its "Id" or the last word of its "Type"."""
    folder, name = posixpath.split(source)
    path = posixpath.join(folder, "_rels", f"{name}.rels")
    for tag, attributes, _ in archive.events(path) if path in archive else ():
        if tag == "Relationship":
            target = posixpath.normpath(posixpath.join(folder, attributes["Target"]))
            yield attributes[key].rpartition("/")[2], target.lstrip("/")


def _formats(events: Iterator[Event]) -> dict[str, NumberFormat]:
    codes: dict[int, str] = {}
    styles: list[int] = []
    section = ""
    for tag, attributes, _ in events:
        if tag in ("numFmts", "cellStyleXfs", "cellXfs", "dxfs"):
            section = tag
        elif (section, tag) == ("numFmts", "numFmt"):
            codes[int(attributes["numFmtId"])] = attributes.get("formatCode", "")
        elif (section, tag) == ("cellXfs", "xf"):
            styles.append(int(attributes.get("numFmtId", 0)))
    return {str(style): codes.get(number, number) for style, number in enumerate(styles)}


def _string(events: Iterator[Event], end: str) -> str:
    runs: list[str] = []
    for tag, _, text in events:
        if tag == end:
            break
        if tag == "/t":
            runs.append(text)
        elif tag == "/rPh":
            del runs[-1:]  # a guide to pronunciation, which is no part of the text
    return clean(_ESCAPE.sub(lambda found: chr(int(found[1], 16)), "".join(runs)))


def _rows(events: Iterator[Event], book: _Book) -> Iterator[Row]:
    row, column, cell = Row(-1, {}), -1, dict[str, str]()
    for tag, attributes, text in events:
        if tag == "c":
            cell = attributes
            column = _column(cell["r"].rstrip("0123456789")) if "r" in cell else column + 1
        elif tag in ("/v", "is"):
            if value := _string(events, "/is") if tag == "is" else _value(text, cell, book):
                row.cells[column] = value
        elif tag == "row":
            row, column = Row(int(attributes.get("r", row.number + 2)) - 1, {}), -1
        elif tag == "/row" and row.cells:
            yield row


@lru_cache(maxsize=1024)
def _column(letters: str) -> int:
    if not re.fullmatch("[A-Za-z]{1,3}", letters):
        raise ValueError("a cell has no valid address")
    digits = (ord(letter) - ord("A") + 1 for letter in reversed(letters.upper()))
    return sum(digit * 26**place for place, digit in enumerate(digits)) - 1


def _value(text: str, cell: dict[str, str], book: _Book) -> str:
    kind = cell.get("t", "n")
    if not text or kind == "e":
        return ""
    if kind == "s":
        return book.strings[int(text)]
    if kind == "b":
        return str(text not in ("0", "false"))
    with suppress(ValueError):
        if kind == "n":
            return cell_text(float(text), book.formats.get(cell.get("s", "0"), 0), book.is_1904)
        if kind == "d" and "T" in text:
            return cell_text(datetime.fromisoformat(text))
    return clean(text)
