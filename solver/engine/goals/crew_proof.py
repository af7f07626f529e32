"""Raising the bound on crews by branch-and-price: no plan with so few is as good."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from solver.engine.arrays.kernel import Array
from solver.engine.proof.tree import Tree
from solver.engine.state.crew_bound import Fewest
from solver.engine.state.parts import Part


class CrewProof:
    """One tree under a cap, or where crews differ in size one for each way to divide the pilots."""

    def __init__(self, part: Part) -> None:
        self._part, self._incumbent = part, part.run.incumbent
        self._tree: Tree | None = None
        self._caps: Iterator[Array] = iter(())
        self._pilots, self._value = -1, 0.0
        self._has_failed = False

    @property
    def is_open(self) -> bool:
        """It waits for the value to be proven, since a better plan would need another proof."""
        incumbent = self._incumbent
        return incumbent.spare_pilots > 0 and incumbent.whole.is_optimal and not self._has_failed

    def step(self) -> None:
        incumbent = self._incumbent
        if self._pilots != incumbent.fewest.pilots or self._value > incumbent.value_needed:
            self._pilots, self._value = incumbent.fewest.pilots, incumbent.value_needed
            self._caps = self._ways_to_have(self._pilots)
            self._tree = self._next_tree()
        if self._tree:
            self._tree.step()
            if self._tree.bound < self._cutoff():
                self._tree = self._next_tree()
            elif not self._tree.is_open:
                self._has_failed = True
        if self._tree is None:
            more = self._pilots + incumbent.crew_bound.step
            incumbent.crew_bound.offer(self._value, Fewest(more, 0))
        self._part.run.end_iteration()

    def _cutoff(self) -> float:
        return self._value - 1e-6 - 1e-12 * abs(self._value)

    def _next_tree(self) -> Tree | None:
        run, master = self._part
        if (caps := next(self._caps, None)) is None:
            return None
        root = master.within(replace(master.scope, caps=caps))
        return Tree(run, root, self._incumbent.bound, self._cutoff)

    def _ways_to_have(self, pilots: int) -> Iterator[Array]:
        """Caps such that any plan with at most `pilots` is within one, and no other plan is."""
        caps, bound = self._part.master.scope.caps, self._incumbent.crew_bound
        if bound.step == bound.largest:
            yield np.append(min(caps[0], pilots // bound.largest), caps[1:])
            return
        for counts in _fullest_counts(pilots, self._part.run.instance.crew_size, caps[1:]):
            yield np.array([caps[0], *counts], float)


def _fullest_counts(pilots: int, sizes: Array, caps: Array) -> Iterator[tuple[int, ...]]:
    most = int(min(caps[0], pilots // sizes[0]))
    if len(sizes) == 1:
        yield (most,)
        return
    for count in range(most, -1, -1):
        for others in _fullest_counts(pilots - count * sizes[0], sizes[1:], caps[1:]):
            yield (count, *others)
