"""Which column and zone gave each field, and the first rows beside the cells they came from."""

from collections.abc import Sequence

import pandas as pd
import streamlit as st

from solver.files import FIELDS, Layout
from solver.files.reading.account import as_read, distinct_layouts, zone_lines


def show_account(layouts: Sequence[Layout]) -> None:
    with st.expander("How the rows were read"):
        for files, layout in distinct_layouts(layouts):
            st.text("\n".join([files if layout.headers else f"{files}: SSIM", *zone_lines(layout)]))
            if layout.examples:
                st.dataframe(_examples(layout), hide_index=True, placeholder="")
            uses = [(header, FIELDS[field]) for field, header in layout.columns.items()]
            if uses := [*uses, *layout.others.items()]:
                st.dataframe(pd.DataFrame(uses, columns=["Column", "Use"]), hide_index=True)


def _examples(layout: Layout) -> pd.DataFrame:
    """Headers are quoted, so that none can clash with the table's own."""
    return pd.DataFrame(
        {"Row": row, "Read as (UTC)": as_read(flight)}
        | {f'"{header}"': cell for header, cell in cells.items()}
        for row, cells, flight in layout.examples
    )
