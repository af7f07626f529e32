"""The planner's own links as they stand on screen, where they may be at fault."""

from collections.abc import Collection, Iterable
from typing import NamedTuple

from dashboard.state.crew_table import as_text
from solver.files import find_airport
from solver.model import InputError, Link
from solver.model.crews.links import Ends, distinct_links, ends_of
from solver.model.settings import OFF
from solver.model.text.wording import quoted


class LinkRow(NamedTuple):
    """Its cells, as typed."""

    origin: str = ""
    destination: str = ""
    minutes: str = ""
    cost: str = ""

    def link(self) -> Link:
        """Raises `InputError`."""
        if not (self.origin and self.destination and self.minutes):
            raise InputError(f"Give two airports, and the minutes or {OFF}.")
        minutes = None if self.minutes.lower() == OFF else _number(self.minutes, "minutes")
        cost = _number(self.cost, "cost") if self.cost else None
        return Link(self.origin, self.destination, minutes, cost)  # type: ignore[arg-type]


LinkRows = tuple[LinkRow, ...]
"""An empty row is passed over."""


def link_rows(links: Iterable[Link]) -> LinkRows:
    return tuple(
        LinkRow(
            k.origin, k.destination, as_text(k.minutes), "" if k.cost is None else as_text(k.cost)
        )
        for k in links
    )


def links_in(rows: LinkRows) -> tuple[Link, ...]:
    """As `Problem` takes them. Call it only when `link_faults` is empty."""
    return distinct_links(row.link() for row in rows if any(row))


def link_faults(rows: LinkRows, own_codes: Collection[str]) -> dict[int, str]:
    """A message by row number, from 1. `own_codes` are airports even if no list has them."""
    faults, earlier = {}, dict[Ends, Link]()
    for number, row in enumerate(rows, start=1):
        if not any(row):
            continue
        try:
            link = row.link()
            for code in (link.origin, link.destination):
                if code not in own_codes and not find_airport(code):
                    raise InputError(
                        f"{quoted(code)} is no known airport, and not in the schedule."
                    )
            distinct_links([earlier.setdefault(ends_of(link), link), link])
        except InputError as error:
            faults[number] = str(error)
    return faults


def _number(text: str, column: str) -> float:
    try:
        number = float(text)
    except ValueError:
        raise InputError(f"The {column} must be a number, not {quoted(text)}.") from None
    return int(number) if number.is_integer() else number
