"""How to search, and for how long."""

import math
from dataclasses import dataclass

from solver.model.errors import SettingError

METHODS = ("auto", "label-setting", "arc-selection", "partition", "combined")
"""The values of `SolveOptions.method`: our own, and then those of Guo and Cohn (2019)."""


@dataclass(frozen=True)
class SolveOptions:
    """How to search, and for how long. `seed` fixes the random choices.

    `method` is one of `METHODS`: "auto", or one of the published methods, for comparison.
    """

    time_limit: float = 60
    """Seconds, not counting the one-off compilation after installing."""
    iteration_limit: int | None = None
    """With the same seed and `threads` it gives the same plan, unless time runs out first."""
    seed: int = 0
    method: str = "auto"
    break_arcs: int = 250
    """For arc selection: how many of the best break arcs enter the network in each iteration."""
    exact: bool = False
    """Give the proof more of the time, and the search for a better plan less."""
    threads: int = 2
    """The search uses up to 16. One and two give the same plan, and each greater number its own."""

    def __post_init__(self) -> None:
        if math.isnan(self.time_limit) or self.time_limit <= 0:
            raise SettingError("The time limit must be above 0 seconds.", ["time_limit"])
        for key, lowest in (("iteration_limit", 0), ("seed", 0), ("break_arcs", 1), ("threads", 1)):
            value = getattr(self, key)
            if value is not None and value < lowest:
                raise SettingError(f"{key} must be {lowest} or more, not {value}.", [key])
        if self.method not in METHODS:
            message = f"Unknown method {self.method!r}. The methods are: {', '.join(METHODS)}."
            raise SettingError(message, ["method"])
