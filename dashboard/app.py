"""The script that Streamlit runs on each click: find the tab's state, then draw its page."""

from pathlib import Path

import streamlit as st

from dashboard import navigation
from dashboard.actions.issuing import follow_issued
from dashboard.actions.undoing import note_changes
from dashboard.parts.common.resuming import show_resume_fault
from dashboard.parts.common.sidebar import show_sidebar
from dashboard.parts.common.sign_out import show_sign_out
from dashboard.parts.revision.issuing import show_issue_fault
from dashboard.state.binding import open_state

STATIC = Path(__file__).parent / "static"

st.set_page_config("Cargo Crew Planner", str(STATIC / "icon.svg"), "wide", 240)
st.logo(str(STATIC / "logo.svg"), size="large", icon_image=str(STATIC / "icon.svg"))
st.html(Path(__file__).with_name("layout.css"))
page = st.navigation(navigation.menu(), expanded=True)
state = open_state()
follow_issued(state)
note_changes(state)
show_sidebar(state)
show_sign_out()
show_resume_fault()
show_issue_fault(state)
page.run()
