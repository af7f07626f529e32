"""Warnings about flights that can be read but look wrong."""

from bisect import bisect_right
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence

from solver.files.reading.findings import DOUBTFUL, NO_CREW, Singled
from solver.files.reading.records import Harvest, Record
from solver.model import Flight
from solver.model.airports import find_airport, local_time
from solver.model.clock import DAY, HOUR
from solver.model.schedule import by_departure
from solver.model.wording import listed

_PLAUSIBLE_BLOCK = range(10, 20 * HOUR + 1)


def rows_of(records: Iterable[Record | Singled]) -> str:
    return _places((record.file, record.row) for record in records)


def warnings_of(harvest: Harvest) -> Iterator[str]:
    yield from dict.fromkeys(harvest.warnings)
    for text, places in harvest.warned_rows.items():
        yield f"{text}: {_places(places)}."
    for kind, label in (NO_CREW | DOUBTFUL).items():
        if rows := [row for row in harvest.singled if row.kind == kind]:
            flights = listed(list(dict.fromkeys(row.flight for row in rows)))
            fate = "kept" if rows[0].is_kept else "left out"
            yield f"{label} are {fate}: {flights} ({rows_of(rows)})."


def _places(places: Iterable[tuple[str, int]]) -> str:
    rows = defaultdict[str, dict[int, None]](dict)
    for file, row in places:
        rows[file][row] = None
    return listed([f"{file}, row {listed(list(numbers))}" for file, numbers in rows.items()], "; ")


def review(records: Sequence[Record]) -> Iterator[str]:
    if loops := [r for r in records if r.flight.origin == r.flight.destination]:
        yield f"Lands where it took off (kept): {rows_of(loops)}."
    if odd := [r for r in records if not _is_plausible(r.flight)]:
        yield f"Implausible block time for the route (kept): {rows_of(odd)}."
    if early := list(_overtaking(records)):
        yield f"Leaves before the previous leg of its flight lands there (kept): {rows_of(early)}."
    if _look_local([record.flight for record in records if record.is_assumed_utc][:2000]):
        yield (
            "The block times fit the distances as local times but not as UTC. "
            "If the times are local, say so: read as UTC, the plan would be wrong."
        )


def _overtaking(records: Sequence[Record]) -> Iterator[Record]:
    """Legs that leave an airport while another leg of that flight is still on its way there."""
    inbound = defaultdict(list)
    for flight in by_departure(record.flight for record in records):
        inbound[flight.flight_id, flight.destination].append(flight)
    for record in records:
        flight = record.flight
        legs = inbound.get((flight.flight_id, flight.origin), [])
        place = bisect_right(legs, flight.departure, key=lambda leg: leg.departure)
        # Of a daily flight, today's first leg may be in the air when yesterday's second leaves.
        recent = [leg for leg in legs[max(0, place - 2) : place] if leg != flight]
        has_landed = any(0 <= flight.departure - leg.arrival <= DAY for leg in recent)
        if recent and recent[-1].arrival > flight.departure and not has_landed:
            yield record


def flying_minutes(start: str, end: str) -> float | None:
    """At an airliner's cruising speed."""
    origin, destination = find_airport(start), find_airport(end)
    return origin.kilometres_to(destination) / 830 * HOUR if origin and destination else None


def _is_plausible(flight: Flight) -> bool:
    flying = flying_minutes(flight.origin, flight.destination)
    fits = not flying or 0.65 * flying <= flight.block_minutes <= 1.5 * flying + 4 * HOUR
    return fits and flight.block_minutes in _PLAUSIBLE_BLOCK


def _look_local(flights: Sequence[Flight]) -> bool:
    only_local = only_utc = 0
    for flight in flights:
        flying = flying_minutes(flight.origin, flight.destination)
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
