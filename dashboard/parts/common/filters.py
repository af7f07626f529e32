"""Filters that the result pages share."""

from collections.abc import Sequence

import streamlit as st

from dashboard.display.airport_codes import airport_label
from dashboard.display.groups import group_names
from dashboard.display.selection import FlightFilter, whole_days
from dashboard.parts.common.frame import EXACT_SEARCH
from dashboard.state.binding import current_state, remembered
from solver.model import Flight, Problem, Schedule
from solver.model.flights.clock import DAY, to_datetime


def flight_filter(schedule: Schedule, key: str) -> FlightFilter:
    codes, choices = schedule.airports, current_state().choices
    if choices.setdefault(f"{key}_airports_offered", codes) != codes:
        still_there = [code for code in choices.get(f"{key}_airports", ()) if code in codes]
        choices |= {f"{key}_airports_offered": codes, f"{key}_airports": still_there}
    number = st.text_input("Flight number", placeholder="Any", **remembered(f"{key}_number", ""))
    airports = st.multiselect(
        "Airport",
        codes,
        **EXACT_SEARCH,
        format_func=lambda code: airport_label(code) if code in codes else code,
        accept_new_options=True,  # Such as a retired code, which no label shows.
        placeholder="Any",
        **remembered(f"{key}_airports", []),
    )
    return FlightFilter.on(schedule, airports, number or "")


def group_filter(problem: Problem, key: str) -> list[str]:
    """The names chosen. None chosen means any."""
    names = group_names(problem)
    if not names:
        return []
    return st.multiselect(
        "Group",
        names,
        **EXACT_SEARCH,
        placeholder="Any",
        **remembered(f"{key}_groups", [], lambda chosen: set(chosen) <= set(names)),
    )


def day_window(flights: Sequence[Flight], label: str, key: str) -> tuple[int, int]:
    """The minutes at which the chosen days start and end."""
    days = whole_days(flights)
    first, last = days[0], days[-1]
    if first < last:
        first, last = st.select_slider(
            label,
            days,
            value=(first, last),
            format_func=lambda day: f"{to_datetime(day):%d %b %Y}".lstrip("0"),
            **remembered(f"{key}_{first}_{last}", (first, last)),
        )
    return first, last + DAY
