"""Where each block of the master's rows lies."""

from typing import NamedTuple, Self


class Rows(NamedTuple):
    flights: slice
    """A row for each flight and each crew under way. Its number is the leg id."""
    caps: slice
    """The cap on all crews, and then each group's."""
    cuts: slice
    """All the rest, however many a node of the tree has."""

    @classmethod
    def of(cls, flights: int, caps: int) -> Self:
        return cls(slice(0, flights), slice(flights, flights + caps), slice(flights + caps, None))
