"""Messages for a screen or a report, where a setting goes by its label and not by its key."""

import re

from solver.model.problem import Problem
from solver.model.rules.regulations import REGULATIONS
from solver.model.rules.rules import Rules
from solver.model.settings import OFF

_FAULTS = {
    "break_position": "Place of the break",
    "deadhead_position": "Place of a deadhead",
    "empty_pairing": "Empty pairing",
    "must_fly": "Must fly",
    "operated_twice": "Operated twice",
    "same_airport": "Change of airport",
    "unknown_flight": "Unknown flight",
    "unknown_group": "Unknown group",
}
"""Those that a `Violation` names, though they are no setting."""
# A key with no underscore, like regulation, is a plain word already.
_KEY_AND_VALUE = re.compile(rf"\b(\w+_\w+)(?: = (\d+(?:\.\d+)?|(?:{OFF}|true|false)\b))?")
_REGULATION = re.compile(rf"\b(?:{'|'.join(REGULATIONS)})\b(?! \()")
"""Unless its title follows already."""


def in_plain_words(message: str) -> str:
    """The message with each setting's key, and each fault's name, replaced by its label."""
    specs = Problem.specs()
    message = re.sub(r"\bmax_crews\.(?=\S)", f"{specs['max_crews'].label} of ", message)

    message = _REGULATION.sub(lambda match: REGULATIONS[match[0]].title, message)

    def reworded(match: re.Match[str]) -> str:
        key, value = match.groups()
        if key in _FAULTS and message[match.end(1) :][:1] in ("", ":"):
            return _FAULTS[key]
        if key not in specs and not Rules.knows(key):
            return match[0]
        spec = specs[key]
        if value is None:
            return spec.label
        if value[0].isdigit():
            value = spec.format(float(value))
        elif spec.is_switch:
            value = spec.format(value == "true")
        return f"{spec.label} = {value}"

    return _KEY_AND_VALUE.sub(reworded, message)
