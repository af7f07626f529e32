"""The flights that join or leave the subcontract list."""

import streamlit as st

from dashboard.display.data_frames import flights_table
from dashboard.parts.common.flight_table import show_flight_table
from dashboard.parts.common.frame import wrapping_columns
from solver.model.text.wording import count
from solver.whatif import Comparison


def show_changes(comparison: Comparison, key: str) -> None:
    sides = {"Leaving": comparison.newly_covered, "Joining": comparison.newly_uncovered}
    for column, (verb, flights) in zip(wrapping_columns(2, key), sides.items(), strict=True):
        with column:
            st.caption(f"{verb} the subcontract list: {count(len(flights), 'flight')}")
            if flights:
                show_flight_table(flights_table(flights).iloc[:, :4], f"{key}_{verb}", most_rows=6)
