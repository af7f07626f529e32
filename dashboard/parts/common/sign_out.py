"""The button that signs out, where there is a password."""

from pathlib import Path

import streamlit as st

from dashboard.server.passwords import configured_password
from dashboard.server.sign_in import STATUS_PATH

_SCRIPT = Path(__file__).with_suffix(".js").read_text("utf-8")
_STYLE = """
button { padding: .25rem .75rem; border: 1px solid var(--st-border-color); background: none;
         border-radius: var(--st-base-radius); color: inherit; font: inherit; cursor: pointer; }
button:hover { border-color: var(--st-primary-color); }
"""


def show_sign_out() -> None:
    """Not `st.button`: only the browser can send its cookie and reload the page."""
    if not configured_password():
        return
    component = st.components.v2.component(
        "sign_out", html="<button>Sign out</button>", css=_STYLE, js=_SCRIPT
    )
    with st.sidebar:
        component(key="sign_out", data={"status": STATUS_PATH})
