"""What to do about a repair: whom to tell, and which flights to buy or cancel."""

import streamlit as st

from dashboard.actions.revising import lighter_weight, solve_with_weight
from dashboard.display.revisions import (
    bidder_changes_table,
    crew_changes_table,
    has_news,
    list_changes_table,
)
from dashboard.parts.common.downloads import revision_downloads
from dashboard.parts.common.frame import show_table
from dashboard.state.revising import present_within
from dashboard.state.session_state import SessionState
from solver.model import Changes, Fate, Plan
from solver.model.text.wording import count


def show_what_to_do(state: SessionState, plan: Plan) -> None:
    """Nothing unless the plan is a repair."""
    if not plan.problem.revision:
        return
    changes = Changes.of(plan)
    with st.container(border=True, gap="xsmall", key="what_to_do"):
        with st.container(horizontal=True, vertical_alignment="center"):
            st.subheader("What to do", anchor=False)
            revision_downloads(plan)
        _show_lead(state, plan, changes)
        if changes.to_tell:
            show_table(crew_changes_table(changes.to_tell), most_rows=8)
        if bidders := {change.bidder for change in changes.bidders_to_tell}:
            st.markdown(f"**{count(len(bidders), 'bidder')} to tell.**")
            show_table(bidder_changes_table(changes), most_rows=8)
        st.text(str(changes))
        folded = {
            "Changes to the subcontract list": list_changes_table(changes, plan),
            "Legs taken from unavailable crews": crew_changes_table(
                crew for crew in changes.crews if crew.fate == Fate.UNAVAILABLE
            ),
            "Crews with nothing to be told": crew_changes_table(
                crew for crew in changes.crews if not has_news(crew)
            )[["Crew", "What"]],
        }
        for title, table in folded.items():
            if len(table):
                with st.expander(title):
                    show_table(table, most_rows=8)


def _show_lead(state: SessionState, plan: Plan, changes: Changes) -> None:
    crews, given_away = changes.to_tell, plan.problem.steering.subcontracted
    lost = [f for f in changes.joining if f not in given_away and not plan.problem.is_past(f)]
    lead = f"**{count(len(crews), 'crew')} to tell**" if crews else "**No crew to tell**"
    lead += ", soonest first." if len(crews) > 1 else "."
    if lost:
        lead += f" :orange[**{count(len(lost), 'flight')} lost** to the subcontract list.]"
    is_proposal = state.is_proposal(plan)
    with st.container(horizontal=True, vertical_alignment="center"):
        st.markdown(lead, width="content")
        if lost and is_proposal and state.has_solved() and (weight := lighter_weight(state)):
            st.button(
                "Try a lighter weight",
                key="lighter",
                help=f"Solves again with {weight:,g} as the weight of a change. That may save "
                "flights by moving more crews. This proposal stays among the scenarios.",
                disabled=state.is_busy,
                on_click=solve_with_weight,
                args=(state, weight),
            )
    now = present_within(plan, plan.problem.schedule)
    if is_proposal and now and crews and (crews[0].first_affected or now) < now:
        st.caption(":orange[The first of these changes is already in the past.]")
