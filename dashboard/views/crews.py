"""The groups of crews: what each flies, from where, and how many there are."""

from dataclasses import replace
from typing import Any

import streamlit as st

from dashboard.display.file_names import download_name
from dashboard.display.regulations import regulation_title
from dashboard.parts.common.frame import EXACT_SEARCH, heading, notice
from dashboard.parts.common.running import solve_button
from dashboard.parts.common.uploads import file_drop
from dashboard.parts.result.plan_notices import show_obstacles
from dashboard.parts.settings.broken_pairings import show_broken_pairings
from dashboard.parts.settings.crew_groups import show_group_notices
from dashboard.parts.settings.travel import show_travel
from dashboard.state.binding import bound, current_state
from dashboard.state.crew_table import Row, as_text
from dashboard.state.session.contents import LEAST_COST
from dashboard.state.session_state import SessionState
from solver.files import Upload, crews_toml, parse_crews
from solver.files.settings.rules_file import toml_warnings
from solver.model import Costs, InputError, Problem
from solver.model.crews.groups import ALL_CREWS, MAX_CREWS
from solver.model.rules.regulations import REGULATIONS

NARROW = 90
FILE_FAULT = "crews_file_fault"
EVERY_FLEET = "Every fleet"
FILE_DOUBTS = "crews_file_doubts"


def load_crews(state: SessionState, files: tuple[Upload, ...]) -> None:
    try:
        if len(files) > 1:
            raise InputError("Choose one file, which holds all the groups.")
        state.crews.fill(parse_crews(files[0].content, files[0].name))
        st.session_state[FILE_DOUBTS] = toml_warnings(files[0].content, files[0].name)
    except InputError as error:
        st.session_state[FILE_FAULT] = str(error)


def show_file_buttons(state: SessionState) -> None:
    with st.popover("Load", icon=":material/upload:"):
        label = "A crews file (TOML). It replaces the table."
        file_drop(label, "crews_file", lambda files: load_crews(state, files))
    rows = () if state.crew_faults else state.crews.shown(state.source)
    st.download_button(
        "Save",
        crews_toml([row.group() for row in rows]) if rows else "",
        download_name("crews.toml", state.schedule),
        "application/toml",
        key="save_crews",
        icon=":material/download:",
        disabled=not rows,
        on_click="ignore",
    )


def field(state: SessionState, row: Row, name: str) -> dict[str, Any]:
    """Arguments that tie a widget to a cell of the table."""

    def store(value: Any) -> None:
        if name == "name":
            state.rename_locks(row, value)
        state.crews.change(state.source, row.id, **{name: value})

    return bound(f"crew_{name}_{row.id}", getattr(row, name), store)


def own_keys(state: SessionState, row: Row) -> list[str]:
    """The settings that a group may override, with each rolling limit that is in use."""
    regulated = [key for regulation in REGULATIONS.values() for key in regulation.limits]
    unused = state.unused_rates
    rates = [key for key in Costs.specs() if key not in unused]
    return list(dict.fromkeys([*state.rules.values, *regulated, *rates, *row.own]))


def show_own_settings(state: SessionState, row: Row) -> None:
    common = state.rules.values | state.costs.values

    def change(own: dict[str, str]) -> None:
        state.crews.change(state.source, row.id, own=own)

    def typed() -> dict[str, str]:
        """The group's own values now. `row.own` would miss a change made in the same click."""
        rows = state.crews.shown(state.source)
        return next((dict(each.own) for each in rows if each.id == row.id), {})

    def choose(keys: list[str]) -> None:
        change({key: typed().get(key, as_text(common.get(key))) for key in keys})

    def show_value(key: str) -> None:
        def store(text: str) -> None:
            change({each: text if each == key else old for each, old in typed().items()})

        spec = Problem.spec(key)
        help = f"{spec.help} For other crews: {spec.format(common.get(key))}."
        tie = bound(f"crew_{key}_own_{row.id}", row.own[key], store)
        if spec.choices:
            st.selectbox(spec.label, spec.choices, format_func=regulation_title, help=help, **tie)
        else:
            takes = f"{spec.unit or 'yes or no'}{', or off' if spec.can_be_off else ''}"
            st.text_input(f"{spec.label} ({takes})", help=help, **tie)

    st.multiselect(
        "Rules and rates that differ for this group",
        own_keys(state, row),
        **EXACT_SEARCH,
        format_func=lambda key: Problem.spec(key).label,
        placeholder="None",
        width=420,
        **bound(f"crew_own_{row.id}", list(row.own), choose),
    )
    for key in row.own:
        show_value(key)
    if state.objective != LEAST_COST and row.own.keys() & Costs.specs().keys():
        st.caption("Rates steer the plan only when the objective is least cost.")


def show_name_and_fleets(state: SessionState, row: Row) -> None:
    def store(chosen: list[str]) -> None:
        """Choosing "Every fleet" clears the single fleets, and choosing one of those clears it."""
        named = tuple(fleet for fleet in chosen if fleet != EVERY_FLEET)
        fleets = None if chosen[-1:] == [EVERY_FLEET] else named
        state.crews.change(state.source, row.id, fleets=fleets)

    found, shown = state.source.fleets, [EVERY_FLEET] if row.fleets is None else list(row.fleets)
    st.text_input("Name", width=150, **field(state, row, "name"))
    st.multiselect(
        "Fleets",
        list(dict.fromkeys([*found, *shown, EVERY_FLEET])),
        **EXACT_SEARCH,
        placeholder="Choose" if found else "The schedule names none",
        **bound(f"crew_fleets_{row.id}", shown, store),
    )


def show_particulars(state: SessionState, row: Row, is_only: bool) -> None:
    st.text_input("Base", placeholder="Anywhere", width=NARROW, **field(state, row, "base"))
    whole: dict[str, Any] = {"value": None, "step": 1, "width": NARROW}
    st.number_input("Most crews", placeholder="No cap", **whole, **field(state, row, "max_crews"))
    regulation = REGULATIONS.get(str(row.own.get("regulation", state.rules.values["regulation"])))
    usual = str(regulation.pilots) if regulation else "Unknown"
    st.number_input("Pilots each", placeholder=usual, **whole, **field(state, row, "pilots"))
    label = f"Rules and rates ({len(row.own)})" if row.own else "Rules and rates"
    with st.popover(label, width=165, key=f"crew_settings_{row.id}"):
        show_own_settings(state, row)
    st.button(
        "",
        key=f"crew_remove_{row.id}",
        icon=":material/delete:",
        help="Remove this group",
        disabled=is_only,
        on_click=state.crews.remove,
        args=(state.source, row.id),
    )


def show_table(state: SessionState) -> None:
    """In a narrow window, each row folds into two lines."""
    rows, faults = state.crews.shown(state.source), state.crew_faults
    line: dict[str, Any] = {"horizontal": True, "gap": "xsmall", "vertical_alignment": "bottom"}
    for row in rows:
        with st.container(border=True, gap="xsmall", key=f"crew_row_{row.id}"):
            with st.container(**line):
                with st.container(**line):
                    show_name_and_fleets(state, row)
                with st.container(**line, width="content"):
                    show_particulars(state, row, is_only=len(rows) == 1)
            if row.id in faults:
                notice("error", "Correct this group", [faults[row.id]])


def show_table_buttons(state: SessionState) -> None:
    table = state.crews
    with st.container(horizontal=True):
        st.button(
            "Add a group",
            key="add_group",
            icon=":material/add:",
            on_click=lambda: table.add(state.source),
        )
        st.button(
            "Reset to the families",
            key="reset_crews",
            icon=":material/restart_alt:",
            help="Replaces the table with a group for each family of aircraft in the schedule.",
            disabled=table.rows is None,
            on_click=table.fill,
            args=(None,),
        )
        st.button(
            "Make one mixed group",
            key="mix_fleets",
            icon=":material/merge:",
            help="Replaces the table with one group, whose crews may operate every aircraft.",
            on_click=table.fill,
            args=([ALL_CREWS],),
        )


def show_overall_cap(state: SessionState) -> None:
    def store(cap: int | None) -> None:
        state.steering = replace(state.steering, max_crews=cap)

    st.number_input(
        "Most crews in all",
        0,
        100_000,
        None,
        placeholder="No cap",
        help=f"{MAX_CREWS.help} Each group's own cap holds too.",
        width=220,
        **bound("max_crews", state.steering.max_crews, store),
    )


def origin(state: SessionState) -> str:
    if state.crews.rows is not None:
        return (
            "A crew with a base starts, ends and takes its break there. Give an IATA or ICAO code."
        )
    if state.source.families == (ALL_CREWS,):
        return (
            "No fleets were found in the schedule, so all crews are alike. This page is optional."
        )
    return "There is a group for each family of aircraft. Until edited, they follow the schedule."


state = current_state()
with heading("Crews", "A crew operates only its group's fleets, and may deadhead on any flight."):
    show_file_buttons(state)
    solve_button(state, "solve_from_crews")
st.caption(origin(state))
with st.container():
    if fault := st.session_state.pop(FILE_FAULT, None):
        notice("error", "That crews file was not loaded. The table is unchanged.", [fault])
    if doubts := st.session_state.pop(FILE_DOUBTS, None):
        notice("warning", "That crews file was loaded. Check how it was read.", doubts)
show_table(state)
show_table_buttons(state)
show_overall_cap(state)
with st.container():
    if not (state.crew_faults or state.link_faults):
        show_obstacles(state)
    show_group_notices(state, with_travel=False)
show_travel(state)
with st.bottom:
    show_broken_pairings(state)
