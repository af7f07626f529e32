"""A sweep as a curve for one rule, or a heat map for two."""

import math
from collections.abc import Sequence

import plotly.graph_objects as go

from dashboard.display.wording import value_on_screen
from dashboard.figures.style import BOUND, COVERED, FAINT, NEUTRAL, as_typed, hover, new_figure
from solver.model import Problem
from solver.model.text.wording import count
from solver.whatif import Point

_HEIGHT, _CELL_HEIGHT = 340, 68
_TODAY = "<b>Today</b>"


def sweep_figure(
    points: Sequence[Point], today: Point | None = None, chosen: Point | None = None
) -> go.Figure:
    """A solved point's `customdata` is its index, as text. A click finds the nearest point."""
    is_cost = any(point.plan and point.plan.problem.costs for point in points)
    draw = _curve if len(points[0].values) == 1 else _heat_map
    figure = draw(points, "Total cost" if is_cost else "Flights covered", today, chosen)
    across = _axis(points, next(iter(points[0].values)))
    return figure.update_layout(xaxis=across, dragmode=False, hovermode="closest", hoverdistance=-1)


def _curve(
    points: Sequence[Point], measure: str, today: Point | None, chosen: Point | None
) -> go.Figure:
    [key] = points[0].values
    across = [_value(point, key) for point in points]
    plans, bounds = zip(*map(plan_and_bound, points), strict=True)
    figure = new_figure(_HEIGHT, yaxis={"title": {"text": measure, "standoff": 20}})
    figure.add_scatter(
        x=across,
        y=bounds,
        name="Proven bound",
        line={"color": BOUND, "dash": "dash"},
        hoverinfo="skip",
    )
    figure.add_scatter(
        x=across,
        y=plans,
        name="Plan",
        line_color=COVERED,
        marker={"size": [20 if p is chosen else 10 for p in points], "opacity": 1, "line_width": 0},
        mode="lines+markers+text",
        texttemplate="%{y:,.0f}",
        textposition="bottom center",
        cliponaxis=False,
        **_clickable(points),
    )
    if today:
        place = _place(points, today, key)
        figure.add_vrect(place - 0.3, place + 0.3, fillcolor=FAINT, line_width=0, layer="below")
        figure.add_annotation(
            text=_TODAY, x=place, y=1, yref="paper", yanchor="top", showarrow=False
        )
    # The labels of the lowest point, and of today's band, need room.
    if values := [value for value in (*plans, *bounds) if value is not None]:
        room = 0.16 * (max(values) - min(values)) or 1
        figure.update_yaxes(range=[min(values) - room, max(values) + room])
    return figure


def _heat_map(
    points: Sequence[Point], measure: str, today: Point | None, chosen: Point | None
) -> go.Figure:
    first, second = points[0].values
    cells = {"x": [_value(p, first) for p in points], "y": [_value(p, second) for p in points]}
    height = max(_HEIGHT, 90 + _CELL_HEIGHT * len(set(cells["y"])))
    figure = new_figure(height, yaxis=_axis(points, second), margin={"t": 8})
    figure.add_heatmap(
        z=[plan_and_bound(point)[0] for point in points],
        colorscale=[[0, FAINT], [1, "rgba(47, 111, 219, 0.6)"]],
        colorbar={"title": {"text": measure, "side": "right", "font_size": 13}, "thickness": 12},
        xgap=3,
        ygap=3,
        hoverinfo="skip",
        **cells,
    )
    texts = [f"{_TODAY}<br>{_cell(p)}" if p is today else _cell(p) for p in points]
    figure.add_scatter(text=texts, mode="text", showlegend=False, **cells, **_clickable(points))
    for point, reach, line in (
        (today, 0.44, {"color": NEUTRAL, "dash": "dot", "width": 2}),
        (chosen, 0.49, {"color": COVERED, "width": 3}),
    ):
        if point:
            x, y = _place(points, point, first), _place(points, point, second)
            figure.add_shape(x0=x - reach, x1=x + reach, y0=y - reach, y1=y + reach, line=line)
    return figure


def plan_and_bound(point: Point) -> tuple[float | None, float | None]:
    if point.plan is None:
        return None, None
    summary = point.plan.summary
    if summary.cost is not None:
        return summary.cost, math.floor(summary.cost_bound or 0)
    return summary.covered, summary.most_coverable


def _cell(point: Point) -> str:
    plan, bound = plan_and_bound(point)
    return point.status if plan is None else f"<b>{plan:,.0f}</b><br>bound {bound:,.0f}"


def _clickable(points: Sequence[Point]) -> dict[str, object]:
    def text(point: Point) -> str:
        plan, bound = plan_and_bound(point)
        if point.plan is None:
            return point.status
        crews = count(point.plan.summary.crews, "crew")
        return hover(f"{plan:,.0f}", [f"Bound {bound:,.0f}", crews])

    return {
        "customdata": [str(point.index) if point.plan else "" for point in points],
        "hovertext": [text(point) for point in points],
        "hoverinfo": "text",
    }


def _place(points: Sequence[Point], point: Point, key: str) -> int:
    return _values(points, key).index(_value(point, key))


def _values(points: Sequence[Point], key: str) -> list[str]:
    return list(dict.fromkeys(_value(point, key) for point in points))


def _value(point: Point, key: str) -> str:
    return value_on_screen(key, point.values[key])


def _axis(points: Sequence[Point], key: str) -> dict[str, object]:
    values = _values(points, key)
    return {
        "title": as_typed(Problem.spec(key).label),
        "type": "category",
        "categoryarray": values,
        "range": [-0.5, len(values) - 0.5],
        "showgrid": False,
        "automargin": True,
    }
