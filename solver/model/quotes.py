"""What bidders ask for flying the subcontract list, and what they are given."""

from dataclasses import dataclass

from solver.model.errors import InputError
from solver.model.flights.schedule import Flight, by_departure
from solver.model.text.wording import quoted

_HIGHEST_PRICE = 1e13
"""Beyond this, a float no longer holds the cents."""


@dataclass(frozen=True)
class Quote:
    """A `bidder`'s `price` for all of `flights`, or none of them.

    `lot` is the bidder's name for them. A price for one flight alone has none.
    """

    bidder: str
    flights: tuple[Flight, ...]
    price: float
    lot: str = ""

    def __post_init__(self) -> None:
        object.__setattr__(self, "flights", by_departure(set(self.flights)))
        if not self.bidder.strip():
            raise InputError("A quote needs the name of its bidder.")
        if not self.flights:
            raise InputError(f"A quote from {quoted(self.bidder)} names no flight.")
        if not 0 < self.price <= _HIGHEST_PRICE:
            raise InputError(
                f"The price from {quoted(self.bidder)} for {self.flights[0]} must be above zero, "
                f"and at most {_HIGHEST_PRICE:,.0f}."
            )


@dataclass(frozen=True)
class Award:
    """The `bidder` who flies one flight, and the `price` paid: its own, or its share of `lot`'s."""

    bidder: str
    price: float
    lot: str = ""

    def __post_init__(self) -> None:
        if not self.bidder.strip():
            raise InputError("An award needs the name of its bidder.")
        if not 0 <= self.price <= _HIGHEST_PRICE:
            raise InputError(
                f"The price paid to {quoted(self.bidder)} must be from 0 to {_HIGHEST_PRICE:,.0f}."
            )
