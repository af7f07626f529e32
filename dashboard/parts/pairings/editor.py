"""Changing one pairing by hand."""

from collections.abc import Sequence

import streamlit as st

from dashboard.actions.scenarios import keep
from dashboard.display.airport_codes import flight_label
from dashboard.parts.common.frame import notice
from dashboard.parts.pairings.locks import free
from dashboard.parts.settings.broken_pairings import fault_line
from dashboard.state.marks import without
from dashboard.state.session_state import SessionState
from solver.model import Flight, InputError, Pairing, Plan, Steering
from solver.model.flights.schedule import by_departure
from solver.whatif import add_flight, remove_flight
from solver.whatif.plans.fitting import flights_that_fit

_ADD, _MOVE, _REMOVE = "Add an uncovered flight", "Move a flight here", "Take a flight out"
_ADD_MARGIN = "Add a margin flight"
_LAST_FITTING = "last_fitting"


def show_editor(state: SessionState, plan: Plan, name: str) -> None:
    pairing = plan.pairings[plan.pairing_ids.index(name)]
    if pairing.is_all_history:
        st.caption("This trip is over, so it cannot be edited.")
        return
    offers = {
        _ADD: list(plan.uncovered),
        _MOVE: [
            flight for other in plan.pairings if other is not pairing for flight in other.operated
        ],
        _REMOVE: [leg.flight for leg in pairing.legs[pairing.history :]],
    }
    operated = {flight for each in plan.pairings for flight in each.operated}
    if margins := [flight for flight in plan.problem.schedule.margins if flight not in operated]:
        offers[_ADD_MARGIN] = margins
    with st.container(horizontal=True, vertical_alignment="bottom"):
        action = st.selectbox("Edit by hand", offers, key="edit_action", width=240)
        offered = [f for f in offers[action] if not plan.problem.is_past(f)]
        key = f"edit_{action}_{name}"
        if action == _REMOVE:
            chosen = _choose_flight(offered, [], key, "Choose a leg")
        else:
            fitting = _fitting(plan, pairing, action, offered)
            fitting = [f for f in fitting if f not in state.steering.subcontracted]
            chosen = _choose_flight(by_departure(offered), fitting, key, _hint(fitting, offered))
    if chosen is None:
        return
    try:
        edit = (remove_flight if action == _REMOVE else add_flight)(plan, name, chosen)
    except InputError as error:
        notice("error", "This edit cannot be made.", [str(error)])
        return
    if edit.plan is None:
        notice("error", "Not legal", map(fault_line, edit.violations))
        return
    if action != _REMOVE and chosen in state.steering.subcontracted:
        notice("warning", "This flight is now marked as already subcontracted.")
    verdict = "Legal. Every rule still holds."
    if edit.plan.faults:
        verdict = "This edit keeps the rules, though the plan still has faults."
    st.success(f"{verdict} An edited pairing is locked, until you free it.")
    if st.button("Apply this edit", key="apply_edit", type="primary", disabled=state.is_busy):
        replaced = Steering(locked=tuple(set(plan.pairings) - set(edit.plan.pairings)))
        free(state, replaced.locked)
        state.set_aside = without(state.set_aside, replaced)
        changed = (p for p in edit.plan.pairings if p in edit.changed.values())
        state.demand(Steering(locked=tuple(p for p in changed if not p.is_all_history)))
        keep(state, edit.plan, f"{name} edited by hand")
        st.rerun()


def _choose_flight(
    offered: Sequence[Flight], fitting: Sequence[Flight], key: str, hint: str
) -> Flight | None:
    first = {str(flight): flight for flight in by_departure(fitting)}
    flights = first | {str(flight): flight for flight in offered}
    chosen = st.selectbox(
        "Flight",
        flights,
        index=None,
        format_func=lambda text: ("Fits: " if text in first else "") + flight_label(flights[text]),
        placeholder=hint,
        filter_mode="contains",
        key=key,
    )
    return flights.get(chosen or "")


def _hint(fitting: Sequence[Flight], offered: Sequence[Flight]) -> str:
    if fitting:
        return f"{len(fitting):,} of {len(offered):,} {'fits' if len(fitting) == 1 else 'fit'}"
    return "None fits. Choose one to see why" if offered else "There is none"


def _fitting(plan: Plan, pairing: Pairing, action: str, offered: list[Flight]) -> list[Flight]:
    """The offered flights that fit the pairing. Cached, since every click asks again."""
    asked_of, question, answer = st.session_state.get(_LAST_FITTING, (None, None, []))
    if asked_of is not plan or question != (pairing.id, action):
        answer = flights_that_fit(plan, pairing, offered)
        st.session_state[_LAST_FITTING] = plan, (pairing.id, action), answer
    return list(answer)
