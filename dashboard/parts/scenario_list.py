"""The saved scenarios, for the pages that need them."""

from collections.abc import Iterator
from contextlib import contextmanager

import streamlit as st

from dashboard.actions.scenarios import store
from dashboard.parts.frame import notice
from solver.model import InputError
from solver.model.plain_words import in_plain_words


@contextmanager
def store_faults_shown() -> Iterator[None]:
    try:
        yield
    except InputError as error:
        title = "That could not be done. Nothing saved was changed."
        notice("error", title, [in_plain_words(str(error))])


def scenario_labels() -> dict[int, str]:
    """By id, newest first."""
    return {s.id: f"#{s.id} {s.name} · {s.schedule}".rstrip(" ·") for s in store().scenarios()}


def show_no_scenarios(needed: str) -> None:
    with st.container(border=True):
        st.markdown(f"**{needed}** Every run that ends or is stopped is saved here by itself.")
