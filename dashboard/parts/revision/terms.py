"""The revision that Solve would make: its cut-off, the weight of a change, and a preview."""

from dataclasses import replace
from datetime import UTC, datetime, time

import pandas as pd
import streamlit as st

from dashboard.actions.revising import return_to_parent, set_cut_off
from dashboard.display.revisions import schedule_changes_table
from dashboard.display.wording import moment, period_line
from dashboard.parts.common.frame import as_typed, card, show_table
from dashboard.parts.common.scenario_list import store_faults_shown
from dashboard.parts.revision.choice import afresh_button
from dashboard.parts.settings.broken_pairings import rule_label
from dashboard.parts.settings.settings_form import show_fields
from dashboard.state.binding import bound
from dashboard.state.session_state import LEAST_COST, SessionState
from solver.model import Plan, Problem, Revision
from solver.model.costs import RATE_FOR_A_CHANGE
from solver.model.flights.clock import to_datetime, to_minutes
from solver.model.revision.commitments import Commitments
from solver.model.revision.revision import CHANGE_COST
from solver.model.text.wording import count
from solver.whatif.plans.revising import cut_off_of

_WEIGHTS = {0.1: "Light", Revision.change_cost: "Usual", 2: "Heavy", 100: "Utmost"}


def show_revision_terms(state: SessionState) -> None:
    """Nothing unless the next solve is a revision."""
    plan, revision = state.plan, state.revision
    if not (plan and revision):
        return
    if not state.revises_open_plan:
        _show_repeated_revision(state, revision)
        return
    with card(f"Solve will revise {as_typed(revision.parent)}", gap="small"):
        with st.container(horizontal=True, gap="large"):
            _show_cut_off(state, plan, revision.now)
            _show_weight(state)
        if problem := state.problem:
            if problem.schedule.days:
                st.caption(f"{period_line(problem.schedule)} The Flights page sets the period.")
            _show_preview(problem)


def _show_repeated_revision(state: SessionState, revision: Revision) -> None:
    """The open plan is itself a revision, and Solve would revise the same earlier plan again."""
    past = "with no cut-off" if revision.now is None else f"from {moment(revision.now)} UTC"
    with st.expander(f"Solve revises {as_typed(revision.parent or 'a plan')} again, {past}"):
        st.caption(
            "Changes are counted from that plan. If crews have been told of the open one, "
            'switch on "Change as little as possible" to count from there.'
        )
        _show_weight(state)
        with st.container(horizontal=True), store_faults_shown():
            if (parent := state.lineage.parent) and st.button(
                "Choose another cut-off",
                key="return_to_parent",
                help="Opens the earlier plan again, with the flights and settings on screen.",
                disabled=state.is_busy,
            ):
                return_to_parent(state, parent)
                st.rerun()
            afresh_button(state)


def _show_cut_off(state: SessionState, plan: Plan, now: int | None) -> None:
    day, hour = (None, None) if now is None else (to_datetime(now).date(), to_datetime(now).time())

    def store(_: object) -> None:
        """Reads both fields, since both may change in one click."""
        day, hour = st.session_state["cut_off_day"], st.session_state["cut_off_time"] or time()
        set_cut_off(state, to_minutes(datetime.combine(day, hour, UTC)) if day else None)

    with st.container(width=330, gap="xsmall"):
        with st.container(horizontal=True):
            st.date_input(
                "Nothing changes before",
                None,
                min_value="1900-01-01",
                max_value="2999-12-31",
                format="YYYY-MM-DD",
                width=190,
                disabled=state.is_busy,
                **bound("cut_off_day", day, store),
            )
            st.time_input(
                "At (UTC)",
                None,
                step=60,
                width=120,
                disabled=state.is_busy or now is None,
                **bound("cut_off_time", hour, store),
            )
        meaning = "What departs before this is history." if now else "None: any leg may change."
        if (earliest := cut_off_of(plan)) is not None:
            meaning += f" It cannot be before the open plan's, {moment(earliest)}."
        st.caption(meaning)


def _show_weight(state: SessionState) -> None:
    def store(weight: float) -> None:
        state.terms = replace(state.terms, change_cost=weight)

    weight = state.terms.change_cost
    with st.container(width=520, gap="xsmall"):
        if state.objective == LEAST_COST:
            show_fields(state.costs, [RATE_FOR_A_CHANGE], disabled=state.is_busy)
            return
        st.segmented_control(
            CHANGE_COST.label,
            sorted({*_WEIGHTS, weight}),
            format_func=lambda flights: f"{_WEIGHTS.get(flights, 'Own')} · {flights:g}",
            required=True,
            disabled=state.is_busy,
            **bound("change_cost", weight, store),
        )
        st.caption(f"Each crew whose trip changes counts as {CHANGE_COST.format(weight)} lost.")


def _show_preview(problem: Problem) -> None:
    """Before solving: which flights differ, and which of the old pairings they break."""
    commitments = problem.commitments
    assert commitments
    flights, broken = commitments.flights, commitments.broken()
    st.markdown(
        f"**{count(len(flights.added), 'flight')} added, {len(flights.cancelled):,} cancelled and "
        f"{len(flights.retimed):,} retimed.** {_about_pairings(commitments, len(broken))}"
    )
    faults = [(name, rule_label(v), v.detail) for name, found in broken.items() for v in found]
    tables = {
        "Flights that differ": schedule_changes_table(flights),
        "Pairings that break": pd.DataFrame(faults, columns=["Crew", "Rule", "Why"]),
    }
    if filled := {title: table for title, table in tables.items() if len(table)}:
        for tab, table in zip(st.tabs(list(filled)), filled.values(), strict=True):
            with tab:
                show_table(table)
    if flights.gone_by and not commitments.begun:
        st.caption(
            "No crew is carried over: every trip ends before the cut-off. To carry crews into a "
            "month, plan the one before as a period, with that month's first days as a margin."
        )


def _about_pairings(commitments: Commitments, broken: int) -> str:
    ahead = [each for each in commitments.all if not each.is_finished]
    if not ahead:
        return "No pairing has legs still to come."
    text = f"{broken or 'None'} of {count(len(ahead), 'pairing')} "
    text += "cannot be kept." if broken else "is broken."
    if under_way := sum(each.is_under_way for each in ahead):
        text += f" Under way at the cut-off: {count(under_way, 'crew')}."
    return text
