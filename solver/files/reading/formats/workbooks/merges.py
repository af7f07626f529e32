"""A cell that is merged downwards, such as one date beside five flights, fills each row."""

import re
from bisect import bisect_right
from collections.abc import Iterable, Iterator, Mapping
from functools import cache

from solver.files.reading.formats.workbooks.cells import Merge

_THREE_DIGITS = re.compile(r"(?:\D*+\d){3}")


def merged_cells(
    rows: Mapping[int, Mapping[int, str]], merges: Iterable[Merge]
) -> Iterator[tuple[int, int, str]]:
    """The row, column and text of each covered cell, in the rows that are not blank."""
    numbers = sorted(rows)
    covered_until: dict[int, int] = {}

    @cache
    def is_header(number: int) -> bool:
        # A flight's row has a time, and so a cell with three digits.
        return not any(map(_THREE_DIGITS.match, rows[number].values()))

    for column, first, last in sorted(merges):
        text = rows.get(first, {}).get(column)
        # Only a damaged file has ranges that overlap, and they could cost without limit.
        if not text or first <= covered_until.get(column, -1):
            continue
        covered_until[column] = last
        # A heading that spans a header of two rows must not become "Flight Flight".
        is_word = not re.search(r"\d", text)
        if is_word and len(rows[first]) > 1 and is_header(first):
            continue
        for number in numbers[bisect_right(numbers, first) : bisect_right(numbers, last)]:
            if not (is_word and is_header(number)):
                yield number, column, text
