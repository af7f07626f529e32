"""The duty, rest, pairing and break rules. docs/reference/rules.md gives their exact meaning."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, Self

from solver.model.errors import SettingError
from solver.model.rules.regulations import (
    NO_REGULATION,
    REGULATIONS,
    Limit,
    is_stricter,
    labelled_regulation,
)
from solver.model.rules.rolling import RuleSpecs, Window
from solver.model.settings import Settings, Spec, Value, setting
from solver.model.text.plain_words import joined, message
from solver.model.text.wording import quoted

DUTY, REST, PAIRING, BREAK = GROUPS = ("Duty", "Layover and rest", "Pairing", "Break")
REGULATION, TRAVEL = "Regulation", "Travel"

PUBLISHED = "Published by Guo and Cohn (2019)"
ASSUMED = "Our assumption"
UNUSED = "Not used unless you set it"

DISCLAIMER = "Some default rules are assumptions, and no rule set certifies regulatory compliance."

TOLERANCE = 1e-6
"""Minutes. Limits are inclusive, and 8.2 hours times 60 is not exactly 492 in floating point."""

_RANGES = (
    ("min_layover_hours", "max_layover_hours"),
    ("min_span_days", "max_span_days"),
    ("min_flight_hours", "max_flight_hours"),
    ("min_break_days", "max_break_days"),
    ("break_after_min_flights", "break_after_max_flights"),
)


@dataclass(frozen=True)
class Rules(Settings):
    """The duty, rest, pairing and break rules. `specs` gives each field's meaning and unit.

    Every limit is inclusive and may be fractional. None turns a maximum off.
    """

    min_connection_minutes: float = setting(
        60,
        Spec(
            "Shortest connection",
            "minutes",
            DUTY,
            "From an arrival to the next departure within a duty.",
            ASSUMED,
            step=15,
            looser=-1,
        ),
    )
    report_minutes: float = setting(
        0,
        Spec(
            "Report time",
            "minutes",
            DUTY,
            "A duty starts this long before its first departure.",
            ASSUMED,
            step=15,
        ),
    )
    release_minutes: float = setting(
        0,
        Spec(
            "Release time",
            "minutes",
            DUTY,
            "A duty ends this long after its last arrival.",
            ASSUMED,
            step=15,
        ),
    )
    max_duty_hours: float = setting(
        17,
        Spec(
            "Longest duty",
            "hours",
            DUTY,
            "From report to release.",
            PUBLISHED,
            must_be_positive=True,
            looser=1,
        ),
    )
    max_duty_flight_hours: float | None = setting(
        None,
        Spec(
            "Most flight time in a duty",
            "hours",
            DUTY,
            "Block time of the flights operated in one duty.",
            UNUSED,
            can_be_off=True,
            looser=1,
        ),
    )
    max_duty_flights: float | None = setting(
        None,
        Spec(
            "Most flights in a duty",
            "flights",
            DUTY,
            "Flights operated in one duty.",
            UNUSED,
            can_be_off=True,
            looser=1,
        ),
    )
    min_layover_hours: float = setting(
        10,
        Spec(
            "Shortest layover",
            "hours",
            REST,
            "From release to the next report. A shorter gap is a connection.",
            PUBLISHED,
        ),
    )
    max_layover_hours: float | None = setting(
        None,
        Spec(
            "Longest layover",
            "hours",
            REST,
            "From release to the next report.",
            UNUSED,
            can_be_off=True,
            step=12,
            looser=1,
        ),
    )
    long_rest_hours: float = setting(
        24,
        Spec(
            "Long rest",
            "hours",
            REST,
            "A layover at least this long counts as a long rest.",
            ASSUMED,
            step=2,
            looser=-1,
        ),
    )
    max_hours_between_long_rests: float | None = setting(
        144,
        Spec(
            "Most time between long rests",
            "hours",
            REST,
            "From the first report after a long rest, the break or the start, to any release "
            "before the next one.",
            ASSUMED,
            can_be_off=True,
            step=24,
            looser=1,
        ),
    )
    min_span_days: float = setting(
        12,
        Spec(
            "Shortest pairing",
            "days",
            PAIRING,
            "From first report to last release, less the break.",
            PUBLISHED,
            looser=-1,
        ),
    )
    max_span_days: float = setting(
        16,
        Spec(
            "Longest pairing",
            "days",
            PAIRING,
            "From first report to last release, less the break.",
            ASSUMED,
            must_be_positive=True,
            looser=1,
        ),
    )
    min_flight_hours: float = setting(
        70,
        Spec(
            "Least flight time in a pairing",
            "hours",
            PAIRING,
            "Block time of all the flights that the crew operates.",
            ASSUMED,
            step=5,
            looser=-1,
        ),
    )
    max_flight_hours: float | None = setting(
        120,
        Spec(
            "Most flight time in a pairing",
            "hours",
            PAIRING,
            "Block time of all the flights that the crew operates.",
            ASSUMED,
            can_be_off=True,
            step=10,
            looser=1,
        ),
    )
    allow_break: bool = setting(
        True,
        Spec(
            "Allow a break at home",
            "",
            BREAK,
            "At most one in a pairing. The crew goes home and resumes at any airport.",
            PUBLISHED,
            looser=1,
        ),
    )
    min_break_days: float = setting(
        6,
        Spec(
            "Shortest break",
            "days",
            BREAK,
            "From release to the next report.",
            PUBLISHED,
            looser=-1,
        ),
    )
    max_break_days: float | None = setting(
        None,
        Spec(
            "Longest break",
            "days",
            BREAK,
            "From release to the next report.",
            UNUSED,
            can_be_off=True,
            looser=1,
        ),
    )
    break_after_min_flights: float = setting(
        4,
        Spec(
            "Fewest flights before the break",
            "flights",
            BREAK,
            "Flights that the crew operates before going home.",
            PUBLISHED,
            looser=-1,
        ),
    )
    break_after_max_flights: float | None = setting(
        7,
        Spec(
            "Most flights before the break",
            "flights",
            BREAK,
            "Flights that the crew operates before going home.",
            PUBLISHED,
            can_be_off=True,
            looser=1,
        ),
    )
    max_deadheads: float = setting(
        0,
        Spec(
            "Most deadheads in a pairing",
            "flights",
            PAIRING,
            "Flights that the crew takes as passengers to reach its next flight.",
            UNUSED,
            looser=1,
        ),
    )
    max_duties: float | None = setting(
        None,
        Spec(
            "Most duties in a pairing",
            "duties",
            PAIRING,
            "Duties on both sides of the break, those with only deadheads included.",
            UNUSED,
            can_be_off=True,
            looser=1,
        ),
    )
    max_fdp_hours: float | None = setting(
        None,
        Spec(
            "Longest flight duty period",
            "hours",
            DUTY,
            "From a duty's report to its last operated arrival.",
            UNUSED,
            can_be_off=True,
            looser=1,
        ),
    )
    fdp_cut_minutes: float = setting(
        0,
        Spec(
            "Cut in that period for each further flight",
            "minutes",
            DUTY,
            "For each flight operated in the duty after the second.",
            UNUSED,
            step=15,
            looser=-1,
        ),
    )
    rest_matches_duty: bool = setting(
        False,
        Spec(
            "Rest as long as the duty",
            "",
            REST,
            "A layover or break is at least as long as the duty before it.",
            UNUSED,
            looser=-1,
        ),
    )
    min_rest_after_heavy_hours: float | None = setting(
        None,
        Spec(
            "Shortest rest after heavy flying",
            "hours",
            REST,
            "A heavy flight ends its duty, and this rest follows. A rolling limit says what is "
            "heavy.",
            UNUSED,
            can_be_off=True,
            looser=-1,
        ),
    )
    min_break_per_flight_hour: float = setting(
        0,
        Spec(
            "Break for each hour flown",
            "hours",
            BREAK,
            "The break is at least this long for each hour flown before it.",
            UNUSED,
            step=0.5,
            looser=-1,
        ),
    )
    regulation: str = setting(
        NO_REGULATION,
        Spec(
            "Regulation",
            "",
            REGULATION,
            "A floor under your rules: for each, the stricter value is in force.",
            UNUSED,
            choices=(NO_REGULATION, *map(labelled_regulation, REGULATIONS)),
        ),
    )
    rolling: tuple[tuple[str, float], ...] = ()
    """(key, hours) for each rolling limit that is on. `updated` sets them by their keys."""
    ground_transfer_km: float = setting(
        0,
        Spec(
            "Taxis up to",
            "km",
            TRAVEL,
            "Crews may go by road between airports this close, in 30 minutes plus 70 km/h.",
            UNUSED,
            step=100,
            looser=1,
            zero_is_off=True,
        ),
    )
    tickets_from_base: bool = setting(
        False,
        Spec(
            "Tickets from and to the base",
            "",
            TRAVEL,
            "Crews may fly as passengers between a base and any airport, in 90 minutes plus "
            "850 km/h.",
            UNUSED,
            looser=1,
        ),
    )

    @classmethod
    def specs(cls) -> dict[str, Spec]:
        return RuleSpecs(super().specs())

    @classmethod
    def knows(cls, key: str) -> bool:
        return super().knows(key) or Window.named(key) is not None

    def values(self) -> dict[str, Value]:
        """The value of each rule, by key, with the rolling limits that are on."""
        return super().values() | dict(self.rolling)

    def value(self, key: str) -> Any:
        """The value of the rule `key`. None means that it is off."""
        return dict(self.rolling).get(key) if Window.named(key) else getattr(self, key)

    def updated(self, changes: Mapping[str, Any]) -> Self:
        fixed = {key: value for key, value in changes.items() if not Window.named(key)}
        rolling = dict(self.rolling) | {k: v for k, v in changes.items() if k not in fixed}
        return replace(super().updated(fixed), rolling=tuple(rolling.items()))

    @property
    def windows(self) -> dict[Window, float]:
        """The hours of each rolling limit that is on."""
        return {window: hours for key, hours in self.rolling if (window := Window.named(key))}

    @property
    def floor(self) -> Mapping[str, Limit]:
        """The regulation's limits, by key."""
        return REGULATIONS[self.regulation].limits if self.regulation in REGULATIONS else {}

    @property
    def tightened(self) -> dict[str, Limit]:
        """The regulation's limits that are stricter than these rules' own."""
        floor = self.floor.items()
        return {key: law for key, law in floor if is_stricter(key, law.value, self.value(key))}

    @cached_property
    def in_force(self) -> Self:
        """With the regulation's value wherever that is the stricter. Pairings must meet these."""
        changes = {key: law.value for key, law in self.tightened.items()}
        if not changes:
            return self
        shortest_break = changes.get("min_break_days", 0)
        if self.max_break_days is not None and self.max_break_days < shortest_break:
            # No break is legal. That is no error, since stored rules may have such values.
            changes |= {"allow_break": False, "max_break_days": shortest_break}
        # In two steps, since a copy that is not yet at the floor would ask for this one again.
        return replace(
            replace(self, regulation=NO_REGULATION).updated(changes), regulation=self.regulation
        )

    def lifted(self, key: str) -> Self:
        """A copy with the rule `key` at its most permissive. The regulation still holds.

        The rules for transfers stay as they are, since they add legs and lift no limit.
        """
        spec = self.specs()[key]
        if spec.choices or spec.group == TRAVEL:
            return self
        if spec.is_switch or spec.can_be_off:
            return self.updated({key: spec.looser > 0 if spec.is_switch else None})
        return self.updated({key: spec.highest if spec.looser > 0 else 0})

    def __post_init__(self) -> None:
        super().__post_init__()
        object.__setattr__(self, "rolling", _parsed_rolling(dict(self.rolling)))
        crossed = {
            (low, high): message("{} is above {}.", self._stated(low), self._stated(high))
            for low, high in _RANGES
            if getattr(self, high) is not None and getattr(self, low) > getattr(self, high)
        }
        if crossed:
            by_key = {key: sentence for pair, sentence in crossed.items() for key in pair}
            raise SettingError(joined(crossed.values()), by_key, by_key)
        try:
            _ = self.in_force
        except SettingError as error:
            under = message("Under {}, ", labelled_regulation(self.regulation))
            raise error.prefixed(under) from None

    def _stated(self, key: str) -> str:
        return message("{} ({:g})", self.labelled(key), getattr(self, key))


def _parsed_rolling(given: Mapping[str, Any]) -> tuple[tuple[str, Any], ...]:
    """In a fixed order and without those that are off, so that equal rules compare equal."""
    parsed = {}
    for key, value in given.items():
        if not (window := Window.named(key)):
            raise SettingError(f"{quoted(key)} is not the key of a rolling limit.", [key])
        parsed[window] = window.spec.parse(key, value)
    return tuple((w.key, parsed[w]) for w in sorted(parsed) if parsed[w] is not None)
