"""The route map, and what it has to leave out."""

from collections.abc import Sequence

import streamlit as st

from dashboard.figures.route_map import route_figure
from dashboard.figures.style import COVERED
from dashboard.parts.common.chart import chart
from solver.files import find_airport
from solver.model import Flight
from solver.model.text.wording import count


def show_route_map(
    flights: Sequence[Flight], key: str, colour: str = COVERED, height: int = 400
) -> None:
    codes = {code for flight in flights for code in (flight.origin, flight.destination)}
    positions = {code: (a.latitude, a.longitude) for code in codes if (a := find_airport(code))}
    if positions:
        chart(route_figure(flights, positions, colour, height), key, "The routes on a world map")
    if unknown := len(codes) - len(positions):
        st.caption(f"Not on the map: {count(unknown, 'airport')} whose code is not known.")
