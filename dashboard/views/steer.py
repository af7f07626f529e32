"""The planner's demands on the next solve."""

from dataclasses import replace
from typing import Any

import streamlit as st

from dashboard.desk import Desk
from dashboard.parts.frame import EXACT_SEARCH, card, heading, notice
from dashboard.parts.mark_notices import show_mark_notices
from dashboard.parts.results import show_obstacles
from dashboard.parts.running import solve_button
from dashboard.session import bound, current_desk
from solver.model import Flight, Schedule
from solver.model.problem import MAX_CREWS


def steer(desk: Desk, **changes: Any) -> None:
    desk.steering = replace(desk.steering, **changes)


def mark_flights(desk: Desk, flights: dict[str, Flight], name: str, label: str, help: str) -> None:
    marked = getattr(desk.steering, name)
    with card(label, gap="xsmall"):
        st.multiselect(
            help,
            flights,
            **EXACT_SEARCH,
            placeholder="Type a flight number, an airport or a date",
            **bound(
                name,
                [text for text, flight in flights.items() if flight in marked],
                lambda chosen: steer(desk, **{name: {flights[text] for text in chosen}}),
            ),
        )


def lock_pairings(desk: Desk, schedule: Schedule) -> None:
    plan, locked = desk.plan_for(schedule), desk.steering.locked
    names = dict(zip(plan.pairings, plan.pairing_ids, strict=True)) if plan else {}
    pairings = {
        f"{names.get(pairing, 'Earlier')}: from {pairing.legs[0].flight}": pairing
        for pairing in (*names, *locked)
    }
    with card("Locked pairings", gap="xsmall"):
        st.multiselect(
            "These stay exactly as they are, and the rest is solved around them.",
            pairings,
            **EXACT_SEARCH,
            placeholder="Choose pairings" if pairings else "Solve first, to have pairings to lock",
            **bound(
                "locked",
                [text for text, pairing in pairings.items() if pairing in locked],
                lambda chosen: steer(desk, locked=[pairings[text] for text in chosen]),
            ),
        )


desk = current_desk()
with heading("Steer", "If your demands cannot all be met, the plan names those that are not."):
    solve_button(desk, "solve_from_steer")
show_obstacles(desk)
show_mark_notices(desk)
if desk.schedule:
    flights = {str(flight): flight for flight in desk.schedule.flights}
    if both := desk.steering.must_fly & desk.steering.subcontracted:
        notice("warning", "Marked both ways, and so left subcontracted:", sorted(map(str, both)))
    mark_flights(desk, flights, "must_fly", "Must fly", "Flights that may not be subcontracted.")
    mark_flights(desk, flights, "subcontracted", "Already subcontracted", "No crew operates these.")
    lock_pairings(desk, desk.schedule)
    with card(MAX_CREWS.label, gap="xsmall"):
        st.number_input(
            MAX_CREWS.help,
            0,
            100_000,
            None,
            placeholder="No limit",
            **bound("max_crews", desk.steering.max_crews, lambda cap: steer(desk, max_crews=cap)),
        )
