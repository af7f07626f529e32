"""Counts of flights by day and by airport, and costs by component."""

from collections import Counter
from collections.abc import Mapping, Sequence
from typing import Any

import plotly.graph_objects as go

from dashboard.figures.style import COVERED, UNCOVERED, as_typed, new_figure
from solver.model import CostBreakdown, Flight
from solver.model.costs import parts_in_use
from solver.model.flights.clock import to_datetime

_BUSIEST_AIRPORTS = 12


def flights_by_day(flights: Sequence[Flight], colour: str, height: int = 300) -> go.Figure:
    counts = Counter(to_datetime(flight.departure).date() for flight in flights)
    figure = new_figure(
        height,
        margin={"t": 8},
        dragmode=False,
        xaxis={"title": "Day of departure (UTC)", "tickformat": "%-d %b"},
        yaxis=_count_axis(counts),
    )
    if counts and (max(counts) - min(counts)).days < 7:
        figure.update_xaxes(dtick="D1")
    return figure.add_bar(
        x=list(counts),
        y=list(counts.values()),
        marker_color=colour,
        hovertemplate="%{x|%a %-d %b}: %{y} flights<extra></extra>",
    )


def flights_by_airport(flights: Sequence[Flight], height: int = 300) -> go.Figure:
    """Departures and arrivals at the busiest airports."""
    departures = Counter(flight.origin for flight in flights)
    arrivals = Counter(flight.destination for flight in flights)
    totals = departures + arrivals
    busiest = [code for code, _ in totals.most_common(_BUSIEST_AIRPORTS)]
    figure = new_figure(
        height,
        barmode="stack",
        dragmode=False,
        xaxis={"type": "category", "title": "Busiest airports"},
        yaxis=_count_axis(totals),
    )
    for name, counts, hatching in (("Departures", departures, ""), ("Arrivals", arrivals, "/")):
        figure.add_bar(
            name=name,
            x=[as_typed(code) for code in busiest],
            y=[counts[code] for code in busiest],
            marker={"color": UNCOVERED, "pattern": {"shape": hatching}},
            hovertemplate=f"%{{x}}: %{{y}} {name.lower()}<extra></extra>",
        )
    return figure


def cost_by_component(breakdown: CostBreakdown) -> go.Figure:
    amounts = {name.capitalize(): amount for name, amount in parts_in_use(breakdown).items()}
    total = breakdown.total or 1
    figure = new_figure(
        230,
        margin={"t": 8},
        dragmode=False,
        xaxis={"visible": False, "range": [0, 1.6 * max(*amounts.values(), 1)]},
        yaxis={"autorange": "reversed"},
    )
    return figure.add_bar(
        orientation="h",
        y=list(amounts),
        x=list(amounts.values()),
        text=[f"{amount:,.0f}  ({amount / total:.0%})" for amount in amounts.values()],
        textposition="outside",
        marker_color=[UNCOVERED if name == "Subcontracting" else COVERED for name in amounts],
        hoverinfo="skip",
    )


def _count_axis(counts: Mapping[Any, int]) -> dict[str, object]:
    """Whole numbers only, however few the flights."""
    return {"title": "Flights", "dtick": 1 if max(counts.values(), default=0) < 6 else None}
