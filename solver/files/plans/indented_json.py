"""Indented JSON at the speed of Python's C encoder, which before 3.14 cannot indent."""

from functools import cache
from json import JSONEncoder
from typing import Any

_CONTAINERS = (dict, list, tuple)


def indented_json(value: Any, depth: int = 0) -> str:
    """The same as `json.dumps(value, indent=1, allow_nan=False)`, for keys that are text."""
    encode = _encoder(depth).encode
    if not (isinstance(value, _CONTAINERS) and value):
        return encode(value)
    line, members = "\n" + " " * (depth + 1), value.values() if isinstance(value, dict) else value
    if not any(isinstance(each, _CONTAINERS) for each in members):
        body = encode(value)[1:-1]
    elif isinstance(value, dict):
        fields = (f"{encode(key)}: {indented_json(each, depth + 1)}" for key, each in value.items())
        body = f",{line}".join(fields)
    else:
        body = f",{line}".join(indented_json(each, depth + 1) for each in value)
    start, end = "{}" if isinstance(value, dict) else "[]"
    return f"{start}{line}{body}{line[:-1]}{end}"


@cache
def _encoder(depth: int) -> JSONEncoder:
    """For a container at `depth` that holds no other: the separator does the indenting."""
    return JSONEncoder(allow_nan=False, separators=(",\n" + " " * (depth + 1), ": "))
