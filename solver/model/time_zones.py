"""Time zones from the tzdata package, so that every machine gives the same local times.

`ZoneInfo(name)` would prefer the system's zones, which may be older.
"""

from functools import cache
from importlib.resources import files
from typing import Any
from zoneinfo import ZoneInfo


class _PackagedZone(ZoneInfo):
    def __reduce__(self) -> tuple[Any, ...]:
        # A ZoneInfo made from a file refuses to be pickled or copied.
        return time_zone, (self.key,)


@cache
def zone_names() -> tuple[str, ...]:
    return tuple(sorted(files("tzdata").joinpath("zones").read_text("utf-8").split()))


@cache
def time_zone(name: str) -> ZoneInfo:
    """`name` is one of `zone_names()`."""
    with files("tzdata").joinpath(f"zoneinfo/{name}").open("rb") as file:
        return _PackagedZone.from_file(file, key=name)
