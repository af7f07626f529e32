"""Finds the desk that belongs to this browser tab, and ties widgets to it."""

import secrets
from collections.abc import Callable
from typing import Any

import streamlit as st
from streamlit import runtime
from streamlit.runtime.scriptrunner import get_script_run_ctx

from dashboard.desk import Desk
from dashboard.services import services
from solver.model import InputError

RESUME_FAULT = "resume_fault"
_URL_PARAMETER = "desk"


def open_desk() -> Desk:
    """The desk named in the address, which is how a refresh or a restart finds it again.

    If another open tab is using that desk, this tab gets a copy.
    """
    context = get_script_run_ctx()
    session = context.session_id if context else secrets.token_hex()
    desk = st.session_state.get("desk") or _find(st.query_params.get(_URL_PARAMETER, ""))
    if desk is None:
        desk = Desk.with_sample()
    elif desk.session != session and _is_connected(desk.session):
        desk = desk.copy()
    desk.session = session
    services().desks.keep(desk)
    services().saved_work.save(desk)
    st.session_state["desk"] = desk
    if st.query_params.get(_URL_PARAMETER) != desk.id:
        st.query_params[_URL_PARAMETER] = desk.id
    return desk


def resume(desk_id: str) -> None:
    """Make saved work this tab's own."""
    if desk := _find(desk_id):
        st.session_state["desk"] = desk


def is_open(desk_id: str) -> bool:
    """Whether a tab is showing this desk now."""
    desk = services().desks.find(desk_id)
    return desk is not None and _is_connected(desk.session)


def current_desk() -> Desk:
    desk: Desk = st.session_state["desk"]
    return desk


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
    choices = current_desk().choices
    value = choices[key] if key in choices and is_valid(choices[key]) else default
    return bound(key, value, lambda chosen: choices.update({key: chosen}))


def _find(desk_id: str) -> Desk | None:
    desk, saved_work = services().desks.find(desk_id), services().saved_work
    if desk or not saved_work.has(desk_id):
        return desk
    try:
        return saved_work.load(desk_id)
    except InputError as error:
        st.session_state[RESUME_FAULT] = str(error)
        return None


def _is_connected(session: str) -> bool:
    return runtime.exists() and runtime.get_instance().is_active_session(session)
