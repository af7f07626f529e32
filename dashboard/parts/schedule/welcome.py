"""The first screen before there is a plan: what is loaded, and where to change it."""

import streamlit as st

from dashboard import navigation
from dashboard.display.wording import block_hours, period_line, value_on_screen
from dashboard.parts.common.frame import card, wrapping_columns
from dashboard.parts.common.route_map import show_route_map
from dashboard.parts.settings.crew_groups import offer_sample_with_groups, show_groups_in_force
from dashboard.state.session_state import SessionState
from solver.engine import compile_kernels
from solver.model import Rules
from solver.model.text.wording import count

_MAIN_RULES = (
    "regulation",
    "max_duty_hours",
    "min_layover_hours",
    "min_span_days",
    "max_span_days",
    "allow_break",
)


def show_welcome(state: SessionState) -> None:
    if not compile_kernels().done():
        st.caption("The solver is still being prepared. A run started now begins once it is ready.")
    left, right = wrapping_columns([2, 3], "welcome")
    with left:
        _show_flights(state)
        show_groups_in_force(state)
        _show_rules(state)
    if state.schedule:
        with right, card("Routes", height="stretch"):
            show_route_map(state.schedule.flights, "welcome_map", height=400)


def _show_flights(state: SessionState) -> None:
    with card("Flights", gap="xsmall"):
        st.text(state.source.name)
        if schedule := state.schedule:
            st.caption(
                f"{schedule.period} · {count(len(schedule), 'flight')} · "
                f"{count(len(schedule.airports), 'airport')} · "
                f"{block_hours(schedule.flights):,.0f} block hours"
            )
            if schedule.margins:
                st.caption(period_line(schedule))
        label = "Upload your own" if state.source.is_sample else "Review the flights"
        st.page_link(navigation.FLIGHTS, label=label, icon=":material/upload:")
        offer_sample_with_groups(state)


def _show_rules(state: SessionState) -> None:
    specs, changed = Rules.specs(), state.rules.changed
    rules = state.rules.build()
    values = state.rules.values | (rules.in_force.values() if rules else {})
    with card("Rules", gap="xsmall", height="stretch"):
        for key in dict.fromkeys([*_MAIN_RULES, *changed]):
            with st.container(horizontal=True, horizontal_alignment="distribute"):
                value = value_on_screen(key, values[key])
                st.markdown(specs[key].label, width="content")
                st.markdown(f":blue-badge[{value}]" if key in changed else value, width="content")
        st.page_link(navigation.RULES, label="Adjust the rules", icon=":material/tune:")
