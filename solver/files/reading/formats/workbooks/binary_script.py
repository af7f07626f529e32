"""Run by binary.py: a workbook on standard input, its filled cells pickled on standard output.

It imports nothing of this project, so that it starts at once and in little memory.
"""

import io
import pickle
import sys
from collections.abc import Iterator
from contextlib import suppress
from itertools import pairwise
from typing import Any

import xlrd  # type: ignore[import-untyped]
from python_calamine import CalamineWorkbook, SheetVisibleEnum

Cell = tuple[int, object, str | int, bool]
"""Its column, value and number format, and whether it is struck through."""
Sheets = Iterator[tuple[str, Iterator[list[Cell]], bool, set[int], list[tuple[int, int, int]]]]
"""Each one's name, rows, whether it is hidden, its hidden rows and its merged ranges."""

_MOST_MEMORY = 1 << 30
_NO_VALUE = (xlrd.XL_CELL_EMPTY, xlrd.XL_CELL_BLANK)


def _xls(content: bytes) -> tuple[bool, Sheets]:
    book = xlrd.open_workbook(
        file_contents=content,
        logfile=sys.stderr,
        formatting_info=True,
        on_demand=True,
        ragged_rows=True,
        ignore_workbook_corruption=True,
    )
    struck_fonts = {number for number, font in enumerate(book.font_list) if font.struck_out}

    def is_struck(value: object, font: int, runs: list[tuple[int, int]]) -> bool:
        if not runs:
            return font in struck_fonts
        length = len(str(value))
        spans = pairwise([(0, font), *runs, (length, font)])
        return 2 * sum(end - start for (start, f), (end, _) in spans if f in struck_fonts) > length

    def cells(sheet: Any, row: int) -> Iterator[Cell]:
        for column, kind in enumerate(sheet.row_types(row)):
            if kind not in _NO_VALUE:
                value = sheet.cell_value(row, column)
                style = book.xf_list[sheet.cell_xf_index(row, column)]
                code = book.format_map[style.format_key].format_str or style.format_key
                runs = sheet.rich_text_runlist_map.get((row, column))
                value = bool(value) if kind == xlrd.XL_CELL_BOOLEAN else value
                if kind == xlrd.XL_CELL_ERROR:
                    value = xlrd.error_text_from_code.get(value, "#N/A")
                yield column, value, code, is_struck(value, style.font_index, runs)

    def sheets() -> Sheets:
        for index, name in enumerate(book.sheet_names()):
            sheet = book.sheet_by_index(index)
            rows = (list(cells(sheet, row)) for row in range(sheet.nrows))
            hidden_rows = {row for row, info in sheet.rowinfo_map.items() if info.hidden}
            merges = [(left, top, end - 1) for top, end, left, _ in sheet.merged_cells]
            yield name, rows, bool(sheet.visibility), hidden_rows, merges
            book.unload_sheet(index)

    return bool(book.datemode), sheets()


def _xlsb(content: bytes) -> Sheets:
    book = CalamineWorkbook.from_filelike(io.BytesIO(content))
    for sheet in book.sheets_metadata:
        grid = book.get_sheet_by_name(sheet.name).to_python(skip_empty_area=False)
        rows: Iterator[list[Cell]] = (
            [(c, value, 0, False) for c, value in enumerate(row) if value != ""] for row in grid
        )
        yield sheet.name, rows, sheet.visible != SheetVisibleEnum.Visible, set(), []


def _read(content: bytes, most_cells: int) -> tuple[bool, list[Any]]:
    is_1904, sheets = (False, _xlsb(content)) if content.startswith(b"PK") else _xls(content)
    found, count = [], 0
    for name, rows, *looks in sheets:
        filled = [(number, cells) for number, cells in enumerate(rows) if cells]
        found.append((name, filled, *looks))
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
