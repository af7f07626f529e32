"""How the files are read, with each choice open to correction."""

from typing import Any

import streamlit as st

from dashboard.state.binding import bound, remembered
from dashboard.state.session_state import SessionState
from solver.files import FIELDS, ColumnsError, Layout, SheetError
from solver.files.reading.account import distinct_layouts
from solver.model.flights.airports import zone_names

_TIMES = {"": "As the file says, else UTC", "utc": "UTC", "local": "Local at each airport"}
_ORDERS = {"": "Work it out", "dmy": "Day first (31/03)", "mdy": "Month first (03/31)"}
_NO_COLUMN = "(none)"
_FIELDS_IN_A_ROW = 5


def change(state: SessionState, **changes: Any) -> None:
    state.load(state.source.with_options(**changes))


def show_reading_form(state: SessionState) -> None:
    options, fault = state.source.options, state.source.fault
    with st.container(horizontal=True):
        st.selectbox(
            "Times are",
            [*_TIMES, *zone_names()],
            format_func=lambda name: _TIMES.get(name, name),
            **bound("times", options.times or "", lambda name: change(state, times=name or None)),
        )
        st.selectbox(
            "Dates are",
            _ORDERS,
            format_func=_ORDERS.__getitem__,
            **bound(
                "order", options.date_order or "", lambda o: change(state, date_order=o or None)
            ),
        )
        _show_day(state, "First day read (UTC)", "first_day")
        _show_day(state, "Last day read (UTC)", "last_day")
    if isinstance(fault, SheetError) or options.sheets:
        if isinstance(fault, SheetError):
            state.choices["sheets_found"] = fault.sheets
        st.multiselect(
            "Sheets to read",
            dict.fromkeys([*state.choices.get("sheets_found", ()), *options.sheets]),
            select_all=False,
            filter_mode="contains",
            **bound(
                "sheets", list(options.sheets), lambda names: change(state, sheets=tuple(names))
            ),
        )
    if tables := [pair for pair in distinct_layouts(state.source.layouts) if pair[1].headers]:
        is_asked = isinstance(fault, ColumnsError)
        with st.expander("Which column is which", expanded=is_asked):
            _show_columns(state, dict(tables))
    if options.columns:
        chosen = (f"{FIELDS[key]}: {name or _NO_COLUMN}" for key, name in options.columns.items())
        with st.container(horizontal=True, vertical_alignment="center"):
            st.text(f"Columns that you chose. {'; '.join(chosen)}")
            st.button("Undo", key="forget_columns", on_click=lambda: change(state, columns={}))


def _show_day(state: SessionState, label: str, name: str) -> None:
    day = getattr(state.source.options, name)
    st.date_input(
        label,
        None,
        min_value="1990-01-01",
        max_value="2099-12-31",
        format="YYYY-MM-DD",
        **bound(name, day, lambda chosen: change(state, **{name: chosen})),
    )


def _show_columns(state: SessionState, layouts: dict[str, Layout]) -> None:
    """After a ColumnsError the only layout is that of the file at fault."""
    files = next(iter(layouts))
    if len(layouts) > 1:
        files = st.selectbox(
            "File", list(layouts), **remembered("columns_file", files, layouts.__contains__)
        )
    else:
        st.text(files)
    columns = st.columns(_FIELDS_IN_A_ROW)
    for place, field in enumerate(FIELDS):
        with columns[place % _FIELDS_IN_A_ROW]:
            _show_column(state, layouts[files], field)


def _show_column(state: SessionState, layout: Layout, field: str) -> None:
    given, current = state.source.options.columns, layout.columns.get(field, _NO_COLUMN)

    def choose(header: str) -> None:
        change(state, columns={**given, field: "" if header == _NO_COLUMN else header})

    st.selectbox(
        FIELDS[field],
        dict.fromkeys([_NO_COLUMN, *layout.headers, current]),
        **bound(f"column_{field}", current, choose),
    )
