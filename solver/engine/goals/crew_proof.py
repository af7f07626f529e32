"""Raising the bound on crews by branch-and-price: no plan with so few is as good."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from solver.engine.arrays.kernel import Array
from solver.engine.proof.tree import Tree
from solver.engine.state.crew_bound import Fewest, surely_below
from solver.engine.state.parts import Part


class CrewProof:
    """Refutes the lowest number of pilots not yet ruled out, and then the next.

    That takes one tree under a cap on crews. Where crews differ in size, it takes a tree for each
    way to divide the pilots among the groups.
    """

    def __init__(self, part: Part) -> None:
        self._part, self._incumbent = part, part.run.incumbent
        self._tree: Tree | None = None
        self._caps: Iterator[Array] = iter(())
        self._pilots, self._value = -1, 0.0
        self._has_failed = False

    @property
    def is_open(self) -> bool:
        """Whether to work on the proof. It waits for a proven value: a better plan voids it."""
        incumbent = self._incumbent
        is_hopeless = self._has_failed and self._is_current
        return incumbent.spare_pilots > 0 and incumbent.whole.is_optimal and not is_hopeless

    @property
    def _is_current(self) -> bool:
        low, high = sorted((self._value, self._incumbent.value_needed))
        return self._pilots == self._incumbent.fewest.pilots and low >= surely_below(high)

    def step(self) -> None:
        incumbent = self._incumbent
        if not self._is_current:
            self._has_failed = False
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
        return surely_below(self._value)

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
        new = self._part.master.scope.new_groups
        sizes, own = self._part.run.instance.crew_size[:new], caps[1 : 1 + new]
        for counts in _counts_within(pilots, sizes, own):
            has_room = (sizes <= pilots - sizes @ counts) & (counts < own)
            if not has_room.any():
                yield np.array([caps[0], *counts, *caps[1 + new :]], float)


def _counts_within(pilots: int, sizes: Array, caps: Array) -> Iterator[tuple[int, ...]]:
    """Each way to give the groups crews of `sizes`, within their `caps` and `pilots` in all.

    The last group that may have any crews takes all that it can.
    """
    most = int(min(caps[0], pilots // sizes[0]))
    if not caps[1:].any():
        yield (most, *[0] * len(caps[1:]))
        return
    for count in range(most, -1, -1):
        for others in _counts_within(pilots - count * sizes[0], sizes[1:], caps[1:]):
            yield (count, *others)
