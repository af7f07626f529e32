"""Times and numbers in options, where Python's own reading could differ from what was meant."""

import re
from contextlib import suppress
from datetime import date, datetime
from typing import Any

from typer import BadParameter, Option

from solver.cli.terminal import say
from solver.files.plans.flights_json import YEARS
from solver.model import InputError, Period
from solver.model.settings import thousands_warning
from solver.model.text.wording import quoted

# Checked first, since `datetime.fromisoformat` misreads two forms: it takes T06.30 for 06:00, and
# the zone in 2026-03-10+04:00 for a time of day.
_MOMENT = re.compile(
    r"""(?P<day> \d{4}-\d\d-\d\d | \d{8} | \d{4}-?W\d\d-?\d )
    (?: [T_ ]
        (?P<time> \d\d (?: :?\d\d (?: :?\d\d (?:[.,]\d+)? )? )? )
        [ ]? (?P<zone> Z | [+-]\d\d (?: :?[0-5]\d )? )?
    )?""",
    re.VERBOSE,
)


def moment(option: str, text: str) -> datetime:
    """The date or time that was typed for `option`. It has a zone only if `text` has one."""
    if found := _MOMENT.fullmatch(text.strip().upper()):
        with suppress(ValueError):
            iso = f"{found['day']}T{found['time'] or '00'}{found['zone'] or ''}"
            if (read := datetime.fromisoformat(iso)).year in YEARS:
                return read
    raise InputError(
        f"{option} takes a date or a time, such as 2026-04-01, 2026-04-01T06:00 (both UTC) or "
        f"2026-04-01T06:00+04:00, not {quoted(text)}."
    )


def period_of(text: str) -> Period:
    """The value of --period."""
    try:
        first, last = (date.fromisoformat(day.strip()) for day in text.split(".."))
    except ValueError:
        raise InputError(
            f"--period takes two real days, such as 2026-03-01..2026-03-31, not {quoted(text)}."
        ) from None
    if first.year not in YEARS or last.year not in YEARS:
        raise InputError(f"--period {text}: the years must be {YEARS[0]} to {YEARS[-1]}.")
    try:
        return Period(first, last)
    except InputError as error:
        raise InputError(f"--period {text}: {error}") from None


def decimal_option(name: str, metavar: str, help: str | None = None) -> Any:
    """An option for a number. It warns of one such as 1.800, which may have been meant as 1800."""

    def parse(given: str | float) -> float:
        if warning := thousands_warning(name, str(given)):
            say(f"Warning: {warning}")
        try:
            return float(given)
        except ValueError:
            raise BadParameter(f"{quoted(given)} is not a number.") from None

    return Option(name, metavar=metavar, help=help, parser=parse)


def varied_values(key: str, text: str) -> list[str]:
    """The values in one --vary. Warns where a comma may have been meant to separate thousands."""
    # For a rule, 90,100 is probably two values. For a cost rate, 1,500 is probably one.
    suspect = r"(?<![\d.])[1-9]\d{0,2},0\d\d(?![\d.])"
    if key.startswith("cost_"):
        suspect += r"|(?<![\d.])[1-9]\d?,\d{3}(?![\d.])"
    if found := re.search(suspect, text):
        say(
            f"Warning: in --vary {key}={text}, {found[0]} is read as two values. "
            f"If you mean {found[0].replace(',', '')}, write it without the comma."
        )
    return text.split(",")
