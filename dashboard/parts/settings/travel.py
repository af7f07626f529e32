"""How else crews may travel: taxis, tickets and the planner's own links."""

import warnings
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import pandas as pd
import streamlit as st

from dashboard.display.file_names import download_name
from dashboard.parts.common.frame import card, notice
from dashboard.parts.common.uploads import file_drop
from dashboard.parts.settings.settings_form import show_fields
from dashboard.state.link_table import LinkRow, LinkRows, link_rows, links_in
from dashboard.state.session_state import SessionState
from solver.files import Upload, links_csv, read_links
from solver.model import InputError, Rules, Schedule
from solver.model.crews.crews import Crews
from solver.model.crews.warnings import no_deadheads_warning, travel_warnings
from solver.model.rules.rules import TRAVEL
from solver.model.text.plain_words import in_plain_words

TRAVEL_RULES = [key for key, spec in Rules.specs().items() if spec.group == TRAVEL]
_COLUMNS = {
    "From": "An IATA or ICAO code. A link goes both ways.",
    "To": "An IATA or ICAO code.",
    "Minutes": 'How long it takes. "off" removes a taxi or ticket between these airports.',
    "Cost": "For each transfer. If empty, it costs as much as any deadhead.",
}
_DEADHEADS, _THERE_AND_BACK = "max_deadheads", 2
_EDITOR, _FILE_FAULT, _FILE_DOUBTS = "links_editor", "links_file_fault", "links_file_doubts"


@dataclass
class _Editor:
    """Streamlit reports edits against the rows that its table began with."""

    number: int
    began_with: LinkRows
    shows: LinkRows

    @property
    def key(self) -> str:
        return f"links_{self.number}"


def show_travel(state: SessionState) -> None:
    with card("How else may crews travel?", gap="small", key="travel"):
        show_fields(state.rules, TRAVEL_RULES)
        _show_groups_own(state)
        with st.container():
            if problem := state.problem:
                _show_warnings(state, problem.crews)
        label = f"Your own links ({sum(map(any, state.links))})"
        with st.container(horizontal=True, vertical_alignment="center"):
            st.markdown(label, help="They override the taxis and tickets above.", width="stretch")
            _show_file_buttons(state)
        _show_table(state)
        if faults := state.link_faults:
            notice("error", "Correct these links", (f"Row {n}: {why}" for n, why in faults.items()))
        if fault := st.session_state.pop(_FILE_FAULT, None):
            notice("error", "That file of links was not loaded. The table is unchanged.", [fault])
        if doubts := st.session_state.pop(_FILE_DOUBTS, None):
            notice("warning", "That file of links was loaded. Check how it was read.", doubts)


def _show_groups_own(state: SessionState) -> None:
    specs = Rules.specs()
    lines = [
        f"{row.name} has its own: {specs[key].label} {row.own[key]} {specs[key].unit}".strip()
        for row in state.crews.rows or ()
        for key in TRAVEL_RULES
        if key in row.own
    ]
    with st.container():
        if lines:
            st.text("\n".join(lines))


def _show_warnings(state: SessionState, crews: Crews) -> None:
    if lines := travel_warnings(crews):
        with notice("warning", "Not all of this travel can be used", map(in_plain_words, lines)):
            if no_deadheads_warning(crews):
                st.button(
                    "Allow two deadheads",
                    key="allow_deadheads",
                    help="In each pairing: one to get there, and one to get home.",
                    on_click=_allow_deadheads,
                    args=(state, crews),
                )


def _allow_deadheads(state: SessionState, crews: Crews) -> None:
    """Raises the rule that holds each group back: its own if it has one, or else the common one."""
    held = {g.name for g in crews.groups if crews.links_of(g) and not crews.may_deadhead(g)}
    for row in state.crews.shown(state.source):
        if row.name.strip() not in held:
            continue
        if _DEADHEADS in row.own:
            own = {**row.own, _DEADHEADS: str(_THERE_AND_BACK)}
            state.crews.change(state.source, row.id, own=own)
        else:
            state.rules.values[_DEADHEADS] = _THERE_AND_BACK


def _show_file_buttons(state: SessionState) -> None:
    with st.popover("Load links", icon=":material/upload:"):
        label = "A table with the columns from, to, minutes and perhaps cost. It replaces yours."
        file_drop(label, "links_file", lambda files: _load(state, files))
    links = () if state.link_faults else links_in(state.links)
    st.download_button(
        "Save links",
        links_csv(links),
        download_name("links.csv", state.schedule),
        "text/csv",
        key="save_links",
        icon=":material/download:",
        disabled=not links,
        on_click="ignore",
    )


def _load(state: SessionState, files: tuple[Upload, ...]) -> None:
    try:
        if len(files) > 1:
            raise InputError("Choose one file, which holds all the links.")
        with warnings.catch_warnings(record=True, action="always", category=UserWarning) as doubts:
            links = read_links(files[0], state.schedule or Schedule(()), state.own_airports)
    except InputError as error:
        st.session_state[_FILE_FAULT] = str(error)
    else:
        state.links = link_rows(links)
        st.session_state[_FILE_DOUBTS] = [
            str(d.message) for d in doubts if d.category is UserWarning
        ]


def _show_table(state: SessionState) -> None:
    editor = st.session_state.get(_EDITOR)
    # Undo, a file or a scenario may have replaced the rows, and another page drops the widget.
    if not (editor and editor.shows == state.links and editor.key in st.session_state):
        editor = _Editor(editor.number + 1 if editor else 0, state.links, state.links)
        st.session_state[_EDITOR] = editor

    def take() -> None:
        state.links = editor.shows = _edited(editor.began_with, st.session_state[editor.key])

    with st.container(key="links_table"):
        st.data_editor(
            pd.DataFrame(editor.began_with, columns=list(_COLUMNS), dtype="string"),
            key=editor.key,
            num_rows="dynamic",
            hide_index=True,
            placeholder="",
            column_config={
                name: st.column_config.TextColumn(help=h) for name, h in _COLUMNS.items()
            },
            on_change=take,
        )


def _edited(rows: LinkRows, edits: Mapping[str, Any]) -> LinkRows:
    changed = {int(place): cells for place, cells in edits["edited_rows"].items()}
    kept = [
        dict(zip(_COLUMNS, row, strict=True)) | changed.get(place, {})
        for place, row in enumerate(rows)
        if place not in edits["deleted_rows"]
    ]
    return tuple(
        LinkRow(*((cells.get(name) or "").strip() for name in _COLUMNS))
        for cells in (*kept, *edits["added_rows"])
    )
