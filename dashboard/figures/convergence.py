"""The best plan, the LP and the proven bound against time."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import plotly.graph_objects as go

from dashboard.figures.style import BOUND, COVERED, LP, NEUTRAL, new_figure
from solver.model import Phase, Progress

_EARLIEST_SECONDS = 0.05
_TIME_TICKS = (0.1, 0.3, 1, 3, 10, 30, 100, 300, 1000, 3000)
_MOST_POINTS = 600
_PLAN_LINE = {"color": COVERED, "width": 3}
_BOUND_LINE = {"color": BOUND, "width": 2.5, "dash": "dash"}


@dataclass(frozen=True)
class _Curves:
    seconds: list[float]
    plan: list[float]
    lp: list[float]
    bound: list[float]
    is_cost: bool


def convergence_figure(history: Sequence[Progress], target: float, height: int = 280) -> go.Figure:
    """The whole run on a logarithmic clock, a close-up of the gap, and the crews.

    `target` is the coverage aimed at, such as 0.8.
    """
    records = _thinned([record for record in history if record.phase is not Phase.COMPILING])
    figure = new_figure(height, hovermode="x unified", dragmode=False)
    if not records:
        return figure.update_layout(xaxis_visible=False, yaxis_visible=False)
    curves = _curves(records)
    figure.add_traces(_lines(curves, "x", "y") + _lines(curves, "x2", "y2"))
    if not curves.is_cost:
        figure.add_trace(_target_line(curves, target, records[-1].flights))
    end = curves.seconds[-1]
    low, high = _close_up_range(curves)
    figure.update_layout(
        xaxis={
            "domain": [0, 0.47],
            "type": "log",
            "title": "Whole run (seconds, log scale)",
            "range": [math.log10(curves.seconds[0]), math.log10(max(end, 1) * 1.05)],
            "tickvals": _TIME_TICKS,
            "ticktext": [f"{tick:g}" for tick in _TIME_TICKS],
            "hoverformat": ".2f",
        },
        yaxis={"title": "Total cost" if curves.is_cost else "Flights covered"},
        xaxis2={
            "domain": [0.54, 1],
            "anchor": "y2",
            "title": "Close-up of the gap (seconds)",
            "range": [0, end * 1.02],
            "hoverformat": ".2f",
        },
        yaxis2={"anchor": "x2", "range": [low, high]},
        annotations=_end_labels(curves.plan[-1], curves.bound[-1], "2"),
        margin={"r": 80 if curves.is_cost else 48},
    )
    return _with_crews(figure, records, curves) if records[-1].staff.bound is not None else figure


def _with_crews(figure: go.Figure, records: list[Progress], curves: _Curves) -> go.Figure:
    """Add a panel for crews, which may still fall after coverage or cost is proven."""
    staffs = [record.staff for record in records]
    unit, used, fewest = staffs[-1]
    lines = [
        ("Best plan", [staff.used for staff in staffs], _PLAN_LINE),
        ("Proven bound", [staff.bound for staff in staffs], _BOUND_LINE),
    ]
    for name, values, line in lines:
        figure.add_scatter(
            x=curves.seconds,
            y=values,
            name=name,
            legendgroup=name,
            showlegend=False,
            mode="lines",
            line={"shape": "hv", **line},
            xaxis="x3",
            yaxis="y3",
        )
    room = max(used - (fewest or 0), 0.1 * used, 2)
    return figure.update_layout(
        xaxis_domain=[0, 0.31],
        xaxis2_domain=[0.38, 0.67 - 0.04 * curves.is_cost],
        xaxis3={
            "domain": [0.76, 1],
            "anchor": "y3",
            "title": f"{unit.capitalize()}s (seconds)",
            "range": figure.layout.xaxis2.range,
            "hoverformat": ".2f",
        },
        yaxis3={"anchor": "x3", "range": [max((fewest or 0) - 0.3 * room, 0), used + 1.2 * room]},
        annotations=[*figure.layout.annotations, *_end_labels(used, fewest or 0, "3")],
        margin_r=48,
        meta={"narrow": {"xaxis2": {"domain": [0, 0.48]}, "xaxis3": {"domain": [0.74, 1]}}},
    )


def _thinned(records: list[Progress]) -> list[Progress]:
    """Fewer records to draw: all the early ones, where much happens, and a sample of the rest."""
    opening, rest = records[:_MOST_POINTS], records[_MOST_POINTS:]
    return opening + rest[:: -(len(rest) // _MOST_POINTS + 1)][::-1]


def _curves(records: list[Progress]) -> _Curves:
    seconds = [max(record.seconds, _EARLIEST_SECONDS) for record in records]
    is_cost = records[-1].cost is not None
    names = ("cost", "lp_cost", "cost_bound") if is_cost else ("covered", "lp_value", "upper_bound")
    plan, lp, bound = ([getattr(record, name) for record in records] for name in names)
    return _Curves(seconds, plan, lp, bound, is_cost)


def _lines(curves: _Curves, xaxis: str, yaxis: str) -> list[go.Scatter]:
    decimals = 0 if curves.is_cost else 1
    lines: list[tuple[str, list[float], dict[str, Any], int]] = [
        ("Best plan", curves.plan, _PLAN_LINE, 0),
        ("Proven bound", curves.bound, _BOUND_LINE, decimals),
        ("LP value (not a bound)", curves.lp, {"color": LP, "width": 1.5}, decimals),
    ]
    return [
        go.Scatter(
            x=curves.seconds,
            y=values,
            name=name,
            legendgroup=name,
            showlegend=xaxis == "x2",
            mode="lines",
            line={"shape": "hv", **line},
            hovertemplate=f"%{{y:,.{places}f}}",
            xaxis=xaxis,
            yaxis=yaxis,
        )
        for name, values, line, places in lines
    ]


def _target_line(curves: _Curves, target: float, flights: int) -> go.Scatter:
    return go.Scatter(
        x=[curves.seconds[0], max(curves.seconds[-1], 1)],
        y=[target * flights] * 2,
        name=f"Target, {target:.0%}",
        mode="lines",
        line={"color": NEUTRAL, "width": 1.5, "dash": "dot"},
        hoverinfo="skip",
    )


def _close_up_range(curves: _Curves) -> tuple[float, float]:
    """Room for the gap that is left, and for the plan's last steps towards it."""
    plan, bound = curves.plan[-1], curves.bound[-1]
    gap = max(abs(bound - plan), 0.004 * abs(bound), 2)
    behind, ahead = 1.2 * gap, 0.3 * gap
    if curves.is_cost:
        return max(bound - ahead, 0), plan + behind
    return max(plan - behind, 0), bound + ahead


def _end_labels(plan: float, bound: float, panel: str) -> list[dict[str, Any]]:
    labels = [(plan, f"{plan:,.0f}", COVERED)]
    if math.floor(bound) != round(plan):
        labels.append((bound, f"{math.floor(bound):,}", BOUND))
    return [
        {
            "x": 1,
            "xref": f"x{panel} domain",
            "xanchor": "left",
            "y": value,
            "yref": f"y{panel}",
            "text": f"<b>{text}</b>",
            "font": {"color": colour, "size": 14},
            "showarrow": False,
        }
        for value, text, colour in labels
    ]
