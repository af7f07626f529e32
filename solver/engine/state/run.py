"""What the phases of one run share."""

import copy
from collections.abc import Callable, Iterable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor, wait
from contextlib import contextmanager
from typing import Self, TypeVar

from solver.engine.arrays.columns import Columns
from solver.engine.arrays.instance import Instance
from solver.engine.arrays.scope import Scope
from solver.engine.arrays.values import Values
from solver.engine.parameters import Running
from solver.engine.pricing.layout import Tables
from solver.engine.state.budget import Budget
from solver.engine.state.incumbent import Incumbent
from solver.engine.state.worker import Worker
from solver.model import SolveOptions

Item = TypeVar("Item")
Result = TypeVar("Result")


class Run:
    """The instance, budget, incumbent and worker threads of one search."""

    def __init__(
        self,
        instance: Instance,
        options: SolveOptions,
        budget: Budget,
        incumbent: Incumbent,
        tables: Sequence[Tables] = (),
    ) -> None:
        """`tables` are those of a run that waits for this one, which saves their memory."""
        self.instance, self.options, self.budget, self.incumbent = (
            instance,
            options,
            budget,
            incumbent,
        )
        self._own_tables = [] if tables else _tables_for(options.threads)
        self._tables = tables or self._own_tables
        self.workers = [
            Worker(instance, [options.seed, number], budget.halted, own)
            for number, own in enumerate(self._tables)
        ]
        self._threads = ThreadPoolExecutor(min(options.threads, len(self.workers)), "crewplan")

    def __enter__(self) -> Self:
        return self

    def __exit__(self, error_type: object, *_: object) -> None:
        if error_type is not None:
            self.budget.abandon()
        self._threads.shutdown()
        for table in self._own_tables:
            table.free()  # Python would keep it until it next collects cycles.

    @property
    def may_iterate(self) -> bool:
        return self.budget.stop_reason is None

    @property
    def work(self) -> int:
        """All the pricing done so far, on the clock of `Pricer.work`."""
        return sum(worker.pricer.work for worker in self.workers)

    def divided(self, scopes: Sequence[Scope]) -> list["Run"]:
        """A run for each of these disjoint scopes, all on this one's budget and threads."""
        runs = [copy.copy(self) for _ in scopes]
        for run, incumbent in zip(runs, self.incumbent.divided(scopes), strict=True):
            run.incumbent = incumbent
        return runs

    def guided_by(self, values: Values, scope: Scope) -> "Run":
        """A run for other values on this one's budget and threads, which only proves and prices."""
        run = copy.copy(self)
        run.instance = self.instance.with_values(values)
        run.workers = [worker.for_instance(run.instance) for worker in self.workers]
        run.incumbent = Incumbent(
            run.instance, scope, Columns.empty(), self.budget, lambda _: self.incumbent.report()
        )
        return run

    @contextmanager
    def on_the_side(self, values: Values, scope: Scope, share: float) -> Iterator["Run"]:
        """A run for other values, on a share of the budget. Its plans are offered to this one."""

        def hand_over(_: object = None) -> None:
            useful = incumbent.best[incumbent.best.value > 0]
            self.incumbent.offer_plan(self.instance.revalued(useful))
            self.incumbent.report()

        instance, budget = self.instance.with_values(values), self.budget.part(share)
        incumbent = Incumbent(instance, scope, Columns.empty(), budget, hand_over)
        with Run(instance, budget.options, budget, incumbent, self._tables) as run:
            yield run
        self.budget.iterations += budget.iterations
        hand_over()

    def end_iteration(self) -> None:
        self.budget.iterations += 1
        self.incumbent.report()

    def side_by_side(self, task: Callable[[Item], Result], items: Iterable[Item]) -> list[Result]:
        """Do `task` for each item on the run's threads, reporting progress meanwhile."""
        futures = [self._threads.submit(task, item) for item in items]
        while wait(futures, timeout=0.25).not_done:
            self.incumbent.report()
        return [future.result() for future in futures]


def _tables_for(threads: int) -> list[Tables]:
    """The memory of each worker."""
    others = max(0, min(threads, Running.most_workers) - Running.full_size_workers)
    share = min(1.0, Running.memory_for_the_others / max(1, others))
    return [*map(Tables, [1.0] * Running.full_size_workers + [share] * others)]
