"""The state of the tab's work, under the menu on every page."""

import streamlit as st

from dashboard.desk import Desk
from dashboard.jobs import Job
from dashboard.parts.results import show_whose
from dashboard.parts.running import show_progress, stop_button, watch
from solver.model.wording import count


def show_sidebar(desk: Desk) -> None:
    with st.sidebar:
        with st.container(gap="xxsmall"):
            st.caption("Schedule")
            st.text(desk.source.name)
            if desk.schedule:
                st.caption(desk.schedule.period)
        if desk.job and desk.job.is_active:
            job = desk.job
            watch(job, lambda: _show_job(job))
        elif desk.plan:
            summary = desk.plan.summary
            with st.container(gap="xxsmall"):
                st.caption("Latest plan")
                st.text(f"{summary.coverage:.1%} covered, {count(summary.crews, 'crew')}")
                show_whose(desk, desk.plan.problem.schedule)
        if desk.save_fault:
            st.caption(":orange[This work would not outlast a restart:]")
            st.text(desk.save_fault)


def _show_job(job: Job) -> None:
    show_progress(job)
    stop_button(job, "sidebar_stop")
