"""Sharing a run's budget among searches that can each be paused."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from solver.engine.state.run import Run
from solver.model import Phase


class Task(NamedTuple):
    phase: Phase
    weight: Callable[[], float]
    """Its present claim on the budget, against the others'. 0 while it has nothing to do."""
    step: Callable[[], None]
    """At least one iteration."""


def share_out(run: Run, tasks: Sequence[Task], until: float = 1.0) -> None:
    """Stride scheduling, until no task has anything to do or `until` of the budget is used."""
    budget, owed = run.budget, [0.0] * len(tasks)
    while run.may_iterate and budget.share_used < until:
        weights = [task.weight() for task in tasks]
        if not any(weights):
            return
        turn = max((n for n, weight in enumerate(weights) if weight), key=owed.__getitem__)
        run.incumbent.enter(tasks[turn].phase)
        before = budget.clock
        tasks[turn].step()
        spent = budget.clock - before
        for number, weight in enumerate(weights):
            owed[number] += spent * weight / sum(weights)
        owed[turn] -= spent
