"""The first screen: start a run, watch it, and read the result."""

from functools import partial

import streamlit as st

from dashboard.actions.baselines import level_baseline
from dashboard.actions.solving import SolveJob, start_solve
from dashboard.parts.common.downloads import plan_downloads
from dashboard.parts.common.frame import heading
from dashboard.parts.common.resuming import offer_to_resume, show_absent_tries
from dashboard.parts.common.running import stop_button, watch
from dashboard.parts.compare.tries import show_tries
from dashboard.parts.importing.faults import show_if_illegal
from dashboard.parts.result.outcome import (
    show_details,
    show_figures,
    show_lead,
    show_notes,
    show_run,
)
from dashboard.parts.result.plan_notices import (
    show_failure,
    show_if_outdated,
    show_obstacles,
)
from dashboard.parts.revision.differences import show_differences, show_if_unrelated
from dashboard.parts.revision.issuing import issue_button, show_standing
from dashboard.parts.revision.terms import afresh_switch, say_whether_repairing, show_repair_terms
from dashboard.parts.revision.what_to_do import show_what_to_do
from dashboard.parts.schedule.mark_notices import show_mark_notices
from dashboard.parts.schedule.reading_choices import show_days_left_out
from dashboard.parts.schedule.welcome import show_welcome
from dashboard.parts.settings.crew_groups import show_group_notices, show_groups_in_force
from dashboard.parts.settings.rules_at_hand import show_rules_at_hand, show_whether_solved
from dashboard.parts.settings.search_form import effort_choice, show_search_form
from dashboard.parts.subcontract.caution import show_caution
from dashboard.state.binding import bound_field, current_state
from dashboard.state.session.contents import LEAST_COST
from dashboard.state.session_state import SessionState
from solver.model import Plan
from solver.model.costs import placeholder_rates


def show_solve_or_stop(state: SessionState, width: int = 130) -> None:
    if state.job and state.is_busy:
        stop_button(state.job, "stop", width)
        return
    st.button(
        "Solve",
        key="solve",
        type="primary",
        icon=":material/play_arrow:",
        width=width,
        disabled=bool(state.obstacles),
        on_click=start_solve,
        args=(state,),
    )


def show_controls(state: SessionState) -> None:
    with st.container(horizontal=True, vertical_alignment="bottom"):
        show_solve_or_stop(state)
        show_search_form(state)
        afresh_switch(state)
    show_repair_terms(state)


def show_result(state: SessionState, plan: Plan) -> None:
    show_standing(state, plan)
    show_if_illegal(plan)
    if not (state.base and state.issued.is_of(plan) and not state.plan_at_hand):
        show_if_outdated(state, plan)
    if state.schedule and not state.plan_at_hand and not state.base:
        show_groups_in_force(state)
    show_what_to_do(state, plan)
    show_lead(plan)
    show_figures(state, plan)
    show_caution(state, plan)
    show_notes(plan)
    show_details(state, plan)


def show_meeting(state: SessionState, plan: Plan) -> None:
    """The rules beside their effect. It fits 1280 by 720 pixels."""
    job, is_running = state.job, isinstance(state.job, SolveJob) and state.is_busy
    if not state.is_busy:  # Plans also come from sweeps, scenarios and solves outside the meeting.
        level_baseline(state, plan)
    with st.container(horizontal=True, gap="small"):
        with st.container(border=True, gap="xsmall", key="at_hand"):
            show_rules_at_hand(state)
            with st.container(horizontal=True, gap="xsmall", vertical_alignment="center"):
                show_solve_or_stop(state, width=100)
                effort_choice(state, is_compact=True)
            if not is_running:
                show_whether_solved(state, plan)
            say_whether_repairing(state, "try")
        with st.container(gap="xsmall", key="effects"):
            if isinstance(job, SolveJob) and is_running:
                watch(job, partial(show_run, state, job))
            else:
                show_figures(state, plan)
            show_tries(state, plan)
    if not is_running:
        show_if_illegal(plan)
        show_repair_terms(state)
        show_what_to_do(state, plan)
        show_lead(plan)
        show_caution(state, plan)
        show_notes(plan)
        show_details(state, plan)


state = current_state()
job, plan = state.job, state.plan
at_hand = state.plan_at_hand
in_meeting = state.is_in_meeting
actions = heading(
    "Solve", "Find legal pairings for your crews, and the flights left to subcontract."
)
with actions:
    if at_hand:
        help = "Puts the rules beside the result, with a baseline and a list of your tries."
        st.toggle("Tune rules", help=help, **bound_field(state.meeting, "is_open"))
    if plan and not state.is_busy:
        plan_downloads(plan)
        issue_button(state, plan)
if not in_meeting:
    show_controls(state)
with st.container():
    if not (in_meeting and state.rules.faults):
        show_obstacles(state)
    show_failure(state)
    if not in_meeting:
        show_days_left_out(state)
    show_mark_notices(state)
    show_group_notices(state)
    show_absent_tries(state)
    offer_to_resume(state)
    if not (state.is_busy or in_meeting):
        show_if_unrelated(state)
        if not (state.is_proposal(plan) and state.has_solved()):
            show_differences(state)
    if state.objective == LEAST_COST and (
        unset := len(placeholder_rates(bool(state.revision)) - state.costs.changed.keys())
    ):
        st.caption(f":orange[Placeholder rates in use: {unset}.] Enter your own on the Costs page.")
    if in_meeting and at_hand:
        show_meeting(state, at_hand)
    elif isinstance(job, SolveJob) and job.is_active:
        watch(job, partial(show_run, state, job))
    elif state.plan:
        show_result(state, state.plan)
    else:
        show_welcome(state)
