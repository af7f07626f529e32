"""Counts, lists, periods and quotations, as messages write them."""

import reprlib
from collections.abc import Sequence

from solver.model.flights.clock import to_datetime
from solver.model.text.plain_words import joined

_MOST_LISTED = 12
_LONGEST_QUOTE = 100


def count(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'' if number == 1 else 's'}"


def listed(items: Sequence[object], separator: str = ", ", most: int = _MOST_LISTED) -> str:
    more = f" and {len(items) - most:,} more" if len(items) > most else ""
    return joined(items[:most], separator) + more


def period(first_minute: int, last_minute: int) -> str:
    """The UTC days, as in 1 Mar to 31 Mar 2026."""
    first, last = to_datetime(first_minute), to_datetime(last_minute)
    year = f" {first.year}" if first.year != last.year else ""
    return f"{first.day} {first:%b}{year} to {last.day} {last:%b %Y}"


def shortened(text: str) -> str:
    return text if len(text) <= _LONGEST_QUOTE else f"{text[:_LONGEST_QUOTE]}..."


def quoted(value: object) -> str:
    """As `repr`, but short enough for a message however long or deeply nested the value is."""
    try:
        return shortened(repr(value) if isinstance(value, str) else reprlib.repr(value))
    except ValueError:  # Python will not write out an integer of thousands of digits.
        return "a huge number"
