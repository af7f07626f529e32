"""Names and sums, as the pages write them."""

from collections.abc import Sequence

from solver.model import Flight, Pairing, Problem, Schedule, Steering
from solver.model.flights.clock import HOUR, to_datetime
from solver.model.settings import Value
from solver.model.text.plain_words import in_plain_words

MARKS = {"must_fly": "Must fly", "subcontracted": "Already subcontracted"}


def name_on_screen(schedule: Schedule) -> str:
    """A plan.json from a script or an older version may have no name."""
    return schedule.name or "Unnamed schedule"


def value_on_screen(key: str, value: Value) -> str:
    return in_plain_words(Problem.spec(key).format(value))


def first_flight(pairing: Pairing) -> Flight:
    """The first flight operated, which identifies a pairing. Crews may share a first deadhead."""
    return next(iter(pairing.operated), pairing.legs[0].flight)


def from_and_to(flight: Flight) -> str:
    return f"{flight.origin} → {flight.destination}"


def marks_on(flight: Flight, steering: Steering) -> list[str]:
    return [label for name, label in MARKS.items() if flight in getattr(steering, name)]


def moment(minutes: int) -> str:
    return f"{to_datetime(minutes):%a %d %b %H:%M}"


def block_hours(flights: Sequence[Flight]) -> float:
    return sum(flight.block_minutes for flight in flights) / HOUR
