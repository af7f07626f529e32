"""The quotes that came back, folded away until there are some."""

from collections.abc import Callable
from typing import TypeVar

import streamlit as st

from dashboard.actions.awarding import open_lots, propose_award
from dashboard.parts.common.frame import notice
from dashboard.parts.common.uploads import file_drop
from dashboard.parts.subcontract.award import show_award
from dashboard.parts.subcontract.returned_files import ask_about_currencies, show_returned_files
from dashboard.parts.subcontract.typed_quotes import show_quote_form, show_typed_quotes
from dashboard.state.bidding import ReturnedFile
from dashboard.state.session_state import SessionState
from solver.files import CurrencyError, QuoteFile, Upload, combined, read_quotes
from solver.model import InputError, Plan

_Result = TypeVar("_Result")


def show_quotes(state: SessionState, plan: Plan) -> None:
    def receive(uploads: tuple[Upload, ...]) -> None:
        state.bidding = state.bidding.with_files(uploads)

    bidding = state.bidding
    readings = _reused(
        "quote_readings", (plan, bidding.files), lambda: {f: _read(f, plan) for f in bidding.files}
    )
    files = [reading for reading in readings.values() if isinstance(reading, QuoteFile)]
    bidders = [*(name for f in files for name in f.bidders), *(q.bidder for q in bidding.typed)]
    with st.expander("Compare the quotes that came back", expanded=bidding.has_quotes):
        with st.container(horizontal=True, vertical_alignment="bottom"):
            file_drop("Requests that bidders filled in (Excel or CSV)", "quote_files", receive)
            show_quote_form(state, open_lots(state, plan), bidders)
        show_returned_files(state, readings)
        show_typed_quotes(state, plan)
        if len(files) < len(readings):
            st.caption("The award waits until each file is read or removed.")
        elif bidding.has_quotes:
            _show_comparison(state, plan, files)


def _show_comparison(state: SessionState, plan: Plan, files: list[QuoteFile]) -> None:
    bidding = state.bidding
    try:
        quotes, notes = combined(files, same_currency=bidding.is_one_currency)
    except CurrencyError as fault:
        ask_about_currencies(state, fault)
        return
    if notes:
        notice("info", "A bidder's latest file is the one that counts.", notes)
    proposal = _reused(
        "proposed_award",
        (plan, bidding, state.steering, state.set_aside),
        lambda: propose_award(state, plan, [*quotes, *bidding.typed]),
    )
    show_award(state, plan, proposal)


def _read(file: ReturnedFile, plan: Plan) -> QuoteFile | InputError:
    try:
        return read_quotes(file.upload, plan, answers=dict(file.answers))
    except InputError as fault:
        return fault


def _reused(key: str, inputs: tuple[object, ...], work_out: Callable[[], _Result]) -> _Result:
    """The page is drawn again on each click, and mostly from the same `inputs`."""
    if key not in st.session_state or st.session_state[key][0] != inputs:
        st.session_state[key] = inputs, work_out()
    result: _Result = st.session_state[key][1]
    return result
