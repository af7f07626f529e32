"""Flights, and a month of them."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from itertools import filterfalse, pairwise
from typing import Self

from solver.model.errors import InputError
from solver.model.flights.airports import airport_key, same_airport
from solver.model.flights.clock import format_time
from solver.model.flights.period import Period
from solver.model.text.wording import count, listed, period

Service = tuple[str, str, str]
"""A flight's number, and the `airport_key` of each end."""


@dataclass(frozen=True, eq=False)
class Flight:
    """Flight number `flight_id`, from the airport `origin` to `destination`.

    `departure` and `arrival` are minutes since 1970 UTC. `subcontract_cost` is its own price, in
    place of the hourly rate. Two flights are the same when their number, airports and times are,
    and an airport is the same under its IATA and its ICAO code.
    """

    flight_id: str
    origin: str
    destination: str
    departure: int
    arrival: int
    extra: Mapping[str, str] = field(default_factory=dict, compare=False, repr=False)
    """The user's other columns, carried into the exports."""
    subcontract_cost: float | None = field(default=None, compare=False, repr=False)

    def __post_init__(self) -> None:
        if self.arrival <= self.departure:
            raise InputError(f"{self}: the arrival is not after the departure.")
        if self.subcontract_cost is not None and not 0 <= self.subcontract_cost < float("inf"):
            raise InputError(f"{self}: subcontract_cost must be a number, zero or more.")

    def __eq__(self, other: object) -> bool:
        return self._identity == other._identity if isinstance(other, Flight) else NotImplemented

    def __hash__(self) -> int:
        return hash(self._identity)

    @cached_property
    def _identity(self) -> tuple[int, str, int, str, str]:
        number, origin, destination = service_of(self)
        return self.departure, number, self.arrival, origin, destination

    @property
    def block_minutes(self) -> int:
        """From departure to arrival."""
        return self.arrival - self.departure

    @property
    def route(self) -> str:
        """The two airports, as in AUH-FRA."""
        return f"{self.origin}-{self.destination}"

    def __str__(self) -> str:
        return f"{self.flight_id} {self.route} {format_time(self.departure)}"


class Transfer(Flight):
    """A taxi or a passenger flight along a link, at any time. Only a deadhead can be one."""

    @classmethod
    def of(cls, origin: str, destination: str, departure: int, arrival: int) -> Self:
        return cls("Transfer", origin, destination, departure, arrival)


def service_of(flight: Flight) -> Service:
    """What a flight has in common with its repeats on other days."""
    return flight.flight_id, airport_key(flight.origin), airport_key(flight.destination)


def meet(before: Flight, after: Flight) -> bool:
    """Whether `after` leaves from where `before` lands."""
    return same_airport(before.destination, after.origin)


def departure_order(flight: Flight) -> tuple[int, str, int, str, str]:
    return flight._identity


def by_departure(flights: Iterable[Flight]) -> tuple[Flight, ...]:
    """In one order whatever the order given, so that a plan does not depend on row order."""
    return tuple(sorted(flights, key=departure_order))


@dataclass(frozen=True)
class BadRow:
    """The cell that kept `row` of `file` from being read: its `column`, `value` and `cause`."""

    file: str
    row: int
    column: str
    value: str
    cause: str

    def __str__(self) -> str:
        return f"{self.file}, row {self.row}, {self.column} {self.value[:80]!r}: {self.cause}"


@dataclass(frozen=True)
class Schedule:
    """The `flights` to cover, by departure, and `commercial` flights for deadheads only.

    Given `days`, it sorts the flights that depart on other days into `margins`. So
    `dataclasses.replace(schedule, days=...)` chooses, moves or removes the period.
    """

    flights: tuple[Flight, ...]
    commercial: tuple[Flight, ...] = ()
    name: str = field(default="", compare=False)
    """What the planner knows it by, such as the name of its file."""
    skipped: tuple[BadRow, ...] = field(default=(), compare=False, repr=False)
    """Rows left out as unreadable. Their flights get neither a crew nor a subcontractor."""
    days: Period | None = None
    """The period that the plan is for. With None, it is for every flight."""
    margins: tuple[Flight, ...] = ()
    """The flights outside the period. Crews may fly them, but they are worth nothing."""

    def __post_init__(self) -> None:
        every = by_departure((*self.flights, *self.margins))
        for earlier, later in pairwise(every):
            if earlier == later:
                raise InputError(f"{later} is in the schedule twice.")
        object.__setattr__(self, "flights", tuple(filter(self.is_in_period, every)))
        object.__setattr__(self, "margins", tuple(filterfalse(self.is_in_period, every)))
        object.__setattr__(self, "commercial", by_departure(self.commercial))
        if every and not self.flights:
            extent = period(every[0].departure, every[-1].departure)
            raise InputError(
                f"No flight departs in the period, {self.days}. The flights run from {extent}."
            )

    def is_in_period(self, flight: Flight) -> bool:
        """Whether `flight` departs on one of `days`. With none, every flight does."""
        return self.days is None or flight.departure in self.days.minutes

    @cached_property
    def all_flights(self) -> tuple[Flight, ...]:
        """`flights` and `margins` together, by departure: all that a crew may operate."""
        return by_departure(self.flights + self.margins) if self.margins else self.flights

    def __len__(self) -> int:
        return len(self.flights)

    @property
    def period(self) -> str:
        """In words: `days`, or else from the first departure to the last."""
        if self.days:
            return str(self.days)
        flights = self.flights
        return period(flights[0].departure, flights[-1].departure) if flights else "no flights"

    @property
    def title(self) -> str:
        """The name and the period, since one name may serve for every month."""
        return f"{self.name} ({self.period})" if self.name else self.period

    @property
    def skipped_warning(self) -> str:
        """Empty if every row was read. It quotes no cell, so it is safe to send on."""
        rows = list(dict.fromkeys(f"{bad.file}, row {bad.row}" for bad in self.skipped))
        if not rows:
            return ""
        return (
            f"Skipped as unreadable, with neither a crew nor a subcontractor: "
            f"{count(len(rows), 'row')} ({listed(rows, '; ')})."
        )

    @property
    def extra_columns(self) -> tuple[str, ...]:
        """The headers of the planner's own columns."""
        return tuple(dict.fromkeys(name for flight in self.all_flights for name in flight.extra))

    @property
    def airports(self) -> tuple[str, ...]:
        """The codes of the airports that `all_flights` touch, sorted."""
        return tuple(sorted({code for f in self.all_flights for code in (f.origin, f.destination)}))
