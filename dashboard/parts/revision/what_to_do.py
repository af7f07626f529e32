"""What to do about a revision: which crews to tell, and which flights to buy or cancel."""

import streamlit as st

from dashboard.display.revisions import crew_changes_table, has_news, list_changes_table
from dashboard.parts.common.downloads import revision_downloads
from dashboard.parts.common.frame import show_table
from solver.model import Changes, Plan


def show_what_to_do(plan: Plan) -> None:
    """Nothing unless the plan is a revision."""
    if not plan.problem.revision:
        return
    changes = Changes.of(plan)
    flights = list_changes_table(changes, plan)
    with st.container(border=True, gap="xsmall"):
        with st.container(horizontal=True, vertical_alignment="center"):
            st.subheader("What to do", anchor=False)
            revision_downloads(plan)
        st.text(str(changes))
        to_tell = sum(map(has_news, changes.crews))
        crews, subcontract = st.tabs(
            [f"Crews ({to_tell:,} to tell)", f"Subcontract list ({len(flights):,})"]
        )
        with crews:
            show_table(crew_changes_table(changes), most_rows=8)
        with subcontract:
            if len(flights):
                show_table(flights, most_rows=8)
            else:
                st.caption("No flight joins or leaves it.")
