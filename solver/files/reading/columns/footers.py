"""The lines that a report prints on each page, such as "Printed 13 Mar 2026, Page 1 of 2"."""

import re
from collections.abc import Sequence

from solver.files.reading.columns.contents import airports_in
from solver.files.reading.limits import LONGEST_VALUE

_ABOUT_THE_REPORT = re.compile(
    r"(?i)\W*(?:©|(?:(?:report|file|data|date|time|last|this \w+ was) )*"
    r"(?:print(?:ed|out)?|generated|created|exported|extracted|downloaded|issued|produced|prepared"
    r"|published|updated|modified|run (?:on|at|by|date|time)|report (?:date|time)|as (?:of|at)"
    r"|page\W*\d+|page$|copyright|confidential)\b)"
)
_MADE_ON = re.compile(r"(?i)\b(printed|generated|exported|created)( on| at| by|:| \d)")
_TIME = re.compile(r"\d:\d\d|^(?!20[23]\d$)\d{3,4}[zl]?$", re.IGNORECASE)
_FLIGHT_NUMBER = re.compile(r"(?:[A-Z]{2,3}|[A-Z]\d|\d[A-Z])\d{1,4}[A-Z]?")


def is_footer(row: Sequence[str]) -> bool:
    """Whether the row is about the report itself.

    A flight may have a remark such as "Updated", so a row with two times or airports is no footer.
    """
    cells = [cell[:LONGEST_VALUE] for cell in row if cell]
    others = [
        cell for cell in cells if not (_ABOUT_THE_REPORT.match(cell) or _MADE_ON.search(cell))
    ]
    return (
        len(others) < len(cells)
        # Between "Printed" and "Page 1", AB123 is a user's name.
        and (len(others) + 1 < len(cells) or not any(map(_FLIGHT_NUMBER.fullmatch, others)))
        and sum(bool(_TIME.search(cell)) for cell in others) < 2
        and sum(len(airports_in(cell)) for cell in others) < 2
    )
