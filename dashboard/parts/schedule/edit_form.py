"""The form that cancels, delays, retimes or adds a flight."""

from collections.abc import Callable
from functools import partial

import streamlit as st

from dashboard.actions.flight_edits import change_flight
from dashboard.display.flight_edits import flight_line
from dashboard.display.wording import moment
from dashboard.parts.schedule.edit_buttons import edit_button, show_refusal
from dashboard.state.binding import remembered
from dashboard.state.flight_edits.checks import airport_code, minute_at, with_times
from dashboard.state.session_state import SessionState
from solver.model import Flight, InputError, Schedule
from solver.model.flights.airports import local_time
from solver.model.flights.clock import to_datetime
from solver.model.flights.fleets import fleet_column

CANCEL, DELAY, RETIME, ADD = _KINDS = ("Cancel", "Delay", "New times", "Add a flight")
_UTC, _LOCAL = _CLOCKS = ("UTC", "Local at each airport")
_FORM = "form"
_Times = Callable[[str, str], tuple[int, int]]
"""Given the two airports, the departure and the arrival that were typed."""


def show_edit_form(state: SessionState, schedule: Schedule) -> None:
    with st.expander("Change flights", icon=":material/edit_calendar:", key="change_flights"):
        kind = st.radio(
            "Change",
            _KINDS,
            horizontal=True,
            label_visibility="collapsed",
            **remembered("edit_kind", CANCEL),
        )
        if kind == ADD:
            _show_addition(state, schedule)
        elif flight := _choose_flight(schedule):
            _warn_if_past(state, flight)
            {CANCEL: _show_cancel, DELAY: _show_delay, RETIME: _show_retime}[kind](state, flight)
        show_refusal(_FORM)


def _choose_flight(schedule: Schedule) -> Flight | None:
    flights = {
        flight_line(flight) + ("" if schedule.is_in_period(flight) else " (margin)"): flight
        for flight in schedule.all_flights
    }
    chosen = st.selectbox(
        "Flight to change (UTC)",
        flights,
        index=None,
        placeholder="Type its number, its day or its route",
        filter_mode="contains",
        **remembered("edit_flight", None, flights.__contains__),
    )
    return flights.get(chosen or "")


def _warn_if_past(state: SessionState, flight: Flight) -> None:
    revision = state.revision
    if revision and revision.now and revision.is_past(flight):
        st.warning(
            f"This flight departed before the cut-off, {moment(revision.now)} UTC, so a repair "
            "takes it as flown. Cancelling it frees no crew. New times before the cut-off correct "
            "the record, and may break that crew's later legs.",
            icon=":material/history:",
        )


def _submit(
    state: SessionState,
    label: str,
    key: str,
    flight: Flight | None,
    now: Callable[[], Flight | None],
) -> None:
    def change() -> None:
        change_flight(state, flight, now())
        state.choices.pop("edit_flight", None)

    edit_button(state, label, key, change, _FORM, type="primary")


def _show_cancel(state: SessionState, flight: Flight) -> None:
    _submit(state, "Cancel this flight", "cancel_flight", flight, lambda: None)


def _show_delay(state: SessionState, flight: Flight) -> None:
    def delayed() -> Flight:
        minutes = st.session_state["delay_minutes"]
        return with_times(flight, flight.departure + minutes, flight.arrival + minutes)

    with st.container(horizontal=True, vertical_alignment="bottom"):
        st.number_input("Minutes", 1, 99_999, step=5, width=160, **remembered("delay_minutes", 30))
        _submit(state, "Delay this flight", "delay_flight", flight, delayed)


def _show_retime(state: SessionState, flight: Flight) -> None:
    times = _ask_times(flight)

    def retimed() -> Flight:
        return with_times(flight, *times(flight.origin, flight.destination))

    _submit(state, "Give it these times", "retime_flight", flight, retimed)


def _show_addition(state: SessionState, schedule: Schedule) -> None:
    column = fleet_column(schedule.all_flights)
    with st.container(horizontal=True):
        for name, label in (("number", "Flight number"), ("from", "From"), ("to", "To")):
            st.text_input(label, max_chars=40, **remembered(f"added_{name}", ""))
        if column:
            fleets = sorted({f.extra.get(column, "") for f in schedule.all_flights} - {""})
            st.selectbox(
                "Aircraft type",
                fleets,
                index=None,
                **remembered("added_fleet", None, fleets.__contains__),
            )
    times = _ask_times(None, schedule.flights[0].departure)

    def added() -> Flight:
        typed = st.session_state
        if not (number := " ".join(typed["added_number"].split())):
            raise InputError("Give the flight's number.")
        if column and not typed["added_fleet"]:
            raise InputError("Choose the aircraft type, which decides the crews that may fly it.")
        ends = [airport_code(typed[f"added_{end}"], schedule) for end in ("from", "to")]
        extra = {column: typed["added_fleet"]} if column else {}
        return Flight(number, ends[0], ends[1], *times(*ends), extra)

    _submit(state, "Add this flight", "add_flight", None, added)


def _ask_times(flight: Flight | None, first_minute: int = 0) -> _Times:
    """The fields start at the times of `flight`, or else blank on the day of `first_minute`."""
    clock = st.radio("Times in", _CLOCKS, horizontal=True, **remembered("edit_clock", _UTC))
    is_local = clock == _LOCAL
    # Another flight or clock makes other widgets, so that no field keeps a time meant otherwise.
    scope = f"{flight_line(flight)}_{is_local}" if flight else f"added_{first_minute}"
    ends = {"Departure": (first_minute, ""), "Arrival": (first_minute, "")}
    if flight:
        ends["Departure"] = flight.departure, flight.origin
        ends["Arrival"] = flight.arrival, flight.destination
    with st.container(horizontal=True):
        for end, (minute, airport) in ends.items():
            shown = (is_local and local_time(minute, airport)) or to_datetime(minute)
            st.date_input(
                f"{end} date",
                None,
                min_value="1900-01-01",
                max_value="2999-12-31",
                format="YYYY-MM-DD",
                **remembered(f"{end}_date_{scope}", shown.date()),
            )
            st.time_input(
                f"{end} time",
                None,
                step=60,
                **remembered(f"{end}_time_{scope}", shown.time() if flight else None),
            )
    return partial(_typed_times, scope, is_local)


def _typed_times(scope: str, is_local: bool, origin: str, destination: str) -> tuple[int, int]:
    typed = st.session_state
    departure, arrival = (
        minute_at(airport, typed[f"{end}_date_{scope}"], typed[f"{end}_time_{scope}"], is_local)
        for end, airport in (("Departure", origin), ("Arrival", destination))
    )
    return departure, arrival
