"""Checking the values in a JSON document before they become objects."""

import sys
from collections.abc import Callable
from dataclasses import MISSING, fields
from enum import StrEnum
from functools import cache
from types import NoneType
from typing import Any, TypeVar, get_args, get_type_hints

from solver.model.text.wording import quoted

Record = TypeVar("Record")

_LARGEST_WHOLE = 2**128
_types = cache(get_type_hints)
_EXPECTED = {
    bool: "true or false",
    int: "a whole number, zero or more",
    float: "a number, zero or more",
    str: "text",
    list: "a list",
    dict: "an object",
}


def checked(value: Any, kind: Any, name: str) -> Any:
    """`value` as a `kind`, which may be `X | None`. Raises ValueError, naming the field."""
    kind, *others = get_args(kind) or (kind,)
    if value is None and NoneType in others:
        return None
    if issubclass(kind, StrEnum):
        if value in list(kind):
            return kind(value)
        expected = f"one of {', '.join(kind)}"
    elif _is_a(value, kind):
        return value
    else:
        expected = _EXPECTED[kind]
    raise ValueError(f"{name} must be {expected}, not {quoted(value)}")


def record(kind: Callable[..., Record], document: Any, name: str) -> Record:
    """A flat dataclass from the fields that it knows."""
    given, types = checked(document, dict, name), _types(kind)
    for field in fields(kind):  # type: ignore[arg-type]
        if field.name not in given and field.default is MISSING:
            raise KeyError(f"{name}.{field.name}")
    return kind(**{k: checked(v, types[k], f"{name}.{k}") for k, v in given.items() if k in types})


def _is_a(value: Any, kind: type) -> bool:
    if kind is float:
        return type(value) in (int, float) and 0 <= value <= sys.float_info.max
    if kind is int:
        return type(value) is int and 0 <= value <= _LARGEST_WHOLE
    if kind is str:
        # Half a surrogate pair is valid JSON, but cannot be stored or shown.
        return isinstance(value, str) and value.encode(errors="replace").decode() == value
    return isinstance(value, kind)
