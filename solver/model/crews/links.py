"""Links between airports, along which crews may transfer by taxi or on a passenger flight."""

import math
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from enum import StrEnum
from functools import lru_cache
from itertools import combinations, product
from numbers import Real

from solver.model.errors import InputError
from solver.model.flights.airports import airport_key, find_airport, same_airport
from solver.model.flights.schedule import Flight

_LONGEST_LINK_MINUTES = 1_000_000


class LinkKind(StrEnum):
    TAXI = "taxi"
    TICKET = "ticket"
    OWN = "own link"


@dataclass(frozen=True)
class Link:
    """A way for crews to travel between the airports `origin` and `destination`, both ways.

    A transfer along it lasts `minutes`. None removes the link that a rule would make between them.
    Each transfer costs `cost`, or if that is None the rate `cost_per_deadhead`.
    """

    origin: str
    destination: str
    minutes: int | None
    cost: float | None = None
    kind: LinkKind = field(default=LinkKind.OWN, compare=False, repr=False)
    """Whether the planner gave it, or one of the two rules made it."""

    def __post_init__(self) -> None:
        for end in ("origin", "destination"):
            if not isinstance(code := getattr(self, end), str) or not code.strip():
                raise InputError("A link needs an airport's code at each end.")
            object.__setattr__(self, end, code.strip().upper())
        if same_airport(self.origin, self.destination):
            raise InputError(f"The link {self} joins an airport to itself.")
        if self.minutes is not None:
            if not _is_number(self.minutes) or not 0 < self.minutes <= _LONGEST_LINK_MINUTES:
                raise InputError(f"The link {self} needs minutes above 0, not {self.minutes!r}.")
            object.__setattr__(self, "minutes", math.ceil(self.minutes))
        if self.cost is not None and not (_is_number(self.cost) and 0 <= self.cost < math.inf):
            raise InputError(f"The link {self} needs a cost of 0 or more, not {self.cost!r}.")

    def __str__(self) -> str:
        return f"{self.origin}-{self.destination}"


Ends = frozenset[str]
"""The `airport_key` of each of two airports."""
Links = Mapping[Ends, Link]


def ends_of(route: Link | Flight) -> Ends:
    return frozenset((airport_key(route.origin), airport_key(route.destination)))


def distinct_links(links: Iterable[Link]) -> tuple[Link, ...]:
    """Each once. Raises `InputError` if two join the same airports in another time or cost."""
    found: dict[Ends, Link] = {}
    for link in links:
        first = found.setdefault(ends_of(link), link)
        if (first.minutes, first.cost) != (link.minutes, link.cost):
            what = "minutes" if first.minutes != link.minutes else "costs"
            raise InputError(f"The link {link} is given twice, with different {what}.")
    return tuple(found.values())


@lru_cache(maxsize=32)
def links_between(
    airports: tuple[str, ...], taxi_km: float, ticket_bases: tuple[str, ...], own: tuple[Link, ...]
) -> Links:
    """The planner's `own` links override taxis, and taxis override tickets."""
    links = {}
    for here, there, km in _distances(product(ticket_bases, airports)):
        links[frozenset((here, there))] = _link(here, there, 90 + km / 850 * 60, LinkKind.TICKET)
    for here, there, km in _distances(combinations(airports, 2) if taxi_km else ()):
        if km <= taxi_km:
            links[frozenset((here, there))] = _link(here, there, 30 + km / 70 * 60, LinkKind.TAXI)
    by_ends = {ends_of(link): link for link in (*links.values(), *own)}
    return {ends: link for ends, link in by_ends.items() if link.minutes is not None}


def _distances(pairs: Iterable[tuple[str, str]]) -> Iterator[tuple[str, str, float]]:
    """In kilometres, for the pairs of two airports whose positions are known."""
    for here, there in pairs:
        start, end = find_airport(here), find_airport(there)
        if start and end and not same_airport(here, there):
            yield here, there, start.kilometres_to(end)


def _link(here: str, there: str, minutes: float, kind: LinkKind) -> Link:
    return Link(here, there, 5 * math.ceil(minutes / 5), kind=kind)


def _is_number(value: object) -> bool:
    return isinstance(value, Real) and not isinstance(value, bool)
