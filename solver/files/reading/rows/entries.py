"""A row as it is written, before its days are expanded into flights."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import date
from itertools import pairwise

from solver.files.reading.rows.cells import Row
from solver.files.reading.rows.days import When
from solver.files.reading.values.dates_and_times import WrittenTime


@dataclass
class Entry:
    """One parsed row. It gives one flight, or one for each date of a weekly service."""

    row: Row
    name: str
    """The flight number, or empty if the table has none."""
    route: tuple[str, str]
    when: When
    leaves: WrittenTime
    days_later: int | None
    """From the day in `when` to the departure. None if the row does not say."""
    must_fly: bool
    subcontracted: bool
    cost: float | None
    borrows_day: bool
    """Whether `when` is that of the leg before it, as its own cells are empty."""


def legs_sharing_a_date(entries: Sequence[Entry]) -> list[tuple[Entry, Entry]]:
    """Pairs of successive legs of a flight, in which the later leg carries the first leg's date.

    Some files date both legs of LUX-GYD-HKG 16 March, although the second leaves after midnight. A
    header such as "Dep date", or any flight whose date moves on at midnight, shows that each leg
    has its own date instead. Then only legs with no date at all are returned.
    """
    pairs = list(_adjoining(entries))
    if not pairs:
        return []
    table = entries[0].row.table
    header = table.header("departure_date") or table.header("weekdays")
    dates_each_leg = re.search(r"(?i)dep|dptr|std|leg", header) or any(
        isinstance(a.when, date)
        and isinstance(b.when, date)
        and (b.when - a.when).days == 1
        and (b.leaves.minute or 0) < (a.leaves.minute or 0)
        for a, b in pairs
    )
    if dates_each_leg:
        pairs = [(a, b) for a, b in pairs if b.borrows_day]
    return [(a, b) for a, b in pairs if a.when == b.when and b.days_later is None]


def _adjoining(entries: Sequence[Entry]) -> Iterator[tuple[Entry, Entry]]:
    """Each two legs with one flight number, where the second leaves from where the first lands."""
    flights = defaultdict(list)
    for entry in entries:
        if entry.name and not entry.leaves.has_date:
            flights[entry.name].append(entry)
    for legs in flights.values():
        if all(leg.row.cell("leg").isdigit() for leg in legs):
            days = {leg.when: None for leg in legs}
            order = {when: place for place, when in enumerate(days)}
            legs.sort(key=lambda leg: (order[leg.when], int(leg.row.cell("leg"))))
        for before, leg in pairwise(legs):
            # After LUX-JFK and JFK-LUX, another LUX-JFK starts a new flight, and is no third leg.
            if leg.route[0] == before.route[1] and leg.route != legs[0].route:
                yield before, leg
