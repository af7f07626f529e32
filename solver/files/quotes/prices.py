"""Prices as bidders type them: 12.500,00, USD 12,500, 12.5k, or no bid."""

import re
import unicodedata
from collections.abc import Iterable
from contextlib import suppress

from solver.files.quotes.currencies import CURRENCY, WITH_THREE_DECIMALS, currencies_in
from solver.files.quotes.results import QuoteQuestion
from solver.files.reading.values.quantities import amount_reader
from solver.model.text.wording import quoted

_PRICE = re.compile(r"(\d[\d.,'\u2019 ]*?(?:e[+-]\d\d?)?)(?:[.,/]-+)? ?(k|m|)")
_SCALES = {"": 1, "k": 1_000, "m": 1_000_000}
_AMBIGUOUS = re.compile(r"[1-9]\d{0,2}([.,])\d{3}")
_HIGHEST = 1e12


class Prices:
    """Reads the price `cells` of one file, which together may tell what 12,500 is."""

    def __init__(self, file: str, cells: Iterable[str], decimal_mark: str | None) -> None:
        self._file, self._decimal_mark = file, decimal_mark
        numbers = [found[1] for found in map(_parts, cells) if found]
        self._as_the_others = amount_reader(numbers, is_workbook=False)

    def read(self, text: str) -> float | None:
        """None for no bid: zero, or words with no figure. Raises ValueError or `QuoteQuestion`."""
        if not any(map(str.isdigit, text)):
            return None
        if not (found := _parts(text)):
            raise ValueError("not a price; write one amount, such as 12500, or no bid")
        number, scale = found.groups()
        if ambiguous := _AMBIGUOUS.fullmatch(number):
            is_decimal = self._is_decimal(text, number, ambiguous[1], bool(scale))
            amount = float(number.replace(ambiguous[1], "." if is_decimal else ""))
        else:
            amount = self._as_the_others(number)
        if (price := round(amount * _SCALES[scale], 2)) > _HIGHEST:
            raise ValueError("too large for a price")
        return price or None

    def _is_decimal(self, text: str, number: str, mark: str, is_scaled: bool) -> bool:
        """Prices seldom have three decimals, so only the planner's answer makes them that."""
        if self._decimal_mark:
            return mark == self._decimal_mark
        thousands = int(number.replace(mark, ""))
        named = currencies_in(text)
        if named and not is_scaled and WITH_THREE_DECIMALS.isdisjoint(named):
            return False
        with suppress(ValueError):
            if self._as_the_others(number) == thousands:
                return False
        other = "," if mark == "." else "."
        raise QuoteQuestion(
            f"{self._file}: in the price {quoted(text)}, is {number} {thousands}, "
            f"or about {round(thousands / 1000)}?",
            "decimal_mark",
            {other: f"{thousands}: it marks thousands", mark: f"{number}: it marks decimals"},
        )


def _parts(text: str) -> re.Match[str] | None:
    """The number, and the k or m after it."""
    bare = CURRENCY.sub("", unicodedata.normalize("NFKC", text))
    return _PRICE.fullmatch(bare.strip().lstrip("'").lower())
