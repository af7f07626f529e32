"""Compiling the two large kernels side by side, each in a process that leaves it in the cache.

numba compiles one function at a time in each process. Nothing rests on this: whatever is not in the
cache afterwards is compiled as usual.
"""

import atexit
import gc
import os
import subprocess
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress

from solver.engine.arrays.instance import Instance
from solver.engine.arrays.kernel_cache import is_yet_to_be_cached
from solver.engine.pricing.backward import fill_table
from solver.engine.pricing.pricer import EXACT
from solver.engine.pricing.prices import Prices
from solver.engine.pricing.search import search_from
from solver.engine.state.worker import Worker
from solver.model import Flight, Problem, Schedule
from solver.model.cores import usable_cores

_MOST_SECONDS = 300


def one_flight() -> Instance:
    return Instance(Problem(Schedule((Flight("1", "A", "B", 0, 60),))))


@contextmanager
def large_kernels_compiling() -> Iterator[None]:
    """Compile them meanwhile, and wait for them at the end."""
    names = [each.__name__ for each in (fill_table, search_from) if is_yet_to_be_cached(each)]
    # In a frozen program, `sys.executable` is that program and not Python.
    is_possible = usable_cores() > 1 and sys.executable and not getattr(sys, "frozen", False)
    processes = []
    try:
        with suppress(OSError):
            for name in names if is_possible else ():
                processes.append(_start(name))
        yield
        with suppress(subprocess.TimeoutExpired):
            for process in processes:
                process.wait(_MOST_SECONDS)
    finally:
        for process in processes:
            process.kill()
            process.wait()
            atexit.unregister(process.kill)


def _start(name: str) -> subprocess.Popen[bytes]:
    process = subprocess.Popen(
        [sys.executable, "-P", "-c", f"import {__name__} as own; own.compile_alone({name!r})"],
        env={**os.environ, "PYTHONPATH": os.pathsep.join(map(os.path.abspath, sys.path))},
        stdin=subprocess.DEVNULL,
        stdout=subprocess.DEVNULL,
        stderr=subprocess.DEVNULL,
    )
    atexit.register(process.kill)  # A first run that is stopped leaves nothing running.
    return process


def compile_alone(name: str) -> None:
    """What each process does."""
    gc.disable()  # It would take a fifth of the time, in a process that is about to end.
    instance, skips_filling = one_flight(), name != fill_table.__name__
    pricer = Worker(instance, [0], halted=lambda: skips_filling).pricer
    search = pricer.prepare(instance.network(instance.whole, 0), Prices(instance.worth))
    if skips_filling:
        search.table.cells[:] = 0
        Worker(instance, [0], halted=lambda: False).pricer.search(search, EXACT)
    os._exit(0)  # Freeing the compiler's objects one by one would take a second.
