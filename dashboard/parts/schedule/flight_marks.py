"""A table of flights with ticks for must-fly and already subcontracted."""

from collections.abc import Mapping, Sequence
from typing import Any

import pandas as pd
import streamlit as st

from dashboard.display.wording import MARKS
from dashboard.parts.common.flight_table import table_looks
from dashboard.parts.common.running import solve_button
from dashboard.state.session_state import SessionState
from solver.model import Flight, Steering
from solver.model.text.wording import count

_COLUMNS = {"Must fly": "must_fly", "Subcontracted": "subcontracted"}
_HELP = {
    "must_fly": "Comes before every other flight. The plan names any that it cannot cover.",
    "subcontracted": "Already subcontracted: no crew operates it, and no quote is asked for.",
}
_RESETS = "mark_table_resets"


def show_marks_table(
    state: SessionState, flights: Sequence[Flight], table: pd.DataFrame, key: str, most_rows: int
) -> None:
    """`table` has a row for each of `flights`.

    Keep the number of elements above it the same from tick to tick, or it scrolls back to the top.
    """
    own = list(table.columns)
    table = table.rename(columns={name: _unlike(own, name) for name in _COLUMNS if name in own})
    looks, facts = table_looks(table, most_rows), list(table.columns)
    for place, (column, name) in enumerate(_COLUMNS.items()):
        marked = getattr(state.steering, name)
        table.insert(place, column, [flight in marked for flight in flights])
        looks["column_config"][column] = st.column_config.CheckboxColumn(help=_HELP[name])
    # Edits go by row number, so other rows must make another widget.
    widget = f"{key}_{hash((*flights, st.session_state.get(_RESETS))):x}"
    with st.container(key=key):
        st.data_editor(
            table,
            key=widget,
            disabled=facts,
            on_change=lambda: _take(state, flights, st.session_state[widget]["edited_rows"]),
            **looks,
        )


def show_unsolved_marks(state: SessionState, key: str) -> None:
    """A bar about marks not yet solved. It is at the foot, so that the rows do not move."""
    plan = state.plan_at_hand
    now, solved = state.steering, plan.problem.steering if plan else Steering()
    changed = {f for name in MARKS for f in getattr(now, name) ^ getattr(solved, name)}
    if not changed:
        return
    flights = count(len(changed), "flight")
    news = f"Marks have changed on {flights} since this plan." if plan else f"{flights} marked."
    with st.bottom, st.container(horizontal=True, vertical_alignment="center"):
        st.markdown(f":orange[:material/push_pin: **{news}**]", width="content")
        solve_button(state, key)


def _take(
    state: SessionState, flights: Sequence[Flight], edits: Mapping[int, Mapping[str, Any]]
) -> None:
    """Turn the table's edits into marks. Ticking one of a flight's boxes clears the other."""
    before = state.steering
    for row, cells in edits.items():
        flight = flights[int(row)]
        for column, is_ticked in cells.items():
            name = _COLUMNS[column]
            if bool(is_ticked) != (flight in getattr(before, name)):
                state.mark(flight, name, bool(is_ticked))
        if sum(map(bool, cells.values())) > 1:  # The browser would go on showing both.
            st.session_state[_RESETS] = st.session_state.get(_RESETS, 0) + 1


def _unlike(taken: Sequence[str], name: str) -> str:
    """A heading for the user's column that clashes with none of ours, like "Must fly (yours)"."""
    while name in taken:
        name += " (yours)"
    return name
