"""When crews are away from home."""

from collections.abc import Iterable, Sequence

from solver.model.clock import DAY
from solver.model.pairing import Duty


def stays(duties: Sequence[Duty]) -> list[tuple[float, float]]:
    """From report to release, on each side of the break."""
    found: list[tuple[float, float]] = []
    for duty in duties:
        start = found.pop()[0] if found and not duty.follows_break else duty.report
        found.append((start, duty.release))
    return found


def crews_away(trips: Iterable[Sequence[Duty]], days: range) -> dict[int, int]:
    """For each day, by its first minute: the crews that are away for any part of it."""
    periods = [stays(duties) for duties in trips]
    return {
        day: sum(any(start < day + DAY and end > day for start, end in own) for own in periods)
        for day in days
    }
