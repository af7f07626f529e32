"""Messages for a screen or a report, where a setting goes by its label and not by its key."""

import re

from solver.model.problem import Problem
from solver.model.rules import Rules


def in_plain_words(message: str) -> str:
    """The message with each setting's key replaced by its label on screen."""
    specs = Problem.specs()
    message = re.sub(r"\bmax_crews\.(?=\S)", f"{specs['max_crews'].label} of ", message)

    def reworded(match: re.Match[str]) -> str:
        key, number = match.groups()
        if key not in specs and not Rules.knows(key):
            return match[0]
        spec = specs[key]
        return f"{spec.label} = {spec.format(float(number))}" if number else spec.label

    # A key with no underscore, like regulation, is a plain word already.
    return re.sub(r"\b(\w+_\w+)(?: = (\d+(?:\.\d+)?))?", reworded, message)
