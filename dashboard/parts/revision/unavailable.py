"""Reporting that a crew is unavailable from the cut-off, and taking that back."""

import streamlit as st

from dashboard.actions.revising import set_unavailable
from dashboard.display.wording import moment
from dashboard.parts.common.frame import as_typed, notice
from dashboard.parts.common.running import solve_button
from dashboard.state.session_state import SessionState


def unavailable_button(state: SessionState, crew: str) -> None:
    """Only for a crew of the issued plan that has legs to come."""
    problem = state.problem
    is_same_crew = state.issued.is_of(state.plan) or state.is_proposal(state.plan)
    if not (is_same_crew and state.base and problem and problem.commitments):
        return
    if any(each.id == crew and not each.is_finished for each in problem.commitments.all):
        st.button(
            "Crew unavailable",
            key="unavailable",
            icon=":material/person_off:",
            help="Say, because it is sick. From the cut-off on, the repair gives it no leg.",
            disabled=state.is_busy,
            on_click=set_unavailable,
            args=(state, crew, True),
        )


def show_unavailable(state: SessionState) -> None:
    for crew in state.newly_unavailable:
        with st.container(horizontal=True, vertical_alignment="center"):
            st.markdown(f"{as_typed(crew)} is unavailable from the cut-off.", width="content")
            st.button(
                "Take it back",
                key=f"available_{crew}",
                type="tertiary",
                icon=":material/undo:",
                disabled=state.is_busy,
                on_click=set_unavailable,
                args=(state, crew, False),
            )


def show_unavailable_notice(state: SessionState) -> None:
    if state.newly_unavailable and (revision := state.revision) and revision.now is not None:
        with notice("info", f"The cut-off is {moment(revision.now)} UTC. The Solve page sets it."):
            show_unavailable(state)
            if not state.has_solved():
                solve_button(state, "solve_unavailable")
