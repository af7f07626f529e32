"""A summary of why flights are on the subcontract list, and what to try next."""

from collections.abc import Sequence
from dataclasses import replace

import streamlit as st

from dashboard import navigation
from dashboard.actions.remedies import remedies_apply, try_remedy
from dashboard.parts.common.frame import as_typed
from dashboard.state.session_state import SessionState
from solver.model import Plan
from solver.whatif import Cause
from solver.whatif.uncovered.summary import Finding, SharedRemedy

_NEXT_STEPS = {
    Cause.NO_GROUP: "Give the fleet to a group on the Crews page.",
    Cause.OUT_OF_REACH: "Say how else crews may travel, on the Crews page.",
    Cause.NEEDS_LOCKED: "Free a lock on the Pairings page.",
    Cause.LOSES: "Tick Must fly to put one first.",
    Cause.CREW_CAP: "Raise the cap on the Crews page.",
    Cause.SHORT_NOTICE: "Shorten the notice, beside Solve.",
    Cause.NOT_WORTH_A_CHANGE: "Tick Must fly to put one first.",
    Cause.NOTHING_BROKEN: "Tick Must fly to put one first.",
    Cause.MISSED: "Solve again to improve the plan.",
}


def show_findings(state: SessionState, plan: Plan, findings: Sequence[Finding]) -> None:
    with st.container(border=True, gap="xsmall"):
        for finding in findings:
            st.markdown(f"**{finding.statement}.** {_NEXT_STEPS.get(finding.cause, '')}")
            if days := finding.days_to_load:
                st.caption(f"{days[0].upper()}{days[1:]}. Add the days on Flights, as margins.")
            if finding.remedies:
                offer_remedies(state, plan, finding.remedies, f"try_{finding.cause}")


def offer_remedies(
    state: SessionState,
    plan: Plan,
    remedies: Sequence[SharedRemedy],
    key: str,
    with_counts: bool = True,
) -> None:
    """A button for each, which changes the rules, solves, and opens the page that shows the run."""
    is_current = remedies_apply(state, plan)
    help = (
        "Makes this change and solves. An admitted flight has a legal pairing, but may still "
        "lose to others."
        if is_current
        else "The flights, rules, groups or links on screen are not this plan's. Solve first."
    )
    with st.container(horizontal=True, gap="xsmall"):
        for number, remedy in enumerate(remedies):
            escaped = (c._replace(group=c.group and as_typed(c.group)) for c in remedy.changes)
            change = replace(remedy, changes=tuple(escaped)).change
            if st.button(
                f"Try {change}: admits {remedy.admits:,}" if with_counts else f"Try {change}",
                key=f"{key}_{number}",
                icon=":material/play_arrow:",
                help=help,
                disabled=state.is_busy or not is_current,
                wrap=True,
            ):
                try_remedy(state, remedy)
                st.switch_page(navigation.SOLVE)
