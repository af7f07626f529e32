"""The best plan, LP value and bound of a run, and the records that report them."""

import math
from collections.abc import Callable
from dataclasses import asdict, replace

import numpy as np

from solver.engine.arrays.columns import Columns
from solver.engine.arrays.instance import Instance, Scope
from solver.engine.arrays.kernel import Array
from solver.engine.state.budget import Budget
from solver.model import Phase, Progress, Standing

LP_TOLERANCE = 0.05
_ROUNDING_MARGIN = 1e-9
"""For each flight: more than floating point can have taken off a bound."""
_SECONDS_BETWEEN_REPORTS = 0.5


class Incumbent:
    """Values are in the engine's objective and leave out the locked pairings; records add them."""

    def __init__(
        self,
        instance: Instance,
        scope: Scope,
        locked: Columns,
        budget: Budget,
        on_progress: Callable[[Progress], None] | None,
    ) -> None:
        self._instance, self._locked = instance, locked
        self._budget, self._on_progress = budget, on_progress
        self._may_prove = budget.options.method != "partition"
        self.best = Columns.empty()
        self.bound = self.lp_bound = self._most_flights = math.inf
        self.lp_value = self._lp_flights = self._lp_must_fly = 0.0
        self.lp_seconds: float | None = None
        self.pairings_generated = 0
        self.phase = Phase.FIRST_PLAN
        self.history: list[Progress] = []
        self._reported = -math.inf
        self.narrow_to(scope)

    @property
    def lp_gap(self) -> float:
        return self.lp_bound - self.lp_value

    @property
    def is_optimal(self) -> bool:
        return self.standing().gap == 0

    def narrow_to(self, scope: Scope) -> None:
        """No legal pairing has a flight outside `scope`."""
        self._most_flights = float(scope.flights.sum()) if scope.crews else 0.0
        self.offer_lp_bound(self._instance.plain_bound(scope))

    def offer_plan(self, plan: Columns) -> None:
        if self._instance.score(plan) > self._instance.score(self.best):
            self.best = plan

    def offer_lp(self, columns: Columns, levels: Array) -> None:
        """A feasible solution of the LP."""
        value = float((columns.value * levels).sum())
        if value > self.lp_value:
            self.lp_value = value
            self._lp_flights = float((columns.total(self._instance.is_flight) * levels).sum())
            self._lp_must_fly = float((columns.total(self._instance.must_fly) * levels).sum())
        self._note_proof()

    def offer_lp_bound(self, bound: float) -> None:
        """A bound on the LP over all legal pairings."""
        self.lp_bound = min(self.lp_bound, float(bound))
        self.offer_bound(bound)
        self._note_proof()

    def offer_bound(self, bound: float) -> None:
        """A bound on all legal plans."""
        self.bound = min(self.bound, float(bound))

    def _note_proof(self) -> None:
        if self._may_prove and self.lp_seconds is None and self.lp_gap <= LP_TOLERANCE - 0.001:
            self.lp_seconds = round(self._budget.seconds, 3)

    def standing(self) -> Standing:
        instance, locked = self._instance, self._instance.score(self._locked)
        best = instance.score(self.best)
        locked_flights = int(self._locked.total(instance.is_flight).sum())
        # A plan with as many must-fly flights as ours earns at least as much bonus.
        bonus = instance.bonus * (best.must_fly + locked.must_fly)
        bound = self.bound + locked.value - bonus + _ROUNDING_MARGIN * instance.flight_count
        most = self._most_flights + locked_flights
        standing = Standing(
            flights=instance.flight_count,
            covered=int(self.best.total(instance.is_flight).sum()) + locked_flights,
            crews=len(self.best) + len(self._locked),
            lp_value=round(self._lp_flights + locked_flights, 4),
            upper_bound=round(min(bound, most) if instance.counts_flights else most, 4),
            lp_proven=self.lp_seconds is not None,
            seconds=round(self._budget.seconds, 3),
            iterations=self._budget.iterations,
            pairings_generated=self.pairings_generated,
        )
        if instance.counts_flights:
            return standing
        lp_bonus = instance.bonus * (self._lp_must_fly + locked.must_fly)
        return replace(
            standing,
            cost=instance.cost(best.value + locked.value - bonus),
            lp_cost=instance.cost(self.lp_value + locked.value - lp_bonus),
            cost_bound=instance.cost(bound),
        )

    def enter(self, phase: Phase) -> None:
        self.phase = phase
        self.report()

    def report(self) -> None:
        """Record the standing if it has changed, and show it if it has or some time has passed."""
        self.offer_lp(self.best, np.ones(len(self.best)))
        record = Progress(**asdict(self.standing()), phase=self.phase)
        is_news = not self.history or _figures(record) != _figures(self.history[-1])
        if is_news:
            self.history.append(record)
        if is_news or record.seconds - self._reported >= _SECONDS_BETWEEN_REPORTS:
            self._reported = record.seconds
            if self._on_progress:
                self._on_progress(record)


def _figures(record: Progress) -> Progress:
    return replace(
        record,
        seconds=0,
        iterations=0,
        pairings_generated=0,
        upper_bound=math.floor(record.upper_bound * 100),
        cost_bound=record.cost_bound and float(f"{record.cost_bound:.6g}"),
    )
