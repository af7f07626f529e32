"""The choices that go with the Solve button."""

import streamlit as st

from dashboard.state.binding import bound_field
from dashboard.state.drafts import EFFORTS, Search
from dashboard.state.session.contents import OBJECTIVES
from dashboard.state.session_state import SessionState
from solver.model import METHODS

_METHODS_WITH_BREAK_ARCS = ("arc-selection", "combined")


def show_search_form(state: SessionState) -> None:
    effort_choice(state)
    objective_choice(state)
    with st.popover("Advanced", icon=":material/settings:", disabled=state.is_busy):
        st.number_input(
            "Target (%)",
            min_value=0,
            max_value=100,
            step=5,
            help="The coverage that you aim for. It does not steer the plan.",
            **bound_field(state, "target_percent"),
        )
        _show_advanced(state.search)


def effort_choice(state: SessionState, is_compact: bool = False) -> None:
    st.segmented_control(
        "Effort",
        EFFORTS,
        format_func=lambda name: f"{name} · " * (not is_compact) + as_duration(EFFORTS[name]),
        required=True,
        disabled=state.is_busy,
        help="The most time that a run may take. It ends sooner when all is proven.",
        label_visibility="collapsed" if is_compact else "visible",
        **bound_field(state.search, "brief_effort" if state.is_brief else "effort"),
    )


def objective_choice(state: SessionState) -> None:
    st.segmented_control(
        "Objective",
        OBJECTIVES,
        required=True,
        disabled=state.is_busy,
        help="Cover as many flights as possible, or spend least at the rates on the Costs page.",
        **bound_field(state, "objective"),
    )


def as_duration(seconds: float) -> str:
    return f"{seconds:g} s" if seconds < 120 else f"{seconds / 60:g} min"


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
