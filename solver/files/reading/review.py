"""Warnings about flights that can be read but look wrong."""

import re
from bisect import bisect_right
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from itertools import pairwise

from solver.files.reading.findings import Findings, Record
from solver.files.reading.results import DOUBTFUL, NO_CREW, FlaggedRow
from solver.model import Flight
from solver.model.flights.airports import find_airport, local_time
from solver.model.flights.clock import DAY, HOUR, format_time
from solver.model.flights.schedule import by_departure
from solver.model.text.wording import listed

_PLAUSIBLE_BLOCK = range(10, 20 * HOUR + 1)
_MOST_RETIMED = 20 * HOUR
"""Two departures further apart than this may be two days of a daily flight, not a retiming."""
_MOST_RETIMED_WITHOUT_NUMBER = 3 * HOUR
_MOST_COPIES_NAMED = 5


def rows_of(records: Iterable[Record | FlaggedRow]) -> str:
    """Where the records are, for a message: "march.csv, row 4, 9"."""
    return _places((record.file, record.row) for record in records)


def warnings_of(findings: Findings) -> Iterator[str]:
    yield from dict.fromkeys(findings.warnings)
    for text, places in findings.warned_rows.items():
        yield f"{text}: {_places(places)}."
    for kind, label in (NO_CREW | DOUBTFUL).items():
        if rows := [row for row in findings.flagged_rows if row.kind == kind]:
            flights = listed(list(dict.fromkeys(row.flight for row in rows)))
            outcome = "kept" if rows[0].is_kept else "left out"
            yield f"{label} are {outcome}: {flights} ({rows_of(rows)})."


def _places(places: Iterable[tuple[str, int]]) -> str:
    rows = defaultdict[str, dict[int, None]](dict)
    for file, row in places:
        rows[file][row] = None
    return listed([f"{file}, row {listed(list(numbers))}" for file, numbers in rows.items()], "; ")


def review(records: Sequence[Record]) -> Iterator[str]:
    if loops := [r for r in records if r.flight.origin == r.flight.destination]:
        yield f"Lands where it took off (kept): {rows_of(loops)}."
    if odd := [r for r in records if not has_plausible_block(r.flight)]:
        yield f"Implausible block time for the route (kept): {rows_of(odd)}."
    if early := list(_leaving_too_early(records)):
        yield f"Leaves before the previous leg of its flight lands there (kept): {rows_of(early)}."
    if _look_local([record.flight for record in records if record.is_assumed_utc][:2000]):
        yield (
            "The block times fit the distances as local times but not as UTC. "
            "If the times are local, say so: read as UTC, the plan would be wrong."
        )
    if _look_local([record.flight for record in records if record.is_marked_utc][:2000]):
        yield (
            "The times are marked as UTC, but the block times fit the distances only as local "
            "times. If they are local, remove any Z or +00:00 from the file, and say so."
        )


def retimed_copies(records: Sequence[Record]) -> Iterator[str]:
    """A warning if two files or sheets seem to give one flight different times."""
    if len({record.table for record in records}) < 2:
        return
    services = defaultdict(list)
    for record in sorted(records, key=lambda record: record.flight.departure):
        # ZX 0101 is ZX101.
        number = re.sub(r"\W|(?<!\d)0+(?=\d)", "", record.flight.flight_id.upper())
        services[number if record.has_number else "", record.flight.route].append(record)
    copies = [
        f"{a.flight.flight_id} {a.flight.route} at {format_time(a.flight.departure)} and "
        f"{format_time(b.flight.departure)} ({rows_of([a, b])})"
        for service in services.values()
        for a, b in pairwise(service)
        if a.table != b.table
        and b.flight.departure - a.flight.departure
        <= (_MOST_RETIMED if a.has_number else _MOST_RETIMED_WITHOUT_NUMBER)
    ]
    if copies:
        yield (
            "Two files or sheets seem to have the same flight at different times, and both are "
            f"kept: {listed(copies, '; ', most=_MOST_COPIES_NAMED)}. If it was retimed, remove the "
            "old one: a further file adds flights, and replaces none."
        )


def _leaving_too_early(records: Sequence[Record]) -> Iterator[Record]:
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
    """The time between two airports at cruising speed, or None if either is unknown."""
    origin, destination = find_airport(start), find_airport(end)
    return origin.kilometres_to(destination) / 830 * HOUR if origin and destination else None


def has_plausible_block(flight: Flight) -> bool:
    flying = flying_minutes(flight.origin, flight.destination)
    fits = not flying or 0.65 * flying <= flight.block_minutes <= 1.5 * flying + 4 * HOUR
    return fits and flight.block_minutes in _PLAUSIBLE_BLOCK


def _look_local(flights: Sequence[Flight]) -> bool:
    """Whether the block times of flights read as UTC fit their distances only as local times."""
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
