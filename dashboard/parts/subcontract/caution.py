"""The warning beside a result whose subcontract list real crews could shorten."""

import streamlit as st

from dashboard.parts.common.frame import notice
from dashboard.parts.subcontract.findings import offer_remedies
from dashboard.state.services import services
from dashboard.state.session_state import SessionState
from solver.model import Plan
from solver.whatif.uncovered.caution import TITLE, caution_for, may_need_caution

_SECONDS_BETWEEN_LOOKS = 1


def show_caution(state: SessionState, plan: Plan) -> None:
    """It does not hold up the page, but draws it again once the reasons are worked out."""
    if not may_need_caution(plan):
        return
    reasons = services().explanations.reasons(plan)

    @st.fragment(run_every=_SECONDS_BETWEEN_LOOKS)
    def wait_for_reasons() -> None:
        if reasons.done():
            st.rerun()
        st.caption("Checking why flights are on the subcontract list…")

    if not reasons.done():
        wait_for_reasons()
    elif caution := caution_for(plan, reasons.result()):
        with notice("warning", TITLE, [caution.statement]):
            offer_remedies(state, plan, caution.remedies, "try_for_list")
