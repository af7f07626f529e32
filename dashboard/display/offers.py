"""What each bidder asks for each of our lots, side by side."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import cache

import pandas as pd

from dashboard.display.wording import moment, money
from solver.model import Award, Flight, Quote
from solver.model.lots import Lot
from solver.model.text.wording import count

CHEAPEST = "✓"


@dataclass(frozen=True)
class Offer:
    """One bidder's cheapest way to fly all that they quoted of a lot."""

    quotes: tuple[Quote, ...]
    flights: int
    """How many of the lot's flights that is."""

    @property
    def price(self) -> float:
        return _price(self.quotes)


Offers = dict[str, dict[str, Offer]]
"""By the lot's id, and then by bidder."""


def offers_for(lots: Sequence[Lot], quotes: Iterable[Quote]) -> Offers:
    naming: dict[Flight, dict[str, list[Quote]]] = defaultdict(lambda: defaultdict(list))
    for quote in quotes:
        for flight in quote.flights:
            naming[flight][quote.bidder].append(quote)
    return {
        lot.id: {
            bidder: _offer({f: naming[f][bidder] for f in lot.flights if bidder in naming[f]})
            for bidder in sorted({bidder for flight in lot.flights for bidder in naming[flight]})
        }
        for lot in lots
    }


def offers_table(
    lots: Sequence[Lot], offers: Offers, awards: Mapping[Flight, Award]
) -> pd.DataFrame:
    bidders = sorted({bidder for own in offers.values() for bidder in own})
    rows = []
    for lot in lots:
        own, size = offers[lot.id], len(lot.flights)
        least = min((offer.price for offer in own.values() if offer.flights == size), default=None)
        winners = (awards[f].bidder if f in awards else "nobody" for f in lot.flights)
        about = [lot.id, lot.route, moment(lot.flights[0].departure)]
        cells = [_cell(own[bidder], lot, least) if bidder in own else "" for bidder in bidders]
        rows.append([*about, ", ".join(dict.fromkeys(winners)), *cells])
    ours = ["Lot", "Route", "From (UTC)", "Goes to"]
    theirs = [f"{bidder} (bidder)" if bidder in ours else bidder for bidder in bidders]
    return pd.DataFrame(rows, columns=ours + theirs)


def _offer(naming: Mapping[Flight, Sequence[Quote]]) -> Offer:
    """`naming` has the bidder's quotes for each flight. The lot is small, so all ways are tried."""

    @cache
    def cheapest(left: tuple[Flight, ...]) -> tuple[Quote, ...]:
        if not left:
            return ()
        ways = (
            (quote, *cheapest(tuple(f for f in left if f not in quote.flights)))
            for quote in naming[left[0]]
        )
        return min(ways, key=_price)

    # Shortest first, so that a long lot priced by flight never recurses deeply.
    flights = tuple(naming)
    for start in reversed(range(len(flights))):
        cheapest(flights[start:])
    return Offer(cheapest(flights), len(flights))


def _price(quotes: Iterable[Quote]) -> float:
    return round(sum(quote.price for quote in quotes), 2)


def _cell(offer: Offer, lot: Lot, least: float | None) -> str:
    text = money(offer.price)
    if offer.flights < len(lot.flights):
        text += f" for {offer.flights} of {len(lot.flights)}"
    elif offer.price == least:
        text = f"{CHEAPEST} {text}"
    if others := {f for quote in offer.quotes for f in quote.flights}.difference(lot.flights):
        text += f", with {count(len(others), 'other flight')}"
    return text
