"""Times are whole minutes since 1970-01-01 00:00 UTC."""

from datetime import UTC, datetime, timedelta
from functools import lru_cache

HOUR = 60
DAY = 24 * HOUR

_EPOCH = datetime(1970, 1, 1, tzinfo=UTC)
_MINUTE = timedelta(minutes=1)


def to_minutes(moment: datetime) -> int:
    """The minute that holds `moment`, which must carry a zone."""
    return (moment - _EPOCH) // _MINUTE


def to_datetime(minutes: float) -> datetime:
    return _EPOCH + timedelta(minutes=minutes)


def format_time(minutes: int) -> str:
    """As clean CSV and plan.json write it: 2026-03-01T04:35Z."""
    day, minute = divmod(int(minutes // 1), DAY)
    return f"{_format_day(day)}T{minute // HOUR:02}:{minute % HOUR:02}Z"


@lru_cache(maxsize=4096)
def _format_day(day: int) -> str:
    return to_datetime(day * DAY).strftime("%Y-%m-%d")


def format_duration(minutes: float) -> str:
    """For people, and exact to the minute: 45 min, 17 h 1 min, 12 d 3 h."""
    rest = round(abs(minutes), 2)
    parts = []
    if rest >= 8 * DAY:
        days, rest = divmod(rest, DAY)
        parts.append(f"{days:.0f} d")
    hours, rest = divmod(rest, HOUR)
    if hours:
        parts.append(f"{hours:.0f} h")
    if rest or not parts:
        parts.append(f"{round(rest, 2):g} min")
    return ("-" if minutes < 0 else "") + " ".join(parts)
