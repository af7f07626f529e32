"""Synthetic months of freighter flights. See README.md in this folder."""

from datetime import date
from pathlib import Path

_FOLDER = Path(__file__).parent
_TWO_FLEETS = "Synthetic month, two fleets and a base"

SAMPLES: dict[str, Path] = {
    **{f"Synthetic month, {n} flights": _FOLDER / f"month_{n}.csv" for n in (606, 541, 644)},
    _TWO_FLEETS: _FOLDER / "two_fleets.csv",
}
SAMPLE_CREWS: dict[str, Path] = {_TWO_FLEETS: _FOLDER / "two_fleets_crews.toml"}
"""The crews file of each sample that has one."""
SAMPLE_PERIODS: dict[str, tuple[date, date]] = {_TWO_FLEETS: (date(2026, 3, 1), date(2026, 3, 31))}
"""The first and last day to plan, for each sample that has flights around its month."""
