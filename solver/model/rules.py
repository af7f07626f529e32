"""The duty, rest, pairing and break rules. docs/rules.md gives their exact meaning."""

from dataclasses import dataclass
from typing import Self

from solver.model.errors import SettingError
from solver.model.settings import Settings, Spec, setting

DUTY, REST, PAIRING, BREAK = GROUPS = ("Duty", "Layover and rest", "Pairing", "Break")

PUBLISHED = "Published by Guo and Cohn (2019)"
ASSUMED = "Our assumption"
AFTER_REGULATION = "Our assumption, after 14 CFR 121.521"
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
    """Every limit is inclusive and may be fractional. None turns a maximum off."""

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
            AFTER_REGULATION,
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
            AFTER_REGULATION,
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
            AFTER_REGULATION,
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
            "Flights that the crew rides as passengers to reach its next flight.",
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

    def lifted(self, key: str) -> Self:
        """A copy with one rule at its most permissive, to learn whether it is in the way."""
        spec = self.specs()[key]
        if spec.is_switch or spec.can_be_off:
            return self.updated({key: True if spec.is_switch else None})
        return self.updated({key: spec.highest if spec.looser > 0 else 0})

    def __post_init__(self) -> None:
        super().__post_init__()
        crossed = [
            (low, high)
            for low, high in _RANGES
            if getattr(self, high) is not None and getattr(self, low) > getattr(self, high)
        ]
        if crossed:
            message = " ".join(
                f"{low} ({getattr(self, low):g}) is above {high} ({getattr(self, high):g})."
                for low, high in crossed
            )
            raise SettingError(message, [key for pair in crossed for key in pair])
