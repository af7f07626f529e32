"""Each scenario's plan beside its bound, in the objective and in crews."""

from collections.abc import Sequence

import plotly.graph_objects as go

from dashboard.figures.style import BOUND, COVERED, NEUTRAL, as_typed, new_figure
from solver.model import Summary

_ROW_HEIGHT = 58
_LONGEST_NAME = 62
_Pair = tuple[float, float | None]
"""A plan's figure, and the bound on it."""


def comparison_figure(names: Sequence[str], summaries: Sequence[Summary]) -> go.Figure:
    """Shows cost only if every plan aims at least cost, since others have no bound on cost."""
    figure = new_figure(
        64 + _ROW_HEIGHT * len(names),
        margin={"t": 28, "b": 36},
        dragmode=False,
        hovermode=False,
        legend={"yref": "container", "y": 0},
        yaxis={"visible": False, "range": [len(names) - 0.7, -0.8]},
    )
    if all(summary.cost is not None for summary in summaries):
        costs = [
            (round(s.cost or 0), None if s.is_imported else int(s.cost_bound or 0))
            for s in summaries
        ]
        _add_panel(figure, "x", (0, 0.64), "Total cost, as solved", costs, is_bound_above=False)
    else:
        flights = [(s.covered, None if s.is_imported else s.most_coverable) for s in summaries]
        _add_panel(figure, "x", (0, 0.64), "Flights covered", flights, is_bound_above=True)
    crews = [(s.crews, s.crews_bound) for s in summaries]
    _add_panel(figure, "x2", (0.68, 1), "Crews", crews, is_bound_above=False)
    for row, name in enumerate(names):
        figure.add_annotation(
            text=as_typed(name if len(name) <= _LONGEST_NAME else f"{name[:_LONGEST_NAME]}…"),
            xref="paper",
            x=0,
            xanchor="left",
            y=row,
            yshift=23,
            showarrow=False,
        )
    return figure


def _add_panel(
    figure: go.Figure,
    axis: str,
    domain: tuple[float, float],
    title: str,
    pairs: Sequence[_Pair],
    is_bound_above: bool,
) -> None:
    values = [value for pair in pairs for value in pair if value is not None]
    # The labels stand outside each pair, so that they never meet.
    room = (max(values) - min(values) or 1) * (0.5 if axis == "x2" or max(values) > 1e4 else 0.2)
    figure.layout[axis.replace("x", "xaxis")] = {
        "domain": domain,
        "visible": False,
        "range": [min(values) - room, max(values) + room],
    }
    figure.add_annotation(
        text=f"<b>{title}</b>",
        xref="paper",
        yref="paper",
        x=sum(domain) / 2,
        y=1,
        xanchor="center",
        yanchor="bottom",
        showarrow=False,
    )
    for row, (plan, bound) in enumerate(pairs):
        place = {"type": "line", "y0": row, "y1": row, "layer": "below"}
        track = {"color": NEUTRAL, "width": 1}
        figure.add_shape(xref=f"{axis} domain", x0=0, x1=1, line=track, opacity=0.15, **place)
        if bound is not None:
            gap = {"color": BOUND, "width": 6}
            figure.add_shape(xref=axis, x0=plan, x1=bound, line=gap, opacity=0.35, **place)
    plans, bounds = zip(*pairs, strict=True)
    tick = {"symbol": "line-ns", "size": 14, "line": {"color": BOUND, "width": 3}}
    for name, across, marker, is_right in (
        ("Plan", plans, {"color": COVERED, "size": 12}, not is_bound_above),
        ("Proven bound", bounds, tick, is_bound_above),
    ):
        figure.add_scatter(
            name=name,
            x=across,
            y=list(range(len(pairs))),
            xaxis=axis,
            mode="markers+text",
            marker=marker,
            texttemplate="<b>%{x:,}</b>" if name == "Plan" else "%{x:,}",
            textposition=f"middle {'right' if is_right else 'left'}",
            cliponaxis=False,
            showlegend=axis == "x",
        )
