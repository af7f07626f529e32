"""Excel's .xls and .xlsb, each read by a process of its own.

Their libraries trust the sizes and links in a file, so one file could otherwise abort or hang
the server for everyone.
"""

import pickle
import subprocess
import sys
from collections.abc import Iterator
from pathlib import Path

from solver.files.reading.formats.workbooks.cells import Merge, Row, Tab, cell_text
from solver.files.reading.limits import MOST_WORKBOOK_CELLS

_SCRIPT = Path(__file__).with_name("binary_script.py")
_MOST_SECONDS = 30
_FAR_CELL = "it is damaged, or has a cell very far from the others"


def binary_tabs(content: bytes) -> Iterator[Tab]:
    try:
        done = subprocess.run(
            [sys.executable, "-P", str(_SCRIPT), str(MOST_WORKBOOK_CELLS)],
            input=content,
            capture_output=True,
            timeout=_MOST_SECONDS,
        )
    except subprocess.TimeoutExpired:
        raise ValueError(f"it was still not read after {_MOST_SECONDS} s") from None
    if done.returncode:
        raise ValueError(_FAR_CELL)
    fault, is_1904, sheets = pickle.loads(done.stdout)
    if fault:
        # Older versions of calamine abort on such a sheet, and newer ones refuse it.
        raise ValueError(_FAR_CELL if fault.startswith("Cell limit exceeded") else fault)
    for name, filled, is_hidden, hidden_rows, merges in sheets:
        rows = (_row(number, cells, number in hidden_rows, is_1904) for number, cells in filled)
        yield Tab(name, rows, is_hidden, [Merge(*merge) for merge in merges])


def _row(
    number: int, cells: list[tuple[int, object, str | int, bool]], is_hidden: bool, is_1904: bool
) -> Row:
    texts = ((column, cell_text(value, code, is_1904)) for column, value, code, _ in cells)
    filled = {column: text for column, text in texts if text}
    struck = {column for column, _, _, is_struck in cells if is_struck and column in filled}
    return Row(number, filled, is_hidden, struck)
