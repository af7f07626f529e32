"""The offer to go on with work from a closed tab, or from before a restart."""

import streamlit as st

from dashboard.parts.common.frame import card, notice
from dashboard.state.binding import RESUME_FAULT, is_open, resume
from dashboard.state.saving.saved_tries import recall_tries
from dashboard.state.services import services
from dashboard.state.session_state import SessionState

_SHOWN_AT_ONCE = 2


def show_resume_fault() -> None:
    """Why work could not be resumed. Every page shows it, since the remedy may be on Flights."""
    if RESUME_FAULT not in st.session_state:
        return
    state_id, fault = st.session_state[RESUME_FAULT]
    title = "That work could not be resumed. It was left untouched."
    with notice("warning", title, [fault]), st.container(horizontal=True):
        st.button("Try again", key="resume_again", on_click=resume, args=(state_id,))
        st.button("Noted", key="give_up", on_click=lambda: st.session_state.pop(RESUME_FAULT, None))


def show_absent_tries(state: SessionState) -> None:
    meeting = state.meeting
    if not meeting.absent:
        return
    title = f"Tries that cannot be shown: {len(meeting.absent):,}."
    why = (
        "Their scenarios were deleted, or the scenario store is damaged or another one. "
        "They come back if you restore the store."
    )
    with notice("warning", title, [why]), st.container(horizontal=True):
        workspace = services().workspace
        st.button("Look again", key="recall", on_click=recall_tries, args=(meeting, workspace))
        st.button("Forget them", key="forget_tries", on_click=setattr, args=(meeting, "absent", ()))


def offer_to_resume(state: SessionState) -> None:
    if state.displaced:
        title = "The scenario took the place of files or settings that you had not solved."
        with notice("info", title), st.container(horizontal=True):
            st.button("Go back to them", key="go_back", on_click=resume, args=(state.displaced,))
            st.button("Noted", key="stay", on_click=lambda: setattr(state, "displaced", ""))
    if not state.is_untouched:
        return
    saved_work = services().saved_work
    offers = [work for work in saved_work.resumable() if not is_open(work.id)]
    if not offers:
        return
    with card("Resume where you left off?", gap="xsmall"):
        latest = st.container(gap="xsmall")
        older = st.expander("Older work") if len(offers) > _SHOWN_AT_ONCE else latest
        for place, work in enumerate(offers):
            box = latest if place < _SHOWN_AT_ONCE else older
            with box.container(horizontal=True, vertical_alignment="center"):
                st.text(f"{work.saved_at:%d %b %H:%M} UTC · {work.description}", width="stretch")
                st.button("Resume", key=f"resume_{place}", on_click=resume, args=(work.id,))
                with st.popover("Discard", type="tertiary", key=f"discard_{work.id}"):
                    st.markdown("Its files, settings and marks are deleted. Scenarios are kept.")
                    st.button(
                        "Yes, discard it",
                        key=f"confirm_discard_{work.id}",
                        on_click=saved_work.forget,
                        args=(work.id,),
                    )
