"""Pairings and uncovered flights on one time axis."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import Any, NamedTuple

import plotly.graph_objects as go

from dashboard.display.wording import marks_on
from dashboard.figures import style, timeline
from dashboard.figures.style import as_typed, hover, new_figure, period
from dashboard.figures.timeline import Emphasis
from solver.model import CrewChange, Duty, Fate, Flight, Leg, Pairing, Rules
from solver.model.crews.crews import Crews

_ROW_PIXELS = 27
_LANE_HEIGHT = 0.62
"""The height of a lane of uncovered flights, as a share of a pairing's row."""
_MOST_LANES = 5
"""The most lanes drawn at full height. More are squeezed into the same space."""
_MOST_UNCOVERED_BARS = 400
"""With more uncovered flights than this, the chart shows a count for each day instead."""
_MOST_LABELS = 700
"""The most labels on one kind of bar. Text is what makes a large chart slow to draw."""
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
_TRANSFER = _Kind("Transfer", 0.36, _hatched(style.TRANSFER, "x"))
_UNCOVERED = _Kind("To subcontract", 0.5, {"color": style.UNCOVERED, "line": {"width": 0}}, "white")
_HISTORY = _Kind("History", 0.5, {"color": style.NEUTRAL, "line": {"width": 0}}, "white")
_NEW_LEG = _Kind("New to the crew", 0.84, {"color": style.CHANGED, "line": {"width": 0}}, "white")
_NEW_DEADHEAD = _Kind("New deadhead", 0.84, _hatched(style.CHANGED, "/"))
_NEW_TRANSFER = _Kind("New transfer", 0.36, _hatched(style.CHANGED, "x"))
_RETIMED = _Kind(
    "Retimed", 0.84, {"color": style.CLEAR, "line": {"color": style.CHANGED, "width": 2}}
)
_LEG_OUT = _Kind("Taken away", 0.16, {"color": style.TAKEN_AWAY}, drop=0.4)
_FOUND = _Kind(
    timeline.FOUND, 0.9, {"color": style.FOUND, "line": {"color": style.FOUND, "width": 5}}
)
_KINDS = (_LAYOVER, _BREAK, _DUTY, _FOUND, _FLIGHT, _DEADHEAD, _TRANSFER, _UNCOVERED)
_KINDS_IN_A_REVISION = (_HISTORY, _NEW_LEG, _NEW_DEADHEAD, _NEW_TRANSFER, _RETIMED, _LEG_OUT)


@dataclass(frozen=True)
class _Bar:
    kind: _Kind
    start: float
    end: float
    label: str
    details: str
    flight: Flight | None = None
    """Set on just one bar for each flight in a row, which gets the flight's halo and marks."""
    is_deadhead: bool = False


class _Placed(NamedTuple):
    bar: _Bar
    row: float
    pairing_id: str = ""


@dataclass(frozen=True)
class _UncoveredLane:
    """A bar for each flight or, where they are too many, a column for each day."""

    bottom: float
    bars: Sequence[_Placed] = ()
    columns: Sequence[go.Bar] = ()
    counted: Sequence[tuple[Flight, float]] = ()
    """The flights in the columns, each with the row for its symbols."""


def gantt_figure(
    pairings: Mapping[str, Pairing],
    uncovered: Sequence[Flight],
    crews: Crews,
    window: tuple[int, int],
    emphasis: Emphasis | None = None,
    changes: Sequence[CrewChange] = (),
    cut_off: int | None = None,
) -> go.Figure:
    """A row for each pairing, from the top. A bar's `customdata` is its pairing's id."""
    emphasis, change_of = emphasis or Emphasis(), {change.id: change for change in changes}
    placed, bands, labels = [], [], dict[float, str]()
    for row, (name, pairing) in enumerate(pairings.items()):
        bars = _pairing_bars(pairing, crews.rules_of(pairing), change_of.get(name))
        placed += [_Placed(bar, row + bar.kind.drop, name) for bar in bars]
        labels[row] = _row_label(name, pairing, crews, emphasis, change_of.get(name))
        if name == emphasis.selected:
            bands.append(timeline.band(row - 0.5, row + 0.5, style.COVERED))

    top = len(pairings) - 0.25
    uncovered = [f for f in uncovered if f.arrival > window[0] and f.departure < window[1]]
    lane = _uncovered_lane(uncovered, top)
    bottom = lane.bottom
    if uncovered:
        placed += lane.bars
        labels[(top + bottom) / 2] = "Uncovered<br>each day" if lane.columns else "Uncovered"
        bands.append(timeline.band(top, bottom, style.UNCOVERED))

    # A mark's symbol sits on the bar's upper edge, clear of its label.
    flights = [(b.flight, row - 0.3) for b, row, _ in placed if b.flight and not b.is_deadhead]
    figure = new_figure(
        round(80 + _ROW_PIXELS * (bottom + 0.6)),
        barmode="overlay",
        dragmode="zoom",
        uirevision=str(window),
        uniformtext={"minsize": 10, "mode": "hide"},
        margin={"t": 30, "b": 36},
        legend=timeline.LEGEND,
        xaxis=timeline.time_axis(window),
        yaxis=timeline.row_axis(-0.6, bottom, labels),
        shapes=bands,
    )
    timeline.shade_margins(figure, crews.schedule.days, window)
    timeline.mark_cut_off(figure, cut_off, window)
    return figure.add_traces(
        [
            *_bar_traces(_emphasised(placed, emphasis), window),
            *lane.columns,
            *timeline.found_symbols(lane.counted, emphasis),
            *timeline.mark_symbols([*flights, *lane.counted], emphasis.steering),
        ]
    )


def _emphasised(placed: list[_Placed], emphasis: Emphasis) -> Iterator[_Placed]:
    """The bars, with a halo behind each flight searched for, and marks in the hover text."""
    for bar, row, name in placed:
        if bar.flight and emphasis.finds(bar.flight):
            halo = _FOUND if name else replace(_FOUND, thickness=bar.kind.thickness)
            yield _Placed(_Bar(halo, bar.start, bar.end, "", ""), row, name)
        marks = marks_on(bar.flight, emphasis.steering) if bar.flight else []
        yield _Placed(replace(bar, details="<br>".join([bar.details, *marks])), row, name)


def _bar_traces(placed: Iterable[_Placed], window: tuple[int, int]) -> list[go.Bar]:
    by_kind = defaultdict(list)
    for each in placed:
        by_kind[each.bar.kind.name].append(each)
    kinds = [kind for kind in (*_KINDS, *_KINDS_IN_A_REVISION) if by_kind[kind.name]]
    bars = [_trace(kind, by_kind[kind.name]) for kind in kinds]
    return bars + [_labels(kind, by_kind[kind.name], window) for kind in kinds]


def _row_label(
    name: str, pairing: Pairing, crews: Crews, emphasis: Emphasis, change: CrewChange | None
) -> str:
    is_selected = name == emphasis.selected
    notes = [str(change.fate)] if change and change.fate != Fate.KEPT else []
    if pairing in emphasis.steering.locked:
        notes.append("locked")
    name = as_typed(f"{name} ({', '.join(notes)})" if notes else name)
    if len(crews.groups) > 1:
        group = crews.group_of(pairing).name
        if len(group) > _LONGEST_GROUP_NAME:
            group = f"{group[: _LONGEST_GROUP_NAME - 1]}…"
        name = f"{as_typed(group)} · {name}"
    return f"<b>{name}</b>" if is_selected else name


def _pairing_bars(pairing: Pairing, rules: Rules, change: CrewChange | None) -> Iterator[_Bar]:
    duties = pairing.duties(rules)
    for number, duty in enumerate(duties, start=1):
        yield _Bar(_DUTY, duty.report, duty.release, "", "")
        for leg in duty.legs:
            bars = _leg_bars(leg, _leg_notes(leg, number, duty), pairing, change)
            yield replace(next(bars), flight=leg.flight, is_deadhead=leg.deadhead)
            yield from bars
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
    if leg.transfer:
        return ["By taxi or on a ticket. The times are estimates", note]
    return ["Deadhead: the crew travels as passengers", note] if leg.deadhead else [note]


def _leg_bars(
    leg: Leg, notes: list[str], pairing: Pairing, change: CrewChange | None
) -> Iterator[_Bar]:
    if leg in pairing.legs[: pairing.history]:
        yield _flight_bar(_HISTORY, leg.flight, *notes, "History: it cannot change")
    elif change and leg in change.legs_in:
        kind = _NEW_TRANSFER if leg.transfer else _NEW_DEADHEAD if leg.deadhead else _NEW_LEG
        yield _flight_bar(kind, leg.flight, *notes, _NEW_LEG.name)
    else:
        was = [old.flight for old, new in change.retimed if new == leg] if change else []
        notes = [*notes, *(f"Was {period(old.departure, old.arrival)[0]}" for old in was)]
        kind = _TRANSFER if leg.transfer else _DEADHEAD if leg.deadhead else _FLIGHT
        yield (bar := _flight_bar(kind, leg.flight, *notes))
        if was:
            yield replace(bar, kind=_RETIMED, label="")


def _flight_bar(kind: _Kind, flight: Flight, *notes: str) -> _Bar:
    lines = [*period(flight.departure, flight.arrival), *notes]
    details = hover(f"{flight.flight_id}  {flight.route}", lines)
    return _Bar(kind, flight.departure, flight.arrival, flight.route, details)


def _uncovered_lane(flights: Sequence[Flight], top: float) -> _UncoveredLane:
    if len(flights) <= _MOST_UNCOVERED_BARS:
        bars = _uncovered_bars(flights, top + 0.55) if flights else []
        return _UncoveredLane(max((bar.row + 0.6 for bar in bars), default=top), bars)
    bottom, by_day = top + 2, timeline.departures_by_day(flights)
    columns = timeline.day_columns(by_day, "Uncovered", style.UNCOVERED, top + 0.2, bottom)
    return _UncoveredLane(bottom, columns=columns, counted=[(f, top + 0.3) for f in flights])


def _uncovered_bars(flights: Sequence[Flight], top: float) -> list[_Placed]:
    lanes = _lanes(flights)
    squeeze = min(1, _MOST_LANES / (1 + max(lane for _, lane in lanes)))
    kind = replace(_UNCOVERED, thickness=_UNCOVERED.thickness * squeeze)
    placed = []
    for flight, lane in lanes:
        bar = replace(_flight_bar(kind, flight), flight=flight)
        bar = bar if squeeze == 1 else replace(bar, label="")
        placed.append(_Placed(bar, top + lane * _LANE_HEIGHT * squeeze))
    return placed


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
        width=[bar.kind.thickness for bar, _, _ in placed],
        marker=dict(kind.marker),
        customdata=[name for _, _, name in placed],
        hovertext=[bar.details for bar, _, _ in placed],
        # Plotly prefers the bar whose end is relatively nearest, so a duty would hide its flights.
        hoverinfo="skip" if kind in (_DUTY, _FOUND) else "text",
        showlegend=True,
    )


def _labels(kind: _Kind, placed: list[_Placed], window: tuple[int, int]) -> go.Bar:
    """Labels go on invisible bars a row high, since Plotly hides text taller than its bar."""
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
    return timeline.spans([(bar.start, bar.end, row) for bar, row, _ in placed])
