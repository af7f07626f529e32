"""How edits to flights are written to a tab's saved work, and read back."""

from dashboard.state.flight_edits.edits import FlightEdit
from dashboard.state.flight_edits.pending import PendingEdit, Standing
from dashboard.state.saving.saved_values import inline
from solver.files.plans.flights_json import Document, flight_to_dict, read_flights
from solver.model import Flight


def _put_flights(**flights: Flight | None) -> Document:
    return {key: [flight_to_dict(flight)] for key, flight in flights.items() if flight}


def _get_flight(saved: Document, key: str) -> Flight | None:
    return next(iter(read_flights(saved, key)), None)


def _put_edit(edit: FlightEdit) -> Document:
    return _put_flights(was=edit.was, now=edit.now)


def _get_edit(saved: Document) -> FlightEdit:
    return FlightEdit(_get_flight(saved, "was"), _get_flight(saved, "now"))


def _put_pending(each: PendingEdit) -> Document:
    return _put_edit(each.edit) | _put_flights(found=each.found) | {"standing": each.standing.name}


def _get_pending(saved: Document) -> PendingEdit:
    return PendingEdit(_get_edit(saved), _get_flight(saved, "found"), Standing[saved["standing"]])


FLIGHT_EDITS = inline(
    lambda edits: list(map(_put_edit, edits)), lambda saved: tuple(map(_get_edit, saved))
)
PENDING_EDITS = inline(
    lambda edits: list(map(_put_pending, edits)), lambda saved: tuple(map(_get_pending, saved))
)
