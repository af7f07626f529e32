"""Tables of what a new schedule changes, and of what a revision asks the planner to do."""

from collections.abc import Iterable, Iterator

import pandas as pd

from dashboard.display.wording import from_and_to, moment
from solver.model import Changes, CrewChange, Fate, Flight, Leg, Plan
from solver.model.flights.clock import format_duration
from solver.model.pairing import leg_before_break
from solver.model.revision.revision import ScheduleChanges
from solver.model.text.wording import count

_FLIGHT_COLUMNS = ["Flight", "Route", "Departure (UTC)", "Arrival (UTC)", "Moved"]
Row = list[str]


def schedule_changes_table(flights: ScheduleChanges) -> pd.DataFrame:
    rows = [
        *(["Cancelled", *_cells(flight)] for flight in flights.cancelled),
        *(["Retimed", *_cells(flight, was)] for was, flight in flights.retimed),
        *(["Added", *_cells(flight)] for flight in flights.added),
    ]
    return _table(rows, "Change")


def crew_changes_table(crews: Iterable[CrewChange]) -> pd.DataFrame:
    rows = ([c.id, _status(c), *row] for c in crews for row in _crew_rows(c))
    return _table(rows, "Crew", "Status", "What")


def list_changes_table(changes: Changes, plan: Plan) -> pd.DataFrame:
    why = dict.fromkeys(plan.problem.schedule.flights, "has a crew")
    why |= dict.fromkeys(plan.problem.schedule.margins, "outside the period")
    rows = [
        *(
            ["Joins, but has departed" if plan.problem.is_past(f) else "Joins", *_cells(f)]
            for f in changes.joining
        ),
        *([f"Leaves: {why.get(f, 'cancelled')}", *_cells(f)] for f in changes.leaving),
        *(["Stays, retimed", *_cells(flight, was)] for was, flight in changes.retimed),
    ]
    return _table(rows, "Change")


def bidder_changes_table(changes: Changes) -> pd.DataFrame:
    rows = (
        [bidder, "Retimed", *_cells(new, old)] if new else [bidder, "Cancelled", *_cells(old)]
        for bidder, old, new in changes.bidders_to_tell
    )
    return _table(rows, "Bidder", "Change")


def has_news(crew: CrewChange) -> bool:
    return crew.fate != Fate.KEPT or bool(crew.retimed) or crew.moves_break


def _status(crew: CrewChange) -> str:
    if crew.fate == Fate.KEPT and has_news(crew):
        return "New times" if crew.retimed else "Another break"
    return crew.fate.capitalize()


def _crew_rows(crew: CrewChange) -> Iterator[Row]:
    old, new = crew.old, crew.new
    if not (old and new):
        trip = new or old
        assert trip
        yield [f"A trip of {count(len(trip.legs), 'leg')}, from", *_cells(trip.legs[0].flight)]
        return
    if not has_news(crew):
        yield ["Its trip is over" if new.is_all_history else "No change"]
    if old.group != new.group:
        yield [f"Now in group {new.group}"]
    legs: list[tuple[str, Leg, Flight | None]] = [
        *(("Out", leg, None) for leg in crew.legs_out),
        *(("In", leg, None) for leg in crew.legs_in),
        *(("Retimed", leg, was.flight) for was, leg in crew.retimed),
    ]
    for what, leg, was in sorted(legs, key=lambda each: each[1].flight.departure):
        yield [f"{what} (deadhead)" if leg.deadhead else what, *_cells(leg.flight, was)]
    last_before, last = (leg and leg.flight for leg in map(leg_before_break, (old, new)))
    if crew.moves_break or (crew.fate == Fate.CHANGED and last != last_before):
        yield ["Break after", *_cells(last)] if last else ["No break"]


def _cells(flight: Flight, was: Flight | None = None) -> Row:
    return [
        flight.flight_id,
        from_and_to(flight),
        moment(flight.departure),
        moment(flight.arrival),
        _moved(was, flight) if was else "",
    ]


def _moved(was: Flight, flight: Flight) -> str:
    leaves, lands = (
        f"{format_duration(abs(shift))} {'later' if shift > 0 else 'earlier'}" if shift else ""
        for shift in (flight.departure - was.departure, flight.arrival - was.arrival)
    )
    if leaves == lands:
        return leaves
    return f"Leaves {leaves or 'as before'}, lands {lands or 'as before'}"


def _table(rows: Iterable[Row], *first_columns: str) -> pd.DataFrame:
    columns = [*first_columns, *_FLIGHT_COLUMNS]
    return pd.DataFrame([row + [""] * (len(columns) - len(row)) for row in rows], columns=columns)
