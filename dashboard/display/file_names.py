"""Names for downloads, which tell months and scenarios apart."""

import re
from collections import Counter

from solver.model import Schedule
from solver.model.flights.clock import to_datetime

_LONGEST_PART = 40


def download_name(kind: str, schedule: Schedule | None, label: str = "") -> str:
    """Like etihad_2026-03_scenario-12_plan.xlsx, for `kind` plan.xlsx."""
    name = re.sub(r"\.\w{2,4}$", "", schedule.name) if schedule else ""
    parts = (name, _main_month(schedule) if schedule else "", label)
    safe = (re.sub(r"[\W_]+", "-", part)[:_LONGEST_PART].strip("-") for part in parts)
    return "_".join([*filter(None, safe), kind])


def _main_month(schedule: Schedule) -> str:
    """A month's schedule may hold some days of the next."""
    months = Counter(f"{to_datetime(flight.departure):%Y-%m}" for flight in schedule.flights)
    return max(months, key=months.__getitem__, default="")
