"""Many searches for legal pairings under one time limit."""

import threading
import time
from collections.abc import Collection
from concurrent.futures import wait

from solver.engine import Coverable, compile_kernels, find_coverable
from solver.model import Flight, Problem


class Probe:
    def __init__(self, time_limit: float, stop: threading.Event | None) -> None:
        self._stop = stop or threading.Event()
        # As in a solve, the one-off compilation does not count against the limit.
        while time_limit > 0 and not self._stop.is_set():
            if wait([compile_kernels()], timeout=0.1).done:
                break
        self._deadline = time.monotonic() + time_limit

    @property
    def seconds_left(self) -> float:
        return 0 if self._stop.is_set() else max(0, self._deadline - time.monotonic())

    def find(self, problem: Problem, flights: Collection[Flight], share: float) -> Coverable:
        """Search for at most `share` of the time that is left."""
        seconds = share * self.seconds_left
        if not flights or seconds <= 0:
            return Coverable({}, is_proven=not flights)
        return find_coverable(problem, flights, seconds, self._stop)
