"""The currencies that a bidder names. They are only compared, never converted."""

import re
from collections.abc import Collection

_CODES = (
    "aed aud azn bdt bgn bhd brl cad chf clp cny cop czk dkk egp etb eur gbp hkd huf idr ils inr "
    "iqd isk jod jpy kes krw kwd kzt lkr lyd mad mxn myr ngn nok nzd omr pen php pkr pln qar ron "
    "rub sar sek sgd thb tnd try twd uah usd vnd zar"
)
_OTHER_NAMES = {
    "us$": "USD",
    "€": "EUR",
    "euros": "EUR",
    "euro": "EUR",
    "£": "GBP",
    "₹": "INR",
    "rmb": "CNY",
    "dollars": "$",
    "$": "$",
    "¥": "¥",
}
_SHARED_SIGNS = {"$": {"USD", "AUD", "CAD", "HKD", "NZD", "SGD"}, "¥": {"JPY", "CNY"}}
WITH_THREE_DECIMALS = {"BHD", "IQD", "JOD", "KWD", "LYD", "OMR", "TND"}
_WORDS = "|".join([*filter(str.isalpha, _OTHER_NAMES), *_CODES.split()])
_SIGNS = "|".join(re.escape(name) for name in _OTHER_NAMES if not name.isalpha())
CURRENCY = re.compile(rf"(?i){_SIGNS}|(?:(?<![a-z])|(?<=\dk))(?:{_WORDS})(?![a-z])")


def currencies_in(text: str) -> list[str]:
    return [_OTHER_NAMES.get(name.lower(), name.upper()) for name in CURRENCY.findall(text)]


def distinct(currencies: Collection[str]) -> tuple[str, ...]:
    """Each once, and without a sign such as $ beside a currency that it may stand for."""
    named = set(currencies)
    return tuple(sorted(c for c in named if named.isdisjoint(_SHARED_SIGNS.get(c, ()))))
