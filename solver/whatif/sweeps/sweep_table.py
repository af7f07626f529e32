"""A sweep as sweep.csv."""

from codecs import BOM_UTF8
from collections.abc import Sequence
from dataclasses import fields

from solver.files.exports.outputs import excel_csv
from solver.files.exports.tables import Cell, Table, with_warning
from solver.model import Summary
from solver.model.settings import OFF
from solver.whatif.sweeps.points import Point

_FIRST = [
    "flights",
    "covered",
    "crews",
    "lp_value",
    "upper_bound",
    "lp_proven",
    "lp_seconds",
    "seconds",
    "stop_reason",
    "gap",
]
_LAST = ["must_fly_covered", "must_fly_bound", "locked"]
"""After the columns that scripts may find by position."""
_STAFF = ["pilots", "crews_bound", "pilots_bound"]
"""After those too. The pilots' columns are there only if every group's pilots are known."""
_CHANGES = ["homecomings", "changes", "charge", "room_after_charge"]
"""Last of all, and only for a revision."""


def sweep_csv(points: Sequence[Point]) -> bytes:
    figures = list(dict.fromkeys([*_FIRST, *(field.name for field in fields(Summary))]))
    figures = [key for key in figures if key not in _LAST + _STAFF + _CHANGES]
    rows = [
        [
            *(OFF if value is None else _cell(value) for value in point.values.values()),
            *(_cell(getattr(point.plan.summary, key)) if point.plan else None for key in figures),
            str(point.status),
            point.message,
            plan_file(point) if point.plan else "",
            *(getattr(point.plan.summary, key) if point.plan else None for key in _LAST),
        ]
        for point in points
    ]
    table = Table([*points[0].values, *figures, "status", "message", "plan", *_LAST], rows)
    more = _STAFF if any(map(_pilots, points)) else ["crews_bound"]
    if any(point.plan and point.plan.problem.revision for point in points):
        more = more + _CHANGES
    rows = [[*row, *(_figure(p, key) for key in more)] for row, p in zip(rows, points, strict=True)]
    table = Table([*table.headers, *more], rows)
    if plan := next((point.plan for point in points if point.plan), None):
        table = with_warning(table, plan.problem.schedule)
    content = excel_csv(table)
    # Scripts read this file, and Excel needs no byte-order mark on plain ASCII.
    unmarked = content.removeprefix(BOM_UTF8)
    return unmarked if unmarked.isascii() else content


def plan_file(point: Point) -> str:
    return f"plan-{point.index + 1:03}.json"


def describe(point: Point) -> str:
    return ", ".join(f"{k}={OFF if v is None else _cell(v)}" for k, v in point.values.items())


def _figure(point: Point, key: str) -> float | None:
    if key == "pilots":
        return _pilots(point)  # The summary of an older plan lacks them.
    return getattr(point.plan.summary, key) if point.plan else None


def _pilots(point: Point) -> int | None:
    if point.plan and point.plan.problem.crews.counts_pilots:
        return sum(map(point.plan.problem.crews.size_of, point.plan.pairings))
    return None


def _cell(value: Cell) -> Cell:
    return str(value).lower() if isinstance(value, bool) else value
