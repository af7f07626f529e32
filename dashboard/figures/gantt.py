"""Pairings and uncovered flights on one time axis."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import Any, NamedTuple

import plotly.graph_objects as go

from dashboard.display.wording import moment
from dashboard.figures import style
from dashboard.figures.style import as_typed, hover, new_figure, period, route
from solver.model import CrewChange, Duty, Fate, Flight, Leg, Pairing, Rules
from solver.model.crews import Crews

_MILLISECONDS_IN_MINUTE = 60_000
_ROW_PIXELS = 27
_LANE_HEIGHT = 0.62
"""Of a lane of uncovered flights, in rows."""
_MOST_LABELS = 700
"""Of one kind of bar. Text is what makes a large chart slow to draw."""
_MINUTES_BETWEEN_BARS = 30
_LONGEST_GROUP_NAME = 24


@dataclass(frozen=True)
class _Kind:
    name: str
    thickness: float
    marker: Mapping[str, Any]
    text_colour: str | None = None
    drop: float = 0
    """How far below the middle of its row it lies, in rows."""


def _hatched(colour: str, shape: str) -> dict[str, Any]:
    pattern = {"shape": shape, "fgcolor": colour, "bgcolor": style.CLEAR, "size": 6}
    return {"color": colour, "pattern": {**pattern, "solidity": 0.2}, "line": _outline(colour)}


def _outline(colour: str) -> dict[str, Any]:
    return {"color": colour, "width": 1}


# Each kind differs in thickness, outline or hatching, as well as in colour. Later ones lie on top.
_LAYOVER = _Kind("Layover", 0.46, {"color": style.FAINT, "line": {"width": 0}})
_BREAK = _Kind("Break at home", 0.46, _hatched(style.BREAK, "."))
_DUTY = _Kind("Duty", 0.84, {"color": style.CLEAR, "line": _outline(style.NEUTRAL)})
_FLIGHT = _Kind("Flight", 0.62, {"color": style.COVERED, "line": {"width": 0}}, "white")
_DEADHEAD = _Kind("Deadhead", 0.62, _hatched(style.DEADHEAD, "/"))
_UNCOVERED = _Kind("To subcontract", 0.5, {"color": style.UNCOVERED, "line": {"width": 0}}, "white")
_HISTORY = _Kind("History", 0.5, {"color": style.NEUTRAL, "line": {"width": 0}}, "white")
_NEW_LEG = _Kind("New to the crew", 0.84, {"color": style.CHANGED, "line": {"width": 0}}, "white")
_NEW_RIDE = _Kind("New deadhead", 0.84, _hatched(style.CHANGED, "/"))
_RETIMED = _Kind(
    "Retimed", 0.84, {"color": style.CLEAR, "line": {"color": style.CHANGED, "width": 2}}
)
_LEG_OUT = _Kind("Taken away", 0.16, {"color": style.TAKEN_AWAY}, drop=0.4)
_KINDS = (_LAYOVER, _BREAK, _DUTY, _FLIGHT, _DEADHEAD, _UNCOVERED)
_KINDS_IN_A_REVISION = (_HISTORY, _NEW_LEG, _NEW_RIDE, _RETIMED, _LEG_OUT)


@dataclass(frozen=True)
class _Bar:
    kind: _Kind
    start: float
    end: float
    label: str
    details: str


class _Placed(NamedTuple):
    bar: _Bar
    row: float
    pairing_id: str = ""


def gantt_figure(
    pairings: Mapping[str, Pairing],
    uncovered: Sequence[Flight],
    crews: Crews,
    window: tuple[int, int],
    selected: str | None = None,
    changes: Sequence[CrewChange] = (),
    cut_off: int | None = None,
) -> go.Figure:
    """A row for each pairing, from the top. A bar's `customdata` is its pairing's id."""
    placed: defaultdict[str, list[_Placed]] = defaultdict(list)
    change_of = {change.id: change for change in changes}
    for row, (name, pairing) in enumerate(pairings.items()):
        for bar in _pairing_bars(pairing, crews.rules_of(pairing), change_of.get(name)):
            placed[bar.kind.name].append(_Placed(bar, row + bar.kind.drop, name))
    top = len(pairings) + 0.3
    lanes = _lanes([f for f in uncovered if f.arrival > window[0] and f.departure < window[1]])
    for flight, lane in lanes:
        bar = _flight_bar(_UNCOVERED, flight)
        placed[_UNCOVERED.name].append(_Placed(bar, top + lane * _LANE_HEIGHT))

    ticks: dict[float, str] = {
        row: _row_label(name, pairing, crews, name == selected, change_of.get(name))
        for row, (name, pairing) in enumerate(pairings.items())
    }
    bottom = len(pairings) - 0.4
    if lanes:
        ticks[top] = "Uncovered"
        bottom = top + max(lane for _, lane in lanes) * _LANE_HEIGHT + 0.6
    figure = new_figure(
        round(80 + _ROW_PIXELS * (bottom + 0.6)),
        barmode="overlay",
        dragmode="zoom",
        uirevision=str(window),
        uniformtext={"minsize": 10, "mode": "hide"},
        margin={"t": 30, "b": 36},
        legend={"y": 0, "yanchor": "top", "itemclick": False, "itemdoubleclick": False},
        xaxis=_time_axis(window),
        yaxis={
            "range": [bottom, -0.6],
            "tickvals": list(ticks),
            "ticktext": list(ticks.values()),
            "automargin": True,
            "fixedrange": True,
            "showgrid": False,
            "zeroline": False,
        },
        shapes=_bands(list(pairings), selected, bottom if lanes else None),
    )
    if cut_off is not None and window[0] <= cut_off <= window[1]:
        _mark_cut_off(figure, cut_off)
    kinds = [kind for kind in (*_KINDS, *_KINDS_IN_A_REVISION) if placed[kind.name]]
    figure.add_traces([_trace(kind, placed[kind.name]) for kind in kinds])
    return figure.add_traces([_labels(kind, placed[kind.name], window) for kind in kinds])


def _row_label(
    name: str, pairing: Pairing, crews: Crews, is_selected: bool, change: CrewChange | None
) -> str:
    name = as_typed(name)
    if change and change.fate != Fate.KEPT:
        name = f"{name} ({change.fate})"
    if len(crews.groups) > 1:
        group = crews.group_of(pairing).name
        if len(group) > _LONGEST_GROUP_NAME:
            group = f"{group[: _LONGEST_GROUP_NAME - 1]}…"
        name = f"{as_typed(group)} · {name}"
    return f"<b>{name}</b>" if is_selected else name


def _mark_cut_off(figure: go.Figure, cut_off: int) -> None:
    """It is named in the legend, where no bar can hide the name."""
    x = cut_off * _MILLISECONDS_IN_MINUTE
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


def _pairing_bars(pairing: Pairing, rules: Rules, change: CrewChange | None) -> Iterator[_Bar]:
    duties = pairing.duties(rules)
    for number, duty in enumerate(duties, start=1):
        yield _Bar(_DUTY, duty.report, duty.release, "", "")
        for leg in duty.legs:
            yield from _leg_bars(leg, _leg_notes(leg, number, duty), pairing, change)
    for leg in change.legs_out if change else ():
        yield replace(_flight_bar(_LEG_OUT, leg.flight, "Taken away from the crew"), label="")
    for before, after in pairwise(duties):
        airport, when = before.legs[-1].flight.destination, period(before.release, after.report)
        if after.follows_break:
            yield _Bar(_BREAK, before.release, after.report, "", hover(_BREAK.name, when))
        else:
            details = hover(f"Layover at {airport}", when)
            yield _Bar(_LAYOVER, before.release, after.report, airport, details)


def _leg_notes(leg: Leg, number: int, duty: Duty) -> list[str]:
    note = f"In duty {number}, of {period(duty.report, duty.release)[-1]}"
    return ["Deadhead: the crew rides as passengers", note] if leg.deadhead else [note]


def _leg_bars(
    leg: Leg, notes: list[str], pairing: Pairing, change: CrewChange | None
) -> Iterator[_Bar]:
    if leg in pairing.legs[: pairing.history]:
        yield _flight_bar(_HISTORY, leg.flight, *notes, "History: it cannot change")
    elif change and leg in change.legs_in:
        kind = _NEW_RIDE if leg.deadhead else _NEW_LEG
        yield _flight_bar(kind, leg.flight, *notes, _NEW_LEG.name)
    else:
        was = [old.flight for old, new in change.retimed if new == leg] if change else []
        notes = [*notes, *(f"Was {period(old.departure, old.arrival)[0]}" for old in was)]
        yield (bar := _flight_bar(_DEADHEAD if leg.deadhead else _FLIGHT, leg.flight, *notes))
        if was:
            yield replace(bar, kind=_RETIMED, label="")


def _flight_bar(kind: _Kind, flight: Flight, *notes: str) -> _Bar:
    lines = [*period(flight.departure, flight.arrival), *notes]
    details = hover(f"{flight.flight_id}  {route(flight)}", lines)
    return _Bar(kind, flight.departure, flight.arrival, route(flight), details)


def _lanes(flights: Sequence[Flight]) -> list[tuple[Flight, int]]:
    """Each flight, in order of departure, takes the first lane that is free."""
    free_from: list[int] = []
    placed = []
    for flight in flights:
        free = (lane for lane, minute in enumerate(free_from) if minute <= flight.departure)
        lane = next(free, len(free_from))
        free_from[lane : lane + 1] = [flight.arrival + _MINUTES_BETWEEN_BARS]
        placed.append((flight, lane))
    return placed


def _trace(kind: _Kind, placed: list[_Placed]) -> go.Bar:
    return go.Bar(
        name=kind.name,
        **_geometry(placed),
        width=kind.thickness,
        marker=dict(kind.marker),
        customdata=[name for _, _, name in placed],
        hovertext=[bar.details for bar, _, _ in placed],
        # Plotly prefers the bar whose end is relatively nearest, so a duty would hide its flights.
        hoverinfo="skip" if kind is _DUTY else "text",
        showlegend=True,
    )


def _labels(kind: _Kind, placed: list[_Placed], window: tuple[int, int]) -> go.Bar:
    """On clear bars as high as a row: Plotly hides text that is higher than its own bar."""
    shown = [p for p in placed if p.bar.label and p.bar.end > window[0] and p.bar.start < window[1]]
    # The longest bars are the first on which a label fits.
    shown = sorted(shown, key=lambda p: p.bar.start - p.bar.end)[:_MOST_LABELS]
    return go.Bar(
        name="Labels",
        **_geometry(shown),
        width=1,
        marker={"color": style.CLEAR, "line": {"width": 0}},
        text=[as_typed(bar.label) for bar, _, _ in shown],
        textposition="inside",
        textangle=0,
        insidetextanchor="middle",
        insidetextfont={"size": 10, "color": kind.text_colour},
        hoverinfo="skip",
        showlegend=False,
    )


def _geometry(placed: list[_Placed]) -> dict[str, Any]:
    return {
        "orientation": "h",
        "base": [bar.start * _MILLISECONDS_IN_MINUTE for bar, _, _ in placed],
        "x": [(bar.end - bar.start) * _MILLISECONDS_IN_MINUTE for bar, _, _ in placed],
        "y": [row for _, row, _ in placed],
    }


def _time_axis(window: tuple[int, int]) -> dict[str, Any]:
    half_a_day = 720 * _MILLISECONDS_IN_MINUTE
    return {
        "type": "date",
        "side": "top",
        "range": [minute * _MILLISECONDS_IN_MINUTE for minute in window],
        "showgrid": True,
        "nticks": 16,
        "tickangle": 0,
        "tickformatstops": [
            {"dtickrange": [None, half_a_day], "value": "%-d %b<br>%H:%M"},
            {"dtickrange": [half_a_day, None], "value": "%-d %b"},
        ],
    }


def _bands(names: list[str], selected: str | None, bottom: float | None) -> list[dict[str, Any]]:
    """Tints behind the selected row and behind the uncovered flights."""
    bands = []
    if selected in names:
        row = names.index(selected)
        bands.append((row - 0.5, row + 0.5, style.COVERED))
    if bottom is not None:
        bands.append((len(names) - 0.25, bottom, style.UNCOVERED))
    across = {"type": "rect", "xref": "paper", "x0": 0, "x1": 1, "layer": "below", "opacity": 0.1}
    return [
        {**across, "y0": start, "y1": end, "fillcolor": colour, "line": {"width": 0}}
        for start, end, colour in bands
    ]
