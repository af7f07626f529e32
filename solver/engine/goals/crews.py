"""The third level of the order of preference: the fewest crews, or pilots, at the same value.

This is a Lagrangian relaxation. With a charge on each pilot, the LP's bound gives a bound on the
pilots, and its duals guide dives toward full pairings. The best charge is the one at which that
LP's solution is worth just as much as the plan.
"""

import math

from solver.engine.arrays.extension import Charges
from solver.engine.generation.column_generation import ColumnGeneration
from solver.engine.goals.crew_proof import CrewProof
from solver.engine.integer.improvement import Improvement, Redives
from solver.engine.master.master import Master
from solver.engine.parameters import Diving, Neighbourhoods, Saving, Weights
from solver.engine.state.parts import Part
from solver.engine.state.tasks import Task
from solver.model import Phase


class _ChargedLp:
    """The master LP with a charge on each pilot, scaled to suit the search's tolerances."""

    def __init__(self, part: Part, charge: float, columns_from: Master) -> None:
        run = part.run
        self._incumbent, self._instance = run.incumbent, run.instance
        self.charge, self._scale = charge, Saving.scaled_charge / charge
        self._per_pilot = charge / run.incumbent.crew_bound.largest
        further = [Charges(self._scale * self._per_pilot * size) for size in run.instance.crew_size]
        self.guide = part.guided_by(self._scale, further, columns_from)
        self.generation = ColumnGeneration(*self.guide)
        if part.skips_dives:
            self.generation.start(tries_flow=True)
        self._offer_bound()

    def iterate(self) -> None:
        self.generation.advance(iterations=1)
        self._offer_bound()

    def _offer_bound(self) -> None:
        bound = self.guide.run.incumbent.lp_bound / self._scale
        self._incumbent.crew_bound.offer_charged_bound(self._per_pilot, bound)

    @property
    def surplus(self) -> float:
        """How much more the LP's solution is worth than a plan must be."""
        master = self.guide.master
        value = float((self._instance.revalued(master.columns).value * master.x).sum())
        return value - self._incumbent.value_needed

    @property
    def uncertainty(self) -> float:
        """How far this LP's bound lies above its duals' value, in the units of `surplus`."""
        return (self.guide.run.incumbent.lp_bound - self.guide.master.dual_value()) / self._scale

    @property
    def can_prove_more(self) -> bool:
        value = self.guide.run.incumbent.lp_value / self._scale
        pilots = (self._incumbent.value_needed - value) / self._per_pilot
        return pilots > self._incumbent.fewest.pilots + 1e-6 and not self.generation.is_finished


class FewestCrews:
    """The tasks that save one part's crews: the charged LP, moves that it guides, and a proof."""

    def __init__(self, part: Part) -> None:
        self._part, self._incumbent = part, part.run.incumbent
        self._lp: _ChargedLp | None = None
        self._improvement: Improvement | None = None
        self._too_low, self._too_high, self._tries = 0.0, math.inf, 0
        self._redives, self._dived_at = Redives(Diving.guided), 0
        self._proof = CrewProof(part)

    @property
    def tasks(self) -> list[Task]:
        return [
            Task(Phase.SAVING_CREWS, self._weight_of_bounding, self._bound),
            Task(Phase.SAVING_CREWS, self._weight_of_improving, self._improve),
            Task(Phase.PROVING, self._weight_of_proving, self._proof.step),
        ]

    @property
    def _urgency(self) -> float:
        """The weight on these tasks: low until the value is proven or nearly all can be flown."""
        if self._incumbent.spare_pilots <= 0:
            return 0.0
        is_settled = self._part.has_slack or self._incumbent.is_optimal
        return 1.0 if is_settled else Weights.crews_meanwhile

    def _weight_of_bounding(self) -> float:
        if self._lp is None or not self._is_rough or self._next_charge():
            return self._urgency
        promise = (
            Weights.generating_when_large if self._part.is_large else self._lp.generation.promise
        )
        return self._urgency * self._lp.can_prove_more * promise

    def _bound(self) -> None:
        if self._lp is None:
            has_slack = self._part.has_slack
            self._change_charge(Saving.charge_with_slack if has_slack else Saving.first_charge)
        elif charge := self._next_charge():
            self._change_charge(charge)
        else:
            self._lp.iterate()

    def _next_charge(self) -> float | None:
        """The next charge to try, by bisection, or None to stay with the present one.

        It rises if the settled LP is worth clearly more than the plan, and falls if clearly less.
        """
        lp = self._lp
        if lp is None or self._tries >= Saving.most_charges or not self._is_rough:
            return None
        if self._part.is_large or (lp.can_prove_more and lp.generation.promise >= 1):
            return None
        if (surplus := lp.surplus) > Saving.surplus_in_crews * lp.charge:
            return min(Saving.charge_step * lp.charge, math.sqrt(lp.charge * self._too_high))
        noise = Saving.shortfall_in_uncertainty * lp.uncertainty
        if -surplus > max(Saving.shortfall_in_crews * lp.charge, noise):
            return max(lp.charge / Saving.charge_step, math.sqrt(lp.charge * self._too_low))
        return None

    def _change_charge(self, charge: float) -> None:
        part, lp = self._part, self._lp
        if lp and charge > lp.charge:
            self._too_low = lp.charge
        elif lp:
            self._too_high = lp.charge
        self._lp = _ChargedLp(part, charge, lp.guide.master if lp else part.master)
        self._tries += 1
        part.run.end_iteration()

    @property
    def _is_rough(self) -> bool:
        """Whether the LP is good enough to guide."""
        lp = self._lp
        return lp is not None and (lp.generation.is_rough or self._part.is_large)

    def _weight_of_improving(self) -> float:
        if self._improvement is None:
            return self._urgency * self._is_rough
        staleness = self._improvement.staleness
        is_over = staleness >= 1 and not self._proof.is_open
        return 0.0 if is_over else self._urgency * Weights.saving / (1 + staleness)

    def _improve(self) -> None:
        """A dive whenever the LP is new or much better, and otherwise a round of moves."""
        assert self._lp
        guide, generation = self._lp.guide, self._lp.generation
        if self._improvement is None or (self._improvement.guide is not guide and self._is_rough):
            self._improvement = Improvement(self._part, guide, Neighbourhoods.for_crews)
        elif not generation.has_advanced_since(self._dived_at):
            self._improvement.run_round()
            return
        self._dived_at = generation.iterations
        self._redives.restart(self._improvement)

    def _weight_of_proving(self) -> float:
        if not self._improvement or not self._proof.is_open or self._part.is_large:
            return 0.0
        is_eager = self._part.run.options.exact
        weight = Weights.closing if is_eager else Weights.proving
        return weight * (is_eager or self._improvement.staleness >= Saving.staleness_before_proof)
