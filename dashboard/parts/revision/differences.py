"""How the flights on screen differ from those of the issued plan, and which pairings break."""

import pandas as pd
import streamlit as st

from dashboard.display.revisions import schedule_changes_table
from dashboard.display.wording import moment, period_line
from dashboard.parts.common.frame import card, notice, show_table
from dashboard.parts.settings.broken_pairings import rule_label
from dashboard.state.session_state import SessionState
from solver.model import Problem
from solver.model.revision.commitments import Commitments
from solver.model.text.wording import count


def show_against_issued(state: SessionState) -> None:
    show_if_unrelated(state)
    show_differences(state)


def show_if_unrelated(state: SessionState) -> None:
    """Warn when a planner who has been repairing plans would get a plan made afresh."""
    if state.schedule is None or state.repairable or state.standing_revision:
        return
    if issued := state.issued.plan:
        whose = f"The issued plan is for {issued.problem.schedule.title}."
        title = "These flights have nothing to do with the issued plan, so Solve plans afresh."
        notice("info", title, [f"{whose} It stays issued until you issue another."])
    elif state.plan and state.plan.problem.revision and not state.issued.key:
        advice = 'If crews have been told the open plan, press "Issue to crews" on the Solve page.'
        notice("info", "No plan is issued, so Solve plans these flights afresh.", [advice])


def show_differences(state: SessionState) -> None:
    """Nothing unless Solve would repair a plan whose flights differ or whose pairings break."""
    problem = state.problem if state.base else None
    if not (problem and (commitments := problem.commitments)):
        return
    flights = commitments.flights
    if flights.added or flights.cancelled or flights.retimed or commitments.broken():
        since = moment(commitments.revision.now or 0)
        with card(f"Against the issued plan, from {since} UTC", gap="small"):
            if problem.schedule.days:
                st.caption(period_line(problem.schedule))
            _show_preview(problem)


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
