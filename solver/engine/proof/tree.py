"""The branch-and-price tree, searched best bound first."""

import heapq
import itertools
import math
from collections.abc import Callable
from dataclasses import dataclass, field, replace

from solver.engine.arrays.columns import Columns
from solver.engine.integer.diving import dive, round_off
from solver.engine.master.master import Master
from solver.engine.parameters import Proof
from solver.engine.pricing.pricer import EXACT
from solver.engine.proof.branching import split
from solver.engine.proof.cuts import violated_cuts
from solver.engine.proof.node import NodeMaster
from solver.engine.state.run import Run
from solver.engine.state.worker import Worker

_BRIEF = EXACT._replace(
    work=Proof.work_per_start, total_work=Proof.work_per_visit, tolerance=1e-4, concession=1.0
)


@dataclass(order=True)
class _Node:
    priority: tuple[float, int]
    bound: float = field(compare=False)
    master: NodeMaster = field(compare=False)
    visits: int = field(compare=False, default=0)
    """A node that takes long is explored in several steps, so that other tasks get their turns."""


@dataclass
class _Outcome:
    bound: float
    children: list[NodeMaster] = field(default_factory=list)
    plans: list[Columns] = field(default_factory=list)
    visits: int = 0
    """Above 0 if the node is unfinished, and comes back as its own only child."""


class Tree:
    """Looks for plans worth `cutoff()` or more. It offers the plans that it finds to the run."""

    def __init__(self, run: Run, root: Master, bound: float, cutoff: Callable[[], float]) -> None:
        self._run, self._root, self._cutoff = run, root, cutoff
        self._networks = run.instance.networks(root.scope)
        self._open = [_Node((0, 0), bound, NodeMaster.of(root))]
        self._deep: list[_Node] = []
        self._closed_bound = -math.inf
        self.nodes = 0
        self._numbers = itertools.count(1)

    @property
    def is_open(self) -> bool:
        return bool(self._open or self._deep)

    @property
    def bound(self) -> float:
        """A bound on the value of every plan within the root's scope."""
        return max([self._closed_bound, *(node.bound for node in self._open[:1] + self._deep)])

    def step(self) -> None:
        """Explore a node on each worker."""
        run, cutoff = self._run, self._cutoff()
        nodes = [node for _ in run.workers if (node := self._pop())]
        self.nodes += len(nodes)
        jobs = zip(nodes, run.workers, strict=False)
        for outcome in run.side_by_side(lambda job: self._explore(*job, cutoff), jobs):
            self._record(outcome)

    def _pop(self) -> _Node | None:
        if self._deep:
            return self._deep.pop()
        return heapq.heappop(self._open) if self._open else None

    def _record(self, outcome: _Outcome) -> None:
        for plan in outcome.plans:
            self._run.incumbent.offer_plan(plan)
        if not outcome.children:
            bound = self._run.instance.rounded_down(outcome.bound)
            self._closed_bound = max(self._closed_bound, bound)
        for child in outcome.children:
            node = _Node(
                (-outcome.bound, next(self._numbers)), outcome.bound, child, outcome.visits
            )
            if len(self._open) < Proof.most_open_nodes:
                heapq.heappush(self._open, node)
            else:
                self._deep.append(node)

    def _explore(self, node: _Node, worker: Worker, cutoff: float) -> _Outcome:
        master, outcome = node.master, _Outcome(node.bound)
        if outcome.bound < cutoff:
            return outcome
        master.add_allowed(self._root.columns)
        is_small = master.scope.is_small
        is_settled = self._tighten(master, worker, outcome, cutoff, is_small)
        flights = master.instance.legs.first_claim
        may_cut = master.scope.flights.sum() <= Proof.most_rows_for_cuts
        for _ in range(1 if master.branches else Proof.root_cut_rounds):
            if outcome.bound < cutoff or not (is_settled and may_cut):
                break
            master.replace_idle_cuts(violated_cuts(master.columns, master.x, flights, most=200))
            is_settled = self._tighten(master, worker, outcome, cutoff, is_small)
        if outcome.bound < cutoff or worker.halted():
            return outcome
        if not is_settled and node.visits < Proof.most_visits:
            return replace(outcome, children=[master], visits=node.visits + 1)
        if worker.rng.random() < Proof.dive_chance:
            plan = dive(master.within(master.scope), worker, Proof.dive, cutoff - 0.01)
            outcome.plans += [] if plan is None else [plan]
        master.shed_idle_columns()
        outcome.children = split(master, worker, least_level=0.01)
        if not outcome.children:
            # It looks integral, but only an exact LP can tell.
            self._tighten(master, worker, outcome, cutoff, is_exact=True)
            outcome.plans.append(round_off(master))
            outcome.children = split(master, worker, least_level=1e-7)
        return outcome

    def _tighten(
        self, master: NodeMaster, worker: Worker, outcome: _Outcome, cutoff: float, is_exact: bool
    ) -> bool:
        """Column generation at a node, lowering `outcome.bound`. False if its work ran out."""
        effort = EXACT if is_exact else _BRIEF
        until = math.inf if is_exact else worker.pricer.work + Proof.work_per_visit
        for rounds in itertools.count(1):
            if worker.halted() or worker.pricer.work > until:
                return False
            if not (is_exact and master.solve_exactly(worker.halted)):
                master.improve(Proof.sweeps, worker.rng)
            priced = worker.pricer.price(self._networks, master.prices(), effort)
            bound = master.bound(priced)
            outcome.bound = min(outcome.bound, bound)
            added = master.add(priced.columns)
            if outcome.bound < cutoff or (is_exact and not added):
                break
            estimate = master.estimate()
            is_close = estimate >= cutoff and bound - estimate < 0.1 * min(1, bound - cutoff)
            if not is_exact and (is_close or rounds >= Proof.most_pricing_rounds):
                break
        return True
