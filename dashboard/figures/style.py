"""Colours and layout that every figure shares. They suit the light and the dark theme alike."""

import html
from collections.abc import Iterable
from typing import Any

import plotly.graph_objects as go

from solver.model.flights.clock import format_duration, to_datetime

COVERED = "#2f6fdb"
UNCOVERED = "#d9650b"
BOUND = "#8b6fe0"
LP = "#14a08c"
BREAK = "#14a08c"
DEADHEAD = "#8b6fe0"
TRANSFER = "#0e9bb5"
CHANGED = "#c2258a"
TAKEN_AWAY = "#b8960c"
MARGIN = "#c99a4b"
FOUND = "#ffd21f"
INK = "#1b2330"
AWAY = "rgba(47, 111, 219, 0.3)"
NEUTRAL = "#7d8898"
FAINT = "rgba(125, 136, 152, 0.18)"
CLEAR = "rgba(0, 0, 0, 0)"


def new_figure(height: int, **layout: Any) -> go.Figure:
    figure = go.Figure(
        layout={
            "template": {},  # The page supplies its own, to match the theme.
            "height": height,
            "margin": {"l": 8, "r": 8, "t": 30, "b": 8},
            "legend": {
                "orientation": "h",
                "x": 0,
                "y": 1,
                "yanchor": "bottom",
                "traceorder": "normal",
            },
            "hoverlabel": {"align": "left"},
        }
    )
    return figure.update_layout(**layout)


def as_typed(text: str) -> str:
    """Plotly reads tags in labels, so the user's text must be escaped."""
    return html.escape(text, quote=False)


def hover(title: str, lines: Iterable[str]) -> str:
    return "<br>".join([f"<b>{as_typed(title)}</b>", *map(as_typed, lines)])


def period(start: float, end: float) -> list[str]:
    """Lines of hover text that say when, and for how long."""
    times = " to ".join(f"{to_datetime(minute):%a %d %b %H:%M}" for minute in (start, end))
    return [f"{times} UTC", format_duration(end - start)]
