"""Rolling limits: rules whose key names a window of hours, like `max_flight_hours_in_24h`."""

import re
from typing import NamedTuple, Self

from solver.model.settings import Spec, unit_for

ROLLING = "Rolling limits"
FLIGHT, DUTY_TIME, HEAVY = KINDS = ("max_flight_hours", "max_duty_hours", "heavy_flight_hours")

_KEY = re.compile(rf"({'|'.join(KINDS)})_in_([1-9][0-9]{{0,5}})h")
_WORDS = {
    FLIGHT: ("Most flight time", "Block hours operated in any such window, also across the break."),
    DUTY_TIME: ("Most duty time", "Hours on duty in any such window, also across the break."),
    HEAVY: (
        "Heavy flying",
        "A flight that lands with this many hours flown, or more, is followed by the rest after "
        "heavy flying, if that rule is on.",
    ),
}


class Window(NamedTuple):
    kind: str
    hours: int

    @classmethod
    def named(cls, key: object) -> Self | None:
        """None unless `key` is a rolling limit's."""
        match = _KEY.fullmatch(key) if isinstance(key, str) else None
        return cls(match[1], int(match[2])) if match else None

    @property
    def key(self) -> str:
        return f"{self.kind}_in_{self.hours}h"

    @property
    def spec(self) -> Spec:
        label, help = _WORDS[self.kind]
        return Spec(
            f"{label} in {self.hours} {unit_for(self.hours, 'hours')}",
            "hours",
            ROLLING,
            help,
            "Not used unless you set it",
            can_be_off=True,
            looser=1,
        )


class RuleSpecs(dict[str, Spec]):
    """Lists the fixed keys, and answers for the key of any rolling limit besides."""

    def __missing__(self, key: str) -> Spec:
        if window := Window.named(key):
            return window.spec
        raise KeyError(key)
