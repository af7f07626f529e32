"""The master problem at one node of the tree: the root's, with cuts and branches."""

import copy
import math
from typing import NamedTuple, Self

import numpy as np

from solver.engine.arrays.columns import Columns
from solver.engine.arrays.kernel import Array
from solver.engine.master.master import Master
from solver.engine.pricing.prices import Prices
from solver.engine.pricing.subsets import build_subsets
from solver.engine.proof.cuts import list_cuts


class Branch(NamedTuple):
    """Ryan and Foster's rule. In any plan, either one crew has both flights or no crew has."""

    first: int
    second: int
    together: bool
    """If so, no pairing may have just one of the two. If not, none may have both."""

    def allows(self, columns: Columns) -> Array:
        has_first, has_second = ((columns.legs == leg).any(axis=1) for leg in self[:2])
        return has_first == has_second if self.together else ~(has_first & has_second)


class NodeMaster(Master):
    """A master with branches and cuts.

    A cut is three flights. At most one pairing in a plan can have two or more of them.
    """

    cuts = np.empty((0, 3), np.int64)
    branches: tuple[Branch, ...] = ()
    _listed: tuple[Columns, Array, Array] | None = None
    """A cache of `_entries`, with the columns and cuts that it is for. Caps never change it."""

    @classmethod
    def of(cls, root: Master) -> Self:
        node = cls(root.instance, root.scope)
        node.add(root.columns)
        node.duals = root.duals.copy()
        return node

    @property
    def cut_duals(self) -> Array:
        return self.duals[self.rows.cuts]

    def branched(self, branch: Branch) -> Self:
        child = copy.copy(self)
        child.duals = self.duals.copy()
        child.branches = (*self.branches, branch)
        child.keep(branch.allows(child.columns))
        return child

    def add_allowed(self, columns: Columns) -> None:
        for branch in self.branches:
            columns = columns[branch.allows(columns)]
        self.add(columns)

    def estimate(self) -> float:
        """The LP's value, to second order in the errors of `x` and the duals. Not a bound."""
        return self.dual_value() + float((self.x * self.reduced_profits()).sum())

    def shed_idle_columns(self) -> None:
        """Keep what a child is likely to use, since many nodes wait in memory."""
        self.keep_most_promising(100 + 3 * int((self.x > 0).sum()))

    def replace_idle_cuts(self, cuts: Array) -> None:
        is_used = self.cut_duals > 0
        other_duals = self.duals[: self.rows.cuts.start]
        self.duals = np.concatenate([other_duals, self.cut_duals[is_used], np.zeros(len(cuts))])
        self.cuts = np.concatenate([self.cuts[is_used], cuts])

    def prices(self) -> Prices:
        prices, is_used = super().prices(), self.cut_duals > 0
        pairs = np.array([(b.first, b.second, -1) for b in self.branches], np.int64).reshape(-1, 3)
        together = np.array([branch.together for branch in self.branches], bool)
        later = self.instance.by_id["departure"][pairs[:, :2]].max(axis=1)
        subsets = build_subsets(
            len(prices.legs),
            flights=np.concatenate([self.cuts[is_used], pairs]),
            penalty=np.concatenate([self.cut_duals[is_used], np.where(together, 0, math.inf)]),
            due=np.concatenate(
                [np.full(is_used.sum(), math.inf), np.where(together, later, math.inf)]
            ),
        )
        return Prices(prices.legs, prices.crew, subsets)

    def _entries(self) -> Array:
        if not (self._listed and self._listed[0] is self.columns and self._listed[1] is self.cuts):
            self._listed = self.columns, self.cuts, self._list_entries()
        return self._listed[2]

    def keep(self, which: Array) -> None:
        entries = self._entries()[which]
        super().keep(which)
        self._listed = self.columns, self.cuts, entries

    def _list_entries(self) -> Array:
        rows = super()._entries()
        if not len(self.cuts):
            return rows
        subsets = build_subsets(len(self.instance.by_id), self.cuts)
        cut_rows = np.empty((len(rows), len(self.cuts)), np.int32)
        counts = np.zeros(len(rows), np.int64)
        list_cuts(subsets, self.columns.legs, cut_rows, counts)
        cut_rows = cut_rows[:, : counts.max(initial=0)] + self.rows.cuts.start
        is_entry = np.arange(cut_rows.shape[1]) < counts[:, None]
        return np.column_stack([rows, np.where(is_entry, cut_rows, -1)])
