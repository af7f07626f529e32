"""The state of the tab's work, under the menu on every page."""

import streamlit as st

from dashboard.parts.results import show_whose
from dashboard.parts.running import show_progress, stop_button, watch
from dashboard.state.jobs import Job
from dashboard.state.session_state import SessionState
from solver.model.wording import count


def show_sidebar(state: SessionState) -> None:
    with st.sidebar:
        with st.container(gap="xxsmall"):
            st.caption("Schedule")
            st.text(state.source.name)
            if state.schedule:
                st.caption(state.schedule.period)
        if state.job and state.job.is_active:
            job = state.job
            watch(job, lambda: _show_job(job))
        elif state.plan:
            summary = state.plan.summary
            with st.container(gap="xxsmall"):
                st.caption("Latest plan")
                st.text(f"{summary.coverage:.1%} covered, {count(summary.crews, 'crew')}")
                show_whose(state, state.plan.problem.schedule)
        if state.save_fault:
            st.caption(":orange[This work would not outlast a restart:]")
            st.text(state.save_fault)


def _show_job(job: Job) -> None:
    show_progress(job)
    stop_button(job, "sidebar_stop")
