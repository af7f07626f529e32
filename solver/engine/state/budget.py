"""When a run must end: the time limit, the iteration limit and the stop request."""

import threading
import time
from dataclasses import replace

from solver.model import SolveOptions, StopReason


class Budget:
    def __init__(self, options: SolveOptions, stop: threading.Event | None) -> None:
        self.options, self._stop = options, stop or threading.Event()
        self._started = time.monotonic()
        self._abandoned = False
        self.iterations = 0

    @property
    def seconds(self) -> float:
        return time.monotonic() - self._started

    @property
    def seconds_left(self) -> float:
        return self.options.time_limit - self.seconds

    @property
    def clock(self) -> float:
        """Iterations where they are limited, and otherwise seconds."""
        return self.seconds if self.options.iteration_limit is None else self.iterations

    @property
    def share_used(self) -> float:
        """By iterations where they are limited, so that such a run does not depend on timing."""
        limit = self.options.iteration_limit
        if limit is None:
            return self.seconds / self.options.time_limit
        return self.iterations / limit if limit else 1.0

    @property
    def stop_reason(self) -> StopReason | None:
        """Why no further iteration may begin, if none may."""
        if self._abandoned or self._stop.is_set():
            return StopReason.STOPPED
        if self.seconds_left <= 0:
            return StopReason.TIME_LIMIT
        limit = self.options.iteration_limit
        if limit is not None and self.iterations >= limit:
            return StopReason.ITERATION_LIMIT
        return None

    def halted(self) -> bool:
        """Whether to drop work in the middle of an iteration. Any thread may ask."""
        return self._abandoned or self._stop.is_set() or self.seconds_left <= 0

    def part(self, share: float) -> "Budget":
        """A budget of `share` of this one, for a side search. The same `stop` ends both."""
        options, limit = self.options, self.options.iteration_limit
        seconds = (
            self.seconds_left
            if limit is not None
            else min(self.seconds_left, share * options.time_limit)
        )
        iterations = (
            None if limit is None else max(0, min(limit - self.iterations, int(share * limit)))
        )
        return Budget(
            replace(options, time_limit=max(seconds, 1e-9), iteration_limit=iterations), self._stop
        )

    def abandon(self) -> None:
        self._abandoned = True
