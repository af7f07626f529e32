"""Flights, or cost, against the cap on crews."""

from collections.abc import Sequence

import plotly.graph_objects as go

from dashboard.figures.style import BOUND, COVERED, hover, new_figure
from dashboard.figures.sweep import plan_and_bound
from solver.whatif import Point


def trade_off_figure(points: Sequence[Point], height: int = 300) -> go.Figure:
    """A point's `customdata` is its index, as text. The axis has room for those still to come."""
    caps = [int(point.values["max_crews"] or 0) for point in points]
    is_cost = any(point.plan and point.plan.problem.costs for point in points)
    plans, bounds = zip(*map(plan_and_bound, points), strict=True)
    shared = {"x": caps, "customdata": [str(point.index) for point in points]}
    room = 0.04 * (caps[-1] - caps[0])
    figure = new_figure(
        height,
        xaxis={"title": "Most crews", "tickvals": caps, "range": [caps[0] - room, caps[-1] + room]},
        yaxis={"title": "Total cost" if is_cost else "Flights covered"},
        dragmode=False,
    )
    figure.add_scatter(
        y=bounds,
        name="Proven bound",
        mode="lines+markers",
        line={"color": BOUND, "dash": "dash"},
        marker_size=5,
        hoverinfo="skip",
        **shared,
    )
    figure.add_scatter(
        y=plans,
        name="Plan",
        mode="lines+markers" if is_cost else "lines+markers+text",
        line_color=COVERED,
        marker_size=11,
        texttemplate="%{y:,.0f}",
        textposition="bottom center",
        cliponaxis=False,
        hovertext=[
            "" if plan is None else hover(f"{plan:,.0f}", [f"Bound {bound:,.0f}", f"Cap {cap:,}"])
            for cap, plan, bound in zip(caps, plans, bounds, strict=True)
        ],
        hoverinfo="text",
        **shared,
    )
    return figure
