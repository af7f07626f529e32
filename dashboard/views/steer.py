"""The planner's demands on the next solve."""

from dataclasses import replace
from typing import Any

import streamlit as st

from dashboard.display.wording import first_flight
from dashboard.parts.frame import EXACT_SEARCH, card, heading, notice
from dashboard.parts.mark_notices import show_mark_notices
from dashboard.parts.results import show_obstacles
from dashboard.parts.running import solve_button
from dashboard.state.binding import bound, current_state
from dashboard.state.session_state import SessionState
from solver.model import Flight, Pairing, Schedule
from solver.model.groups import ALL_CREWS, MAX_CREWS


def steer(state: SessionState, **changes: Any) -> None:
    state.steering = replace(state.steering, **changes)


def mark_flights(
    state: SessionState, flights: dict[str, Flight], name: str, label: str, help: str
) -> None:
    marked = getattr(state.steering, name)
    with card(label, gap="xsmall"):
        st.multiselect(
            help,
            flights,
            **EXACT_SEARCH,
            placeholder="Type a flight number, an airport or a date",
            **bound(
                name,
                [text for text, flight in flights.items() if flight in marked],
                lambda chosen: steer(state, **{name: {flights[text] for text in chosen}}),
            ),
        )


def lock_label(name: str, pairing: Pairing) -> str:
    group = "" if pairing.group in ("", ALL_CREWS.name) else f" ({pairing.group})"
    return f"{name}{group}: from {first_flight(pairing)}"


def lock_pairings(state: SessionState, schedule: Schedule) -> None:
    plan, locked = state.plan_for(schedule), state.steering.locked
    names = {p: p.id for p in plan.pairings if not p.is_all_history} if plan else {}
    # A lock's own copy stands for it, since that has the group that it is locked in.
    latest = {pairing: pairing for pairing in (*names, *locked)}.values()
    if state.revision:
        names = {lock: lock.id for lock in locked if lock.id} | names
    pairings = {lock_label(names.get(p, "Earlier"), p): p for p in latest}
    with card("Locked pairings", gap="xsmall"):
        st.multiselect(
            "These stay exactly as they are, and the rest is solved around them.",
            pairings,
            **EXACT_SEARCH,
            placeholder="Choose pairings" if pairings else "Solve first, to have pairings to lock",
            **bound(
                "locked",
                [text for text, pairing in pairings.items() if pairing in locked],
                lambda chosen: steer(state, locked=[pairings[text] for text in chosen]),
            ),
        )


state = current_state()
with heading("Steer", "If your demands cannot all be met, the plan names those that are not."):
    solve_button(state, "solve_from_steer")
show_obstacles(state)
show_mark_notices(state)
if state.schedule:
    flights = {str(flight): flight for flight in state.schedule.flights}
    if both := state.steering.must_fly & state.steering.subcontracted:
        notice("warning", "Marked both ways, and so left subcontracted:", sorted(map(str, both)))
    mark_flights(state, flights, "must_fly", "Must fly", "Flights that may not be subcontracted.")
    mark_flights(
        state, flights, "subcontracted", "Already subcontracted", "No crew operates these."
    )
    lock_pairings(state, state.schedule)
    with card(MAX_CREWS.label, gap="xsmall"):
        st.number_input(
            MAX_CREWS.help,
            0,
            100_000,
            None,
            placeholder="No limit",
            **bound("max_crews", state.steering.max_crews, lambda cap: steer(state, max_crews=cap)),
        )
