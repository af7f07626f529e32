"""The choices that go with the Solve button."""

import streamlit as st

from dashboard.state.binding import bound_field
from dashboard.state.drafts import EFFORTS, REVISION_EFFORTS, Search
from dashboard.state.session_state import OBJECTIVES, SessionState
from solver.model import METHODS

_METHODS_WITH_BREAK_ARCS = ("arc-selection", "combined")


def show_search_form(state: SessionState) -> None:
    field, efforts = (
        ("revision_effort", REVISION_EFFORTS) if state.revision else ("effort", EFFORTS)
    )
    st.segmented_control(
        "Effort",
        efforts,
        format_func=lambda effort: _with_time(effort, efforts[effort]),
        required=True,
        disabled=state.is_busy,
        help="The most time that a run may take. It ends sooner when all is proven.",
        **bound_field(state.search, field),
    )
    objective_choice(state)
    st.number_input(
        "Target (%)",
        min_value=0,
        max_value=100,
        step=5,
        width=130,
        help="The coverage that you aim for. It does not steer the plan.",
        **bound_field(state, "target_percent"),
    )
    with st.popover("Advanced", icon=":material/settings:", disabled=state.is_busy):
        _show_advanced(state.search)


def objective_choice(state: SessionState) -> None:
    st.segmented_control(
        "Objective",
        OBJECTIVES,
        required=True,
        disabled=state.is_busy,
        help="Cover as many flights as possible, or spend least at the rates on the Costs page.",
        **bound_field(state, "objective"),
    )


def _with_time(effort: str, seconds: float) -> str:
    return f"{effort} · {seconds:g} s" if seconds < 120 else f"{effort} · {seconds / 60:g} min"


def _show_advanced(search: Search) -> None:
    st.toggle(
        "Keep going and prove it",
        help="Give more of the time to the bounds, and less to the search for a better plan.",
        **bound_field(search, "exact"),
    )
    st.toggle(
        "Start from the current plan",
        help="Keeps the pairings that are still legal, where that costs nothing.",
        **bound_field(search, "warm_start"),
    )
    st.selectbox(
        "Method",
        METHODS,
        help="Use auto for planning. The others are the published methods, for comparison.",
        **bound_field(search, "method"),
    )
    st.number_input(
        "Break arcs for each iteration (H)",
        min_value=1,
        step=50,
        disabled=search.method not in _METHODS_WITH_BREAK_ARCS,
        help="For arc selection: how many of the best break arcs enter the network at a time.",
        **bound_field(search, "break_arcs"),
    )
    st.number_input(
        "Seed",
        min_value=0,
        max_value=2**31 - 1,
        help="Another seed searches in another order, and may find a slightly different plan.",
        **bound_field(search, "seed"),
    )
