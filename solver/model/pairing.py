"""One crew's legs, the duties that they make, and the order and ids of a plan's pairings."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from typing import Self

from solver.model.flights.clock import HOUR
from solver.model.flights.schedule import Flight, Transfer, departure_order
from solver.model.rules.rules import TOLERANCE, Rules

_NUMBERED = re.compile(r"P([0-9]{1,9})")


@dataclass(frozen=True)
class Leg:
    """One `flight` of a pairing. If `deadhead` is true, the crew travels as passengers."""

    flight: Flight
    deadhead: bool = False

    @property
    def transfer(self) -> bool:
        """Whether it is a taxi or a ticket along a `Link`, and no flight of any timetable."""
        return isinstance(self.flight, Transfer)


@dataclass(frozen=True)
class Duty:
    """The `legs` between two rests, from `report` to `release`, in minutes since 1970 UTC.

    `follows_break` is true for the first duty after the break at home.
    """

    legs: tuple[Leg, ...]
    report: float
    release: float
    follows_break: bool

    @property
    def operated(self) -> tuple[Flight, ...]:
        """Its flights, without the deadheads."""
        return _operated(self.legs)


@dataclass(frozen=True)
class Pairing:
    """One crew's trip: its `legs`, in order.

    `break_after` is the number of legs before the break at home, or None without one.
    """

    legs: tuple[Leg, ...]
    break_after: int | None = None
    group: str = field(default="", compare=False)
    """The name of its crew's group. The same legs are the same pairing, whoever flies them."""
    id: str = field(default="", compare=False)
    """Its crew's. A plan gives one to each pairing that has none."""
    history: int = field(default=0, compare=False)
    """In a revision: how many of its legs are in the past."""

    @classmethod
    def of(cls, flights: Iterable[Flight], break_after: int | None = None) -> Self:
        """A pairing that operates all of `flights`, with a break after `break_after` of them."""
        return cls(tuple(Leg(flight) for flight in flights), break_after)

    @property
    def operated(self) -> tuple[Flight, ...]:
        """Its flights, without the deadheads."""
        return _operated(self.legs)

    @property
    def is_all_history(self) -> bool:
        """Whether every leg departed before a revision's cut-off."""
        return 0 < self.history == len(self.legs)

    @property
    def deadheads(self) -> int:
        """How many of its legs are deadheads."""
        return sum(leg.deadhead for leg in self.legs)

    @property
    def flight_minutes(self) -> int:
        """The block time of the flights that it operates."""
        return sum(flight.block_minutes for flight in self.operated)

    def duties(self, rules: Rules) -> list[Duty]:
        """The legs, split at the break and at each gap that is a layover under `rules`."""
        starts = [i for i in range(len(self.legs)) if self._starts_duty(i, rules)]
        return [
            Duty(
                legs=self.legs[start:end],
                report=self.legs[start].flight.departure - rules.report_minutes,
                release=self.legs[end - 1].flight.arrival + rules.release_minutes,
                follows_break=start == self.break_after,
            )
            for start, end in zip(starts, [*starts[1:], len(self.legs)], strict=False)
        ]

    def span_minutes(self, rules: Rules) -> float:
        """From first report to last release under `rules`, less the break."""
        stays = [self.legs[: self.break_after]]
        if self.break_after is not None:
            stays.append(self.legs[self.break_after :])
        overhead = rules.report_minutes + rules.release_minutes
        return sum(s[-1].flight.arrival - s[0].flight.departure + overhead for s in stays if s)

    def _starts_duty(self, index: int, rules: Rules) -> bool:
        if index in (0, self.break_after):
            return True
        gap = self.legs[index].flight.departure - self.legs[index - 1].flight.arrival
        rest = gap - rules.release_minutes - rules.report_minutes
        return rest >= rules.in_force.min_layover_hours * HOUR - TOLERANCE


def _operated(legs: tuple[Leg, ...]) -> tuple[Flight, ...]:
    return tuple(leg.flight for leg in legs if not leg.deadhead)


def history_of(pairing: Pairing) -> Pairing:
    """Its legs in the past, with the break only if that is over."""
    history, break_after = pairing.history, pairing.break_after
    taken = break_after if break_after is not None and break_after < history else None
    return replace(pairing, legs=pairing.legs[:history], break_after=taken)


def still_to_operate(pairing: Pairing) -> tuple[Flight, ...]:
    return _operated(pairing.legs[max(0, pairing.history) :])


def leg_before_break(pairing: Pairing) -> Leg | None:
    return pairing.legs[pairing.break_after - 1] if pairing.break_after else None


def in_order(pairings: Iterable[Pairing]) -> tuple[Pairing, ...]:
    """By first departure. Several crews may begin on one deadhead, so ties go by flight."""

    def place(pairing: Pairing) -> tuple[object, ...]:
        first = pairing.legs[0].flight
        return first.departure, departure_order((*pairing.operated, first)[0])

    return tuple(sorted(pairings, key=place))


def pairing_ids(count: int, after: int = 0) -> list[str]:
    """P01, P02 and so on, padded so that they sort as text."""
    width = max(2, len(str(after + count)))
    return [f"P{after + number:0{width}d}" for number in range(1, count + 1)]


def highest_number(pairings: Iterable[Pairing]) -> int:
    found = (_NUMBERED.fullmatch(pairing.id) for pairing in pairings)
    return max((int(match[1]) for match in found if match), default=0)


def with_ids(pairings: Sequence[Pairing], last_number: int) -> tuple[Pairing, ...]:
    """Each that has no id, or an earlier one's, gets a number that no crew has had."""
    owners = {pairing.id: n for n, pairing in reversed(list(enumerate(pairings))) if pairing.id}
    fresh = iter(
        pairing_ids(len(pairings) - len(owners), max(last_number, highest_number(pairings)))
    )
    return tuple(
        pairing if owners.get(pairing.id) == n else replace(pairing, id=next(fresh))
        for n, pairing in enumerate(pairings)
    )
