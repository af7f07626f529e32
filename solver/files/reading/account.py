"""Text that tells the user how files were read, for the command line and the dashboard."""

from collections import defaultdict
from collections.abc import Iterable

from solver.files.reading.results import Layout
from solver.model import Flight
from solver.model.flights.clock import format_time
from solver.model.text.wording import listed

_MOST_FILES_NAMED = 3


def distinct_layouts(layouts: Iterable[Layout]) -> list[tuple[str, Layout]]:
    """One layout for each group of files that were read alike, with the names of those files."""
    alike = defaultdict(list)
    for layout in layouts:
        findings = (layout.columns, layout.zones, layout.others)
        alike[layout.headers, *(frozenset(found.items()) for found in findings)].append(layout)
    return [
        (listed([layout.file for layout in group], most=_MOST_FILES_NAMED), group[0])
        for group in alike.values()
    ]


def zone_lines(layout: Layout) -> list[str]:
    zones = set(layout.zones.values())
    if len(zones) == 1 < len(layout.zones):
        return [f"Times: {zones.pop()}"]
    return [f"{side.capitalize()} times: {zone}" for side, zone in layout.zones.items()]


def as_read(flight: Flight) -> str:
    """The flight's number, route and UTC times, to show beside the cells that it came from."""
    times = f"{format_time(flight.departure)} to {format_time(flight.arrival)}"
    return f"{flight.flight_id} {flight.route} {times}".strip()
