"""What reading a file of quotes gives, and what it may have to ask."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import NamedTuple

from solver.model import Flight, InputError
from solver.model.flights.clock import format_time
from solver.model.quotes import Quote
from solver.model.text.wording import count, listed

Answers = Mapping[str, str]
"""By the `key` of a `QuoteQuestion`, one of its `choices`."""

ANSWERS = {"decimal_mark": (".", ","), "date_order": ("dmy", "mdy")}


class QuoteQuestion(InputError):
    """A file can be read in two ways. Read it again with `answers={key: choice}`.

    `key` is "decimal_mark" or "date_order", and `choices` has a label for each possible answer.
    """

    def __init__(self, question: str, key: str, choices: Mapping[str, str]) -> None:
        super().__init__(question)
        self.key, self.choices = key, choices


class CurrencyError(InputError):
    """The quotes name several currencies, and nothing is ever converted."""


class QuotedRow(NamedTuple):
    number: int
    """Counted from 1, as a spreadsheet shows it."""
    written: str
    """The flight as the bidder has it."""
    flight: Flight | None

    def __str__(self) -> str:
        return f"row {self.number} ({self.written})"


@dataclass(frozen=True)
class QuoteFile:
    """The `quotes` of the `bidders` in the file `name`, and an account of its rows.

    Each row of a flight is in one of `quoted`, `declined`, `unmatched` (no flight of the plan) and
    `not_on_list` (a flight that is not open). `retimed` has the quoted rows whose flight now has
    other times. `notes` say what was assumed or passed over.
    """

    name: str
    quotes: tuple[Quote, ...]
    bidders: tuple[str, ...]
    currencies: tuple[str, ...] = ()
    is_named_after_file: bool = False
    quoted: tuple[QuotedRow, ...] = ()
    declined: tuple[QuotedRow, ...] = ()
    unmatched: tuple[QuotedRow, ...] = ()
    not_on_list: tuple[QuotedRow, ...] = ()
    retimed: tuple[QuotedRow, ...] = ()
    notes: tuple[str, ...] = ()

    @property
    def currency(self) -> str:
        """As the file names it, or empty."""
        return ", ".join(self.currencies)

    @property
    def headline(self) -> str:
        """Who bids, and how many rows are of each kind."""
        currency = f", in {self.currency}" if self.currency else ""
        return (
            f"{self.name}, from {listed(self.bidders)}{currency}: "
            f"{count(len(self.quoted), 'row')} quoted, {len(self.declined):,} declined, "
            f"{len(self.unmatched) + len(self.not_on_list):,} matching no flight on the list."
        )

    @property
    def remarks(self) -> list[str]:
        """What the planner should know beyond the `headline`, a sentence each."""
        retimed = [
            f"{row} is now {format_time(row.flight.departure)} to {format_time(row.flight.arrival)}"
            for row in self.retimed
            if row.flight
        ]
        lists = {
            "Retimed, for the bidder to confirm": listed(retimed, "; ", most=len(retimed)),
            "No such flight in the plan": listed(self.unmatched),
            "No longer open": listed(self.not_on_list),
        }
        lines = [f"{title}: {rows}." for title, rows in lists.items() if rows]
        if self.is_named_after_file:
            lines.insert(0, f"The file names no bidder, so its name is used: {self.bidders[0]}.")
        return [*lines, *self.notes]


def bidder_key(name: str) -> str:
    """What the spellings of one bidder's name share."""
    return " ".join(name.casefold().split())
