"""Buttons that edit flights, and the cause when one is refused."""

from collections.abc import Callable
from typing import Any

import streamlit as st

from dashboard.parts.common.frame import notice
from dashboard.state.session_state import SessionState
from solver.model import InputError


def edit_button(
    state: SessionState, label: str, key: str, edit: Callable[[], None], place: str, **looks: Any
) -> None:
    """If `edit` is refused, `show_refusal` with the same `place` says why."""

    def attempt() -> None:
        try:
            edit()
        except InputError as error:
            st.session_state[f"refusal_{place}"] = str(error)

    st.button(label, key=key, on_click=attempt, disabled=state.is_busy, **looks)


def show_refusal(place: str) -> None:
    if cause := st.session_state.pop(f"refusal_{place}", ""):
        notice("error", "Nothing was changed.", [cause])
