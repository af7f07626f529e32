"""The first screen: start a run, watch it, and read the result."""

from collections.abc import Sequence
from functools import partial

import streamlit as st

from dashboard import navigation
from dashboard.actions.solving import SolveJob, start_solve
from dashboard.figures.bars import cost_by_component
from dashboard.figures.convergence import convergence_figure
from dashboard.parts.chart import chart
from dashboard.parts.crew_groups import show_group_figures, show_group_notices, show_groups_in_force
from dashboard.parts.exports import plan_downloads
from dashboard.parts.frame import card, heading, notice
from dashboard.parts.headline import show_cost_headline, show_headline
from dashboard.parts.mark_notices import show_mark_notices
from dashboard.parts.regulation import show_regulation_applied
from dashboard.parts.results import (
    show_failure,
    show_if_outdated,
    show_mixed_families,
    show_obstacles,
    show_whose,
)
from dashboard.parts.resuming import offer_to_resume
from dashboard.parts.revision_choice import steadiness_switch
from dashboard.parts.revision_result import show_what_to_do
from dashboard.parts.revision_terms import show_revision_terms
from dashboard.parts.running import show_progress, stop_button, watch
from dashboard.parts.search_form import show_search_form
from dashboard.parts.trade_off import show_trade_off
from dashboard.parts.welcome import show_welcome
from dashboard.state.binding import current_state
from dashboard.state.session_state import LEAST_COST, SessionState
from solver.model import Phase, Plan, Progress
from solver.model.trips import Trips


def show_controls(state: SessionState) -> None:
    with st.container(horizontal=True, vertical_alignment="bottom"):
        if state.job and state.is_busy:
            stop_button(state.job, "stop")
        else:
            st.button(
                "Solve",
                key="solve",
                type="primary",
                icon=":material/play_arrow:",
                width=130,
                disabled=bool(state.obstacles),
                on_click=start_solve,
                args=(state,),
            )
        show_search_form(state)
        steadiness_switch(state)


def show_run(state: SessionState, job: SolveJob) -> None:
    history = [record for record in job.reports if record.phase is not Phase.COMPILING]
    if not history:
        with st.container(border=True):
            show_progress(job)
        return
    previous = state.plan_for(job.problem.schedule)
    show_whose(state, job.problem.schedule)
    show_cost_headline(history[-1], previous)
    show_headline(history[-1], None, previous, state.target_percent)
    with st.container(border=True, gap="xsmall"):
        st.subheader(history[-1].headline, anchor=False)
        show_progress(job)
        st.caption("Good enough? Stop keeps the best plan so far.")
        show_convergence(state, history)


def show_result(state: SessionState, plan: Plan) -> None:
    summary = plan.summary
    if state.must_choose or state.revises_open_plan:
        st.markdown("**The open plan, as it stands**")
        show_whose(state, plan.problem.schedule)
    else:
        show_if_outdated(state, plan)
        if state.schedule and not state.plan_for(state.schedule):
            show_groups_in_force(state)
    show_mixed_families(plan)
    if plan.notes:
        notice("warning", "About this plan", plan.notes)
    show_cost_headline(summary, state.previous_plan)
    show_headline(summary, plan, state.previous_plan, state.target_percent)
    show_what_to_do(plan)
    show_group_figures(plan)
    with st.container(border=True, gap="xsmall"):
        st.subheader(summary.headline, anchor=False)
        to_come = " with legs to come" if any(p.is_all_history for p in plan.pairings) else ""
        st.caption(
            f"Ended after {summary.seconds:,.1f} s: {summary.ending}. "
            f"Every pairing{to_come} has passed an independent check of the rules."
        )
        if plan.pairings:
            st.caption(str(Trips.of(plan)))
        show_regulation_applied(plan)
        if plan.history:
            show_convergence(state, plan.history)
    show_trade_off(state)
    if plan.cost_breakdown:
        with card("Cost by component"):
            chart(cost_by_component(plan.cost_breakdown), "costs", "Cost by component")


def show_convergence(state: SessionState, history: Sequence[Progress]) -> None:
    figure = convergence_figure(history, state.target_percent / 100)
    chart(figure, "convergence", "The best plan, the LP value and the proven bound against time")


state = current_state()
job, plan = state.job, state.plan
actions = heading("Solve", "Legal pairings for your crews, and the flights left to subcontract.")
if plan and not state.is_busy:
    with actions:
        st.page_link(navigation.PAIRINGS, label="See pairings", icon=":material/view_timeline:")
        st.page_link(navigation.SUBCONTRACT, label="See the list", icon=":material/handshake:")
        plan_downloads(plan)
show_controls(state)
with st.container():
    show_obstacles(state)
    show_failure(state)
    show_mark_notices(state)
    show_group_notices(state)
    offer_to_resume(state)
    if not state.is_busy:
        show_revision_terms(state)
    if state.objective == LEAST_COST and (
        unset := len(state.costs.values.keys() - state.costs.changed.keys() - state.unused_rates)
    ):
        st.caption(f":orange[Placeholder rates in use: {unset}.] Enter your own on the Costs page.")
    if isinstance(job, SolveJob) and job.is_active:
        watch(job, partial(show_run, state, job))
    elif state.plan:
        show_result(state, state.plan)
    else:
        show_welcome(state)
