"""What may apply to a field of `SessionState`. Each field lists its own in its annotation:

    objective: Annotated[str, PLAIN, Undoable(called("the objective"))] = MOST_FLIGHTS

Saving, loading, noticing a change, undo and duplicating a tab all read these declarations. A field
with none lasts until the server stops, and a duplicated tab starts with the same value.
"""

from collections.abc import Callable
from copy import copy
from dataclasses import dataclass
from functools import cache
from typing import Any, TypeVar, get_type_hints

from dashboard.state.saving.saved_parts import Parts

_Trait = TypeVar("_Trait")


@dataclass(frozen=True)
class Saved:
    """The field outlasts a restart. Work saved before it existed opens with its default.

    The field's name is its key in `state.json`, so renaming it needs a new format.
    """

    put: Callable[[Any, Parts], Any]
    """Turns a value into JSON, and may put what is large in `Parts`. None is saved as it is."""
    get: Callable[[Any, Parts], Any]
    """Turns that JSON back into the value."""


@dataclass(frozen=True)
class Undoable:
    """A change to the field is a step for Undo."""

    name_changes: Callable[[Any, Any], list[str]]
    """Given the old value and another, the words that follow "Undo the change to"."""
    attribute: str = ""
    """If given, Undo covers only this attribute of the value, such as a form's `values`."""


class WithPlan:
    """The field belongs to the open plan: when Undo brings back a plan, this comes back too."""


class Mutable:
    """The value is changed in place, so whatever remembers it must take a copy."""


class NotCopied:
    """A duplicated tab starts with the field's default."""


def called(name: str) -> Callable[[Any, Any], list[str]]:
    """For `Undoable`, where every change to the field goes by one name."""
    return lambda _old, _new: [name]


def fields_with(owner: type, kind: type[_Trait]) -> dict[str, _Trait]:
    """The fields of `owner` that declare a trait of this kind, each with that trait."""
    return {name: trait for name, trait in _traits(owner) if isinstance(trait, kind)}


def value_to_keep(owner: object, name: str) -> Any:
    """The field's value now, which later changes to `owner` leave alone."""
    value = getattr(owner, name)
    return detached(value) if name in fields_with(type(owner), Mutable) else value


def detached(value: Any) -> Any:
    """A copy with dicts and lists of its own. It shares what they hold, which may be plans."""
    twin = copy(value)
    for name, part in getattr(twin, "__dict__", {}).items():
        if isinstance(part, dict | list):
            vars(twin)[name] = part.copy()
    return twin


@cache
def _traits(owner: type) -> list[tuple[str, object]]:
    hints = get_type_hints(owner, include_extras=True)
    return [
        (name, trait) for name, hint in hints.items() for trait in getattr(hint, "__metadata__", ())
    ]
