"""The account of each file that a bidder sent back, and what reading it asks."""

from collections.abc import Mapping
from dataclasses import replace
from functools import partial

import streamlit as st

from dashboard.parts.common.frame import as_typed, notice
from dashboard.state.bidding import ReturnedFile
from dashboard.state.session_state import SessionState
from solver.files import CurrencyError, QuoteFile, QuoteQuestion
from solver.model import InputError


def show_returned_files(
    state: SessionState, readings: Mapping[ReturnedFile, QuoteFile | InputError]
) -> None:
    def remove(file: ReturnedFile) -> None:
        state.bidding = state.bidding.without_file(file)

    for place, (file, reading) in enumerate(readings.items()):
        with st.container(horizontal=True):
            with st.container(gap=None):
                if isinstance(reading, QuoteFile):
                    st.text("\n".join([reading.headline, *reading.remarks]))
                elif isinstance(reading, QuoteQuestion):
                    _ask(state, file, reading, place)
                else:
                    notice("error", "This file cannot be read.", [str(reading)])
            key = f"remove_returned_{place}"
            st.button("Remove", key=key, type="tertiary", on_click=partial(remove, file))


def ask_about_currencies(state: SessionState, fault: CurrencyError) -> None:
    def confirm() -> None:
        state.bidding = replace(state.bidding, is_one_currency=True)

    with notice("warning", "These prices cannot be compared yet.", [str(fault)]):
        st.button("They are all in one currency", key="one_currency", on_click=confirm)


def _ask(state: SessionState, file: ReturnedFile, question: QuoteQuestion, place: int) -> None:
    def answer(choice: str) -> None:
        state.bidding = state.bidding.with_answer(file, question.key, choice)

    box = notice("warning", "This file can be read in two ways.", [str(question)])
    with box.container(horizontal=True):
        for number, (choice, label) in enumerate(question.choices.items()):
            key = f"answer_{place}_{number}"
            st.button(as_typed(label), key=key, on_click=partial(answer, choice))
