"""Names and sums, as the pages write them."""

from calendar import monthrange
from collections.abc import Sequence
from datetime import date

from solver.model import Flight, Pairing, Period, Plan, Problem, Schedule, Steering
from solver.model.flights.clock import HOUR, to_datetime
from solver.model.settings import Value
from solver.model.text.plain_words import in_plain_words
from solver.model.text.wording import count

MARKS = {"must_fly": "Must fly", "subcontracted": "Already subcontracted"}


def name_on_screen(schedule: Schedule) -> str:
    """A plan.json from a script or an older version may have no name."""
    return schedule.name or "Unnamed schedule"


def value_on_screen(key: str, value: Value) -> str:
    return in_plain_words(Problem.spec(key).format(value))


def trips_at_fault(plan: Plan) -> str:
    """As in "2 imported trips break the rules"."""
    trips = len({fault.pairing for fault in plan.faults})
    return f"{count(trips, 'imported trip')} {'breaks' if trips == 1 else 'break'} the rules"


def first_flight(pairing: Pairing) -> Flight:
    """The first flight operated, which identifies a pairing. Crews may share a first deadhead."""
    return next(iter(pairing.operated), pairing.legs[0].flight)


def from_and_to(flight: Flight) -> str:
    return f"{flight.origin} → {flight.destination}"


def marks_on(flight: Flight, steering: Steering) -> list[str]:
    return [label for name, label in MARKS.items() if flight in getattr(steering, name)]


def moment(minutes: int) -> str:
    return f"{to_datetime(minutes):%a %d %b %H:%M}"


def money(amount: float) -> str:
    """With cents only where there are some."""
    return f"{amount:,.2f}".removesuffix(".00")


def period_line(schedule: Schedule) -> str:
    """What the plan is for, and what is there only for trips to use. Empty with no period."""
    if (days := schedule.days) is None:
        return ""
    name = f"{days.first:%B}" if days == whole_month(days.first) else str(days)
    own = f"{name}: {count(len(schedule), 'flight')}"
    if not schedule.margins:
        return f"{own}, and none around it. Load a week on each side for trips that cross its ends."
    return f"{own}, and {len(schedule.margins):,} around it for trips that cross its ends."


def whole_month(day: date) -> Period:
    return Period(day.replace(day=1), day.replace(day=monthrange(day.year, day.month)[1]))


def block_hours(flights: Sequence[Flight]) -> float:
    return sum(flight.block_minutes for flight in flights) / HOUR
