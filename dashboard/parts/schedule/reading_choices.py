"""One-click answers to what a reading asks: which rows and which columns."""

from functools import partial

import pandas as pd
import streamlit as st

from dashboard.parts.common.frame import as_typed, notice
from dashboard.parts.schedule.reading_form import change
from dashboard.state.binding import bound
from dashboard.state.session_state import SessionState
from solver.files import ColumnsError
from solver.files.reading.results import DOUBTFUL, NO_CREW
from solver.model.text.wording import count


def show_days_left_out(state: SessionState) -> None:
    if not (left_out := state.source.left_out):
        return
    amount = count(left_out.flights, "flight")
    if not left_out.is_exact:
        amount = f"at least {amount}" if left_out.flights else "too many flights to count"
    options = state.source.options
    days = f"from {options.first_day or 'the start'} to {options.last_day or 'the end'}"
    line = f"Only those that depart {days} (UTC) are read."
    notice("warning", f"The days chosen leave out {amount}.", [line])


def show_row_switches(state: SessionState) -> None:
    """A switch that is off its default always shows, even if no row is of its kind."""
    options = state.source.options
    singled = getattr(state.source.reading or state.source.fault, "singled", ())
    for kind, label in (NO_CREW | DOUBTFUL).items():
        rows = [row for row in singled if row.kind == kind]
        if not rows and kind not in (*options.keep, *options.leave_out):
            continue
        is_kept = kind in options.keep if kind in NO_CREW else kind not in options.leave_out
        with st.container(horizontal=True, vertical_alignment="center"):
            st.toggle(
                f"Include {label[0].lower()}{label[1:]}",
                **bound(f"include_{kind}", is_kept, partial(_include, state, kind)),
            )
            if rows:
                listing = [(row.file, row.row, row.flight) for row in rows]
                st.popover(count(len(rows), "row"), type="tertiary").dataframe(
                    pd.DataFrame(listing, columns=["File", "Row", "Flight"]),
                    hide_index=True,
                    width=480,
                )


def show_unexplained_columns(state: SessionState, fault: ColumnsError) -> None:
    with st.container(horizontal=True):
        for place, header in enumerate(fault.unexplained):
            st.button(
                f"Ignore {as_typed(header)}",
                key=f"ignore_{place}",
                on_click=partial(change, state, ignore=(*state.source.options.ignore, header)),
            )


def show_ignored_columns(state: SessionState) -> None:
    if ignored := state.source.options.ignore:
        with st.container(horizontal=True):
            for place, header in enumerate(ignored):
                st.button(
                    f"Stop ignoring {as_typed(header)}",
                    key=f"heed_{place}",
                    icon=":material/undo:",
                    on_click=partial(change, state, ignore=_without(ignored, header)),
                )


def _include(state: SessionState, kind: str, is_kept: bool) -> None:
    option, is_named = ("keep", is_kept) if kind in NO_CREW else ("leave_out", not is_kept)
    others = _without(getattr(state.source.options, option), kind)
    change(state, **{option: (*others, kind) if is_named else others})


def _without(names: tuple[str, ...], name: str) -> tuple[str, ...]:
    return tuple(other for other in names if other != name)
