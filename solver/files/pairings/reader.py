"""Reading a table of pairings against a schedule."""

import re
from collections import defaultdict
from collections.abc import Mapping, Sequence
from itertools import pairwise, product
from typing import NamedTuple
from zoneinfo import available_timezones

from solver.files.pairings.layout import read_pairings_table
from solver.files.pairings.matching import Convention, LegFinder, leaves_zone_open
from solver.files.pairings.repeats import told_apart
from solver.files.pairings.results import PairingsFile, PairingsQuestion, Trip, UnmatchedLeg
from solver.files.reading.columns.tables import Table
from solver.files.reading.columns.vocabulary import plain
from solver.files.reading.field_tables import read_each
from solver.files.reading.results import DOUBTFUL, Source
from solver.files.reading.rows.cells import BadCell, Row
from solver.files.reading.values.dates_and_times import order_dependent
from solver.files.text import one_line, unguard
from solver.model import InputError, Leg, Schedule
from solver.model.flights.schedule import by_departure
from solver.model.text.wording import listed, quoted

_CHOICES = {
    "date_order": {"dmy": "Day first", "mdy": "Month first"},
    "timezone": {"UTC": "UTC", "local": "Local time at each airport"},
}
_QUESTIONS = {
    "date_order": "is the day or the month first in dates such as {}?",
    "timezone": "are dates and times such as {} in UTC or in local time?",
}
_TOTAL = re.compile(r"(?i)(grand |sub-?|trip )?totals?\b")


class _Entry(NamedTuple):
    trip: str
    row: Row
    legs: list[Leg]
    """All that the row may mean."""


def read_pairings(
    source: Source, schedule: Schedule, *, answers: Mapping[str, str] | None = None
) -> PairingsFile:
    """The trips in `source`, a table with a row for each leg, on the flights of `schedule`.

    Dates and times that do not say how they are meant are read in the way that fits the schedule
    best. If two ways fit as well, it raises `PairingsQuestion`, which `answers` settles.
    The answer to "timezone" may also be a zone's name, such as Asia/Dubai.
    """
    table = read_pairings_table(source)
    rows, ids, notes = _leg_rows(table)
    trips, on_reuse = told_apart(rows, ids)
    notes += on_reuse
    finder = LegFinder(schedule)
    convention = _convention(rows, trips, finder, answers or {})
    entries = read_each(rows, lambda r: _Entry(trips[r.number], r, finder.legs(r, convention)))
    if any(leaves_zone_open(row, convention) for row in rows):
        zone = "local time" if convention.timezone == "local" else convention.timezone
        notes.append(f"Dates and times that name no zone are read as {zone}.")
    if _has_open_order(rows):
        notes.append(f"Dates are read {_CHOICES['date_order'][convention.date_order].lower()}.")
    by_trip = defaultdict(list)
    for entry in entries:
        by_trip[entry.trip].append(entry)
    found = tuple(_trip(name, own) for name, own in by_trip.items())
    if not any(trip.legs for trip in found):
        raise InputError(
            f"{table.sheet.label}: no leg matches a flight of {schedule.title}. "
            f"Row {rows[0].number} has {quoted(_as_written(rows[0]))}."
        )
    travelled = {leg.flight for trip in found for leg in trip.legs if not leg.transfer}
    return PairingsFile(
        table.sheet.file,
        found,
        by_departure(travelled.difference(schedule.all_flights, schedule.commercial)),
        tuple(
            UnmatchedLeg(trip, row.number, _as_written(row), len(legs))
            for trip, row, legs in entries
            if len(legs) != 1
        ),
        tuple(notes),
    )


def _leg_rows(table: Table) -> tuple[list[Row], dict[int, str], list[str]]:
    """The rows that are legs, the trip of each by row number, and notes on the other rows."""
    header = [plain(cell) for cell in table.sheet.rows[table.header_row] if cell]
    rows, trips, passed_over, trip = [], {}, list(table.footers), ""
    for number, cells in table.body:
        row, filled = Row(table, number, cells), list(filter(None, cells))
        is_leg = any(map(row.cell, ("flight_id", "departure", "origin", "route")))
        is_total = any(map(_TOTAL.match, filled[:1])) and not re.search(r"\d", _when(row))
        if is_total or list(map(plain, filled)) == header:
            passed_over.append(number)
            continue
        trip = one_line(unguard(row.cell("pairing"))) or trip
        if not is_leg or (len(set(filled)) == 1 and len(filled) > 1):
            passed_over.append(number)
        elif not trip:
            raise InputError(f"{row.bad(BadCell('pairing', 'the first leg needs its trip'))}.")
        else:
            rows.append(row)
            trips[number] = trip
    if not rows:
        raise InputError(f"{table.sheet.label} has no legs under its headers.")
    remarks = {"Passed over as totals, headings or notes": sorted(passed_over)}
    for kind, label in DOUBTFUL.items():
        marked = [r.number for r in rows if table.sheet.marked_rows.get(r.number - 1) == kind]
        remarks[f"{label} are read too"] = marked
    return rows, trips, [f"{what}: row {listed(at)}." for what, at in remarks.items() if at]


def _has_open_order(rows: Sequence[Row]) -> bool:
    return any(order_dependent(row.cell(field)) for row in rows for field in ("date", "departure"))


def _convention(
    rows: Sequence[Row], trips: Mapping[int, str], finder: LegFinder, answers: Mapping[str, str]
) -> Convention:
    """The one that finds most flights, and then has most of them follow each other."""
    for key, answer in answers.items():
        is_known = answer in _CHOICES.get(key, ())
        if not (is_known or (key == "timezone" and answer in available_timezones())):
            raise InputError(f"{quoted(answer)} is no answer to a question on {quoted(key)}.")
    orders, zones = ([answers[k]] if k in answers else list(_CHOICES[k]) for k in _CHOICES)
    orders = orders if _has_open_order(rows) else orders[:1]
    if not any(leaves_zone_open(row, Convention(o, "UTC")) for row in rows for o in orders):
        zones = zones[:1]
    ways = [Convention(*way) for way in product(orders, zones)]
    if len(ways) == 1:
        return ways[0]
    found = {way: [_only_leg(finder, row, way) for row in rows] for way in ways}

    def fit(way: Convention) -> tuple[int, int]:
        legs = [
            (trips[r.number], leg.flight) for r, leg in zip(rows, found[way], strict=True) if leg
        ]
        joins = (a == b and x.arrival <= y.departure for (a, x), (b, y) in pairwise(legs))
        return len(legs), sum(joins)

    best = max(ways, key=fit)
    for rival in (way for way in ways if fit(way) == fit(best) and found[way] != found[best]):
        key = "timezone" if rival.date_order == best.date_order else "date_order"
        row = next(r for r, a, b in zip(rows, found[best], found[rival], strict=True) if a != b)
        question = _QUESTIONS[key].format(quoted(_when(row)))
        raise PairingsQuestion(f"{row.table.sheet.file}: {question}", key, _CHOICES[key])
    return best


def _only_leg(finder: LegFinder, row: Row, convention: Convention) -> Leg | None:
    try:
        legs = finder.legs(row, convention)
    except BadCell:
        return None
    return legs[0] if len(legs) == 1 else None


def _trip(name: str, entries: Sequence[_Entry]) -> Trip:
    def first(field: str) -> str:
        return unguard(next(filter(None, (entry.row.cell(field) for entry in entries)), ""))

    matched = [entry for entry in entries if len(entry.legs) == 1]
    matched.sort(key=lambda entry: entry.legs[0].flight.departure)
    rests = [entry.row.cell("rest_after").casefold() for entry in matched[:-1]]
    return Trip(
        name,
        tuple(entry.legs[0] for entry in matched),
        first("group"),
        first("base").upper(),
        rests.index("break") + 1 if "break" in rests else None,
        states_break="break" in rests or {"connection", "layover"}.issuperset(rests),
    )


def _when(row: Row) -> str:
    return one_line(f"{row.cell('date')} {row.cell('departure')}").strip()


def _as_written(row: Row) -> str:
    return one_line(f"{row.cell('flight_id')} {_when(row)}").strip()
