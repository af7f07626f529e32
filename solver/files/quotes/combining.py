"""Putting the files of several bidders together."""

from collections.abc import Iterable

from solver.files.quotes.currencies import distinct
from solver.files.quotes.results import CurrencyError, QuoteFile, bidder_key
from solver.model.quotes import Quote
from solver.model.text.wording import listed


def combined(
    files: Iterable[QuoteFile], *, same_currency: bool = False
) -> tuple[tuple[Quote, ...], list[str]]:
    """The quotes in `files`, oldest file first, and a note for each that a later one replaces.

    Raises `CurrencyError` if those that count name different currencies, unless `same_currency`
    confirms that they are one.
    """
    latest: dict[str, QuoteFile] = {}
    notes = []
    for file in files:
        for bidder in file.bidders:
            if earlier := latest.get(bidder_key(bidder)):
                notes.append(f"For {bidder}, {file.name} replaces {earlier.name}.")
            latest[bidder_key(bidder)] = file
    quotes = tuple(
        quote
        for key, file in latest.items()
        for quote in file.quotes
        if bidder_key(quote.bidder) == key
    )
    named = [file for file in latest.values() if file.quotes and file.currencies]
    if not same_currency and len(distinct([c for file in named for c in file.currencies])) > 1:
        each = list(dict.fromkeys(f"{file.name} in {file.currency}" for file in named))
        raise CurrencyError(
            f"The quotes name different currencies: {listed(each, '; ')}. Nothing is converted, "
            "so ask for prices in one currency."
        )
    return quotes, notes
