"""Upload a schedule, and check what was understood."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import asdict

import pandas as pd
import streamlit as st

from dashboard.display.data_frames import flights_table
from dashboard.display.wording import block_hours
from dashboard.figures.bars import flights_by_day
from dashboard.figures.style import COVERED
from dashboard.parts.common.chart import chart
from dashboard.parts.common.downloads import download
from dashboard.parts.common.filters import day_window, flight_filter
from dashboard.parts.common.frame import card, heading, notice, wrapping_columns
from dashboard.parts.common.route_map import show_route_map
from dashboard.parts.common.running import solve_button
from dashboard.parts.common.uploads import file_drop
from dashboard.parts.revision.differences import show_against_issued
from dashboard.parts.schedule.edit_form import show_edit_form
from dashboard.parts.schedule.edit_list import show_edits
from dashboard.parts.schedule.flight_marks import show_marks_table, show_unsolved_marks
from dashboard.parts.schedule.mark_notices import show_mark_notices
from dashboard.parts.schedule.period import show_months, show_period
from dashboard.parts.schedule.reading_account import show_account
from dashboard.parts.schedule.reading_choices import (
    show_days_left_out,
    show_ignored_columns,
    show_row_switches,
    show_unexplained_columns,
)
from dashboard.parts.schedule.reading_form import change, show_reading_form
from dashboard.parts.settings.crew_groups import show_group_notices, show_groups_in_force
from dashboard.state.binding import bound, current_state, remembered
from dashboard.state.session_state import SessionState
from dashboard.state.source import Source
from sample_data import SAMPLES
from solver.files import (
    BadRow,
    BadRowsError,
    ColumnsError,
    DateOrderError,
    Upload,
    WindowError,
    ZoneError,
    template_csv,
)
from solver.model import Flight, Schedule
from solver.model.text.wording import count, listed

HINTS: dict[type, str] = {
    ColumnsError: 'Choose under "Which column is which", below.',
    DateOrderError: 'Answer under "Dates are", below.',
    WindowError: "Choose a month here, or set a period below.",
    ZoneError: 'Answer under "Times are", below.',
}
MOST_CAUSES = 5
MARKED_ROWS = "marked_rows"
WITH_MARGINS = "with_margins"


def show_pickers(state: SessionState) -> None:
    own, sample = st.columns([3, 2], vertical_alignment="top")
    with own:
        file_drop(
            "Your schedule: CSV, text, Excel, ODS or SSIM. An upload replaces the flights below.",
            "flight_files",
            lambda files: state.load(state.source.replaced_by(files)),
        )
    current = state.source.name if state.source.is_sample else None
    sample.selectbox(
        "Or a sample",
        SAMPLES,
        index=None,
        placeholder="Choose a synthetic month",
        **bound("sample", current, lambda name: state.load(Source.sample(name)) if name else None),
    )


def show_more_files(state: SessionState) -> None:
    source = state.source
    with st.popover("Add a file", icon=":material/add:", disabled=not source.files):
        file_drop(
            "Its flights join those below. A file of the same name takes the old one's place.",
            "more_files",
            lambda files: state.load(state.source.with_more(files)),
        )
        st.text("Read so far: " + ", ".join(file.name for file in source.files))


def show_commercial(state: SessionState) -> None:
    def take(files: tuple[Upload, ...]) -> None:
        state.load(state.source.with_commercial(files))

    names = [file.name for file in state.source.commercial]
    with st.popover("Commercial flights", icon=":material/airline_seat_recline_normal:"):
        file_drop(
            "Flights that crews may deadhead on but never operate. Allow that on the Rules page.",
            "commercial_files",
            take,
        )
        if names or (state.schedule and state.schedule.commercial):
            st.text(", ".join(names) or "Those of the scenario")
            st.button("Remove them", key="remove_commercial", on_click=take, args=((),))


def show_bad_rows(rows: Sequence[BadRow]) -> None:
    """Each cause once, the commonest first, and then every cell."""
    places = defaultdict(set)
    for row in rows:
        places[row.cause].add((row.file, row.row))
    causes = sorted(places, key=lambda cause: -len(places[cause]))
    lines = [f"{count(len(places[cause]), 'row')}: {cause}" for cause in causes]
    st.text(listed(lines, "\n", MOST_CAUSES))
    cells = pd.DataFrame(map(asdict, rows)).rename(columns=str.capitalize)
    with st.expander("The cells", expanded=len(rows) <= MOST_CAUSES):
        st.dataframe(cells, hide_index=True)


def show_problems(state: SessionState) -> None:
    fault, reading = state.source.fault, state.source.reading
    if isinstance(fault, BadRowsError):
        notice(
            "error", "These rows cannot be read. Correct them and upload again, or leave them out."
        )
        show_bad_rows(fault.rows)
        st.button(
            "Go on without these rows",
            key="skip",
            disabled=not fault.can_skip,
            on_click=lambda: change(state, skip_bad_rows=True),
        )
    elif fault:
        lines = [str(fault), *filter(None, [HINTS.get(type(fault))])]
        with notice("error", "The flights cannot be read yet.", lines):
            if isinstance(fault, WindowError):
                show_months(state)
            elif isinstance(fault, ColumnsError) and fault.unexplained:
                show_unexplained_columns(state, fault)
    own = state.schedule.skipped if state.schedule else ()
    if skipped := dict.fromkeys([*own, *(reading.skipped if reading else ())]):
        notice("warning", "These rows are left out, as you chose. No plan will cover them.")
        show_bad_rows(list(skipped))
    if reading and reading.warnings:
        notice("warning", "Worth a look", reading.warnings)


def show_understanding(state: SessionState) -> None:
    reading = state.source.reading
    with card("What was understood", gap="small"):
        lines = [state.source.name]
        if schedule := state.schedule:
            lines[0] += f": {summary(schedule)}"
        if reading:
            lines += reading.assumptions
        if reading and reading.unmapped_airports:
            lines.append(f"Airports not mapped: {', '.join(reading.unmapped_airports)}")
        st.text("\n".join(lines))
        if state.source.files and not isinstance(state.source.fault, WindowError):
            show_months(state)
        show_period(state)
        if state.source.files or state.source.commercial:
            show_row_switches(state)
            show_ignored_columns(state)
            show_reading_form(state)
        if reading:
            show_account(reading.layouts)


def summary(schedule: Schedule) -> str:
    facts = [
        count(len(schedule), "flight"),
        schedule.period,
        count(len(schedule.airports), "airport"),
        f"{block_hours(schedule.flights):,.0f} block hours",
    ]
    if schedule.commercial:
        facts.append(count(len(schedule.commercial), "commercial flight"))
    return " · ".join(facts)


def choose_flights(
    state: SessionState, schedule: Schedule, offered: Sequence[Flight]
) -> list[Flight]:
    with st.container(horizontal=True, gap="medium", vertical_alignment="bottom"):
        wanted = flight_filter(schedule, "flights")
        start, end = day_window(offered, "Departing (UTC)", "flights_days")
        only_marked = st.toggle("Only marked", **remembered("only_marked", False))
        if schedule.margins:
            st.toggle("With margins", **remembered(WITH_MARGINS, False))
    flights = [f for f in offered if wanted.admits(f) and start <= f.departure < end]
    # A row stays when it is unticked, so that the next does not slide under the pointer.
    rows = st.session_state.pop(MARKED_ROWS, frozenset())
    if not only_marked:
        return flights
    rows |= state.steering.must_fly | state.steering.subcontracted
    st.session_state[MARKED_ROWS] = rows
    return [flight for flight in flights if flight in rows]


def show_flights(state: SessionState, schedule: Schedule) -> None:
    with card("Find and mark flights"):
        offered = schedule.all_flights if state.choices.get(WITH_MARGINS) else schedule.flights
        flights = choose_flights(state, schedule, offered)
        st.caption(f"{len(flights):,} of {count(len(offered), 'flight')}")
        if flights:
            show_marks_table(state, flights, flights_table(flights), "flights_table", most_rows=10)


state = current_state()
with heading("Flights", "The month to plan. Files stay on this machine."):
    download("Template", "schedule.csv", template_csv, "template")
    show_more_files(state)
    show_commercial(state)
    solve_button(state, "solve_from_flights")
show_pickers(state)
with st.container():
    show_problems(state)
    show_days_left_out(state)
    show_mark_notices(state)
    show_group_notices(state)
with st.container():
    if state.schedule:
        show_edit_form(state, state.schedule)
        show_edits(state, state.schedule)
    show_against_issued(state)
show_understanding(state)
with st.container():
    show_groups_in_force(state)
if state.schedule:
    flights = state.schedule.flights
    left, right = wrapping_columns(2, "charts")
    with left, card("Flights each day"):
        chart(flights_by_day(flights, COVERED), "flights_by_day", "Flights by day")
    with right, card("Routes"):
        show_route_map(flights, "flights_map", height=300)
    show_flights(state, state.schedule)
    show_unsolved_marks(state, "solve_with_marks")
