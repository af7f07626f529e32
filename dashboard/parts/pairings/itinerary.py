"""One pairing in detail: its legs, and how close it comes to each limit."""

from collections.abc import Mapping
from typing import Any

import streamlit as st

from dashboard.display.data_frames import itinerary_table, limits_table
from dashboard.parts.pairings.locks import lock_switch
from dashboard.parts.revision.unavailable import show_unavailable_notice, unavailable_button
from dashboard.state.session_state import SessionState
from solver.model import Pairing, Rules
from solver.model.credit_hours import credit_in_words, paid_credit
from solver.model.crews.crews import Crews
from solver.model.crews.groups import ALL_CREWS
from solver.model.flights.clock import DAY, HOUR
from solver.model.pay import Credit
from solver.model.text.wording import count


def show_itinerary(
    state: SessionState, pairings: Mapping[str, Pairing], crews: Crews, choice: dict[str, Any]
) -> None:
    """`choice` ties the list of pairings to the page's selection."""
    with st.container(horizontal=True, vertical_alignment="center"):
        st.subheader("Pairing", anchor=False, width="content")
        name = st.selectbox(
            "Pairing",
            sorted(pairings, key=lambda name: (len(name), name)),
            label_visibility="collapsed",
            width=110,
            **choice,
        )
        pairing = pairings[name]
        lock_switch(state, pairing)
        unavailable_button(state, name)
        rules, group = crews.rules_of(pairing), crews.group_of(pairing)
        if group != ALL_CREWS:
            st.text(f"{group.name}, based at {group.base}" if group.base else group.name)
        st.caption(_in_brief(pairing, rules, paid_credit(crews, pairing)))
    show_unavailable_notice(state)
    legs, limits = st.tabs(["Itinerary", "Closeness to each limit"])
    legs.dataframe(
        itinerary_table(pairing, crews), hide_index=True, height="content", placeholder=""
    )
    if any(leg.transfer for leg in pairing.legs):
        legs.caption("A transfer is a taxi or a ticket to book. Its times are estimates.")
    closeness = st.column_config.ProgressColumn(
        help="100% is exactly at the limit.", format="%.0f%%", min_value=0, max_value=100
    )
    limits.dataframe(
        limits_table(pairing, rules),
        hide_index=True,
        height="content",
        column_config={"Closeness": closeness},
    )


def _in_brief(pairing: Pairing, rules: Rules, credit: Credit | None) -> str:
    facts = [
        count(len(pairing.operated), "flight"),
        f"{pairing.flight_minutes / HOUR:.1f} block hours",
        f"{pairing.span_minutes(rules) / DAY:.1f} days away",
        "no break" if pairing.break_after is None else f"break after leg {pairing.break_after}",
    ]
    if pairing.history:
        facts.append(f"{count(pairing.history, 'leg')} of history")
    if pairing.deadheads:
        facts.append(count(pairing.deadheads, "deadhead"))
    if transfers := sum(leg.transfer for leg in pairing.legs):
        facts[-1] += f" ({count(transfers, 'transfer')})"
    if credit:
        facts.append(credit_in_words(credit))
    return " · ".join(facts)
