"""The Import button, and the review of a table of pairings before it becomes a scenario."""

from functools import partial

import streamlit as st

from dashboard import navigation
from dashboard.actions.importing import admit, save_import
from dashboard.actions.scenarios import store
from dashboard.parts.common.frame import as_typed, card, notice
from dashboard.parts.common.scenario_list import store_faults_shown
from dashboard.parts.importing.faults import show_faults
from dashboard.state.importing import PENDING_TABLE, PendingTable
from dashboard.state.session_state import SessionState
from solver.files import PairingsQuestion, Upload
from solver.model import InputError
from solver.model.text.plain_words import in_plain_words
from solver.whatif import Imported

_MENU = "import_menu"


def import_button(state: SessionState) -> None:
    def review(upload: Upload) -> None:
        state.choices[PENDING_TABLE] = PendingTable(upload)
        st.session_state[_MENU] = False

    with st.popover("Import", icon=":material/upload:", key=_MENU, on_change="rerun"):
        file = st.file_uploader(
            "A table of your own pairings, an exported scenario, or a plan.json",
            help="A table has a row for each leg: the trip's id, the flight number and the date.",
            key="import_file",
        )
        if file and not file.name.lower().endswith(".json"):
            upload = Upload(file.name, file.getvalue())
            st.button("Add it", key="import", on_click=review, args=(upload,))
        elif st.button("Add it", key="import", disabled=file is None) and file:
            with store_faults_shown():
                store().import_scenario(file.getvalue(), file.name)


def show_pending_table(state: SessionState) -> None:
    """Nothing unless a table waits to be saved."""
    table: PendingTable | None = state.choices.get(PENDING_TABLE)
    if table is None:
        return
    with card(f"Your pairings in {as_typed(table.upload.name)}", key="pending_table"):
        problem = state.problem
        reading = table.read_for(problem) if problem else None
        if reading is None:
            notice("error", "Correct this before importing", state.obstacles)
        elif isinstance(reading, PairingsQuestion):
            _ask(state, table, reading)
        elif isinstance(reading, InputError):
            notice("error", "This table cannot be read.", [in_plain_words(str(reading))])
        else:
            _show_reading(state, reading)
        with st.container(horizontal=True):
            if isinstance(reading, Imported):
                _offer_to_save(state, reading, table.upload.name)
            discard = partial(state.choices.pop, PENDING_TABLE, None)
            st.button("Discard", key="discard_table", type="tertiary", on_click=discard)


def _ask(state: SessionState, table: PendingTable, question: PairingsQuestion) -> None:
    def answer(choice: str) -> None:
        state.choices[PENDING_TABLE] = table.answered(question.key, choice)

    box = notice("warning", "This table can be read in more than one way.", [str(question)])
    with box.container(horizontal=True):
        for number, (choice, label) in enumerate(question.choices.items()):
            st.button(as_typed(label), key=f"answer_{number}", on_click=partial(answer, choice))


def _show_reading(state: SessionState, imported: Imported) -> None:
    notice("info", "How the table was read", map(in_plain_words, imported.account))
    if not imported.faults:
        st.success("Every trip keeps the rules on screen.")
        return
    with show_faults(imported.plan):
        st.text("\n".join(in_plain_words(str(mending)) for mending in imported.mendings))
        if any(mending.value is not None for mending in imported.mendings):
            st.button(
                "Use these values",
                key="admit_trips",
                help="Changes the rules on screen, and checks the trips again. Undo takes it back.",
                on_click=admit,
                args=(state, imported.mendings),
            )


def _offer_to_save(state: SessionState, imported: Imported, name: str) -> None:
    is_pinned = st.button(
        "Save as baseline",
        key="save_baseline",
        type="primary",
        icon=":material/push_pin:",
        help="Saves a scenario and opens it. Each plan that you solve next is set against it.",
        disabled=state.is_busy,
    )
    if st.button("Save and open", key="save_table", disabled=state.is_busy) or is_pinned:
        save_import(state, imported.plan, name, is_pinned)
        st.switch_page(navigation.SOLVE)
