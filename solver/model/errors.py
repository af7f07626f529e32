"""The errors that callers are meant to catch."""

from collections.abc import Iterable, Mapping


class InputError(ValueError):
    """Bad input. The message names the cause and is fit to show to a planner."""


class SettingError(InputError):
    """A bad rule, cost rate or option. `keys` names the settings at fault.

    Where `message` tells of several faults, `by_key` has the sentence about each key.
    """

    def __init__(
        self, message: str, keys: Iterable[str] = (), by_key: Mapping[str, str] | None = None
    ) -> None:
        super().__init__(message)
        self.keys = tuple(keys)
        self._by_key = dict(by_key or {})

    def about(self, key: str) -> str:
        """The part of the message that concerns `key`, to show beside its field in a form."""
        return self._by_key.get(key, str(self))

    def prefixed(self, prefix: str) -> "SettingError":
        """The same error, with `prefix` before its message, such as the name of a file."""
        by_key = {key: prefix + sentence for key, sentence in self._by_key.items()}
        return SettingError(prefix + str(self), self.keys, by_key)
