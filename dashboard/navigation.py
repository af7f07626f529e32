"""The pages, as paths from app.py, and the menu."""

import streamlit as st

SOLVE = "views/solve.py"
FLIGHTS = "views/flights.py"
CREWS = "views/crews.py"
RULES = "views/rules.py"
COSTS = "views/costs.py"
PAIRINGS = "views/pairings.py"
SUBCONTRACT = "views/subcontract.py"
STEER = "views/steer.py"
SCENARIOS = "views/scenarios.py"
COMPARE = "views/compare.py"
SWEEP = "views/sweep.py"


def menu() -> dict[str, list[st.Page]]:
    return {
        "": [st.Page(SOLVE, title="Solve", icon=":material/play_circle:", default=True)],
        "Set up": [
            st.Page(FLIGHTS, title="Flights", icon=":material/flight_takeoff:"),
            st.Page(CREWS, title="Crews", icon=":material/groups:"),
            st.Page(RULES, title="Rules", icon=":material/tune:"),
            st.Page(COSTS, title="Costs", icon=":material/payments:"),
            st.Page(STEER, title="Steer", visibility="hidden"),
        ],
        "Results": [
            st.Page(PAIRINGS, title="Pairings", icon=":material/view_timeline:"),
            st.Page(SUBCONTRACT, title="Subcontract", icon=":material/handshake:"),
        ],
        "What if": [
            st.Page(SCENARIOS, title="Scenarios", icon=":material/folder_open:"),
            st.Page(COMPARE, title="Compare", icon=":material/compare_arrows:"),
            st.Page(SWEEP, title="Sweep", icon=":material/show_chart:"),
        ],
    }
