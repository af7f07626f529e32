"""Routes on a world map."""

import math
from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence

import plotly.graph_objects as go

from dashboard.figures.style import CLEAR, FAINT, as_typed, hover, new_figure
from solver.model import Flight
from solver.model.text.wording import count

Position = tuple[float, float]
"""Latitude and longitude."""

_LABELLED_AIRPORTS = 12
_DEGREES_BETWEEN_LABELS = 22


def route_figure(
    flights: Sequence[Flight], positions: Mapping[str, Position], colour: str, height: int
) -> go.Figure:
    """Busier routes are thicker. An airport that has no position is left out."""
    figure = new_figure(
        height,
        margin={"l": 0, "r": 0, "t": 0, "b": 0},
        showlegend=False,
        geo={
            "projection_type": "natural earth",
            "lataxis_range": [-58, 85],
            "bgcolor": CLEAR,
            "showland": True,
            "landcolor": FAINT,
            "showcoastlines": False,
            "showframe": False,
        },
    )
    figure.add_traces(_routes(flights, positions, colour))
    return figure.add_trace(_airports(flights, positions, colour))


def _routes(
    flights: Sequence[Flight], positions: Mapping[str, Position], colour: str
) -> list[go.Scattergeo]:
    pairs = Counter(tuple(sorted((flight.origin, flight.destination))) for flight in flights)
    paths: defaultdict[int, list[tuple[float | None, float | None]]] = defaultdict(list)
    for (one, other), number in pairs.items():
        if one in positions and other in positions:
            weight = min(int(math.log(number, 3)), 3)
            paths[weight] += [positions[one], positions[other], (None, None)]
    return [
        go.Scattergeo(
            lat=[latitude for latitude, _ in points],
            lon=[longitude for _, longitude in points],
            mode="lines",
            line={"width": 0.7 + 0.7 * weight, "color": colour},
            opacity=0.35 + 0.1 * weight,
            hoverinfo="skip",
        )
        for weight, points in sorted(paths.items())
    ]


def _airports(
    flights: Sequence[Flight], positions: Mapping[str, Position], colour: str
) -> go.Scattergeo:
    departures = Counter(flight.origin for flight in flights)
    arrivals = Counter(flight.destination for flight in flights)
    visits = {code: n for code, n in (departures + arrivals).most_common() if code in positions}
    most = max(visits.values(), default=1)
    labelled = _room_for_labels(list(visits), positions)
    return go.Scattergeo(
        lat=[positions[code][0] for code in visits],
        lon=[positions[code][1] for code in visits],
        mode="markers+text",
        marker={
            "size": [4 + 9 * math.sqrt(number / most) for number in visits.values()],
            "color": colour,
            "opacity": 1,
            "line": {"color": "white", "width": 0.8},
        },
        text=[f"<b>{as_typed(code)}</b>" if code in labelled else "" for code in visits],
        textposition="top center",
        textfont={"size": 11},
        hovertext=[
            hover(code, [count(departures[code], "departure"), count(arrivals[code], "arrival")])
            for code in visits
        ],
        hoverinfo="text",
    )


def _room_for_labels(busiest_first: list[str], positions: Mapping[str, Position]) -> list[str]:
    chosen: list[str] = []
    for code in busiest_first:
        distances = (math.dist(positions[code], positions[other]) for other in chosen)
        if all(distance > _DEGREES_BETWEEN_LABELS for distance in distances):
            chosen.append(code)
    return chosen[:_LABELLED_AIRPORTS]
