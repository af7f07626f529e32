"""The regulations, one data file each.

docs/reference/regulations.md says how their texts were read.
"""

import tomllib
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any, NamedTuple

from solver.model.text.plain_words import worded

NO_REGULATION = "none"
_FOLDER = Path(__file__).parent


class Limit(NamedTuple):
    value: float
    section: str


@dataclass(frozen=True)
class Regulation:
    title: str
    after: str
    """The texts that it follows."""
    pilots: int
    limits: Mapping[str, Limit]
    """By key of `Rules`."""


def labelled_regulation(name: str) -> str:
    """As a part of a message: "faa-2-pilots", or "US, two pilots" on screen."""
    return worded(name, REGULATIONS[name].title) if name in REGULATIONS else name


def is_stricter(key: str, value: float, other: float | None) -> bool:
    """`other` is None where that limit is off."""
    if other is None:
        return True
    return value < other if key.startswith(("max_", "heavy_")) else value > other


def _read(path: Path) -> dict[str, Any]:
    document = tomllib.loads(path.read_text("utf-8"))
    limits = {key: Limit(**limit) for key, limit in document["limits"].items()}
    if part := document.pop("includes", None):
        limits |= _read(_FOLDER / "parts" / f"{part}.toml")["limits"]
    return document | {"limits": limits}


def _regulation(path: Path) -> Regulation:
    """The break counts as a layover and as a long rest, so it must be as long as both."""
    document = _read(path)
    limits = document["limits"]
    rest = max(limits[key] for key in ("min_layover_hours", "long_rest_hours") if key in limits)
    limits["min_break_days"] = Limit(rest.value / 24, rest.section)
    return Regulation(**document)


REGULATIONS = {path.stem: _regulation(path) for path in sorted(_FOLDER.glob("*.toml"))}
