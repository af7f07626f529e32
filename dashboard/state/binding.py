"""Finds the state that belongs to this browser tab, and ties widgets to it."""

import secrets
from collections.abc import Callable
from typing import Any

import streamlit as st
from streamlit import runtime
from streamlit.runtime.scriptrunner import get_script_run_ctx

from dashboard.state.services import services
from dashboard.state.session_state import SessionState
from solver.model import InputError

RESUME_FAULT = "resume_fault"
_URL_PARAMETER = "desk"
"""Bookmarks hold this name."""


def open_state() -> SessionState:
    """The state named in the address, which is how a refresh or a restart finds it again.

    If another open tab is using that state, this tab gets a copy.
    """
    context = get_script_run_ctx()
    session = context.session_id if context else secrets.token_hex()
    state = st.session_state.get("state") or _find(st.query_params.get(_URL_PARAMETER, ""))
    if state is None:
        state = SessionState.with_sample()
    elif state.session != session and _is_connected(state.session):
        state = state.copy()
    state.session = session
    services().states.keep(state)
    services().saved_work.save(state)
    st.session_state["state"] = state
    if st.query_params.get(_URL_PARAMETER) != state.id:
        st.query_params[_URL_PARAMETER] = state.id
    return state


def resume(state_id: str) -> None:
    """Make saved work this tab's own."""
    st.session_state.pop(RESUME_FAULT, None)
    if state := _find(state_id):
        st.session_state["state"] = state


def is_open(state_id: str) -> bool:
    """Whether a tab is showing this state now."""
    state = services().states.find(state_id)
    return state is not None and _is_connected(state.session)


def current_state() -> SessionState:
    state: SessionState = st.session_state["state"]
    return state


def bound(key: str, value: Any, store: Callable[[Any], None]) -> dict[str, Any]:
    """Arguments that make a widget show `value`, and pass each change to `store`."""
    if key not in st.session_state or st.session_state[key] != value:
        st.session_state[key] = value
    return {
        "key": key,
        "on_change": lambda: store(st.session_state[key]),
        "persist_state": "session",
    }


def bound_field(owner: object, name: str) -> dict[str, Any]:
    """Arguments that tie a widget to an attribute."""
    return bound(name, getattr(owner, name), lambda value: setattr(owner, name, value))


def remembered(
    key: str, default: Any, is_valid: Callable[[Any], bool] = lambda _: True
) -> dict[str, Any]:
    """Arguments that make a filter or a view's choice survive page switches and a refresh."""
    choices = current_state().choices
    value = choices[key] if key in choices and is_valid(choices[key]) else default
    return bound(key, value, lambda chosen: choices.update({key: chosen}))


def _find(state_id: str) -> SessionState | None:
    state, saved_work = services().states.find(state_id), services().saved_work
    if state or not saved_work.has(state_id):
        return state
    try:
        return saved_work.load(state_id)
    except InputError as error:
        st.session_state[RESUME_FAULT] = state_id, str(error)
        return None


def _is_connected(session: str) -> bool:
    return runtime.exists() and runtime.get_instance().is_active_session(session)
