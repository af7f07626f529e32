"""What numba freezes into a kernel besides its source, such as `TOLERANCE` from the rules."""

from collections.abc import Callable, Iterator, Sequence
from types import CodeType, ModuleType
from typing import Any

import numba
import numpy as np

_LIBRARIES = ("builtins", "math", "numba", "numpy")


def compiled_in(function: Callable[..., Any]) -> dict[str, str]:
    """Each global value that the function or its helpers read, as text that is alike in every run.

    Raises `TypeError` for a kind of value whose changes would go unnoticed.
    """
    found, functions = {}, [function]
    for each in functions:
        names = sorted(set(_names(each.__code__)))
        values: dict[str, Any] = {
            name: each.__globals__[name] for name in names if name in each.__globals__
        }
        values["defaults"] = each.__defaults__
        for name, value in values.items():
            if not numba.extending.is_jitted(value):
                found[f"{each.__module__}.{each.__name__}: {name}"] = _described(value, names)
            elif value.py_func not in functions:
                functions.append(value.py_func)
    return found


def field_orders(types: Sequence[Any]) -> list[Any]:
    """Of the named tuples among numba's `types`. It sees no change if two like fields swap."""
    tuples = [each for each in types if isinstance(each, numba.types.BaseTuple)]
    return [(getattr(each, "fields", ()), field_orders(each.types)) for each in tuples]


def _names(code: CodeType) -> Iterator[str]:
    yield from code.co_names
    for constant in code.co_consts:
        if isinstance(constant, CodeType):
            yield from _names(constant)


def _described(value: Any, attributes: Sequence[str]) -> str:
    if value is None or isinstance(value, int | float | str | np.generic | np.dtype):
        return repr(value)
    if isinstance(value, np.ndarray):
        return f"{value.dtype!r} {value.tolist()}"
    if isinstance(value, tuple):
        return f"{getattr(value, '_fields', '')}{[_described(v, attributes) for v in value]}"
    if isinstance(value, type) and issubclass(value, tuple):
        return f"{vars(value).get('_fields')} {vars(value).get('_field_defaults')}"
    if hasattr(value, "_defn"):  # An intrinsic, whose file is part of the cache folder's name.
        return repr(value)
    home = value.__name__ if isinstance(value, ModuleType) else getattr(value, "__module__", "")
    if str(home).partition(".")[0] in _LIBRARIES and hasattr(value, "__name__"):
        return f"{home} {value.__name__}"
    if isinstance(value, ModuleType | type):
        read = {name: getattr(value, name) for name in attributes if hasattr(value, name)}
        return str({name: _described(each, attributes) for name, each in read.items()})
    raise TypeError(f"The kernel cache cannot tell when {value!r} changes.")
