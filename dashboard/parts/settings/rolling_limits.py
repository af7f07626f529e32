"""The planner's own rolling limits: change, add and remove them."""

import streamlit as st

from dashboard.parts.common.frame import card
from dashboard.parts.settings.settings_form import show_fields
from dashboard.state.drafts import Draft
from solver.model.rules.rolling import HEAVY, KINDS, ROLLING, Window

_LONGEST_WINDOW_HOURS = 366 * 24


def show_rolling_limits(draft: Draft) -> None:
    windows = sorted(filter(None, map(Window.named, draft.values)))
    rules = draft.build()
    with card(ROLLING):
        st.caption("Such as 12 hours of flight in any 24. A regulation's apply as well.")
        for window in windows:
            with st.container(horizontal=True, vertical_alignment="center", wrap=False):
                show_fields(draft, [window.key], tightened=rules and rules.tightened)
                st.button(
                    "",
                    key=f"remove_{window.key}",
                    icon=":material/delete:",
                    help="Remove this limit",
                    on_click=draft.remove,
                    args=(window.key,),
                )
        has_heavy = rules and any(window.kind == HEAVY for window in rules.windows)
        if has_heavy and rules.in_force.min_rest_after_heavy_hours is None:
            st.caption(":orange[Heavy flying has no effect until you set the rest after it.]")
        with st.expander("Add a rolling limit", type="compact"):
            _show_adder(draft)


def _show_adder(draft: Draft) -> None:
    def add() -> None:
        typed = st.session_state
        window = Window(typed["rolling_kind"], typed["rolling_window"])
        draft.values[window.key] = typed["rolling_hours"]

    with (
        st.form("rolling", border=False),
        st.container(horizontal=True, vertical_alignment="bottom"),
    ):
        st.selectbox("Limit", KINDS, format_func=_kind_label, key="rolling_kind")
        st.number_input("Hours", 0.0, value=12.0, step=1.0, format="%g", key="rolling_hours")
        st.number_input("In any (hours)", 1, _LONGEST_WINDOW_HOURS, 24, key="rolling_window")
        st.form_submit_button("Add", key="add_rolling", icon=":material/add:", on_click=add)


def _kind_label(kind: str) -> str:
    return Window(kind, 1).spec.label.partition(" in ")[0]
