"""Settings declared once, for forms, TOML files, `--set` and sweeps alike."""

import difflib
import math
import re
import warnings
from collections.abc import Collection, Mapping
from dataclasses import dataclass, field, fields, replace
from numbers import Real
from typing import Any, Self

from solver.model.errors import SettingError
from solver.model.text.plain_words import in_plain_words, joined, message, worded
from solver.model.text.wording import quoted, shortened

Value = float | bool | str | None
"""None means that a limit is off."""

OFF = "off"
_YES = {"true", "yes", "on", "1"}
_NO = {"false", "no", OFF, "0"}
_MOST_KEYS_NAMED = 5
_LIKE_THOUSANDS = re.compile(r"\+?[1-9]\d{0,2}\.\d{3}")


@dataclass(frozen=True)
class Spec:
    """What one setting means and which values it takes."""

    label: str
    unit: str
    """Empty for a yes-or-no setting, or one with `choices`."""
    group: str
    help: str
    source: str = ""
    """Where the default comes from."""
    highest: float = 1e6
    can_be_off: bool = False
    must_be_positive: bool = False
    step: float = 1
    """A change of a size that a planner would consider."""
    looser: int = 0
    """+1 where a higher value admits every pairing that a lower one does, -1 for the reverse."""
    choices: tuple[str, ...] = ()
    """The names that it takes, if it is not a number. Each may be a `Message`, with a title."""
    zero_is_off: bool = False
    """For an allowance that is unused at 0, which may then also be typed as "off"."""

    @property
    def is_switch(self) -> bool:
        return not self.unit and not self.choices

    def parse(self, key: str, given: object) -> Value:
        """The value that `given`, a number or text, stands for."""
        word = given.strip().lower() if isinstance(given, str) else _word(given)
        if self.choices:
            if word not in self.choices:
                names = joined(self.choices, ", ")
                raise self.refusal(key, message("must be one of {}, not {}", names, quoted(given)))
            return word
        if self.is_switch:
            if word not in _YES | _NO:
                raise self.refusal(key, f"must be true or false, not {quoted(given)}")
            return word in _YES
        if given is None or word == OFF:
            if self.zero_is_off:
                return 0
            if not self.can_be_off:
                raise self.refusal(key, f"cannot be off: give a number of {self.unit}")
            return None
        number = _as_number(given)
        if not math.isfinite(number):
            or_off = ' or "off"' if self.can_be_off else ""
            raise self.refusal(key, f"must be a number of {self.unit}{or_off}, not {quoted(given)}")
        if number < 0 or (number == 0 and self.must_be_positive):
            lowest = "above 0" if self.must_be_positive else "0 or more"
            raise self.refusal(key, f"must be {lowest}, not {number:g}")
        if number > self.highest:
            raise self.refusal(key, f"must be at most {self.highest:g}, not {number:g}")
        if isinstance(given, str) and (doubt := thousands_warning(key, given)):
            warnings.warn(doubt, stacklevel=2)
        return int(number) if number.is_integer() else number

    def labelled(self, key: str) -> str:
        """`key` as a part of a message, which a screen shows as this setting's label."""
        return worded(key, self.label)

    def labelled_with(self, key: str, value: Value) -> str:
        """As a part of a message: "max_duty_hours = 18", or "Longest duty = 18 hours" on screen."""
        if value is None or isinstance(value, bool):
            typed = OFF if value is None else str(value).lower()
        else:
            typed = value if isinstance(value, str) else f"{value:.10g}"
        return worded(f"{key} = {typed}", f"{self.label} = {in_plain_words(self.format(value))}")

    def refusal(self, key: str, complaint: str) -> SettingError:
        """The error whose message is the key and then `complaint`, such as "must be above 0"."""
        return SettingError(message("{} {}.", self.labelled(key), complaint), [key])

    def format(self, value: Value) -> str:
        """The value with its unit, such as "17 hours"."""
        if isinstance(value, str):
            return next((choice for choice in self.choices if choice == value), value)
        if self.is_switch:
            return "yes" if value else "no"
        if value is None or (self.zero_is_off and not value):
            return OFF
        unit = self.unit
        if unit == "days" and round(value, 6) != value and (hours := round(value * 24, 8)) % 1 == 0:
            value, unit = hours, "hours"  # 10 hours, and not 0.4166666667 days.
        return f"{value:,.10g} {unit_for(value, unit)}"


def thousands_warning(key: str, typed: str) -> str:
    """Empty unless the point may have been meant to separate thousands, as in 20.000."""
    if not _LIKE_THOUSANDS.fullmatch(typed := typed.strip()):
        return ""
    return (
        f"{key} = {typed} is read as {float(typed):g}, since a point marks decimals. "
        f"If you mean {typed.replace('.', '')}, write it without the point."
    )


def unit_for(amount: float, plural: str) -> str:
    return re.sub("ies$", "y", plural).removesuffix("s") if amount == 1 else plural


def _word(given: object) -> str:
    is_single = not isinstance(given, Collection)
    is_huge = isinstance(given, int) and given.bit_length() > 64
    return str(given).lower() if is_single and not is_huge else ""


def _as_number(given: object) -> float:
    if isinstance(given, bool) or not isinstance(given, Real | str):
        return math.nan
    try:
        return float(given)
    except (ValueError, OverflowError):
        return math.nan


def setting(default: Value, spec: Spec) -> Any:
    return field(default=default, metadata={"spec": spec})


@dataclass(frozen=True)
class Settings:
    """A flat group of settings that validates itself."""

    def __post_init__(self) -> None:
        for key, spec in self.specs().items():
            object.__setattr__(self, key, spec.parse(key, getattr(self, key)))

    @classmethod
    def specs(cls) -> dict[str, Spec]:
        """The label, unit and range of each setting, by key."""
        return {item.name: item.metadata["spec"] for item in fields(cls) if item.metadata}

    @classmethod
    def knows(cls, key: str) -> bool:
        """Whether `updated` takes this key, and `specs()[key]` describes it."""
        return key in cls.specs()

    @classmethod
    def labelled(cls, key: str) -> str:
        """`key` as a part of a message, which a screen shows as the setting's label."""
        return cls.specs()[key].labelled(key) if cls.knows(key) else key

    def values(self) -> dict[str, Value]:
        """The value of each setting, by key. None means that a limit is off."""
        return {key: getattr(self, key) for key in self.specs()}

    def updated(self, changes: Mapping[str, Any]) -> Self:
        """A copy with `changes`, whose values may be text such as "17.5" or "off"."""
        known = self.specs()
        unknown = [key for key in changes if key not in known]
        if unknown:
            hints = [_unknown_key(key, list(known)) for key in unknown[:_MOST_KEYS_NAMED]]
            if len(unknown) > len(hints):
                hints.append(f"In all, {len(unknown):,} keys are unknown.")
            raise SettingError(" ".join(hints), unknown)
        return replace(self, **changes)

    def to_dict(self) -> dict[str, float | bool | str]:
        """Every setting, as files hold it. `updated` reads it back."""
        return {key: OFF if value is None else value for key, value in self.values().items()}

    def differences(self, other: Self) -> list[str]:
        """The keys whose values are not the same in `other`."""
        own, others = self.values(), other.values()
        return [key for key in own | others if own.get(key) != others.get(key)]


def _unknown_key(key: str, known: list[str]) -> str:
    if re.search(r"_in_?\d", str(key)):
        kinds = "max_flight_hours_in_24h, max_duty_hours_in_168h or heavy_flight_hours_in_48h"
        return f"Unknown key {quoted(key)}. A rolling limit has whole hours, like {kinds}."
    close = difflib.get_close_matches(shortened(str(key)), known, n=1)
    hint = f"Did you mean {close[0]}?" if close else f"The keys are: {', '.join(known)}."
    return f"Unknown key {quoted(key)}. {hint}"
