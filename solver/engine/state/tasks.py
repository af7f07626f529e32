"""Sharing a run's budget among searches that can each be paused."""

import logging
import math
from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from solver.engine.state.run import Run
from solver.model import Phase

_log = logging.getLogger(__name__)


class Task(NamedTuple):
    phase: Phase
    weight: Callable[[], float]
    """The task's present claim on the budget, against the others'. 0 while it is idle."""
    step: Callable[[], None]
    """Does a piece of the task's work, of at least one iteration."""


def share_out(
    run: Run, tasks: Sequence[Task], until: float = 1.0, patience: float = math.inf
) -> None:
    """Weighted fair queuing, until no task has anything to do or `until` of the budget is used.

    It also ends once the share `patience` of the budget has passed with no gain in value.
    """
    budget, owed = run.budget, np.zeros(len(tasks))
    cost = np.full(len(tasks), budget.clock / max(1, budget.iterations))
    best, improved_at = run.incumbent.whole.best.value.sum(), budget.share_used
    while run.may_iterate and budget.share_used < until:
        if (value := run.incumbent.whole.best.value.sum()) > best + 1e-9:
            best, improved_at = value, budget.share_used
        if budget.share_used > improved_at + patience:
            return
        weights = np.array([task.weight() for task in tasks], float)
        if not weights.any():
            return
        ready = np.flatnonzero(weights)
        turn = ready[np.argmin((cost - owed)[ready] / weights[ready])]
        run.incumbent.enter(tasks[turn].phase)
        before = budget.clock
        tasks[turn].step()
        cost[turn] = budget.clock - before
        _log.debug("%.2f s: %s for %.2f", budget.seconds, tasks[turn].step.__qualname__, cost[turn])
        owed += cost[turn] * weights / weights.sum()
        owed[turn] -= cost[turn]
