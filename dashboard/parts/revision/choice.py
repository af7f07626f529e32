"""Whether to revise the open plan: the question after an upload, and the switch beside Solve."""

import streamlit as st

from dashboard import navigation
from dashboard.actions.revising import leave_open_plan_free, revise_open_plan, start_afresh
from dashboard.parts.common.frame import notice
from dashboard.state.binding import bound
from dashboard.state.session_state import SessionState


def ask_whether_to_revise(state: SessionState) -> None:
    """Nothing unless the flights on screen carry on from the open plan's."""
    if not (state.plan and state.must_choose):
        return
    lines = [
        f"The open plan is for {state.plan.problem.schedule.title}.",
        "If its crews have been told their trips, revise it: they change as little as possible. "
        "Marks and locks follow their flights either way.",
    ]
    with (
        notice("info", "Revise the open plan, or start afresh?", lines),
        st.container(horizontal=True),
    ):
        if st.button("Revise this plan", key="revise", type="primary", disabled=state.is_busy):
            revise_open_plan(state)
            st.switch_page(navigation.SOLVE)
        afresh_button(state)


def afresh_button(state: SessionState) -> None:
    st.button(
        "Start afresh",
        key="afresh",
        help="The next solve owes nothing to an earlier plan: no cut-off, and any trip may change.",
        disabled=state.is_busy,
        on_click=start_afresh,
        args=(state,),
    )


def steadiness_switch(state: SessionState) -> None:
    if not state.can_revise or state.must_choose:
        return
    st.toggle(
        "Change as little as possible",
        disabled=state.is_busy,
        help="For when the crews of the open plan have been told their trips. Solve revises it, "
        "and says what changes for each crew.",
        **bound(
            "steady",
            state.revises_open_plan,
            lambda is_on: (revise_open_plan if is_on else leave_open_plan_free)(state),
        ),
    )
