"""Solving a problem for many values of its settings."""

import math
import threading
import time
from collections.abc import Callable, Iterable, Mapping
from concurrent.futures import FIRST_COMPLETED, Future, wait
from contextlib import nullcontext, suppress
from functools import partial

from solver.model import Plan, Problem, SolveOptions
from solver.model.cores import within_cores
from solver.model.rules.regulations import NO_REGULATION
from solver.model.settings import Spec, Value
from solver.whatif.sweeps.points import Point, Status, failure, sweep_points
from solver.whatif.sweeps.sharing import SharedPlans, best_seed, no_worse_than
from solver.whatif.sweeps.today import todays_point
from solver.whatif.sweeps.workers import Workers, solve_point, workers_for

_POLL_SECONDS = 0.1
_SECONDS_TO_HAND_IN = 1.5
"""How long a cancelled sweep waits for the plans of the points under way on other machines."""
_SECONDS_FOR_THREADS = 10
"""Threads must be joined anyway, so leaving their plans behind would save no time."""
_MOST_SEEDS = 6


def sweep(
    problem: Problem,
    vary: Mapping[str, Iterable[object]],
    options: SolveOptions | None = None,
    *,
    warm_start: Plan | None = None,
    workers: Workers | None = None,
    stop: threading.Event | None = None,
    on_point: Callable[[Point], None] | None = None,
) -> list[Point]:
    """Solve `problem` for every combination of `vary`, in the order of `sweep_points`.

    `vary` has values for some keys of `Problem.updated`, like {"min_break_days": [4, 5, 6]}. Each
    point gets the whole of `options`, and runs on `workers`, by default the local cores. With an
    iteration limit the default is one point at a time, which gives the same plans on any machine.

    No point is worse than `warm_start`, or another point's plan, where that is legal. `on_point` is
    called in the caller's thread when a point ends, and again if it takes a better plan later.
    Setting `stop` ends the points under way with their best plans so far, and cancels the rest.
    """
    points = sweep_points(problem, vary)
    return solve_points(problem, points, options, warm_start, workers, stop, on_point)


def solve_points(
    problem: Problem,
    points: list[Point],
    options: SolveOptions | None,
    warm_start: Plan | None,
    workers: Workers | None,
    stop: threading.Event | None,
    on_point: Callable[[Point], None] | None,
    equal_effort: bool = False,
) -> list[Point]:
    """With `equal_effort`, every point starts from `warm_start`, not from a neighbour's plan."""
    options = options or SolveOptions()
    with nullcontext(workers) if workers else workers_for(options) as chosen:
        run = _Run(problem, points, options, warm_start, chosen, on_point, equal_effort)
        run.finish(stop or threading.Event())
    return run.points


class _Run:
    """Hands out points only as workers come free, so each starts from the latest plans."""

    def __init__(
        self,
        problem: Problem,
        points: list[Point],
        options: SolveOptions,
        warm_start: Plan | None,
        workers: Workers,
        on_point: Callable[[Point], None] | None,
        equal_effort: bool,
    ) -> None:
        self.points = list(points)
        self._most_seeds = 0 if equal_effort else _MOST_SEEDS
        self._problem, self._options, self._warm_start = problem, options, warm_start
        self._workers, self._on_point = workers, on_point or (lambda point: None)
        self._signal = workers.new_signal() if workers.new_signal else None
        self._places = _places(points)
        waiting = [point.index for point in points if point.status == Status.WAITING]
        self._queue = sorted(waiting, key=lambda index: sum(self._places[index]))
        self._to_solve = len(waiting)
        self._today = todays_point(problem, points)
        self._seeds: dict[int, Plan] | None = None
        """The plans that today's point could start from. No later point gets a better start."""
        self._running: dict[Future[Plan], int] = {}
        self._shared = SharedPlans()

    def finish(self, stop: threading.Event) -> None:
        for point in self.points:
            if point.status == Status.CONTRADICTORY:
                self._on_point(point)
        try:
            has_workers = self._work(stop)
            if has_workers and self._halt():
                is_local = isinstance(self._signal, threading.Event)
                seconds = _SECONDS_FOR_THREADS if is_local else _SECONDS_TO_HAND_IN
                self._collect(wait(self._running, seconds).done)
        except BaseException:
            self._halt()
            raise
        finally:
            for future in self._running:
                future.cancel()
        for index in sorted([*self._running.values(), *self._queue]):
            if has_workers:
                self._end(index, Status.CANCELLED)
            else:
                self._end(index, Status.FAILED, "No worker was available.")

    def _work(self, stop: threading.Event) -> bool:
        """Until all is done or `stop` is set. False if the workers are gone."""
        last_seen = time.monotonic()
        while (self._queue or self._running) and not stop.is_set():
            if capacity := self._workers.capacity():
                last_seen = time.monotonic()
            elif time.monotonic() - last_seen > self._workers.patience:
                return False
            while self._queue and len(self._running) < capacity and not stop.is_set():
                self._submit(self._queue.pop(0), capacity)
            if self._running:
                self._collect(wait(self._running, _POLL_SECONDS, FIRST_COMPLETED).done)
            elif self._queue:
                time.sleep(_POLL_SECONDS)  # A signal that sets `stop` could deadlock its `wait`.
        return True

    def _halt(self) -> bool:
        """Ask the points under way to stop. False if there are none, or they cannot be told."""
        if self._running and self._signal:
            with suppress(OSError):
                self._signal.set()
                return True
        return False

    def _submit(self, index: int, capacity: int) -> None:
        problem = self._problem.updated(self.points[index].values)
        options = within_cores(self._options, capacity // self._to_solve)
        task = partial(solve_point, problem, options, self._seed(index, problem), self._signal)
        try:
            self._running[self._workers.executor.submit(task)] = index
        except Exception as error:  # A pool that has lost a process accepts no more work.
            self._fail(index, error)

    def _seed(self, index: int, problem: Problem) -> Plan | None:
        """A point that searched on from today's result would be credited with that search."""
        if self._today and index == self._today.index:
            self._seeds = dict(self._shared.plans)
        place = self._places[index]
        plans = self._shared.plans if self._seeds is None else self._seeds
        nearest = sorted(plans, key=lambda other: math.dist(place, self._places[other]))
        seeds = [plans[other] for other in nearest[: self._most_seeds]]
        return best_seed(problem, [*seeds, *filter(None, [self._warm_start])])

    def _collect(self, futures: Iterable[Future[Plan]]) -> None:
        for future in futures:
            index = self._running.pop(future)
            try:
                plan = future.result()
            except Exception as error:
                self._fail(index, error)
                continue
            if self._warm_start:  # The seed may have been a neighbour's plan that lacks a lock.
                plan = no_worse_than(self._warm_start, plan)
            # The looser first, so that no caller ever sees a stricter point ahead.
            changed = self._shared.add(index, plan) | {index}
            for each in sorted(changed, key=lambda n: (n == index, -sum(self._places[n]))):
                self._end(each, Status.SOLVED, self.points[each].message)

    def _fail(self, index: int, error: BaseException) -> None:
        self._end(index, Status.FAILED, failure(error))

    def _end(self, index: int, status: Status, message: str = "") -> None:
        plan = self._shared.plans.get(index)
        point = Point(index, self.points[index].values, status, plan, message)
        self.points[index] = point
        self._on_point(point)


def _places(points: list[Point]) -> list[list[int]]:
    """Each point's rank on each key, counting from the strictest value."""
    places: list[list[int]] = [[] for _ in points]
    for key in dict.fromkeys(key for point in points for key in point.values):
        values = dict.fromkeys(point.values[key] for point in points if key in point.values)
        ordered = sorted(values, key=partial(_looseness, Problem.spec(key)))
        ranks = {value: rank for rank, value in enumerate(ordered)}
        for place, point in zip(places, points, strict=True):
            place.append(ranks[point.values[key]] if key in point.values else 0)
    return places


def _looseness(spec: Spec, value: Value) -> float:
    """Regulations have no order among themselves, but each is stricter than none."""
    if value is None or value == NO_REGULATION:
        return math.inf
    return 0 if isinstance(value, str) else value * (spec.looser or -1)
