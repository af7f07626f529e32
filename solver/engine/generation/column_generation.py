"""Delayed column generation: solve the master, price new pairings, and repeat.

`ColumnGeneration` is that loop for one master. An iteration prices either quickly or in full, and
only the second gives a proven bound. The run is offered each LP value and bound, so the loop may be
left at any point. `advance_together` takes several loops in turn. `DualBox` steadies the duals of a
loop that starts from the flow relaxation.
"""

import logging
import math
from collections.abc import Callable, Sequence

import numpy as np

from solver.engine.arrays.columns import Columns
from solver.engine.arrays.kernel import Array
from solver.engine.generation.fitting import ShapeFitting
from solver.engine.generation.sharing import price_samples, price_together
from solver.engine.master.flow import relax
from solver.engine.master.master import Master
from solver.engine.parameters import Fitting, Flow, Generation
from solver.engine.pricing.pricer import EXACT
from solver.engine.pricing.prices import Priced, Prices
from solver.engine.pricing.search import Effort
from solver.engine.state.run import Run

_log = logging.getLogger(__name__)

Pricing = Callable[[Prices, int], Priced]
"""A way to price. It takes the duals and a *depth*, each step of which doubles its effort.

The depth rises when a search is cut short and finds little.
"""


class ColumnGeneration:
    """The loop for one master, which can be paused and resumed.

    `pricing` replaces the default search, as the published methods do.
    """

    def __init__(self, run: Run, master: Master, pricing: Pricing | None = None) -> None:
        self._run, self._master = run, master
        self._networks = run.instance.networks(master.scope)
        self._pricing = pricing or self._price
        self._has_own_pricing = pricing is None
        self._depth = 0
        self._idle = 0
        self.work_per_bound = 0
        """The work of the last full pricing."""
        self._quick = _QuickPricings()
        self._fitting = ShapeFitting(run, self._networks)
        self._box: DualBox | None = None
        self._gaps: list[float] = []
        self.iterations = 0
        self.is_stuck = False
        """Whether pricing finds nothing new even for exact duals, and yet the gap stays open."""

    @property
    def is_finished(self) -> bool:
        incumbent = self._run.incumbent
        if self._is_small:
            return self.is_stuck or incumbent.lp_gap <= 1e-6
        same_floor = math.floor(incumbent.lp_bound + 1e-6) == math.floor(incumbent.lp_value + 1e-6)
        return (
            self.is_stuck or incumbent.lp_gap <= (0.03 if same_floor else 0.01) / incumbent.siblings
        )

    @property
    def promise(self) -> float:
        """How worthwhile more iterations look: 1 while the gap closes, less as it tails off."""
        if len(self._gaps) <= Generation.recent_iterations:
            return 1.0
        before, now = self._gaps[-1 - Generation.recent_iterations], self._gaps[-1]
        return min(1.0, max(0.2, (before - now) / max(before, 1e-9) / Generation.brisk_fall))

    @property
    def is_rough(self) -> bool:
        """Whether the master is near enough to its optimum to guide a dive, proven or not."""
        return self.is_finished or self.iterations >= Generation.iterations_to_guide

    @property
    def _is_small(self) -> bool:
        return self._master.scope.is_small

    def has_advanced_since(self, iterations: int) -> bool:
        """Whether the LP has come far enough, since that iteration, to be worth another dive."""
        return self.iterations >= iterations + max(Generation.iterations_to_guide, iterations // 2)

    def start(self, tries_flow: bool) -> None:
        """Choose the first duals. Under costs those of a new master are far from the optimum."""
        run = self._run
        if tries_flow and self._start_from_flow():
            return
        if (
            not run.instance.counts_flights
            and len(run.incumbent.best)
            and not run.instance.old_crews
        ):
            self._master.break_even_on(run.incumbent.best)

    def _start_from_flow(self) -> bool:
        """Take the flow relaxation's bound and duals. False if it could not be solved."""
        run, master = self._run, self._master
        allowed = run.budget.part(Flow.share)

        def halted() -> bool:
            return allowed.halted() or not run.may_iterate

        instance, scope = run.instance, master.scope
        if instance.has_many_transfers:  # With them it is too slow, so it only gives first duals.
            scope = instance.narrowed(scope, instance.is_anchor, Columns.empty())
        (found,) = run.side_by_side(lambda scope: relax(instance, scope, halted), [scope])
        if found:
            if not instance.has_many_transfers:
                run.incumbent.offer_lp_bound(found.bound)
            master.duals, self._box = found.duals.copy(), DualBox(found.duals)
        return found is not None

    def advance(self, share: float = math.inf, iterations: float = math.inf) -> None:
        """Iterate until finished, or until the run has used `share` of its budget."""
        run, last = self._run, self.iterations + iterations
        while run.may_iterate and run.budget.share_used < share and self.iterations < last:
            if self.is_finished:
                return
            self._iterate()
            self.iterations += 1
            self._gaps.append(run.incumbent.lp_gap)
            run.end_iteration()

    def _iterate(self) -> None:
        master = self._master
        smooth_duals = master.duals
        is_solved = self._solve_master()
        self._price_once(is_solved)
        if is_solved and not self._is_small and master.dear_flights.any():
            # HiGHS picks extreme duals among the optimal ones, from which no dive recovers.
            master.duals = smooth_duals

    def _price_once(self, is_solved: bool) -> None:
        master, incumbent = self._master, self._run.incumbent
        gap_before = incumbent.lp_gap
        incumbent.offer_lp(master.columns, master.feasible_levels())
        if self.is_finished:
            return
        if self._has_own_pricing and not self._is_small:
            if self.iterations == Fitting.first_iteration:
                self._fitting.slim(master.prices())
            is_bound_due = is_solved or self._quick.are_enough(self.work_per_bound)
            if not is_bound_due and self._price_quickly():
                return
        before = self._run.work
        priced = self._pricing(master.prices(), self._depth)
        self.work_per_bound, self._quick = self._run.work - before, _QuickPricings()
        bound = master.bound(priced)
        incumbent.offer_lp_bound(bound)
        added = master.add(priced.columns)
        incumbent.pairings_generated += added
        _log.debug(
            "%.2f s: LP %.2f, duals %.2f, bound %.2f, profit found %.2f, %d added, work %d",
            *(self._run.budget.seconds, incumbent.lp_value, master.dual_value()),
            *(bound, priced.profit_found, added, priced.work),
        )
        self._idle = self._idle + 1 if incumbent.lp_gap > 0.99 * gap_before and added < 3 else 0
        if (
            not priced.is_exact
            and self._finds_little(priced, added)
            and self._depth < Generation.most_depth
        ):
            self._depth += 1
        elif not added and (is_solved or self._idle > self._patience):
            self.is_stuck = not self._run.budget.halted()

    def _finds_little(self, priced: Priced, added: int) -> bool:
        """Whether a deeper search would lower the bound more than better duals would."""
        if added < 0.02 * len(priced.bound_by_flight) + 1:
            return True
        room = self._run.incumbent.lp_bound - self._master.dual_value()
        return self._has_own_pricing and priced.profit_found < Generation.least_share_found * room

    @property
    def _fits_highs(self) -> bool:
        return bool(self._master.scope.flights.sum() <= Generation.most_rows_for_highs)

    @property
    def _patience(self) -> int:
        """The idle iterations after which the LP is left as it is."""
        return Generation.idle_iterations_before_highs * (10 if self._fits_highs else 1)

    def _price_quickly(self) -> bool:
        """Look briefly for pairings, among a few of the deadheads. False if there are none."""
        run, master, before = self._run, self._master, self._run.work
        priced = price_samples(run, master, self._networks, self._depth)
        added = master.add(priced.columns)
        run.incumbent.pairings_generated += added
        found = priced.profit_found
        self._quick.add(run.work - before, master.dual_value() + found < run.incumbent.lp_bound)
        _log.debug(
            "%.2f s: LP %.2f, duals %.2f, profit found %.2f, %d added",
            *(run.budget.seconds, run.incumbent.lp_value, master.dual_value(), found, added),
        )
        return added > 0

    def _solve_master(self) -> bool:
        """Solve by descent while that makes progress, then by HiGHS. True if solved exactly."""
        master, run = self._master, self._run
        is_stalled = self._idle >= Generation.idle_iterations_before_highs
        is_finishing = self._is_small and (run.incumbent.lp_gap < 0.5 or self._idle > 0)
        if (
            self._fits_highs
            and (is_stalled or is_finishing)
            and master.solve_exactly(run.budget.halted)
        ):
            return True
        master.prune()
        is_close = run.incumbent.lp_gap < 0.002 * run.incumbent.lp_bound
        floor = self._box.floor(master.duals) if self._box else None
        # Without the flow's duals, the first ones have far to go.
        haste = 0.0 if self._box else Generation.slowing**self.iterations
        master.improve(Generation.sweeps * (4 if is_close else 1), run.workers[0].rng, floor, haste)
        return False

    def _price(self, prices: Prices, depth: int) -> Priced:
        effort = Effort(
            work=Generation.work_per_start << depth,
            total_work=Generation.total_work * 3**depth // len(self._run.workers),
            tolerance=EXACT.tolerance if self._is_small else 1e-5,
            surcharge=0.0,
        )
        if depth < Generation.depth_for_passes and not self._fitting.has_refitted:
            effort = effort._replace(concession=1.0)  # Further passes only slow an easy search.
        parts = price_together(self._run, self._networks, prices, effort)
        self._fitting.refit(self.iterations, prices, parts)
        return Priced.join(parts)


def advance_together(
    generations: Sequence[ColumnGeneration], share: float = math.inf, iterations: float = math.inf
) -> None:
    """An iteration of each in turn, so that none takes all the budget."""
    done = 0
    while done < iterations:
        before = sum(generation.iterations for generation in generations)
        for generation in generations:
            generation.advance(share, 1)
        if sum(generation.iterations for generation in generations) == before:
            return
        done += 1


class _QuickPricings:
    """Those since the last full pricing, which alone gives a bound."""

    def __init__(self) -> None:
        self._count = self._work = 0
        self._could_bound = False

    def add(self, work: int, could_bound: bool) -> None:
        """`could_bound` if this one found so little that a full one may lower the bound."""
        self._count, self._work, self._could_bound = self._count + 1, self._work + work, could_bound

    def are_enough(self, work_per_bound: int) -> bool:
        is_worthwhile = self._work >= work_per_bound and self._could_bound
        return is_worthwhile or self._count >= Generation.most_quick_in_a_row


class DualBox:
    """Stabilisation: a floor under each dual, which starts just below the flow relaxation's.

    A floor is lowered in each iteration that finds its dual resting on it.
    """

    def __init__(self, centre: Array) -> None:
        self._centre, self._width = centre, np.full(len(centre), Flow.first_width)

    def floor(self, duals: Array) -> Array:
        self._width[duals <= self._centre - self._width + 1e-9] *= Flow.widening
        return np.maximum(0, self._centre - self._width)
