"""The best plan, LP value and bound of a run, and the records that report them."""

import logging
import math
from collections.abc import Callable, Sequence
from dataclasses import asdict, replace

import numpy as np

from solver.engine.arrays.columns import Columns
from solver.engine.arrays.instance import Instance
from solver.engine.arrays.kernel import Array
from solver.engine.arrays.scope import Scope
from solver.engine.parameters import Running
from solver.engine.state.budget import Budget
from solver.engine.state.crew_bound import CrewBound, Fewest
from solver.model import Phase, Progress, Standing
from solver.model.progress import cost_tolerance

_log = logging.getLogger(__name__)
FLIGHT_TOLERANCE = 1e-3
"""Values this close, in flights, count as equal where `Instance.grain` gives no step."""


class Incumbent:
    """The best plan and bounds so far, of a whole run or of one part of it (see `parts.py`).

    Values are in the engine's objective and leave out the locked pairings. `standing` adds those,
    and turns values into the planner's flights and money.
    """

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
        self.bound = self.lp_bound = math.inf
        self._most_flights = self._most_ordinary = self._most_must_fly = math.inf
        self._plain_bound = math.inf
        self.lp_value = self._lp_flights = self._lp_must_fly = self._lp_rewards = 0.0
        self.lp_seconds: float | None = None
        self.pairings_generated = 0
        self.phase = Phase.FIRST_PLAN
        self._phases: set[Phase] = set()
        self.history: list[Progress] = []
        self._reported = -math.inf
        self._whole: Incumbent | None = None
        self._parts: list[Incumbent] = []
        self._cost_elsewhere = instance.cost(instance.values.plain_worth[scope.flights].sum())
        """What subcontracting every flight outside `scope` would cost."""
        self.crew_bound = CrewBound(instance, scope)
        self.narrow_to(scope)

    @property
    def lp_gap(self) -> float:
        return self.lp_bound - self.lp_value

    @property
    def lp_value_before_rewards(self) -> float:
        return self.lp_value - self._lp_rewards

    @property
    def whole(self) -> "Incumbent":
        return self._whole or self

    @property
    def siblings(self) -> int:
        """How many parts the run has, this one included. Their gaps add up to the run's."""
        return len(self._whole._parts) if self._whole else 1

    @property
    def is_optimal(self) -> bool:
        own = self.standing()
        if self._whole is None or own.cost is None or own.cost_bound is None:
            return own.is_optimal
        # A part's own cost counts every other part's flights as subcontracted.
        allowed = cost_tolerance(self._whole.standing().cost or 0) / self.siblings
        distance = own.cost - own.cost_bound if own.changes is None else self._room_after_charge
        return own.is_optimal and distance <= allowed

    @property
    def gap(self) -> float:
        """The relative gap. Under costs, a part's is a share of what its own flights cost."""
        own = self.standing()
        if self._whole is None or not own.cost:
            return own.gap
        return own.gap * own.cost / max(own.cost - self._cost_elsewhere, 1e-9)

    @property
    def value_needed(self) -> float:
        """What this part must be worth in any plan that is as good as the run's."""
        others = self._whole._parts if self._whole else []
        slack = sum(part._room for part in others if part is not self)
        return float(self.best.value.sum()) - slack

    @property
    def _room(self) -> float:
        room = max(0.0, self.bound - float(self.best.value.sum()))
        return self._instance.rounded_down(room)

    @property
    def _room_after_charge(self) -> float:
        """How much better a plan could be, counting a revision's charges for changes.

        It is in flights or money, and holds among the plans with as many must-fly flights.
        """
        instance, values = self._instance, self._instance.values
        bonus = values.bonus * float(self.best.total(values.must_fly).sum())
        bound = min(self.bound, self._plain_bound + bonus + self._most_rewards)
        room = instance.rounded_down(bound - float(self.best.value.sum()))
        return max(0.0, room) * (values.money or 1)

    @property
    def fewest(self) -> Fewest:
        return self.crew_bound.for_value(self.value_needed)

    @property
    def spare_pilots(self) -> int:
        """How many more pilots the plan has than are proven to be needed."""
        return int(self._instance.crew_size[self.best.group].sum()) - self.fewest.pilots

    def narrow_to(self, scope: Scope) -> None:
        """Tighten the bounds, given that no legal pairing has a flight outside `scope`."""
        instance, values = self._instance, self._instance.values
        is_open = scope.flights & bool(scope.crews)
        counted = is_open & (values.plain_worth > 0 if values.money is None else instance.is_flight)
        self._most_rewards = float(instance.rewards_within(scope).sum())
        self._most_flights = float(counted.sum())
        self._most_ordinary = float((counted & ~values.must_fly).sum())
        self.offer_must_fly_bound((is_open & values.must_fly).sum())
        self._most_fees = float(instance.fees.max() * instance.most_crews(scope))
        self.offer_lp_bound(quick_bound := instance.plain_bound(scope))
        if self._most_fees:
            self.offer_plain_bound(quick_bound)

    def divided(self, scopes: Sequence[Scope]) -> list["Incumbent"]:
        """An incumbent for each of `scopes`, which divide this one's. They report through it."""
        self._parts = [
            Incumbent(self._instance, each, Columns.empty(), self._budget, None) for each in scopes
        ]
        for part, scope in zip(self._parts, scopes, strict=True):
            part._whole, part.best = self, self.best[self.best.touches(scope.flights)]
        return self._parts

    def _add_up_parts(self) -> None:
        parts = self._parts
        self.offer_plan(Columns.join([part.best for part in parts]))
        for part in parts:
            part.offer_lp(part.best, np.ones(len(part.best)))
            self.pairings_generated += part.pairings_generated
            part.pairings_generated = 0
        if (value := sum(part.lp_value for part in parts)) > self.lp_value:
            self.lp_value = value
            self._lp_flights = sum(part._lp_flights for part in parts)
            self._lp_must_fly = sum(part._lp_must_fly for part in parts)
            self._lp_rewards = sum(part._lp_rewards for part in parts)
        self.offer_lp_bound(sum(part.lp_bound for part in parts))
        self.offer_bound(sum(part.bound for part in parts))
        fewest = Fewest(*map(sum, zip(*(part.fewest for part in parts), strict=True)))
        self.crew_bound.offer(sum(part.best.value.sum() for part in parts), fewest)
        if self._instance.must_fly.any():
            self.offer_must_fly_bound(sum(part.standing().must_fly_bound or 0 for part in parts))
        if grain := self._instance.grain:
            # The parts' fractions of a flight may add up to one that no plan can have.
            reachable = sum(self._instance.rounded_down(part.bound) for part in parts)
            if reachable - 1e-9 <= self.best.value.sum() <= self.bound - grain + 1e-6:
                self.offer_bound(reachable)

    def reunite(self) -> None:
        """Take in what the parts have found, and go on without them."""
        if self._parts:
            self._add_up_parts()
        self._parts = []

    def offer_plan(self, plan: Columns) -> None:
        if self._instance.preference(plan) > self._instance.preference(self.best):
            self.best = plan

    def offer_lp(self, columns: Columns, levels: Array) -> None:
        """Take note of a feasible solution of the LP."""
        value = float((columns.value * levels).sum())
        if value > self.lp_value:
            self.lp_value = value
            self._lp_flights = float((columns.total(self._instance.is_flight) * levels).sum())
            self._lp_must_fly = float((columns.total(self._instance.must_fly) * levels).sum())
            self._lp_rewards = float((self._instance.rewards(columns) * levels).sum())
        self._note_proof()

    def offer_lp_bound(self, bound: float) -> None:
        """Take note of a bound on the LP over all legal pairings."""
        self.lp_bound = min(self.lp_bound, float(bound))
        self.offer_bound(bound)
        self._note_proof()

    def offer_bound(self, bound: float) -> None:
        """Take note of a bound on all legal plans."""
        self.bound = min(self.bound, float(bound))

    def offer_plain_bound(self, bound: float) -> None:
        """Take note of a bound on the value without must-fly bonuses or a revision's rewards."""
        self._plain_bound = min(self._plain_bound, float(bound))

    def offer_must_fly_bound(self, flights: float) -> None:
        self._most_must_fly = min(self._most_must_fly, float(flights))

    def _note_proof(self) -> None:
        if (
            self._may_prove
            and self.lp_seconds is None
            and self.lp_gap <= Running.lp_tolerance - 0.001
        ):
            self.lp_seconds = round(self._budget.seconds, 3)

    def standing(self) -> Standing:
        """The figures that the planner sees, without the history that `whole_standing` adds."""
        instance, values, locked = self._instance, self._instance.values, self._locked
        plan = Columns.join([self.best, locked])
        score, fewest = instance.score(plan), self.fewest
        locked_flights, locked_must_fly = (
            int(locked.total(m).sum()) for m in (instance.is_flight, values.must_fly)
        )
        # More than floating point can have taken off the bound.
        margin = 1e-9 * instance.flight_count + 1e-14 * abs(self.bound)
        # A plan with as many must-fly flights as ours earns at least as much bonus.
        bound = self.bound - values.bonus * (score.must_fly - locked_must_fly)
        # The fees for new crews are taken off that bound, and are no part of coverage or cost.
        bound = min(bound + self._most_fees, self._plain_bound)
        locked_value = float((locked.value - instance.rewards(locked)).sum())
        locked_value -= values.bonus * locked_must_fly
        bound += locked_value + margin
        most_must_fly = min(self._most_must_fly, values.most_must_fly(self.bound + margin))
        most = min(self._most_flights, self._most_ordinary + most_must_fly) + locked_flights
        standing = Standing(
            flights=instance.flight_count,
            covered=int(
                plan.total(
                    values.plain_worth if instance.counts_flights else instance.is_flight
                ).sum()
            ),
            crews=self._new_crews(plan),
            lp_value=round(self._lp_flights + locked_flights, 4),
            upper_bound=round(min(bound, most) if instance.counts_flights else most, 4),
            lp_proven=self.lp_seconds is not None,
            seconds=round(self._budget.seconds, 3),
            iterations=self._budget.iterations,
            pairings_generated=self.pairings_generated,
            must_fly_covered=score.must_fly,
            must_fly_bound=math.floor(most_must_fly + 1e-6) + locked_must_fly
            if values.must_fly.any()
            else None,
            locked=len(locked),
            crews_bound=fewest.crews + self._new_crews(locked),
        )
        if instance.counts_pilots:
            pilots_bound = fewest.pilots + int(instance.crew_size[locked.group].sum())
            standing = replace(standing, pilots=-int(score.crews), pilots_bound=pilots_bound)
        if not instance.counts_flights:
            rewards = float(instance.rewards(plan).sum()) * (values.money or 0)
            lp_value = self.lp_value_before_rewards - values.bonus * self._lp_must_fly
            standing = replace(
                standing,
                cost=max(0.0, round(rewards - score.value, 6)),
                lp_cost=instance.cost(lp_value + locked_value),
                cost_bound=instance.cost(bound),
            )
        return self._with_changes(standing, plan)

    def whole_standing(self) -> Standing:
        return self._instance.past.added_to(self.standing())

    def _new_crews(self, plan: Columns) -> int:
        return int((self._instance.crew_size[plan.group] > 0).sum())

    def _with_changes(self, standing: Standing, plan: Columns) -> Standing:
        instance = self._instance
        if instance.charges_at_stake is None:
            return standing
        room, allowed = self._room_after_charge, FLIGHT_TOLERANCE / self.siblings
        if standing.cost is not None:
            allowed = cost_tolerance(standing.cost)
        charge = sum(instance.charges_at_stake) - float(instance.charges_saved(plan).sum())
        return replace(
            standing,
            homecomings=int(plan.total(instance.must_fly & instance.is_anchor).sum()),
            changes=len(instance.charges_at_stake) - int(instance.kept_pairings.mask(plan).sum()),
            charge=max(0.0, round(charge, 6)),
            room_after_charge=0.0 if room <= allowed else round(room, 6),
        )

    def enter(self, phase: Phase) -> None:
        if self._whole:
            self._whole.enter(phase)
            return
        is_new, self.phase = phase not in self._phases, phase
        self.report()
        if not is_new:
            return
        now = self.history[-1]
        figures = (
            self._budget.seconds,
            phase.label,
            now.iterations,
            now.pairings_generated,
            now.headline,
        )
        _log.info("%.2f s: %s, after %d iterations and %d pairings. %s", *figures)

    def report(self) -> None:
        """Record the standing if it has changed, and show it if it has or some time has passed."""
        if self._whole:
            self._whole.report()
            return
        if self._parts:
            self._add_up_parts()
        self.offer_lp(self.best, np.ones(len(self.best)))
        record = Progress(**asdict(self.whole_standing()), phase=self.phase)
        # Phases take turns, so only a phase's first turn is news.
        is_news = self.phase not in self._phases or _figures(record) != _figures(self.history[-1])
        self._phases.add(self.phase)
        if is_news:
            self.history.append(record)
        if is_news or record.seconds - self._reported >= Running.seconds_between_reports:
            self._reported = record.seconds
            if self._on_progress:
                self._on_progress(record)


def _figures(record: Progress) -> Progress:
    return replace(
        record,
        phase=Phase.DONE,
        seconds=0,
        iterations=0,
        pairings_generated=0,
        upper_bound=math.floor(record.upper_bound * 100),
        room_after_charge=record.room_after_charge and float(f"{record.room_after_charge:.4g}"),
        cost_bound=record.cost_bound and float(f"{record.cost_bound:.6g}"),
    )
