"""What every page is made of: a heading, notices and cards.

Streamlit reads Markdown in titles, labels, captions, alerts and metrics. Whatever may hold the
user's own text therefore goes to `st.text`, a table, a list of options, or a notice's `lines`.
"""

import re
from collections.abc import Iterable, Sequence
from typing import Any, Literal

import pandas as pd
import streamlit as st
from streamlit.delta_generator import DeltaGenerator

EXACT_SEARCH: dict[str, Any] = {"filter_mode": "contains", "select_all": False}
"""For every multiselect. By default, typing and Enter takes all that match even loosely."""
_MOST_LINES_WITHOUT_SCROLLING = 10
_NOTICES = {
    "error": ("red", "error"),
    "warning": ("orange", "warning"),
    "info": ("blue", "info"),
}


def heading(title: str, purpose: str) -> DeltaGenerator:
    """Returns the place for the page's main buttons, to the right of the title."""
    row = st.container(horizontal=True, vertical_alignment="center")
    with row.container(gap=None):
        st.title(title, anchor=False)
        st.caption(purpose)
    return row.container(horizontal=True, width="content", vertical_alignment="center")


def notice(
    kind: Literal["error", "warning", "info"], title: str, lines: Iterable[str] = ()
) -> DeltaGenerator:
    """`title` is Markdown. `lines` show exactly as typed. Returns the place for any buttons."""
    colour, icon = _NOTICES[kind]
    box, lines = st.container(border=True, gap="xsmall"), list(lines)
    box.markdown(f":{colour}[:material/{icon}: **{title}**]")
    if lines:
        is_long = len(lines) > _MOST_LINES_WITHOUT_SCROLLING
        (box.container(height=220, border=False) if is_long else box).text("\n".join(lines))
    return box


def card(title: str, help: str | None = None, **layout: Any) -> DeltaGenerator:
    box = st.container(border=True, **layout)
    box.markdown(f"**{title}**", help=help)
    return box


def wrapping_columns(widths: int | Sequence[float], key: str) -> Sequence[DeltaGenerator]:
    """Columns that stack in a narrow window, where Streamlit's own would be squeezed."""
    return st.container(key=f"wrapping_{key}").columns(widths)


def table_height(table: pd.DataFrame, most_rows: int) -> int:
    """In pixels, with the header. Further rows scroll."""
    return 35 * (min(len(table), most_rows) + 1) + 2


def show_table(table: pd.DataFrame, most_rows: int = 6) -> None:
    st.dataframe(table, hide_index=True, height=table_height(table, most_rows))


def as_typed(text: str) -> str:
    """The user's text as a label: Markdown reads nothing inside a code span."""
    fence = "`" * (1 + max(map(len, re.findall("`+", text)), default=0))
    return f"{fence} {' '.join(text.split())} {fence}"
