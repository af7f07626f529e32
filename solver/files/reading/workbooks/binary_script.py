"""Run by binary.py: a workbook on standard input, its filled cells pickled on standard output.

It imports nothing of this project, so that it starts at once and in little memory.
"""

import io
import pickle
import sys
from collections.abc import Iterator
from contextlib import suppress
from typing import Any

import xlrd  # type: ignore[import-untyped]
from python_calamine import CalamineWorkbook

Cells = list[tuple[int, object, str | int]]
"""One row: each cell's column, value and number format."""
Sheets = Iterator[tuple[str, Iterator[Cells]]]

_MOST_MEMORY = 1 << 30
_NO_VALUE = (xlrd.XL_CELL_EMPTY, xlrd.XL_CELL_BLANK, xlrd.XL_CELL_ERROR)


def _xls(content: bytes) -> tuple[bool, Sheets]:
    book = xlrd.open_workbook(
        file_contents=content,
        logfile=sys.stderr,
        formatting_info=True,
        on_demand=True,
        ragged_rows=True,
        ignore_workbook_corruption=True,
    )

    def cells(sheet: Any, row: int) -> Iterator[tuple[int, object, str | int]]:
        for column, kind in enumerate(sheet.row_types(row)):
            if kind not in _NO_VALUE:
                value = sheet.cell_value(row, column)
                key = book.xf_list[sheet.cell_xf_index(row, column)].format_key
                code = book.format_map[key].format_str or key
                yield column, bool(value) if kind == xlrd.XL_CELL_BOOLEAN else value, code

    def sheets() -> Sheets:
        for index, name in enumerate(book.sheet_names()):
            sheet = book.sheet_by_index(index)
            yield name, (list(cells(sheet, row)) for row in range(sheet.nrows))
            book.unload_sheet(index)

    return bool(book.datemode), sheets()


def _xlsb(content: bytes) -> Sheets:
    book = CalamineWorkbook.from_filelike(io.BytesIO(content))
    for name in book.sheet_names:
        rows = book.get_sheet_by_name(name).to_python(skip_empty_area=False)
        yield name, ([(c, value, 0) for c, value in enumerate(row) if value != ""] for row in rows)


def _read(content: bytes, most_cells: int) -> tuple[bool, list[Any]]:
    is_1904, sheets = (False, _xlsb(content)) if content.startswith(b"PK") else _xls(content)
    found, count = [], 0
    for name, rows in sheets:
        filled = [(number, cells) for number, cells in enumerate(rows) if cells]
        found.append((name, filled))
        count += sum(len(cells) for _, cells in filled)
        if count > most_cells:
            raise MemoryError
    return is_1904, found


def _limit_memory() -> None:
    if sys.platform != "win32":
        import resource

        with suppress(ValueError, OSError):
            resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
            resource.setrlimit(resource.RLIMIT_AS, (_MOST_MEMORY, _MOST_MEMORY))


def main() -> None:
    _limit_memory()
    try:
        answer = ("", *_read(sys.stdin.buffer.read(), int(sys.argv[1])))
    except MemoryError:
        answer = ("it is too large", False, [])
    except Exception as error:  # A damaged file makes these libraries raise anything.
        answer = (str(error) or type(error).__name__, False, [])
    pickle.dump(answer, sys.stdout.buffer)


if __name__ == "__main__":
    main()
