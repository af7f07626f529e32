"""Warnings about flights that can be read but look wrong."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

from solver.files.airports import find_airport, local_time
from solver.files.reading.records import Record
from solver.model import Flight
from solver.model.clock import HOUR
from solver.model.wording import listed

_PLAUSIBLE_BLOCK = range(10, 20 * HOUR + 1)


def rows_of(records: Sequence[Record]) -> str:
    rows = defaultdict[str, dict[int, None]](dict)
    for record in records:
        rows[record.file][record.row] = None
    return listed([f"{file}, row {listed(list(numbers))}" for file, numbers in rows.items()], "; ")


def review(records: Sequence[Record]) -> Iterator[str]:
    if loops := [r for r in records if r.flight.origin == r.flight.destination]:
        yield f"Lands where it took off (kept): {rows_of(loops)}."
    if odd := [r for r in records if not _is_plausible(r.flight)]:
        yield f"Implausible block time for the route (kept): {rows_of(odd)}."
    if _look_local([record.flight for record in records if record.is_assumed_utc][:2000]):
        yield (
            "The block times fit the distances as local times but not as UTC. "
            "If the times are local, say so: read as UTC, the plan would be wrong."
        )


def _flying_minutes(flight: Flight) -> float | None:
    """At an airliner's cruising speed."""
    origin, destination = find_airport(flight.origin), find_airport(flight.destination)
    return origin.kilometres_to(destination) / 830 * HOUR if origin and destination else None


def _is_plausible(flight: Flight) -> bool:
    flying = _flying_minutes(flight)
    fits = not flying or 0.65 * flying <= flight.block_minutes <= 1.5 * flying + 4 * HOUR
    return fits and flight.block_minutes in _PLAUSIBLE_BLOCK


def _look_local(flights: Sequence[Flight]) -> bool:
    only_local = only_utc = 0
    for flight in flights:
        flying = _flying_minutes(flight)
        leaves = local_time(flight.departure, flight.origin)
        lands = local_time(flight.arrival, flight.destination)
        if flying is None or leaves is None or lands is None:
            continue
        shift = (leaves.replace(tzinfo=None) - lands.replace(tzinfo=None)).total_seconds() / 60
        # `shift` is the zones' difference less the block time.
        as_utc, as_local = flight.block_minutes, (2 * flight.block_minutes + shift) % (24 * HOUR)
        fits_utc, fits_local = (
            abs(b - flying - 30) <= 30 + 0.15 * flying for b in (as_utc, as_local)
        )
        only_local += fits_local and not fits_utc
        only_utc += fits_utc and not fits_local
    return only_local > max(3 * only_utc, 0.15 * len(flights))
