"""Not in the menu. Bookmarks hold its address, so it says where its controls are."""

import streamlit as st

from dashboard import navigation
from dashboard.parts.common.frame import heading

PLACES = (
    (navigation.FLIGHTS, "Flights: tick any as Must fly or Subcontracted", "flight_takeoff"),
    (navigation.SUBCONTRACT, "Subcontract: tick those that no crew operates", "handshake"),
    (navigation.PAIRINGS, "Pairings: lock or free a pairing", "view_timeline"),
    (navigation.CREWS, "Crews: cap their number", "groups"),
)

heading("Steer", "Marks, locks and caps are set where their flights and crews are shown.")
for page, label, icon in PLACES:
    st.page_link(page, label=label, icon=f":material/{icon}:")
