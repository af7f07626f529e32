"""The second level of the order of preference: the most flights, or the least cost."""

import math

from solver.engine.generation.column_generation import ColumnGeneration
from solver.engine.integer.improvement import Improvement, Redives
from solver.engine.parameters import Diving, Neighbourhoods, Weights
from solver.engine.proof.tree import Tree
from solver.engine.state.incumbent import FLIGHT_TOLERANCE
from solver.engine.state.parts import Part
from solver.engine.state.tasks import Task
from solver.model import Phase
from solver.model.progress import cost_tolerance


class BestValue:
    """Improves one part's plan, and lowers its bound: first by the LP, and then by the tree."""

    def __init__(self, part: Part, generation: ColumnGeneration) -> None:
        self._part, self._generation, self._incumbent = part, generation, part.run.incumbent
        style = (
            Neighbourhoods.for_flights
            if part.run.instance.counts_flights
            else Neighbourhoods.for_cost
        )
        self._improvement = Improvement(part, part, style)
        self._redives, self._dived_at = Redives(part.careful_dive), generation.iterations
        self._tree: Tree | None = None

    @property
    def tasks(self) -> list[Task]:
        return [
            Task(Phase.IMPROVING, self._weight_of_improving, self._improve),
            Task(Phase.BOUNDING, self._weight_of_generating, self._generate),
            Task(Phase.PROVING, self._weight_of_proving, self._prove),
        ]

    def _weight_of_improving(self) -> float:
        staleness, is_exhausted = self._improvement.staleness, self._tree and not self._tree.is_open
        if self._incumbent.is_optimal or (is_exhausted and staleness >= 1):
            return 0.0
        return Weights.improving / (1 + staleness)

    def _weight_of_generating(self) -> float:
        """Column generation gets more time, the more of the gap lies above the LP's value."""
        incumbent = self._incumbent
        if self._generation.is_finished or incumbent.is_optimal:
            return 0.0
        if self._part.skips_dives:
            return Weights.generating_when_large
        if incumbent.lp_gap < Weights.lp_gap_to_finish and self._is_eager:
            return Weights.generating
        share = incumbent.lp_gap / (incumbent.lp_bound - incumbent.best.value.sum())
        share = max(Weights.least_share_generating, share * self._generation.promise)
        return float(Weights.generating * share)

    def _weight_of_proving(self) -> float:
        if self._incumbent.is_optimal or not self._generation.is_finished:
            return 0.0
        if self._tree and not self._tree.is_open:
            return 0.0
        is_small = self._part.master.scope.is_small
        if self._part.has_slack and not is_small and self._improvement.staleness < 1:
            return 0.0  # Branching hardly moves an LP with so many optima.
        return Weights.closing if self._is_eager else Weights.proving

    @property
    def _is_eager(self) -> bool:
        return self._part.run.options.exact or self._is_in_reach

    @property
    def _is_in_reach(self) -> bool:
        """Whether the tree looks set to close. Its bound falls about equally at each doubling."""
        if self._tree is None:
            is_light = self._generation.work_per_bound < Weights.light_work
            is_near = self._incumbent.gap <= Weights.near_gap
            return self._part.master.scope.is_small or is_light or is_near
        doublings, incumbent = math.log2(1 + self._tree.nodes), self._incumbent
        fall = (incumbent.lp_bound - incumbent.bound) / doublings
        return incumbent.bound - self._cutoff() <= fall * max(3, Weights.reach - doublings)

    def _generate(self) -> None:
        self._generation.advance(iterations=1)

    def _improve(self) -> None:
        part = self._part
        self._improvement.is_hard = not (self._generation.is_finished or part.has_slack)
        is_too_late = part.is_large and part.run.budget.share_used > Diving.share_for_large_dives
        has_advanced = self._generation.has_advanced_since(self._dived_at)
        if (has_advanced or self._improvement.needs_fresh_start) and not is_too_late:
            self._dived_at = self._generation.iterations
            self._redives.restart(self._improvement)
        else:
            self._improvement.run_round()

    def _prove(self) -> None:
        run, incumbent = self._part.run, self._incumbent
        self._tree = self._tree or Tree(run, self._part.master, incumbent.bound, self._cutoff)
        self._tree.step()
        incumbent.offer_bound(max(self._tree.bound, incumbent.best.value.sum()))
        run.end_iteration()

    def _cutoff(self) -> float:
        """A node bounded below this holds no better plan."""
        incumbent, money = self._incumbent, self._part.run.instance.values.money
        value = float(incumbent.best.value.sum())
        if money is None:
            grain = self._part.run.instance.grain
            return value + (grain - 1e-6 if grain else FLIGHT_TOLERANCE / incumbent.siblings / 2)
        tolerance = cost_tolerance(incumbent.whole.standing().cost or 0) / incumbent.siblings
        return value + 1e-9 + tolerance / money / 2
