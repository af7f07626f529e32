"""Durations, amounts and yes-or-no cells. A whole column decides what a bare number means."""

import re
from collections.abc import Callable, Sequence

from solver.model.flights.clock import DAY, HOUR

_DECIMAL = re.compile(r"\d*[.,]\d+|\d+")
_CLOCK = re.compile(r"(?:(\d+) days?,? )?(\d+):([0-5]\d)(?::\d\d)?")
_WITH_UNITS = re.compile(r"(?:pt)?(?:(\d+(?:[.,]\d+)?) ?h[a-z]* ?)?(?:(\d+) ?(?:m[a-z]*)?)?")
_YES = {"yes", "1.0", "1.00", "y", "true", "t", "1", "x", "✓", "ja", "oui", "si", "wahr"}
_NO = {"", "0.0", "0.00", "no", "n", "false", "f", "0", "-", "nein", "non", "falsch"}


def _number(text: str) -> float:
    return float(text.replace(",", "."))


def clock_unit(headers: str, cells: Sequence[str]) -> str | None:
    """The unit of times of day that are bare numbers. Raises ValueError if it is unclear.

    Half past six in the evening is 18.5 in "hours", 18.30 in "h.mm", 1830.0 in "hhmm" and 0.7708 in
    "days". None means that no unit is needed, as for 18:30 or 1830.
    """
    numbers = [
        c
        for c in cells
        if _DECIMAL.fullmatch(c) and _number(c) < 10_000 and len(c) != 6 * c.isdigit()
    ]
    values = [_number(cell) for cell in numbers]
    if all(cell.isdigit() for cell in numbers):
        are_hours = len(set(values)) > 2 and max(values) <= 24 and max(map(len, numbers)) <= 2
        return "hours" if are_hours else None
    is_padded = any(re.match(r"0\d", cell) for cell in numbers)
    is_clock = all(re.fullmatch(r"\d\.[0-5][05]", cell) for cell in numbers)
    if max(values) < 2 and not (is_padded or is_clock):
        return "days"
    if max(values) >= 48 and all(value.is_integer() for value in values):
        return "hhmm"
    as_clock, as_hours = _on_five_minutes(values)
    if "decimal" in headers.lower() or (as_hours and not _could_be_clock(values)):
        return "hours"
    is_typed_so = _says_clock(headers) or all(re.fullmatch(r"\d+([.,]\d\d)?", n) for n in numbers)
    if as_clock and as_hours and not is_typed_so and not all(v.is_integer() for v in values):
        raise ValueError('put "h.mm" or "decimal" in the header, or write the times like 18:30')
    return "h.mm"


def number_as_minutes(text: str, unit: str) -> int | None:
    """A bare number in `unit` as minutes, or None if the text is no bare number."""
    if not _DECIMAL.fullmatch(text):
        return None
    if unit not in ("hhmm", "h.mm"):
        return round(_number(text) * {"minutes": 1, "hours": HOUR, "days": DAY}[unit])
    hundredths = _number(text) * (100 if unit == "h.mm" else 1)
    hours, minutes = divmod(round(hundredths), 100)
    if minutes >= HOUR or abs(hundredths - round(hundredths)) > 1e-6:
        raise ValueError(f"not hours and minutes, as the rest of the column is ({unit})")
    return hours * HOUR + minutes


def _says_clock(header: str) -> bool:
    return bool(re.search(r"h[.:]?mm", header.lower()))


def _could_be_clock(values: Sequence[float]) -> bool:
    hundredths = [100 * (value % 1) for value in values]
    return all(abs(h - round(h)) < 1e-6 and round(h) < HOUR for h in hundredths)


def _on_five_minutes(values: Sequence[float]) -> tuple[bool, bool]:
    """Whether all values are multiples of five minutes: read as h.mm, and read as hours.

    Timetables keep to such multiples, so this often tells which of the two is meant.
    """
    as_clock = _could_be_clock(values) and all(round(100 * value) % 5 == 0 for value in values)
    return as_clock, all(abs(12 * value - round(12 * value)) < 0.07 for value in values)


def block_reader(header: str, cells: Sequence[str]) -> tuple[Callable[[str], int], str | None]:
    """A function from a cell to minutes, and the unit taken for bare numbers if there are any."""
    numbers = [cell for cell in cells if _DECIMAL.fullmatch(cell)]
    unit = _block_unit(header.lower(), numbers) if numbers else None

    def minutes(text: str) -> int:
        text = text.lower()
        if _DECIMAL.fullmatch(text):
            if unit is None:
                raise ValueError(
                    'the unit is unclear; put "minutes", "decimal", "h.mm" or "hhmm" in the header'
                )
            return number_as_minutes(text, unit) or 0
        if found := _CLOCK.fullmatch(text):
            return int(found[1] or 0) * DAY + int(found[2]) * HOUR + int(found[3])
        if found := _WITH_UNITS.fullmatch(text):
            return round(_number(found[1] or "0") * HOUR) + int(found[2] or 0)
        raise ValueError("not a block time; write it like 10:15")

    return minutes, unit


def _block_unit(header: str, numbers: list[str]) -> str | None:
    values = [_number(cell) for cell in numbers]
    is_whole = all(value.is_integer() for value in values)
    if _says_clock(header) or (is_whole and any(re.match(r"0\d\d\d", n) for n in numbers)):
        return "hhmm" if is_whole and max(values) >= 24 else "h.mm"
    if "min" in header:
        return "minutes"
    says_hours = bool(re.search(r"hour|hrs|\bh\b|_h\b|decimal", header)) and max(values) < 100
    if not (is_whole or says_hours) and max(values) < 1:
        return "days"
    if not says_hours and max(values) > 24:
        return "minutes" if is_whole and any(value % 100 >= 60 for value in values) else None
    has_hundredths = any(re.search(r"[.,]\d\d", cell) for cell in numbers)
    if is_whole or "decimal" in header or not (_could_be_clock(values) and has_hundredths):
        return "hours"
    # 10.15 could be ten hours and a quarter, or ten hours and nine minutes.
    as_clock, as_hours = _on_five_minutes(values)
    if as_hours:
        return "hours" if says_hours or not as_clock else None
    return "h.mm" if as_clock and len(values) > 3 else None


def amount_reader(cells: Sequence[str], is_workbook: bool) -> Callable[[str], float]:
    """A function from a cell to an amount. The column's `cells` decide what 1,250 or 1.250 is."""

    def digits(text: str) -> str:
        return re.sub(r"^[A-Za-z]{3}|[A-Za-z]{3}$|[$€£¥\s'\u2019]", "", text)

    def is_ambiguous(text: str) -> bool:
        return bool(re.fullmatch(r"[1-9]\d{0,2}[.,]\d{3}", text))

    forms = {
        ".": re.compile(r"(\d+|\d{1,3}(,\d{3})+)(\.\d+)?"),
        ",": re.compile(r"(\d+|\d{1,3}(\.\d{3})+)(,\d+)?"),
    }
    fitting = [[m for m, form in forms.items() if form.fullmatch(digits(cell))] for cell in cells]
    marks = {fits[0] for fits in fitting if len(fits) == 1}

    def amount(text: str) -> float:
        text = digits(text)
        if re.fullmatch(r"\d([.,]\d+)?[eE][+-]\d\d?", text):  # A spreadsheet's scientific format.
            return _number(text)
        fits = [mark for mark, form in forms.items() if form.fullmatch(text)]
        if not fits:
            raise ValueError("not an amount of zero or more")
        mark = fits[0]
        if is_ambiguous(text):
            if len(marks) != 1 and not (is_workbook and "." in text):
                raise ValueError("thousands or decimals? Write it with no thousands separator")
            mark = next(iter(marks)) if len(marks) == 1 else "."
        return _number(text.replace("," if mark == "." else ".", ""))

    return amount


def yes_or_no(text: str) -> bool:
    if text.lower() not in _YES | _NO:
        raise ValueError("write yes or no, or leave it empty")
    return text.lower() in _YES


def is_no(text: str) -> bool:
    """An empty cell or a dash says neither."""
    return text.lower() in _NO - {"", "-"}


def is_yes(text: str) -> bool:
    return text.lower() in _YES
