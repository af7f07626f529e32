"""Rules, rates and search settings as they stand on screen, where they may be at fault."""

from dataclasses import dataclass, field
from typing import Any

from solver.model import SettingError, SolveOptions
from solver.model.settings import Settings, Value
from solver.model.text.plain_words import in_plain_words

EFFORTS = {"Quick": 10, "Standard": 60, "Thorough": 300}
"""Time limits in seconds."""


@dataclass
class Draft:
    """The values in a form of rules or of cost rates. A rolling limit's key may come and go."""

    kind: type[Settings]
    values: dict[str, Value] = field(default_factory=dict)

    def __post_init__(self) -> None:
        self.values = self.kind().values() | self.values

    def fill(self, settings: Settings) -> None:
        self.values = settings.values()

    def reset(self) -> None:
        self.fill(self.kind())

    def remove(self, key: str) -> None:
        self.values.pop(key, None)

    def build(self) -> Any:
        """The `Rules` or `Costs`, or None while there is a fault."""
        return None if self.faults else self.kind().updated(self.values)

    @property
    def changed(self) -> dict[str, Value]:
        """The default of each key whose value differs from it."""
        usual = self.kind().values()
        return {key: usual.get(key) for key, now in self.values.items() if now != usual.get(key)}

    @property
    def faults(self) -> dict[str, str]:
        """A message for each key at fault."""
        try:
            self.kind().updated(self.values)
        except SettingError as error:
            return {key: in_plain_words(error.about(key)) for key in error.keys}
        return {}


@dataclass
class Search:
    effort: str = "Quick"
    method: str = SolveOptions.method
    break_arcs: int = SolveOptions.break_arcs
    seed: int = SolveOptions.seed
    exact: bool = False
    warm_start: bool = True
    brief_effort: str = "Quick"
    """For repairs and a meeting's tries, which stay quick when other runs are given longer."""

    def options(self) -> SolveOptions:
        return SolveOptions(
            time_limit=EFFORTS[self.effort],
            method=self.method,
            break_arcs=self.break_arcs,
            seed=self.seed,
            exact=self.exact,
        )
