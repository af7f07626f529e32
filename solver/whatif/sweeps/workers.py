"""Where the points of a sweep run: local threads, any executor, or a Dask cluster."""

import threading
from collections.abc import Callable, Iterator
from concurrent.futures import Executor, ThreadPoolExecutor
from contextlib import AbstractContextManager, contextmanager
from dataclasses import dataclass
from typing import Protocol

from solver.engine import solve
from solver.model import InputError, Plan, Problem, Progress, SolveOptions
from solver.model.cores import usable_cores

_SECONDS_TO_CONNECT = 10


class Signal(Protocol):
    def set(self) -> object: ...

    def is_set(self) -> bool: ...


@dataclass(frozen=True)
class Workers:
    """What runs a sweep's points. `local_workers` and `dask_workers` make one."""

    executor: Executor
    """Gets one task for each point."""
    capacity: Callable[[], int]
    """How many points can run at once, at present."""
    new_signal: Callable[[], Signal] | None = None
    """Makes an event that the workers can see. Without one, a cancelled sweep still returns at
    once, but the points under way run on to their time limit."""
    patience: float = 60
    """Seconds without any worker, after which the remaining points fail."""


@contextmanager
def local_workers(count: int | None = None) -> Iterator[Workers]:
    """`count` threads in this process, by default one for each core. Use it in a `with`."""
    if count is not None and count < 1:
        raise InputError(f"The number of workers must be 1 or more, not {count}.")
    threads = count or usable_cores()
    with ThreadPoolExecutor(threads, "sweep") as executor:
        yield Workers(executor, lambda: threads, threading.Event)


def workers_for(options: SolveOptions, cores: int | None = None) -> AbstractContextManager[Workers]:
    """`local_workers` on `cores`, or with an iteration limit just one.

    A point starts from those that have ended, so only one at a time gives the same plans anywhere.
    """
    return local_workers(cores if options.iteration_limit is None else 1)


@contextmanager
def dask_workers(address: str) -> Iterator[Workers]:
    """The workers of the Dask scheduler at `address`, such as "tcp://host:8786".

    Use it in a `with`. They need the same version of this package.
    """
    try:
        import distributed
    except ImportError:
        extra = 'pip install "cargo-crew-planner[cluster]"'
        raise InputError(f"Sweeping on a cluster needs Dask: {extra}") from None
    try:
        client = distributed.Client(address, timeout=_SECONDS_TO_CONNECT, set_as_default=False)
    except (OSError, ValueError) as error:
        raise InputError(f"Cannot reach a Dask scheduler at {address}: {error}") from None

    def capacity() -> int:
        try:
            return sum(client.nthreads().values()) if client.status == "running" else 0
        except OSError:
            return 0

    with client:
        executor = client.get_executor(pure=False)
        yield Workers(executor, capacity, lambda: distributed.Event(client=client))


def solve_point(
    problem: Problem, options: SolveOptions, seed: Plan | None, signal: Signal | None
) -> Plan:
    """Runs on a worker. `seed` is the warm start."""
    if signal is None or isinstance(signal, threading.Event):
        return solve(problem, options, warm_start=seed, stop=signal)
    stop = threading.Event()

    def relay(_: Progress) -> None:
        # Asking a remote event is a round trip, too slow for the search's own frequent checks.
        if signal.is_set():
            stop.set()

    return solve(problem, options, warm_start=seed, stop=stop, on_progress=relay)
