"""The steps that Undo and Redo walk through. They last for as long as the server runs."""

from dataclasses import dataclass, field, replace
from typing import Any

from dashboard.state.source import Source
from solver.model import Problem, Steering
from solver.model.settings import Value

_MOST_STEPS = 100


@dataclass(frozen=True, eq=False)
class Snapshot:
    source: Source
    choices: dict[str, Any]
    """The state's `Undoable` fields, by name."""
    result: dict[str, Any]
    """The state's `WithPlan` fields, by name."""
    action: str = ""
    """Names a step that need change no choice, such as "the edit by hand"."""


@dataclass
class UndoStack:
    """A solve is no step of its own. It joins the change that it solved, and is undone with it."""

    steps: list[Snapshot] = field(default_factory=list)
    at: int = 0

    def note(self, now: Snapshot) -> None:
        present = self.neighbour(0)
        # An upload clears the steps, since their marks and locks name the old flights.
        if present is None or present.source is not now.source:
            self.steps, self.at = [now], 0
        elif now.choices != present.choices or now.action:
            self.steps = [*self.steps[: self.at + 1], now][-_MOST_STEPS:]
            self.at = len(self.steps) - 1
        else:
            self.steps[self.at] = replace(now, action=present.action)

    def neighbour(self, direction: int) -> Snapshot | None:
        place = self.at + direction
        return self.steps[place] if 0 <= place < len(self.steps) else None


def changed_settings(old: dict[str, Value], new: dict[str, Value]) -> list[str]:
    return [Problem.spec(key).label for key in old | new if old.get(key) != new.get(key)]


def changed_demands(old: Steering, new: Steering) -> list[str]:
    remarked = (old.subcontracted ^ new.subcontracted).difference(old.awards, new.awards)
    differs = {
        "marks": old.must_fly != new.must_fly or bool(remarked),
        "awards": old.awards != new.awards,
        "locks": old.locked != new.locked,
        "the cap on crews": old.max_crews != new.max_crews,
    }
    return [name for name in differs if differs[name]]
