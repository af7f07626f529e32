"""What the phases of one run share."""

from collections.abc import Callable, Iterable
from concurrent.futures import ThreadPoolExecutor, wait
from typing import Self, TypeVar

from solver.engine.arrays.instance import Instance
from solver.engine.parameters import (
    Running,
)
from solver.engine.state.budget import Budget
from solver.engine.state.incumbent import Incumbent
from solver.engine.state.worker import Worker
from solver.model import SolveOptions

Item = TypeVar("Item")
Result = TypeVar("Result")


class Run:
    def __init__(
        self, instance: Instance, options: SolveOptions, budget: Budget, incumbent: Incumbent
    ) -> None:
        self.instance, self.options, self.budget, self.incumbent = (
            instance,
            options,
            budget,
            incumbent,
        )
        self.workers = [
            Worker(instance, [options.seed, n], budget.halted) for n in range(Running.workers)
        ]
        self._threads = ThreadPoolExecutor(min(options.threads, Running.workers), "crewplan")

    def __enter__(self) -> Self:
        return self

    def __exit__(self, error_type: object, *_: object) -> None:
        if error_type is not None:
            self.budget.abandon()
        self._threads.shutdown()

    @property
    def may_iterate(self) -> bool:
        return self.budget.stop_reason is None

    def end_iteration(self) -> None:
        self.budget.iterations += 1
        self.incumbent.report()

    def side_by_side(self, task: Callable[[Item], Result], items: Iterable[Item]) -> list[Result]:
        """Do `task` for each item on the run's threads, reporting progress meanwhile."""
        futures = [self._threads.submit(task, item) for item in items]
        while wait(futures, timeout=0.25).not_done:
            self.incumbent.report()
        return [future.result() for future in futures]
