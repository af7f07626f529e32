"""What the overview and the Gantt chart share: the time axis, and what stands out on it."""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

import plotly.graph_objects as go

from dashboard.display.selection import FlightFilter
from dashboard.display.wording import MARKS, moment
from dashboard.figures import style
from solver.model import Flight, Period, Steering
from solver.model.flights.clock import DAY, to_datetime

MILLISECONDS_IN_MINUTE = 60_000
FOUND = "Found"
LEGEND = {"y": 0, "yanchor": "top", "itemclick": False, "itemdoubleclick": False}
_MARK_SYMBOLS = {"must_fly": "star", "subcontracted": "x"}


@dataclass(frozen=True)
class Emphasis:
    """The planner's search, selection, marks and locks, as they are on screen."""

    selected: str | None = None
    search: FlightFilter = field(default_factory=FlightFilter)
    steering: Steering = field(default_factory=Steering)

    def finds(self, flight: Flight) -> bool:
        return not self.search.is_empty and self.search.admits(flight)


def time_axis(window: tuple[int, int]) -> dict[str, Any]:
    half_a_day = DAY // 2 * MILLISECONDS_IN_MINUTE
    return {
        "type": "date",
        "side": "top",
        "range": [minute * MILLISECONDS_IN_MINUTE for minute in window],
        "showgrid": True,
        "nticks": 16,
        "tickangle": 0,
        "tickformatstops": [
            {"dtickrange": [None, half_a_day], "value": "%-d %b<br>%H:%M"},
            {"dtickrange": [half_a_day, None], "value": "%-d %b"},
        ],
    }


def row_axis(top: float, bottom: float, labels: Mapping[float, str]) -> dict[str, Any]:
    return {
        "range": [bottom, top],
        "tickvals": list(labels),
        "ticktext": list(labels.values()),
        "automargin": True,
        "fixedrange": True,
        "showgrid": False,
        "zeroline": False,
    }


def spans(bars: Sequence[tuple[float, float, float]]) -> dict[str, Any]:
    """The geometry of a bar trace, from each bar's start, end and row."""
    return {
        "orientation": "h",
        "base": [start * MILLISECONDS_IN_MINUTE for start, _, _ in bars],
        "x": [(end - start) * MILLISECONDS_IN_MINUTE for start, end, _ in bars],
        "y": [row for _, _, row in bars],
    }


def band(top: float, bottom: float, colour: str) -> dict[str, Any]:
    """A tint right across the chart."""
    across = {"type": "rect", "xref": "paper", "x0": 0, "x1": 1, "layer": "below"}
    look = {"fillcolor": colour, "opacity": 0.1, "line": {"width": 0}}
    return {**across, **look, "y0": top, "y1": bottom}


def mark_cut_off(figure: go.Figure, cut_off: int | None, window: tuple[int, int]) -> None:
    """Draw a revision's cut-off. It is named in the legend, where no bar can hide the name."""
    if cut_off is None or not window[0] <= cut_off <= window[1]:
        return
    x = cut_off * MILLISECONDS_IN_MINUTE
    figure.add_shape(
        type="line",
        x0=x,
        x1=x,
        yref="paper",
        y0=0,
        y1=1,
        line={"color": style.CHANGED, "width": 2, "dash": "dash"},
        name=f"Cut-off, {moment(cut_off)}",
        showlegend=True,
    )


def shade_margins(figure: go.Figure, period: Period | None, window: tuple[int, int]) -> None:
    """Tint the days in view that lie before the period or after it."""
    if period is None:
        return
    (start, end), inside = window, period.minutes
    sides = ((start, min(end, inside.start)), (max(start, inside.stop), end))
    for place, (left, right) in enumerate(side for side in sides if side[0] < side[1]):
        figure.add_shape(
            type="rect",
            x0=left * MILLISECONDS_IN_MINUTE,
            x1=right * MILLISECONDS_IN_MINUTE,
            yref="paper",
            y0=0,
            y1=1,
            layer="below",
            fillcolor=style.MARGIN,
            opacity=0.14,
            line={"width": 0},
            name="Margin",
            showlegend=place == 0,
        )


def departures_by_day(flights: Iterable[Flight]) -> Counter[int]:
    return Counter(flight.departure - flight.departure % DAY for flight in flights)


def day_columns(
    counts: Mapping[int, int], what: str, colour: str, top: float, bottom: float
) -> list[go.Bar]:
    """A strip with a column and a figure for each day, which is given by its first minute."""
    most = max(counts.values(), default=0) or 1
    heights = {day: (bottom - top) * number / most for day, number in counts.items()}
    gap = DAY / 30
    columns = go.Bar(
        name=what,
        **spans([(d + gap, d + DAY - gap, bottom - height / 2) for d, height in heights.items()]),
        width=list(heights.values()),
        marker={"color": colour, "opacity": 0.4, "line": {"width": 0}},
        hoverinfo="skip",
        showlegend=False,
    )
    # On clear bars of full height, so that a low column has its figure too.
    figures = go.Bar(
        name="Labels",
        **spans([(day, day + DAY, (top + bottom) / 2) for day in counts]),
        width=bottom - top,
        marker={"color": style.CLEAR, "line": {"width": 0}},
        text=[str(number) for number in counts.values()],
        textposition="inside",
        textangle=0,
        insidetextanchor="middle",
        insidetextfont={"size": 10},
        hovertext=[
            style.hover(f"{to_datetime(day):%a %d %b}", [f"{what}: {number:,}"])
            for day, number in counts.items()
        ],
        hoverinfo="text",
        showlegend=False,
    )
    return [columns, figures]


def symbols(name: str, points: Sequence[tuple[float, float]], **marker: Any) -> list[go.Scatter]:
    """A symbol at each (minute, row), light with a dark edge so that it shows on any bar."""
    look = {"size": 9, "color": "white", "line": {"color": style.INK, "width": 1}}
    trace = go.Scatter(
        name=name,
        x=[minute * MILLISECONDS_IN_MINUTE for minute, _ in points],
        y=[row for _, row in points],
        mode="markers",
        marker=look | marker,
        hoverinfo="skip",
        showlegend=True,
    )
    return [trace] if points else []


def found_symbols(rows: Iterable[tuple[Flight, float]], emphasis: Emphasis) -> list[go.Scatter]:
    points = [(_middle(flight), row) for flight, row in rows if emphasis.finds(flight)]
    size = 9 if len(points) < 200 else 5
    return symbols(FOUND, points, symbol="diamond", color=style.FOUND, size=size)


def mark_symbols(rows: Sequence[tuple[Flight, float]], steering: Steering) -> list[go.Scatter]:
    traces = []
    for name, label in MARKS.items():
        marked = getattr(steering, name)
        points = [(_middle(flight), row) for flight, row in rows if flight in marked]
        traces += symbols(label, points, symbol=_MARK_SYMBOLS[name], size=10)
    return traces


def _middle(flight: Flight) -> float:
    return (flight.departure + flight.arrival) / 2
