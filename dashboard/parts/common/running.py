"""Starting, watching and stopping a tab's job."""

from collections.abc import Callable

import streamlit as st

from dashboard import navigation
from dashboard.actions.solving import SolveJob, start_solve
from dashboard.state.jobs import Job, JobState
from dashboard.state.services import services
from dashboard.state.session_state import SessionState
from solver.engine import compile_kernels
from solver.model import Phase
from solver.model.progress import SteadyPhase
from solver.model.text.wording import count

_SECONDS_BETWEEN_UPDATES = 1


def watch(job: Job, draw: Callable[[], None]) -> None:
    """Call `draw` about once a second, and redraw the whole page when the job ends."""

    @st.fragment(run_every=_SECONDS_BETWEEN_UPDATES)
    def update() -> None:
        if not job.is_active:
            st.rerun()
        draw()

    update()


def solve_button(state: SessionState, key: str, label: str = "Solve") -> None:
    """Starts a solve and opens the page that shows it."""
    if st.button(
        label,
        key=key,
        type="primary",
        icon=":material/play_arrow:",
        disabled=state.is_busy or bool(state.obstacles),
    ):
        start_solve(state)
        st.switch_page(navigation.SOLVE)


def stop_button(job: Job, key: str, width: int = 130) -> None:
    st.button("Stop", key=key, icon=":material/stop:", on_click=job.request_stop, width=width)


def show_progress(job: Job) -> None:
    share, status = _status(job)
    st.progress(share, status)


def _status(job: Job) -> tuple[float, str]:
    if place := services().jobs.place_in_queue(job):
        busy = count(services().jobs.slots, "other run")
        return 0, f"Queued: number {place} in line, behind {busy} in progress"
    if job.stop.is_set():
        return 1, "Stopping, and keeping the best result so far"
    if not compile_kernels().done():
        return 0, Phase.COMPILING.label
    if job.state is JobState.QUEUED or not job.reports:
        return 0, "Starting"
    if not isinstance(job, SolveJob):
        return 0, f"{job.title}…"
    reports, limit = job.reports, job.options.time_limit
    *_, phase = map(SteadyPhase().after, reports)
    seconds = reports[-1].seconds
    return min(seconds / limit, 1), f"{phase.label} · {seconds:.0f} s of at most {limit:g} s"
