"""How a worksheet prints: across a landscape page, with its headers and its name on every page."""

import math
from collections.abc import Sequence
from typing import Any

from solver.files.text import one_line

_A4 = 9
_PAGE_WIDTH = 134
"""In characters, at full size."""
_SMALLEST_SCALE = 0.6
"""This makes the type 6 points. A sheet that would need less goes on several pages across."""
_KEY_COLUMNS = 2
_LONGEST_LINE = 110
"""Excel refuses a header of more than 255 UTF-16 units, codes included."""


def set_up_page(
    page: Any, widths: Sequence[int], header_row: int, titles: Sequence[str], is_one_page: bool
) -> None:
    """`titles` are one or two lines for the top of each page. `is_one_page` fits the height too."""
    page.set_landscape()
    page.set_paper(_A4)
    page.set_margins(left=0.4, right=0.4, top=0.85, bottom=0.65)
    page.repeat_rows(header_row)
    page.fit_to_pages(pages_across := _pages_across(widths), int(is_one_page))
    if pages_across > 1:
        page.repeat_columns(0, _KEY_COLUMNS - 1)
        page.print_across()
    lines = "\n".join(_literal(title) for title in titles if title)
    page.set_header(f"&L{lines}", {"scale_with_doc": False})
    page.set_footer("&L&A&RPage &P of &N", {"scale_with_doc": False})


def _pages_across(widths: Sequence[int]) -> int:
    room = _PAGE_WIDTH / _SMALLEST_SCALE - sum(widths[:_KEY_COLUMNS])
    return max(1, math.ceil(sum(widths[_KEY_COLUMNS:]) / room))


def _literal(text: str) -> str:
    """Shortened in the middle if need be, since a title ends with its period."""
    line = text = one_line(text)
    kept = _LONGEST_LINE // 2
    while len(_escaped(line).encode("utf-16-le")) > 2 * _LONGEST_LINE:
        kept = min(kept, len(text) // 2) - 1
        line = f"{text[:kept]}…{text[-kept:]}"
    return _escaped(line)


def _escaped(text: str) -> str:
    # XlsxWriter takes any &G for a picture, so bold goes on and off between the two.
    return text.replace("&", "&&").replace("&G", "&&B&BG")
