"""Groups of crews, as a TOML file and as a list within JSON.

docs/reference/crews.md describes them.
"""

from collections.abc import Iterable, Mapping
from dataclasses import fields
from typing import Any

from solver.files.plans.json_fields import checked
from solver.files.settings.rules_file import parse_toml, toml_value
from solver.model import CrewGroup, SettingError
from solver.model.crews.groups import distinct_groups
from solver.model.settings import OFF
from solver.model.text.wording import listed, quoted

_KEYS = [field.name for field in fields(CrewGroup)]
_LAYOUT = 'Begin each group with a line [[group]], then lines like name = "777 Frankfurt".'


def parse_crews(content: bytes, name: str = "The crews file") -> tuple[CrewGroup, ...]:
    """The groups in the `content` of a TOML crews file. Errors call the file `name`."""
    document = parse_toml(content, name, _LAYOUT)
    try:
        if unknown := [key for key in document if key != "group"]:
            raise SettingError(f"Unknown key {quoted(unknown[0])}. {_LAYOUT}", unknown)
        if not isinstance(tables := document.get("group"), list):
            raise SettingError(f"There is no list of groups. {_LAYOUT}", ["group"])
        return groups_from_list(tables)
    except SettingError as error:
        raise error.prefixed(f"{name}: ") from error


def crews_toml(groups: Iterable[CrewGroup]) -> str:
    """The text of a crews file for `groups`."""
    return "\n".join(
        "[[group]]\n" + "".join(f"{key} = {_toml(value)}\n" for key, value in table.items())
        for table in groups_to_list(groups)
    )


def groups_to_list(groups: Iterable[CrewGroup]) -> list[dict[str, Any]]:
    """A table for each of `groups`, with the keys of a crews file. Defaults are left out."""
    tables = ({key: getattr(group, key) for key in _KEYS} for group in groups)
    return [
        {key: _plain(value) for key, value in table.items() if value not in (None, {})}
        for table in tables
    ]


def groups_from_list(tables: list[Any]) -> tuple[CrewGroup, ...]:
    """The groups that `tables`, as from `groups_to_list`, describe."""
    if not isinstance(tables, list):
        raise SettingError(f"groups must be a list, not {quoted(tables)}.", ["groups"])
    return distinct_groups(_group(table, number) for number, table in enumerate(tables, 1))


def _group(table: Any, number: int) -> CrewGroup:
    if not isinstance(table, dict):
        raise SettingError(f"Group {number} must be a table of keys and values.", ["group"])
    name = table.get("name")
    has_name = isinstance(name, str) and name.strip()
    which = f"Group {quoted(name) if has_name else number}"
    if unknown := [key for key in table if key not in _KEYS]:
        known = f"The keys are: {listed(_KEYS)}."
        raise SettingError(f"{which}: Unknown key {quoted(unknown[0])}. {known}", unknown)
    if not has_name:
        raise SettingError(f'{which} needs a name, as text, like name = "777".', ["name"])
    group = CrewGroup(**table)
    try:
        for text in (group.name, group.base or "", *(group.fleets or ())):
            checked(text, str, "each name, base and fleet")
    except ValueError as error:
        raise SettingError(f"{which}: {error}.") from error
    return group


def _plain(value: Any) -> Any:
    if isinstance(value, Mapping):
        return {key: OFF if each is None else each for key, each in value.items()}
    return list(value) if isinstance(value, tuple) else value


def _toml(value: Any) -> str:
    if isinstance(value, dict):
        return f"{{ {', '.join(f'{key} = {_toml(each)}' for key, each in value.items())} }}"
    if isinstance(value, list):
        return f"[{', '.join(map(_toml, value))}]"
    # JSON's own escapes would split some characters in two, which TOML refuses.
    text = toml_value(value)
    return "".join(each if each.isprintable() else f"\\U{ord(each):08X}" for each in text)
