"""What a revision has to deal with, before it is solved."""

import pandas as pd
import streamlit as st

from dashboard.display.revisions import schedule_changes_table
from dashboard.parts.broken_pairings import rule_label
from dashboard.parts.frame import show_table
from solver.model import Problem
from solver.model.commitments import Commitments
from solver.model.wording import count


def show_preview(problem: Problem) -> None:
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
            "month, plan the one before with that month's first days added."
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
