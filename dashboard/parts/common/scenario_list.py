"""The saved scenarios, for the pages that need them."""

from collections.abc import Iterator
from contextlib import contextmanager
from datetime import datetime
from functools import lru_cache
from pathlib import Path

import streamlit as st

from dashboard.actions.scenarios import store
from dashboard.display.file_names import download_name
from dashboard.parts.common.frame import notice
from solver.model import InputError
from solver.model.text.plain_words import in_plain_words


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


@lru_cache(maxsize=256)
def export_name(number: int, saved_at: datetime, path: Path) -> str:
    """Cached, since it reads a whole plan. Ids can recur, so the key has the time and store too."""
    try:
        schedule = store().load(number).problem.schedule
    except InputError:  # The damage is reported when the scenario is opened.
        schedule = None
    return download_name("export.json", schedule, f"scenario {number}")


def show_no_scenarios(needed: str) -> None:
    with st.container(border=True):
        st.markdown(f"**{needed}** Every run that ends or is stopped is saved here by itself.")
