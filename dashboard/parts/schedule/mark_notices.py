"""Marks that clash, and what another schedule or scenario did to edits, marks and locks."""

import streamlit as st

from dashboard.parts.common.frame import notice
from dashboard.parts.schedule.pending_edits import show_pending_edits
from dashboard.state.marks import described, on_schedule
from dashboard.state.session_state import SessionState
from solver.model import Steering


def show_mark_notices(state: SessionState) -> None:
    if state.schedule is None:
        return
    show_pending_edits(state)
    if both := state.steering.must_fly & state.steering.subcontracted:
        notice("warning", "Marked both ways, and so left subcontracted:", sorted(map(str, both)))
    if state.mark_news:
        with notice("info", "Marks that changed with the schedule", state.mark_news):
            st.button("Noted", key="clear_mark_news", on_click=state.mark_news.clear)
    lines = list(described(state.set_aside))
    if not lines:
        return
    can_return = on_schedule(state.set_aside, state.schedule) != Steering()
    title = (
        "These marks and locks are set aside: the scenario that you opened does not have them."
        if can_return
        else "These marks and locks are set aside: their flights are not in this schedule."
    )
    with notice("warning", title, lines), st.container(horizontal=True):
        if can_return:
            st.button(
                "Put them back", key="put_back", on_click=state.demand, args=(state.set_aside,)
            )
        st.button(
            "Forget them",
            key="forget_marks",
            help="Until you do, they come back with their flights.",
            on_click=lambda: setattr(state, "set_aside", Steering()),
        )
