"""A sweep as a curve for one rule, or a heat map for two."""

import math
from collections.abc import Sequence

import plotly.graph_objects as go

from dashboard.figures.style import BOUND, COVERED, FAINT, as_typed, new_figure
from solver.model import Problem
from solver.whatif import Point


def sweep_figure(points: Sequence[Point], height: int = 340) -> go.Figure:
    keys = list(points[0].values)
    is_cost = any(point.plan and point.plan.problem.costs for point in points)
    figure = new_figure(height, xaxis=_axis(points, keys[0]))
    measure = "Total cost" if is_cost else "Flights covered"
    across = [_value(point, keys[0]) for point in points]
    plans, bounds = zip(*map(plan_and_bound, points), strict=True)
    if len(keys) == 1:
        figure.add_scatter(
            x=across, y=bounds, name="Proven bound", line={"color": BOUND, "dash": "dash"}
        )
        figure.add_scatter(
            x=across,
            y=plans,
            name="Plan",
            line_color=COVERED,
            marker_size=9,
            mode="lines+markers+text",
            texttemplate="%{y:,.0f}",
            textposition="bottom center",
            cliponaxis=False,
        )
        return figure.update_layout(yaxis={"title": measure, "automargin": True})
    texts = [
        point.status if plan is None else f"<b>{plan:,.0f}</b><br>bound {bound:,.0f}"
        for point, plan, bound in zip(points, plans, bounds, strict=True)
    ]
    down = [_value(point, keys[1]) for point in points]
    figure.add_heatmap(
        x=across,
        y=down,
        z=plans,
        colorscale=[[0, FAINT], [1, "rgba(47, 111, 219, 0.6)"]],
        colorbar_title=measure,
        xgap=3,
        ygap=3,
        hoverinfo="skip",
    )
    figure.add_scatter(
        x=across, y=down, text=texts, mode="text", hoverinfo="skip", showlegend=False
    )
    return figure.update_layout(yaxis=_axis(points, keys[1]))


def plan_and_bound(point: Point) -> tuple[float | None, float | None]:
    if point.plan is None:
        return None, None
    summary = point.plan.summary
    if summary.cost is not None:
        return summary.cost, math.floor(summary.cost_bound or 0)
    return summary.covered, summary.most_coverable


def _value(point: Point, key: str) -> str:
    return Problem.spec(key).format(point.values[key])


def _axis(points: Sequence[Point], key: str) -> dict[str, object]:
    values = list(dict.fromkeys(_value(point, key) for point in points))
    return {
        "title": as_typed(Problem.spec(key).label),
        "type": "category",
        "categoryarray": values,
        "range": [-0.5, len(values) - 0.5],
        "showgrid": False,
        "automargin": True,
    }
