"""Every crew on one screen, over the crews away and the flights uncovered on each day."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import pairwise

import plotly.graph_objects as go

from dashboard.figures import style, timeline
from dashboard.figures.style import as_typed, hover, new_figure, period
from dashboard.figures.timeline import MILLISECONDS_IN_MINUTE, Emphasis
from solver.model import Duty, Flight, Pairing
from solver.model.crews.crews import Crews
from solver.model.flights.clock import DAY
from solver.model.text.wording import count
from solver.model.trips import crews_away, stays

# The vertical axis is in pixels.
_TALLEST_ROW = 14
_USUAL_HEIGHT, _MOST_HEIGHT = 280, 400
_STRIP, _STRIP_GAP = 30, 8
_LABEL_SPACING = 20
_MARGIN = {"t": 26, "b": 30}


@dataclass(frozen=True)
class _Row:
    pairing: Pairing
    duties: list[Duty]
    y: float


def overview_figure(
    pairings: Mapping[str, Pairing],
    uncovered: Sequence[Flight],
    crews: Crews,
    days: range,
    emphasis: Emphasis,
    cut_off: int | None = None,
) -> go.Figure:
    """A thin row for each pairing, from the top. A row's `customdata` is its pairing's id."""
    number, window = len(pairings), (days[0], days[-1] + DAY)
    height = min(number * _TALLEST_ROW, max(_USUAL_HEIGHT, min(number, _MOST_HEIGHT)))
    pitch = height / max(number, 1)
    rows = {
        name: _Row(pairing, pairing.duties(crews.rules_of(pairing)), (index + 0.5) * pitch)
        for index, (name, pairing) in enumerate(pairings.items())
    }
    traces = [*_lines(list(rows.values()), pitch), _targets(rows, crews, pitch, emphasis)]
    labels = _row_labels(rows, pitch, emphasis.selected)

    away = crews_away((row.duties for row in rows.values()), days)
    strips = [("Crews away", away, style.COVERED)]
    if uncovered:
        strips.append(("Uncovered", timeline.departures_by_day(uncovered), style.UNCOVERED))
    bottom = height
    for what, counts, colour in strips:
        bottom += _STRIP_GAP + _STRIP
        traces += timeline.day_columns(counts, what, colour, bottom - _STRIP, bottom)
        labels[bottom - _STRIP / 2] = f"{what}<br>up to {max(counts.values()):,} a day"

    # Symbols for uncovered flights go along the top of their strip, clear of its numbers.
    unflown = [(flight, bottom - _STRIP + 2.0) for flight in uncovered]
    legs = [(leg, row.y) for row in rows.values() for leg in row.pairing.legs]
    locks = set(emphasis.steering.locked)
    locked = [(row.duties[0].report, row.y) for row in rows.values() if row.pairing in locks]
    traces += timeline.symbols("Locked", locked, symbol="square", size=7)
    traces += timeline.found_symbols([(leg.flight, y) for leg, y in legs] + unflown, emphasis)
    operated = [(leg.flight, y) for leg, y in legs if not leg.deadhead]
    traces += timeline.mark_symbols(operated + unflown, emphasis.steering)

    figure = new_figure(
        bottom + _STRIP_GAP + sum(_MARGIN.values()),
        barmode="overlay",
        dragmode=False,
        uniformtext={"minsize": 9, "mode": "hide"},
        margin=_MARGIN,
        legend=timeline.LEGEND | {"itemsizing": "constant"},
        xaxis=timeline.time_axis(window) | {"fixedrange": True},
        yaxis=timeline.row_axis(-_STRIP_GAP, bottom, labels) | {"tickfont": {"size": 11}},
    )
    if selected := rows.get(emphasis.selected or ""):
        # An outline, since a tint would pass for a layover.
        half = max(pitch / 2 + 1.5, 5)
        frame = timeline.band(selected.y - half, selected.y + half, style.CLEAR)
        figure.add_shape(frame, layer="above", opacity=1, line={"color": style.NEUTRAL, "width": 2})
    timeline.shade_margins(figure, crews.schedule.days, window)
    timeline.mark_cut_off(figure, cut_off, window)
    return figure.add_traces(traces)


def _lines(rows: list[_Row], pitch: float) -> list[go.Scatter]:
    """One broken line for each kind, since thousands of bars would be slow to draw."""
    away = [(*stay, row.y) for row in rows for stay in stays(row.duties)]
    on_duty = [(duty.report, duty.release, row.y) for row in rows for duty in row.duties]
    breaks = [(a[1], b[0], row.y) for row in rows for a, b in pairwise(stays(row.duties))]
    width = max(0.7 * pitch, min(pitch, 1))
    dash = "2px,3px" if width > 1 else "solid"  # Dots on a hairline cannot be seen.
    kinds = (
        ("On duty", on_duty, {"color": style.COVERED, "width": width}),
        ("Layover", away, {"color": style.AWAY, "width": width}),
        ("Break at home", breaks, {"color": style.BREAK, "width": width / 3, "dash": dash}),
    )
    return [
        go.Scatter(
            name=name,
            x=[
                x
                for start, end, _ in pieces
                for x in (start * MILLISECONDS_IN_MINUTE, end * MILLISECONDS_IN_MINUTE, None)
            ],
            y=[y for _, _, row in pieces for y in (round(row, 2), round(row, 2), None)],
            mode="lines",
            line=line,
            hoverinfo="skip",
            legendrank=rank,
            showlegend=True,
        )
        for rank, (name, pieces, line) in reversed(list(enumerate(kinds)))
        if pieces
    ]


def _targets(rows: Mapping[str, _Row], crews: Crews, pitch: float, emphasis: Emphasis) -> go.Bar:
    """A clear bar over each trip, to hover over and to click."""
    trips = [(row.duties[0].report, row.duties[-1].release, row.y) for row in rows.values()]
    locks, details = set(emphasis.steering.locked), []
    for (name, row), (start, end, _) in zip(rows.items(), trips, strict=True):
        group = [crews.group_of(row.pairing).name] if len(crews.groups) > 1 else []
        lines = [*group, period(start, end)[0], count(len(row.pairing.operated), "flight")]
        details.append(hover(f"{name} (locked)" if row.pairing in locks else name, lines))
    return go.Bar(
        name="Crews",
        **timeline.spans(trips),
        width=pitch,
        marker={"color": style.CLEAR, "line": {"width": 0}},
        customdata=list(rows),
        hovertext=details,
        hoverinfo="text",
        showlegend=False,
    )


def _row_labels(rows: Mapping[str, _Row], pitch: float, selected: str | None) -> dict[float, str]:
    """As many pairing ids as there is room for, and always that of the selected pairing."""
    step = 1 if pitch >= _TALLEST_ROW else math.ceil(_LABEL_SPACING / (pitch or 1))
    labels = {row.y: as_typed(name) for name, row in list(rows.items())[::step]}
    if selected is None or selected not in rows:
        return labels
    own = rows[selected].y
    clear = {y: name for y, name in labels.items() if abs(y - own) >= _TALLEST_ROW - 1}
    return clear | {own: f"<b>{as_typed(selected)}</b>"}
