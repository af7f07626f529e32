"""How the files are read, with each choice open to correction."""

from typing import Any

import streamlit as st

from dashboard.desk import Desk
from dashboard.session import bound
from solver.files import FIELDS, ColumnsError, SheetError
from solver.files.time_zones import zone_names

_TIMES = {"": "As the file says, else UTC", "utc": "UTC", "local": "Local at each airport"}
_ORDERS = {"": "Work it out", "dmy": "Day first (31/03)", "mdy": "Month first (03/31)"}
_NO_COLUMN = "(none)"


def change(desk: Desk, **changes: Any) -> None:
    desk.load(desk.source.with_options(**changes))


def show_reading_form(desk: Desk) -> None:
    options, fault = desk.source.options, desk.source.fault
    with st.container(horizontal=True):
        st.selectbox(
            "Times are",
            [*_TIMES, *zone_names()],
            format_func=lambda name: _TIMES.get(name, name),
            **bound("times", options.times or "", lambda name: change(desk, times=name or None)),
        )
        st.selectbox(
            "Dates are",
            _ORDERS,
            format_func=_ORDERS.__getitem__,
            **bound(
                "order", options.date_order or "", lambda o: change(desk, date_order=o or None)
            ),
        )
        _show_day(desk, "First day (UTC)", "first_day")
        _show_day(desk, "Last day (UTC)", "last_day")
    if isinstance(fault, SheetError) or options.sheets:
        if isinstance(fault, SheetError):
            desk.choices["sheets_found"] = fault.sheets
        st.multiselect(
            "Sheets to read",
            dict.fromkeys([*desk.choices.get("sheets_found", ()), *options.sheets]),
            select_all=False,
            filter_mode="contains",
            **bound(
                "sheets", list(options.sheets), lambda names: change(desk, sheets=tuple(names))
            ),
        )
    if desk.source.layouts:
        with st.expander("Which column is which", expanded=isinstance(fault, ColumnsError)):
            columns = st.columns(5)
            for place, field in enumerate(FIELDS):
                with columns[place % 5]:
                    _show_column(desk, field)


def _show_day(desk: Desk, label: str, name: str) -> None:
    day = getattr(desk.source.options, name)
    st.date_input(
        label,
        None,
        min_value="1990-01-01",
        max_value="2099-12-31",
        format="YYYY-MM-DD",
        **bound(name, day, lambda chosen: change(desk, **{name: chosen})),
    )


def _show_column(desk: Desk, field: str) -> None:
    layout, given = desk.source.layouts[0], desk.source.options.columns

    def choose(header: str) -> None:
        change(desk, columns={**given, field: "" if header == _NO_COLUMN else header})

    st.selectbox(
        FIELDS[field],
        [_NO_COLUMN, *layout.headers],
        **bound(f"column_{field}", layout.columns.get(field, _NO_COLUMN), choose),
    )
