"""The issued plan: the button that issues one, and what the sidebar and the pages say of it."""

import streamlit as st

from dashboard import navigation
from dashboard.actions.issuing import issue_open_plan, open_issued, undo_issue
from dashboard.parts.common.frame import notice
from dashboard.state.revising import Base
from dashboard.state.session_state import SessionState
from solver.model import Plan

_LABEL, _ICON = "Issue to crews", ":material/campaign:"
_MEANING = (
    "Says that this is the plan that crews have been told. From then on, Solve repairs it with "
    "few changes. Nothing is sent to anyone."
)


def issue_button(state: SessionState, plan: Plan) -> None:
    """It asks first if the plan would replace the issued one without being a repair of it."""
    if state.issued.is_of(plan) or not (plan.pairings or plan.problem.revision):
        return
    if plan.faults:
        st.button(_LABEL, key="issue", icon=_ICON, help="This plan is not legal.", disabled=True)
        return
    if not state.issued.key or state.is_proposal(plan):
        st.button(
            _LABEL, key="issue", icon=_ICON, help=_MEANING, on_click=issue_open_plan, args=(state,)
        )
        return
    with st.popover(_LABEL, icon=_ICON, key=f"replace_{state.issued.key}"):
        st.markdown(
            "This is not a repair of the issued plan. Any crew's trip may differ, even in the "
            "past, and no list says how."
        )
        st.button("Issue it anyway", key="issue_anyway", on_click=issue_open_plan, args=(state,))


def show_issued(state: SessionState) -> None:
    """For the sidebar. Nothing unless a plan is issued."""
    issued = state.issued
    if not issued.key:
        return
    with st.container(gap="xxsmall", key="issued"):
        st.caption("Issued to crews")
        if issued.plan:
            name = Base(issued.plan, issued.scenario).name
            st.text(f"S{name[1:]}" if issued.scenario else name)
            st.caption(f"Since {issued.since:%a %d %b %H:%M} UTC")
        else:
            st.caption(":orange[It cannot be read.]")
        with st.container(horizontal=True, vertical_alignment="center"):
            if issued.plan and st.button(
                "Open", key="open_issued", type="tertiary", disabled=state.is_busy
            ):
                open_issued(state)
                st.switch_page(navigation.SOLVE)
            with st.popover("Undo the issue", type="tertiary", key=f"undo_{issued.key}"):
                st.markdown(
                    "For every tab, the plan that was issued before is the issued plan again, "
                    "if there was one. No scenario is deleted."
                )
                st.button("Yes, undo it", key="undo_issue", on_click=undo_issue, args=(state,))


def show_issue_fault(state: SessionState) -> None:
    """Once, on whichever page is open."""
    if state.issue_fault:
        notice("error", "That was not done.", [state.issue_fault])
        state.issue_fault = ""


def show_standing(state: SessionState, plan: Plan) -> None:
    """How the open plan stands to the issued one."""
    if state.issued.is_of(plan):
        st.markdown(":green-badge[Issued] This is the plan that crews have been told.")
    elif state.is_proposal(plan):
        st.markdown(":blue-badge[Proposal] Nothing changes for crews until you issue it.")
    elif state.repairable and state.issued.plan:
        st.markdown(
            ":orange-badge[Not issued] This is neither the issued plan nor a repair of it. "
            "The sidebar opens the issued one."
        )
