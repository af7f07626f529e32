"""The flights on screen as a file that reads back the same."""

from collections.abc import Mapping, Sequence

from dashboard.display.wording import MARKS
from solver.files import Upload, read_schedule
from solver.files.exports.outputs import amount_cell, excel_csv
from solver.files.exports.tables import Cell, Table, flights_table
from solver.model import InputError, Schedule, Steering

_Columns = Mapping[str, Sequence[Cell]]


def schedule_csv(schedule: Schedule, marks: Steering) -> bytes:
    """Every flight, margins too, with its mark, its own price and the planner's other columns.

    A column that would be read in place of ours, such as one of actual times, is left out.
    """
    flights = schedule.all_flights
    headers, rows = flights_table(flights)
    given = dict(zip(headers, zip(*rows, strict=True), strict=True))
    columns: dict[str, Sequence[Cell]] = {name: given[name] for name in flights_table([]).headers}
    more: dict[str, list[Cell]] = {
        name: ["yes" if flight in getattr(marks, name) else None for flight in flights]
        for name in MARKS
    }
    more["subcontract_cost"] = [amount_cell(flight.subcontract_cost) for flight in flights]
    columns |= {name: cells for name, cells in more.items() if any(cells)}
    others = {name: cells for name, cells in given.items() if name not in columns}
    meant = _as_read(columns)
    if _as_read(columns | others) == meant:
        return _csv(columns | others)
    for name, cells in others.items():
        if _as_read(columns | {name: cells}) == meant:
            columns[name] = cells
    return _csv(columns)


def _csv(columns: _Columns) -> bytes:
    rows = [list(row) for row in zip(*columns.values(), strict=True)]
    return excel_csv(Table(list(columns), rows))


def _as_read(columns: _Columns) -> object:
    try:
        reading = read_schedule(Upload("schedule.csv", _csv(columns)))
    except InputError:
        return None
    return [(f, f.subcontract_cost) for f in reading.schedule.flights], reading.steering
