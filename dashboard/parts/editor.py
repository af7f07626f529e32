"""Changing one pairing by hand."""

from dataclasses import replace

import streamlit as st

from dashboard.actions.scenarios import keep
from dashboard.parts.broken_pairings import fault_line
from dashboard.parts.frame import notice
from dashboard.state.marks import without
from dashboard.state.session_state import SessionState
from solver.model import InputError, Plan, Steering
from solver.whatif import add_flight, remove_flight

_ADD, _MOVE, _REMOVE = "Add an uncovered flight", "Move a flight here", "Take a flight out"


def show_editor(state: SessionState, plan: Plan, name: str) -> None:
    pairing = plan.pairings[plan.pairing_ids.index(name)]
    if pairing.is_all_history:
        st.caption("This trip is over, so it cannot be edited.")
        return
    revision = plan.problem.revision
    offers = {
        _ADD: list(plan.uncovered),
        _MOVE: [
            flight for other in plan.pairings if other is not pairing for flight in other.operated
        ],
        _REMOVE: [leg.flight for leg in pairing.legs[pairing.history :]],
    }
    with st.container(horizontal=True, vertical_alignment="bottom"):
        action = st.selectbox("Edit by hand", offers, key="edit_action", width=240)
        flights = {
            str(flight): flight
            for flight in offers[action]
            if not (revision and revision.is_past(flight))
        }
        chosen = st.selectbox(
            "Flight", flights, index=None, filter_mode="contains", key=f"edit_{action}_{name}"
        )
    if chosen is None:
        return
    try:
        edit = (remove_flight if action == _REMOVE else add_flight)(plan, name, flights[chosen])
    except InputError as error:
        notice("error", "This edit cannot be made.", [str(error)])
        return
    if edit.plan is None:
        notice("error", "Not legal", map(fault_line, edit.violations))
        return
    st.success(
        "Legal. Every rule still holds. An edited pairing is locked, until you free it on Steer."
    )
    if st.button("Apply this edit", key="apply_edit", type="primary", disabled=state.is_busy):
        replaced = Steering(locked=tuple(set(plan.pairings) - set(edit.plan.pairings)))
        state.steering = replace(state.steering, locked=without(state.steering, replaced).locked)
        state.set_aside = without(state.set_aside, replaced)
        changed = (p for p in edit.plan.pairings if p in edit.changed.values())
        state.demand(Steering(locked=tuple(p for p in changed if not p.is_all_history)))
        keep(state, edit.plan, f"{name} edited by hand")
        st.rerun()
