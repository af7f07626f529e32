"""Rules and cost rates as flat TOML."""

import json
import re
import tomllib
import warnings
from collections.abc import Callable, Iterator
from typing import Any

from solver.files.text import decode
from solver.model import InputError, Rules, SettingError
from solver.model.settings import Settings, thousands_warning
from solver.model.text.wording import quoted, shortened

_MOST_BYTES = 100_000
_MOST_DOTS = 200
_NAMES = ("name", "fleets")
"""Keys whose values are no numbers, even if they look like one: 747.400."""
# Text pasted from a mail or a web page has these, and TOML takes none of them as a space.
_ODD_SPACE = re.compile(r"[\u00a0\u1680\u2000-\u200a\u202f\u205f\u3000]")
_NO_WIDTH = re.compile(r"[\u200b\u200e\u200f\u2060\ufeff]")
# A word processor curls quotes, in the manner of its language.
_DOUBLE, _SINGLE = "\u201c\u201d\u201e\u00ab\u00bb", "\u2018\u2019\u201a"
_COMMENT_OR_TEXT = re.compile(
    r"""#.*|"(?:[^"\\\n]|\\.)*"|'[^'\n]*'"""
    rf"""|["{_DOUBLE}](?P<double>[^"{_DOUBLE}\n]*)["{_DOUBLE}]"""
    rf"""|['{_SINGLE}](?P<single>[^'{_SINGLE}\n]*)['{_SINGLE}]"""
)
_SPLIT_NUMBER = re.compile(r"=\s*(\d+(?:[.,' \u2019]\d+)+)")


def parse_settings(content: bytes, name: str) -> dict[str, Any]:
    hint = 'Write a line for each rule, like max_duty_hours = 17 or max_flight_hours = "off".'
    return parse_toml(content, name, hint)


def parse_toml(content: bytes, name: str, hint: str) -> dict[str, Any]:
    """`hint` says how to write the file, if it is not TOML. Warns as `toml_warnings` says."""
    document = _document(content, name, hint, float)
    for warning in toml_warnings(content, name):
        warnings.warn(warning, stacklevel=3)
    return document


def toml_warnings(content: bytes, name: str) -> list[str]:
    """Where a valid file may be misread: a number such as 20.000, or text in a guessed encoding."""
    found, encoding = [], decode(content)[1]
    for whose, key, text in _as_typed(_document(content, name, "", str)):
        if encoding and not text.isascii():
            found.append(
                f"{name} is not sound UTF-8, so {quoted(text)} may be misread (as {encoding}). "
                "Save the file as UTF-8."
            )
        if key not in _NAMES and (warning := thousands_warning(shortened(key), text)):
            found.append(f"{name}: {whose}{warning}")
    return found


def _as_typed(document: dict[str, Any]) -> Iterator[tuple[str, str, str]]:
    """Each value that is text, after its group, if any, and its key."""
    waiting: list[tuple[str, str, Any]] = [("", "", document)]
    for whose, key, value in waiting:
        if isinstance(value, dict):
            whose = f"Group {quoted(value['name'])}: " if "name" in value else whose
            waiting += [(whose, *item) for item in value.items()]
        elif isinstance(value, list):
            waiting += [(whose, key, each) for each in value]
        elif isinstance(value, str):
            yield whose, key, value


def _document(
    content: bytes, name: str, hint: str, parse_float: Callable[[str], Any]
) -> dict[str, Any]:
    if len(content) > _MOST_BYTES:
        raise InputError(f"{name} holds more than {_MOST_BYTES // 1000} kB, which is the limit.")
    text = _NO_WIDTH.sub("", _ODD_SPACE.sub(" ", decode(content)[0]))
    text = re.sub(r"\r\n?", "\n", text)
    too_deep = InputError(f"{name} is nested too deeply. Write one KEY = VALUE on each line.")
    # tomllib needs memory in the square of the number of parts in a key such as a.b.c.
    if any(line.count(".") > _MOST_DOTS and line.lstrip()[0] != "#" for line in text.split("\n")):
        raise too_deep
    try:
        try:
            return tomllib.loads(text, parse_float=parse_float)
        except tomllib.TOMLDecodeError:
            text = _COMMENT_OR_TEXT.sub(_with_straight_quotes, text)
            return tomllib.loads(text, parse_float=parse_float)
    except RecursionError:
        raise too_deep from None
    except tomllib.TOMLDecodeError as error:
        advice = _cause(text, error) or hint
        raise InputError(f"{name} is not valid TOML: {shortened(str(error))}. {advice}") from error
    except ValueError as error:
        raise InputError(f"{name} holds a number with too many digits.") from error


def _with_straight_quotes(found: re.Match[str]) -> str:
    """Comments stay as they are, and so does an apostrophe within straight quotes."""
    if found["double"] is not None:
        return f'"{found["double"]}"'
    return found[0] if found["single"] is None else f"'{found['single']}'"


def _cause(text: str, error: tomllib.TOMLDecodeError) -> str:
    """Empty unless the line at fault has a common slip."""
    place = re.search(r"at line (\d+)", str(error))
    line = text.split("\n")[int(place[1]) - 1 if place else -1].partition("#")[0]
    if line.startswith("```"):
        return "Remove the lines that begin with ```."
    for number in _SPLIT_NUMBER.findall(line):
        if not re.fullmatch(r"\d+\.\d+", number):
            return (
                f"Write {shortened(number)} with no thousands separator, and a point for decimals."
            )
    if re.search(f"[{_DOUBLE}{_SINGLE}]", line):
        return 'That line has curly quotes. Type straight ones, as in "off".'
    return ""


def toml_value(value: object) -> str:
    """1.125 is written 1.1250, which nobody takes for a thousand."""
    text = json.dumps(value, ensure_ascii=False)
    return f"{text}0" if thousands_warning("", text) else text


def parse_rules(content: bytes, name: str = "The rules file") -> Rules:
    """The rules in the `content` of a TOML file, over the defaults. Errors call the file `name`."""
    try:
        return Rules().updated(parse_settings(content, name))
    except SettingError as error:
        raise error.prefixed(f"{name}: ") from error


def rules_toml(settings: Settings) -> str:
    """The text of a TOML file for `settings`, which are `Rules` or `Costs`."""
    specs = settings.specs()
    return "".join(
        f"{key} = {toml_value(value)}  # {specs[key].label}\n"
        for key, value in settings.to_dict().items()
    )
