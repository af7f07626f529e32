"""Why one flight is uncovered, and what it would take to fly it."""

from collections.abc import Mapping, Sequence

import streamlit as st

from dashboard.actions.scenarios import keep
from dashboard.actions.what_if import start_forcing
from dashboard.display.airport_codes import flight_label
from dashboard.display.staffing import lead_sentence
from dashboard.display.tries import figures_in_words, looks_better
from dashboard.parts.common.frame import notice
from dashboard.parts.compare.list_changes import show_changes
from dashboard.parts.subcontract.findings import offer_remedies
from dashboard.state.services import services
from dashboard.state.session_state import SessionState
from solver.model import Flight, Plan
from solver.model.text.plain_words import in_plain_words
from solver.whatif import Forced, Reason
from solver.whatif.uncovered.summary import SharedRemedy

_SECONDS_TO_FORCE = 5
_MOST_REMEDIES = 3


def show_why(
    state: SessionState, plan: Plan, flights: Sequence[Flight], reasons: Mapping[Flight, Reason]
) -> None:
    by_name = {str(flight): flight for flight in flights}
    with st.container(horizontal=True, vertical_alignment="bottom"):
        name = st.selectbox(
            "Why can't we fly this one?",
            by_name,
            format_func=lambda name: flight_label(by_name[name]),
            filter_mode="contains",
            key="why",
        )
        flight = by_name[name]
        reason = reasons[flight]
        obstacle = services().explanations.obstacle(plan, flight)
        help = "Solves again with this flight marked must-fly, and shows what drops out."
        if not obstacle and st.button(
            "Force it in", key="force", help=help, disabled=state.is_busy
        ):
            start_forcing(state, plan, flight, _SECONDS_TO_FORCE)
            st.rerun()
    st.text(in_plain_words(str(reason)))
    if reason.all_remedies:
        mildest = reason.all_remedies[:_MOST_REMEDIES]
        remedies = [SharedRemedy(remedy.changes, (flight,)) for remedy in mildest]
        offer_remedies(state, plan, remedies, "try_for_flight", with_counts=False)
    elif obstacle:
        st.caption(f"It cannot be forced in: {obstacle}.")
    if state.forced and state.forced[0] is plan and state.forced[1] == flight:
        _show_forced(state, plan, flight, state.forced[2])


def _show_forced(state: SessionState, plan: Plan, flight: Flight, forced: Forced) -> None:
    if not forced.is_covered:
        notice("warning", "It could not be forced in.", map(in_plain_words, forced.plan.notes))
        return
    st.markdown(f"**With it forced in:** {lead_sentence(forced.plan.summary)}")
    if forced.control and looks_better(forced.control, plan):
        st.caption(
            f"With nothing forced, the same search gives {figures_in_words(forced.control)}, "
            "so measure the price against that. The changes below are from your plan."
        )
    show_changes(forced.comparison, "forced")
    if st.button("Use this plan", key="use_forced", type="primary", disabled=state.is_busy):
        state.mark(flight, "must_fly", True)
        keep(state, forced.plan, "With a flight forced in")
        st.rerun()
