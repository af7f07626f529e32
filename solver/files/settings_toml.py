"""Rules and cost rates as flat TOML."""

import json
import re
import tomllib
from typing import Any

from solver.files.text import decode
from solver.model import InputError, Rules, SettingError
from solver.model.settings import Settings
from solver.model.wording import shortened

_MOST_BYTES = 100_000
_MOST_DOTS = 200
# Text pasted from a mail or a web page has these, and TOML takes none of them as a space.
_ODD_SPACE = re.compile(r"[\u00a0\u1680\u2000-\u200a\u202f\u205f\u3000]")
_NO_WIDTH = re.compile(r"[\u200b\u200e\u200f\u2060\ufeff]")


def parse_settings(content: bytes, name: str) -> dict[str, Any]:
    hint = 'Write a line for each rule, like max_duty_hours = 17 or max_flight_hours = "off".'
    return parse_toml(content, name, hint)


def parse_toml(content: bytes, name: str, hint: str) -> dict[str, Any]:
    """`hint` says how to write the file, if it is not TOML."""
    if len(content) > _MOST_BYTES:
        raise InputError(f"{name} holds more than {_MOST_BYTES // 1000} kB, which is the limit.")
    text = _NO_WIDTH.sub("", _ODD_SPACE.sub(" ", decode(content)[0]))
    too_deep = InputError(f"{name} is nested too deeply. Write one KEY = VALUE on each line.")
    # tomllib needs memory in the square of the number of parts in a key such as a.b.c.
    if any(line.count(".") > _MOST_DOTS and line.lstrip()[0] != "#" for line in text.split("\n")):
        raise too_deep
    try:
        return tomllib.loads(text)
    except RecursionError:
        raise too_deep from None
    except tomllib.TOMLDecodeError as error:
        raise InputError(f"{name} is not valid TOML: {shortened(str(error))}. {hint}") from error
    except ValueError as error:
        raise InputError(f"{name} holds a number with too many digits.") from error


def parse_rules(content: bytes, name: str = "The rules file") -> Rules:
    """A rule that the file leaves out has its default."""
    try:
        return Rules().updated(parse_settings(content, name))
    except SettingError as error:
        raise SettingError(f"{name}: {error}", error.keys) from error


def rules_toml(settings: Settings) -> str:
    specs = settings.specs()
    return "".join(
        f"{key} = {json.dumps(value)}  # {specs[key].label}\n"
        for key, value in settings.to_dict().items()
    )
