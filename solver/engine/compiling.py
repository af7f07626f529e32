"""Compiling the kernels, which takes some seconds once after installing."""

import threading
import time
from collections.abc import Callable
from concurrent.futures import Future, wait

import numpy as np

from solver.engine.precompiling import large_kernels_compiling, one_flight
from solver.engine.pricing.pricer import EXACT
from solver.engine.pricing.prices import Prices
from solver.engine.proof.node import NodeMaster
from solver.engine.published import arc_selection
from solver.engine.state.worker import Worker
from solver.model import Phase, Progress, SolveOptions

_lock = threading.Lock()
_compilations: dict[bool, Future[None]] = {}


def compile_kernels(options: SolveOptions | None = None) -> Future[None]:
    """Begin to compile the search in the background, or to load it from the cache.

    `solve` does this itself, so call it only to get the wait over early. Of `options`, only the
    method matters: the published methods need more code than the default.

    Returns at once, with a future whose `result()` waits until the search is ready. Later calls
    return the same future, unless it has failed: then they try again.
    """
    options = options or SolveOptions()
    needs_labels = options.method != "auto"
    with _lock:
        earlier = _compilations.get(needs_labels)
        if earlier is None or (earlier.done() and earlier.exception()):
            _compilations[needs_labels] = _in_background(lambda: _compile(needs_labels))
        return _compilations[needs_labels]


def wait_for_kernels(
    options: SolveOptions,
    stop: threading.Event | None,
    meanwhile: Callable[[], None] = lambda: None,
) -> bool:
    """Wait for the compiler, calling `meanwhile` ten times a second. False if `stop` came first."""
    compilation = compile_kernels(options)
    while wait([compilation], timeout=0.1).not_done:
        if stop and stop.is_set():
            return False
        meanwhile()
    compilation.result()
    return True


def compiling_reporter(
    flights: int, on_progress: Callable[[Progress], None] | None
) -> Callable[[], None]:
    """A callback that reports the compiling phase twice a second, after the first second."""
    shown = time.monotonic() + 1

    def report() -> None:
        nonlocal shown
        if on_progress and time.monotonic() > shown:
            shown = time.monotonic() + 0.5
            on_progress(
                Progress(
                    flights=flights,
                    covered=0,
                    crews=0,
                    lp_value=0,
                    upper_bound=flights,
                    lp_proven=False,
                    seconds=0,
                    phase=Phase.COMPILING,
                )
            )

    return report


def _in_background(task: Callable[[], None]) -> Future[None]:
    done: Future[None] = Future()

    def work() -> None:
        try:
            task()
        except BaseException as error:
            done.set_exception(error)
        else:
            done.set_result(None)

    # A daemon, so that a stopped first run can exit without waiting for the compiler.
    threading.Thread(target=work, daemon=True).start()
    return done


def _compile(labels: bool) -> None:
    """Call each kernel once, on a schedule of one flight."""
    instance = one_flight()
    scope, worker = instance.whole, Worker(instance, [0], lambda: False)
    with large_kernels_compiling():
        master, network = NodeMaster(instance, scope), instance.network(scope, 0)
        master.add(instance.columns(np.zeros((1, 1), np.int32), np.zeros(1), 0))
        master.replace_idle_cuts(np.zeros((1, 3), np.int64))
        master.improve(1, worker.rng)
    search = worker.pricer.prepare(network, Prices(instance.worth))
    worker.pricer.search(search, EXACT)
    if labels:
        arc_selection.compile_on(search)
