"""What reading a table of pairings gives, and what it may have to ask."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import NamedTuple

from solver.model import Flight, InputError, Leg
from solver.model.text.wording import count, listed


class PairingsQuestion(InputError):
    """A table can be read in two ways. Read it again with `answers={key: choice}`.

    `key` is "date_order" or "timezone", and `choices` has a label for each possible answer.
    """

    def __init__(self, question: str, key: str, choices: Mapping[str, str]) -> None:
        super().__init__(question)
        self.key, self.choices = key, choices


class Trip(NamedTuple):
    """One pairing as the table has it. `group` and `base` are empty where it does not say."""

    id: str
    legs: tuple[Leg, ...]
    group: str
    base: str
    break_after: int | None
    states_break: bool
    """Whether the table says where the break is, or that there is none."""


class UnmatchedLeg(NamedTuple):
    trip: str
    row: int
    written: str
    flights_that_fit: int

    def __str__(self) -> str:
        fit = count(self.flights_that_fit, "flight") if self.flights_that_fit else "no flight"
        return f"row {self.row} ({self.written}) matches {fit}"


@dataclass(frozen=True)
class PairingsFile:
    """The `trips` in the file `name`, and an account of its rows.

    Each row is a leg of a trip, or is `unmatched`, or is named in `notes`, which also say what was
    assumed. `commercial` has the deadheads that are on no flight of the schedule.
    """

    name: str
    trips: tuple[Trip, ...]
    commercial: tuple[Flight, ...]
    unmatched: tuple[UnmatchedLeg, ...]
    notes: tuple[str, ...]

    @property
    def account(self) -> list[str]:
        """What became of the rows, in sentences."""
        legs = [leg for trip in self.trips for leg in trip.legs]
        deadheads = sum(leg.deadhead for leg in legs)
        headline = (
            f"{self.name}: {count(len(self.trips), 'trip')} in "
            f"{count(len(legs) + len(self.unmatched), 'row')}: {len(legs) - deadheads:,} operated, "
            f"{count(deadheads, 'deadhead')}, {len(self.unmatched):,} unmatched."
        )
        lists = {
            "Left out of their trips": listed([f"{u.trip}, {u}" for u in self.unmatched], "; "),
            "Trips with no leg left": listed([trip.id for trip in self.trips if not trip.legs]),
            "Deadheads taken as commercial flights": listed(self.commercial, "; "),
        }
        return [
            headline,
            *(f"{what}: {text}." for what, text in lists.items() if text),
            *self.notes,
        ]
