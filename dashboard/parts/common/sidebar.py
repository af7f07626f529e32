"""The state of the tab's work, under the menu on every page."""

import streamlit as st

from dashboard.actions.undoing import BACK, FORWARD, step, what_a_step_changes
from dashboard.parts.common.running import show_progress, stop_button, watch
from dashboard.parts.result.plan_notices import show_whose
from dashboard.parts.revision.issuing import show_issued
from dashboard.state.jobs import Job
from dashboard.state.session_state import SessionState
from solver.model.text.wording import count


def show_sidebar(state: SessionState) -> None:
    with st.sidebar:
        _show_undo(state)
        show_issued(state)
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


def _show_undo(state: SessionState) -> None:
    """Nothing until there is a step to take."""
    if len(state.undo.steps) < 2:
        return
    with st.container(horizontal=True, wrap=False):
        for label, direction in (("Undo", BACK), ("Redo", FORWARD)):
            what = what_a_step_changes(state, direction)
            st.button(
                label,
                key=label.lower(),
                type="tertiary",
                icon=f":material/{label.lower()}:",
                help=f"{label} {what}" if what else None,
                disabled=not what or state.is_busy,
                on_click=step,
                args=(state, direction),
            )


def _show_job(job: Job) -> None:
    show_progress(job)
    stop_button(job, "sidebar_stop")
