"""Any workbook as sheets, within the limits."""

import zipfile
import zlib
from collections.abc import Iterator
from xml.parsers.expat import ExpatError

from solver.files.reading.formats.sheets import Sheet
from solver.files.reading.formats.workbooks.archive import Archive
from solver.files.reading.formats.workbooks.binary import binary_tabs
from solver.files.reading.formats.workbooks.cells import Tab
from solver.files.reading.formats.workbooks.merges import merged_cells
from solver.files.reading.formats.workbooks.ods import ods_tabs
from solver.files.reading.formats.workbooks.web_page import is_markup, web_page_tabs
from solver.files.reading.formats.workbooks.xlsx import xlsx_tabs
from solver.files.reading.limits import (
    MOST_COLUMNS,
    MOST_SHEETS,
    MOST_WORKBOOK_CELLS,
    check_size,
    size_error,
)
from solver.files.reading.results import ReadOptions, Upload
from solver.model import InputError
from solver.model.settings import shortened

_ZIP, _COMPOUND_FILE = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_FARTHEST = 1 << 31
_DAMAGE = (
    ArithmeticError,
    EOFError,
    ExpatError,
    LookupError,
    RuntimeError,  # what zipfile raises for a file with a password
    ValueError,
    zipfile.BadZipFile,
    zlib.error,
)


def is_workbook(content: bytes) -> bool:
    return content.startswith((_ZIP, _COMPOUND_FILE)) or is_markup(content)


def workbook_sheets(upload: Upload, options: ReadOptions) -> list[Sheet]:
    builder = _SheetBuilder(upload.name, options)
    try:
        return [builder.sheet(tab) for tab in _tabs(upload)]
    except InputError:
        raise
    except _DAMAGE as error:
        raise InputError(
            f"{upload.name} cannot be opened as a workbook ({shortened(str(error))}). If it has a "
            "password or is damaged, save it again as .xlsx or CSV."
        ) from error


def _tabs(upload: Upload) -> Iterator[Tab]:
    """Choose the reader for the workbook's format, by its content and never by its name."""
    if upload.content.startswith(_COMPOUND_FILE):
        return binary_tabs(upload.content)
    if is_markup(upload.content):
        return web_page_tabs(upload)
    archive = Archive(upload)
    if "xl/workbook.bin" in archive:
        return binary_tabs(upload.content)
    return ods_tabs(archive) if "content.xml" in archive else xlsx_tabs(archive)


class _SheetBuilder:
    """Turns tabs into sheets, and limits their total size: a tiny file can repeat a cell a lot."""

    def __init__(self, file: str, options: ReadOptions) -> None:
        self._file, self._options = file, options
        self._sheets = self._cells = self._characters = 0

    def sheet(self, tab: Tab) -> Sheet:
        rows: dict[int, dict[int, str]] = {}
        used: set[int] = set()
        marks: dict[int, str] = {}
        fault = None
        self._sheets += 1
        self._check(0)
        for row in tab.rows:
            number, cells = row.number, row.cells
            if not cells:
                continue
            if number in rows or max(abs(number), abs(min(cells)), max(cells)) > _FARTHEST:
                raise ValueError("a cell has no valid address")
            rows[number] = dict(cells)
            if mark := row.mark:
                marks[number] = mark
            used.update(cells)
            self._characters += sum(map(len, cells.values()))
            if fault := size_error(
                f"{self._file} ({tab.name})", len(rows), len(used), self._options
            ):
                break
            self._check(len(rows) * len(used))
        for number, column, text in merged_cells(rows, tab.merges):
            rows[number][column] = text
            self._characters += len(text)
        check_size(f"{self._file}, unzipped,", self._characters)
        self._cells += len(rows) * len(used)
        columns = sorted(used)[: MOST_COLUMNS + 1]
        grid = {number: [rows[number].get(c, "") for c in columns] for number in sorted(rows)}
        return Sheet(self._file, shortened(tab.name), grid, columns, fault, tab.is_hidden, marks)

    def _check(self, more_cells: int) -> None:
        check_size(f"{self._file}, unzipped,", self._characters)
        if self._sheets > MOST_SHEETS or self._cells + more_cells > MOST_WORKBOOK_CELLS:
            raise InputError(
                f"{self._file} has more than {MOST_SHEETS} sheets or {MOST_WORKBOOK_CELLS:,} "
                "cells, which is the limit. Save only the sheet with the flights."
            )
