"""Many searches for legal pairings under one time limit."""

import copy
import threading
import time
from collections.abc import Collection, Iterable
from concurrent.futures import wait
from dataclasses import replace
from typing import Self

from solver.engine import Coverable, compile_kernels
from solver.engine.queries.coverable import coverable_until
from solver.engine.state.budget import Budget
from solver.model import CrewGroup, Flight, InputError, Pairing, Problem, SolveOptions


class Probe:
    def __init__(
        self, time_limit: float, stop: threading.Event | None, known: Collection[Pairing] = ()
    ) -> None:
        """The transfers of the `known` pairings stay on offer, as in a solve that starts there."""
        self._stop, self._known = stop or threading.Event(), known
        self._groups: set[str] | None = None
        self._skips_breaks = False
        # As in a solve, the one-off compilation does not count against the limit.
        while time_limit > 0 and not self._stop.is_set():
            if wait([compile_kernels()], timeout=0.1).done:
                break
        self._deadline = time.monotonic() + time_limit

    @property
    def seconds_left(self) -> float:
        return 0 if self._stop.is_set() else max(0, self._deadline - time.monotonic())

    def among(self, groups: Iterable[CrewGroup]) -> Self:
        """A probe with the same deadline that finds only pairings of these groups.

        The other groups must stay in the problem, since their bases decide which transfers exist.
        """
        narrowed = copy.copy(self)
        narrowed._groups = {group.name for group in groups}
        return narrowed

    def without_breaks(self) -> Self:
        """A probe with the same deadline that may skip pairings with a break, which are slow.

        Where it skips any, it proves nothing.
        """
        narrowed = copy.copy(self)
        narrowed._skips_breaks = True
        return narrowed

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
        is_narrowed = self._skips_breaks and has_slow_breaks(problem)
        if is_narrowed:
            groups = problem.crews.groups
            problem = replace(problem, groups=tuple(map(_without_breaks, groups)))
        try:
            found = coverable_until(
                problem, set(flights), halted, closed, busy, self._groups, self._known
            )
        except InputError:  # A change that we are trying out makes too many transfers to search.
            return Coverable({}, is_proven=False)
        return replace(found, is_proven=found.is_proven and not is_narrowed)


def has_slow_breaks(problem: Problem) -> bool:
    """Whether there are breaks that a search can skip. A revision's history may hold one."""
    crews = problem.crews
    return not problem.revision and any(crews.rules_of(g).allow_break for g in crews.groups)


def _without_breaks(group: CrewGroup) -> CrewGroup:
    return replace(group, rules={**group.rules, "allow_break": False})
