"""Shows a Plotly figure.

`st.plotly_chart` builds a new chart whenever the figure changes, which flickers and loses the
zoom. This component updates the chart in place, with the plotly.js that comes with plotly.
"""

from collections.abc import Callable
from functools import cache
from pathlib import Path

import plotly
import plotly.graph_objects as go
import streamlit as st
from plotly.io.json import to_json_plotly

# Addresses are relative to the page, so that they hold under a proxy's sub-path.
LIBRARY_PATH = f"plotly-{plotly.__version__}.js"
LIBRARY_FILE = Path(plotly.__file__).parent / "package_data" / "plotly.min.js"

_CONFIG = {
    "displaylogo": False,
    "showTips": False,
    "scrollZoom": False,
    "doubleClick": "reset",
    "topojsonURL": "app/static/",
}
_MAP_TOOLS = ["zoomInGeo", "zoomOutGeo", "resetGeo"]


def chart(
    figure: go.Figure, key: str, alt: str, on_click: Callable[[str], None] | None = None
) -> None:
    """`on_click` is given the `customdata` of the point clicked, if it has any."""
    is_map = any(trace.type == "scattergeo" for trace in figure.data)
    config = (
        {**_CONFIG, "modeBarButtons": [_MAP_TOOLS]}
        if is_map
        else {**_CONFIG, "displayModeBar": False}
    )

    def report_click() -> None:
        if on_click and (clicked := st.session_state[key].get("clicked")):
            on_click(clicked)

    component = st.components.v2.component(
        "chart", html='<div class="chart" role="img"></div>', js=_script(), isolate_styles=False
    )
    component(
        key=key,
        data={
            "spec": to_json_plotly({"figure": figure.to_dict(), "config": config}),
            "height": figure.layout.height,
            "alt": alt,
            "clickable": on_click is not None,
            "library": LIBRARY_PATH,
        },
        height=figure.layout.height,
        on_clicked_change=report_click,
    )


@cache
def _script() -> str:
    return Path(__file__).with_suffix(".js").read_text("utf-8")
