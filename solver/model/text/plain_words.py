"""Messages in two wordings: with keys for the terminal and CSV, and with labels for a screen.

    note = message("{} is {:g}.", Rules.labelled("min_span_days"), 12)
    note                  # min_span_days is 12.
    in_plain_words(note)  # Shortest pairing is 12.

Compose with `message`, `joined`, `listed` or `+`. An f-string, or a method such as `str.join`,
keeps only the wording with keys.
"""

from collections.abc import Iterable
from typing import Self


class Message(str):
    """Text that names settings by their keys. `plain` is the same text with their labels."""

    plain: str

    def __new__(cls, with_keys: str, plain: str) -> Self:
        self = super().__new__(cls, with_keys)
        self.plain = plain
        return self

    def __reduce__(self) -> tuple[type[Self], tuple[str, str]]:
        return type(self), (super().__str__(), self.plain)

    def __str__(self) -> str:
        """Itself, so that `str(error)` and `str(reason)` keep both wordings."""
        return self

    def __add__(self, other: str) -> str:
        return joined([self, other], "") if isinstance(other, str) else NotImplemented

    def __radd__(self, other: str) -> str:
        return joined([other, self], "") if isinstance(other, str) else NotImplemented


def message(template: str, *parts: object) -> str:
    """As `template.format(*parts)`, in both wordings. A user's text must be one of the `parts`."""
    plain = (in_plain_words(part) if isinstance(str(part), Message) else part for part in parts)
    return worded(template.format(*parts), template.format(*plain))


def joined(parts: Iterable[object], separator: str = " ") -> str:
    """As `separator.join(map(str, parts))`, in both wordings."""
    texts = [str(part) for part in parts]
    return worded(separator.join(texts), separator.join(map(in_plain_words, texts)))


def worded(with_keys: str, plain: str) -> str:
    """A `Message`, or ordinary text where the two wordings are the same."""
    return with_keys if with_keys == plain else Message(with_keys, plain)


def in_plain_words(subject: object) -> str:
    """The wording with labels of a message, error, reason or violation. Other text is unchanged."""
    text = str(subject)
    return text.plain if isinstance(text, Message) else text
