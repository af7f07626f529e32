"""The steps that Undo and Redo walk through. They last for as long as the server runs."""

from dataclasses import dataclass, field, replace
from typing import NamedTuple

from dashboard.state.crew_table import Rows
from dashboard.state.revising import Lineage, Terms
from dashboard.state.source import Source
from solver.model import Plan, Steering
from solver.model.settings import Value

_MOST_STEPS = 100


class Choices(NamedTuple):
    """What the planner sets."""

    rules: dict[str, Value]
    costs: dict[str, Value]
    groups: Rows | None
    objective: str
    steering: Steering
    set_aside: Steering


@dataclass(frozen=True, eq=False)
class Snapshot:
    source: Source
    choices: Choices
    plan: Plan | None
    lineage: Lineage
    terms: Terms
    action: str = ""
    """What led here, if the choices do not tell. It is a step even if they are the same."""


@dataclass
class UndoStack:
    """A solve is no step of its own. It joins the change that it solved, and is undone with it."""

    steps: list[Snapshot] = field(default_factory=list)
    at: int = 0

    def note(self, now: Snapshot) -> None:
        present = self.neighbour(0)
        if present is None or present.source is not now.source:  # Marks are about its flights.
            self.steps, self.at = [now], 0
        elif now.choices != present.choices or now.action:
            self.steps = [*self.steps[: self.at + 1], now][-_MOST_STEPS:]
            self.at = len(self.steps) - 1
        else:
            self.steps[self.at] = replace(now, action=present.action)

    def neighbour(self, direction: int) -> Snapshot | None:
        place = self.at + direction
        return self.steps[place] if 0 <= place < len(self.steps) else None
