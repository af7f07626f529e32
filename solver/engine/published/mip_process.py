"""A long MIP in a process of its own, because HiGHS can ignore an interrupt for minutes."""

import os
import pickle
import queue
import subprocess
import sys
import threading
from collections.abc import Iterator
from contextlib import suppress
from typing import IO, Any

from solver.engine.arrays.kernel import Array
from solver.engine.master.descent import Packing
from solver.engine.master.highs import solve_mip
from solver.engine.state.budget import Budget


def solutions(lp: Packing, start: Array, budget: Budget, **options: Any) -> Iterator[Array | None]:
    """Masks of better and better solutions, with None several times a second in between."""
    with subprocess.Popen(
        [sys.executable, "-P", "-c", f"import {__name__} as worker; worker.serve()"],
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        env={**os.environ, "PYTHONPATH": os.pathsep.join(sys.path)},
        # Ctrl-C is the parent's to handle. Windows has no sessions, so give it its own console.
        start_new_session=True,
        creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
    ) as process:
        found: queue.SimpleQueue[Array] = queue.SimpleQueue()
        relay = threading.Thread(target=_relay, args=(process, (lp, start, options), found))
        relay.start()
        try:
            while not budget.halted() and (relay.is_alive() or not found.empty()):
                try:
                    yield found.get(timeout=0.1)
                except queue.Empty:
                    yield None
            if not budget.halted() and process.wait():
                raise RuntimeError(f"The MIP process failed with status {process.returncode}.")
        finally:
            process.kill()
            relay.join()
            with suppress(OSError):
                assert process.stdin
                process.stdin.close()


def _relay(process: subprocess.Popen[bytes], job: object, found: queue.SimpleQueue[Array]) -> None:
    assert process.stdin and process.stdout
    with suppress(EOFError, OSError, pickle.UnpicklingError):
        _send(job, process.stdin)
        while True:
            found.put(pickle.load(process.stdout))


def _send(message: object, stream: IO[bytes]) -> None:
    pickle.dump(message, stream)
    stream.flush()


def serve() -> None:
    lp, start, options = pickle.load(sys.stdin.buffer)
    threading.Thread(target=_exit_with_parent, daemon=True).start()
    out = sys.stdout.buffer
    best = solve_mip(lp, start, lambda: False, lambda mask: _send(mask, out), **options)
    if best is not None:
        _send(best, out)
    os._exit(0)


def _exit_with_parent() -> None:
    os.read(sys.stdin.fileno(), 1)
    os._exit(1)
