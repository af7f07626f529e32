"""A place to drop files."""

from collections.abc import Callable

import streamlit as st

from solver.files import Upload


def file_drop(label: str, key: str, take: Callable[[tuple[Upload, ...]], None]) -> None:
    """Passes on each upload alone. Streamlit's own widget would add it to the ones before."""
    counter = f"{key}_uploads"
    widget = f"{key}_{st.session_state.setdefault(counter, 0)}"

    def hand_over() -> None:
        if files := st.session_state.get(widget):
            st.session_state[counter] += 1
            take(tuple(Upload(file.name, file.getvalue()) for file in files))

    with st.container(key=key):
        st.file_uploader(label, accept_multiple_files=True, key=widget, on_change=hand_over)
