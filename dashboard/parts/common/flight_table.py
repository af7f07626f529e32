"""A table of flights."""

from typing import Any

import pandas as pd
import streamlit as st

from dashboard.parts.common.frame import table_height

LOT = "A lot is a chain of flights, each leaving from where the last one lands, to quote as a trip."


def show_flight_table(table: pd.DataFrame, key: str, most_rows: int = 10) -> None:
    """`table` comes from `flights_table`, and may have gained columns."""
    st.dataframe(table, key=key, **table_looks(table, most_rows))


def table_looks(table: pd.DataFrame, most_rows: int) -> dict[str, Any]:
    """Arguments for `st.dataframe` and `st.data_editor` alike."""
    time = st.column_config.DatetimeColumn(format="ddd DD MMM YYYY HH:mm")
    return {
        "hide_index": True,
        "height": table_height(table, most_rows),
        "column_config": {
            "Departure (UTC)": time,
            "Arrival (UTC)": time,
            "Block (h)": st.column_config.NumberColumn(format="%.1f"),
            "Lot": st.column_config.TextColumn(help=LOT),
        },
    }
