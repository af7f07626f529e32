"""The saved scenarios, for the pages that need them."""

from collections.abc import Iterator
from contextlib import contextmanager

import streamlit as st

from dashboard.actions.scenarios import store
from dashboard.parts.frame import notice
from solver.model import InputError


@contextmanager
def store_faults_shown() -> Iterator[None]:
    try:
        yield
    except InputError as error:
        notice("error", "That could not be done. Nothing saved was changed.", [str(error)])


def scenario_labels() -> dict[int, str]:
    """By id, newest first."""
    return {s.id: f"#{s.id} {s.name} · {s.schedule}".rstrip(" ·") for s in store().scenarios()}


def show_no_scenarios(needed: str) -> None:
    with st.container(border=True):
        st.markdown(f"**{needed}** Every run that ends or is stopped is saved here by itself.")
