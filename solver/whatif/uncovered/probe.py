"""Many searches for legal pairings under one time limit."""

import threading
import time
from collections.abc import Collection, Sequence
from concurrent.futures import wait
from dataclasses import replace

from solver.engine import Coverable, compile_kernels
from solver.engine.queries.coverable import coverable_until
from solver.engine.state.budget import Budget
from solver.model import CrewGroup, Flight, Problem, SolveOptions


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

    def find(
        self,
        problem: Problem,
        flights: Collection[Flight],
        share: float,
        closed: Collection[Flight] = (),
        busy: Collection[str] = (),
    ) -> Coverable:
        """Search for at most `share` of the time that is left. See `coverable_until`."""
        seconds = share * self.seconds_left
        if not flights or seconds <= 0:
            return Coverable({}, is_proven=not flights)
        halted = Budget(SolveOptions(seconds), self._stop).halted
        return coverable_until(problem, set(flights), halted, closed, busy)


def for_groups(problem: Problem, groups: Sequence[CrewGroup]) -> Problem:
    """With these alone, which go by their old names, and with only their crews under way."""
    revision, names = problem.revision, {group.name for group in groups}
    if revision and problem.commitments:
        own = [c for c in problem.commitments.begun if c.past.group in names and c.has_group]
        pairings = tuple(replace(c.old, group=c.past.group) for c in own)
        # The other flights still take part in the matching.
        others = (f for p in revision.pairings if p not in pairings for f in p.operated)
        revision = replace(revision, pairings=pairings, uncovered=(*revision.uncovered, *others))
    return replace(problem, groups=tuple(groups), revision=revision)
