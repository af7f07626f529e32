"""The terms of the repair that Solve would make, and the way out of it: planning afresh."""

from dataclasses import replace
from datetime import UTC, datetime, time

import streamlit as st

from dashboard.actions.revising import WEIGHTS, plan_afresh
from dashboard.display.wording import moment
from dashboard.parts.common.frame import as_typed
from dashboard.parts.revision.unavailable import show_unavailable
from dashboard.parts.settings.settings_form import show_fields
from dashboard.state.binding import bound
from dashboard.state.revising import later, present_within
from dashboard.state.session.contents import LEAST_COST
from dashboard.state.session_state import SessionState
from solver.model import Plan, Revision
from solver.model.costs import RATE_FOR_A_CHANGE
from solver.model.flights.clock import to_datetime, to_minutes
from solver.model.revision.revision import CHANGE_COST, NOTICE
from solver.whatif.plans.revising import cut_off_of

_AFRESH = "with no cut-off, so any trip may change"


def afresh_switch(state: SessionState) -> None:
    if _has_a_choice(state):
        st.toggle(
            "Plan afresh",
            disabled=state.is_busy,
            help=f"A what-if {_AFRESH}. It leaves the issued plan alone.",
            **bound("afresh", state.terms.is_afresh, lambda is_on: plan_afresh(state, is_on)),
        )


def say_whether_repairing(state: SessionState, run: str) -> None:
    """For tuning and sweeps, whose word for one `run` is "try" or "point"."""
    if _has_a_choice(state) or state.issued.key:
        revision = state.revision
        what = f"repairs {_what(state, revision)}" if revision else f"is planned afresh, {_AFRESH}"
        st.caption(f"Each {run} {what}.")
        afresh_switch(state)


def show_repair_terms(state: SessionState) -> None:
    """Nothing for a planner who has issued no plan, and opened no repair."""
    base, revision = state.base, state.revision
    if revision is None:
        if _has_a_choice(state) and state.terms.is_afresh:
            st.caption(f"Solve plans afresh, {_AFRESH}. What is issued stays issued.")
        return
    with st.container(border=True, gap="xsmall", key="repair_terms"):
        with st.container(horizontal=True, gap="small"):
            if base and revision.now is not None:
                _show_cut_off(state, base.plan, revision.now)
                _show_notice(state)
            _show_weight(state)
        st.caption(f"Solve repairs {_what(state, revision)}.{_about_the_past(state, revision)}")
        show_unavailable(state)


def _has_a_choice(state: SessionState) -> bool:
    return bool(state.repairable or state.standing_revision or state.issued.fault)


def _what(state: SessionState, revision: Revision) -> str:
    past = "with no cut-off" if revision.now is None else f"from {moment(revision.now)} UTC"
    if state.base and state.issued.plan:
        return f"the issued plan {past}"
    return f"{as_typed(revision.parent or 'an earlier plan')}, which is not issued, {past}"


def _about_the_past(state: SessionState, revision: Revision) -> str:
    base, schedule = state.base, state.schedule
    if not (base and schedule and revision.now is not None):
        return ""
    if revision.now < (present_within(base.plan, schedule) or revision.now):
        return " :orange[That is before the present, so legs already flown may change.]"
    if revision.now == cut_off_of(base.plan):
        return " That is its own cut-off, so none can be earlier."
    return " What departs before then is history."


def _show_cut_off(state: SessionState, plan: Plan, now: int) -> None:
    def store(_: object) -> None:
        """Reads both fields, since both may change in one click. No day means the usual one."""
        day, hour = st.session_state["cut_off_day"], st.session_state["cut_off_time"] or time()
        chosen = day and later(to_minutes(datetime.combine(day, hour, UTC)), cut_off_of(plan))
        state.terms = replace(state.terms, now=chosen)

    st.date_input(
        "Cut-off",
        None,
        min_value="1900-01-01",
        max_value="2999-12-31",
        format="YYYY-MM-DD",
        width=150,
        help="Nothing changes before it. Clear it to return to the present, or the plan's start.",
        disabled=state.is_busy,
        **bound("cut_off_day", to_datetime(now).date(), store),
    )
    st.time_input(
        "At (UTC)",
        None,
        step=60,
        width=120,
        disabled=state.is_busy,
        **bound("cut_off_time", to_datetime(now).time(), store),
    )


def _show_notice(state: SessionState) -> None:
    def store(hours: float) -> None:
        state.terms = replace(state.terms, notice=hours)

    st.number_input(
        f"{NOTICE.label} (hours)",
        min_value=0.0,
        max_value=float(NOTICE.highest),
        step=1.0,
        format="%g",
        width=140,
        help=NOTICE.help,
        disabled=state.is_busy,
        **bound("notice", float(state.terms.notice), store),
    )


def _show_weight(state: SessionState) -> None:
    def store(weight: float) -> None:
        state.terms = replace(state.terms, change_cost=weight)

    if state.objective == LEAST_COST:
        with st.container(width=420):
            show_fields(state.costs, [RATE_FOR_A_CHANGE], disabled=state.is_busy)
        return
    weight = state.terms.change_cost
    st.segmented_control(
        f"{CHANGE_COST.label} (flights)",
        sorted({*WEIGHTS, weight}),
        format_func=lambda flights: f"{WEIGHTS.get(flights, 'Own')} · {flights:g}",
        required=True,
        help=CHANGE_COST.help,
        disabled=state.is_busy,
        **bound("change_cost", weight, store),
    )
