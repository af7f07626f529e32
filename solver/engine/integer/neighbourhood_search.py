"""Improvement: free some of a plan's pairings, then dive again on all that is left open."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from solver.engine.arrays.columns import Columns
from solver.engine.arrays.kernel import Array
from solver.engine.arrays.scope import Scope
from solver.engine.integer.diving import dive
from solver.engine.master.master import Perturbation
from solver.engine.parameters import Moves, Neighbourhoods, Revising
from solver.engine.state.parts import Part
from solver.engine.state.worker import Worker
from solver.model.flights.clock import DAY

Judge = Callable[[Columns], tuple[float, ...]]


class NeighbourhoodSearch:
    """One worker's plan. It moves to any plan that is as good, so it drifts along plateaus.

    In *annealing* it also moves to slightly worse plans, and so leaves a plateau with no way up.
    """

    def __init__(
        self, worker: Worker, guide: Part, style: Moves, judge: Judge, has_slack: bool
    ) -> None:
        self._has_slack = has_slack
        self._is_worthless = worker.instance.is_margin | worker.instance.is_claim
        self.worker, self._style, self._judge = worker, style, judge
        self.master = guide.master.within(guide.master.scope)
        self.plan = self.best = Columns.empty()
        """`best` is the best plan of the last round, from which annealing may have moved on."""
        self.is_annealing, self.schedule = False, style.dive
        self.moves = self._independent_until = 0
        self._lacks_flights = False

    def start_from(self, plan: Columns) -> None:
        """Go on from `plan`, even if it is worse than the best, while it keeps improving."""
        self.plan, self._independent_until = plan, self.moves + self._style.grace

    def adopt(self, plan: Columns) -> None:
        """Switch to `plan` if it is better, unless a fresh start still has its chance."""
        best, own = self._judge(plan), self._judge(self.plan)
        self._lacks_flights = best[:2] > own[:2] and self.moves < self._independent_until
        if best > own:
            plan = self.worker.instance.revalued(plan)
            self.master.add(plan)
            is_near = best[0] == own[0] and best[1] - own[1] <= Neighbourhoods.most_drift
            if self.moves >= self._independent_until and not (self.is_annealing and is_near):
                self.plan = plan

    def run_round(self) -> int:
        """Make moves for a fixed amount of work, so that workers end together. Returns how many."""
        until, before = self.worker.pricer.work + Neighbourhoods.work_per_round, self.moves
        self.best = self.plan
        for _ in range(min(self._style.most_per_round, len(self.plan) + 1)):
            if self.worker.pricer.work >= until or self.worker.halted():
                break
            self._move()
            self.moves += 1
        return self.moves - before

    def _move(self) -> None:
        forced, whole = self._choose_forced(), self.master.scope
        times = self.worker.instance.by_id["departure"][forced.legs[forced.legs >= 0]]
        is_freed = self._choose_freed(times.mean() if len(forced) else None)
        is_freed |= self.plan.touches(whole.flights & ~whole.without(forced).flights)
        freed, kept = self.plan[is_freed], self.plan[~is_freed]
        scope = self._scope(freed, kept).without(forced)
        if (scope.caps < 0).any():
            return
        self.master.add(freed)
        master = self.master.within(scope)
        master.perturbation = self._perturbation()
        to_match = master.perturbed_value(freed).sum() - master.perturbed_value(forced).sum()
        loss = self._loss_allowed(freed)
        cutoff = to_match - loss - self._style.cutoff_slack
        found = dive(master, self.worker, self.schedule, cutoff)
        if found is None:
            return
        found = Columns.join([forced, found])
        new, old = self._judge(found), self._judge(freed)
        if new < ((old[0], old[1] - loss) if self.is_annealing else old):
            return
        self.plan = Columns.join([kept, found])
        if not self.is_annealing or self._judge(self.plan) >= self._judge(self.best):
            self.best = self.plan
        self.master.add(found)
        if new > old and self.moves < self._independent_until:
            self.start_from(self.plan)

    def _loss_allowed(self, freed: Columns) -> int:
        """In annealing, how many flights this move may give up."""
        if not self.is_annealing:
            return 0
        temperature = Neighbourhoods.temperature * freed.total(self.worker.instance.is_flight).sum()
        return int(self.worker.rng.exponential(temperature))

    def _choose_freed(self, centre: float | None) -> Array:
        rng, plan, style = self.worker.rng, self.plan, self._style
        is_kept = self.worker.instance.rewards(plan) > 0
        if is_kept.any() and rng.random() < 2 * is_kept.mean():
            return self._around_changes(is_kept)
        is_freed = np.zeros(len(plan), bool)
        legs_each = max(1, (plan.legs >= 0).sum()) / max(1, len(plan))
        most = max(
            style.most_freed,
            style.legs_worth_freeing / legs_each,
            style.share_worth_freeing * len(plan),
        )
        most = min(most, max(0.9 * len(plan), min(len(plan), 12)))
        count = round(most * rng.uniform(style.least_share_freed, 1))
        if len(plan):
            is_freed[self._most_promising(count, centre)] = True
        return is_freed

    def _around_changes(self, is_kept: Array) -> Array:
        """In a revision, free some changed pairings, whose charge is paid, and a few kept ones."""
        rng, master, instance = self.worker.rng, self.master, self.worker.instance
        is_freed, kept = np.zeros(len(is_kept), bool), np.flatnonzero(is_kept)
        changed = rng.integers(Revising.most_changed_freed // 2, Revising.most_changed_freed + 1)
        is_freed[rng.permutation(np.flatnonzero(~is_kept))[:changed]] = True
        levels = dict(zip(instance.keys(master.columns).tolist(), master.x.tolist(), strict=True))
        given_up = [max(0, 1 - levels.get(k, 1)) for k in instance.keys(self.plan[kept]).tolist()]
        weights = np.array(given_up) + Revising.least_weight
        count = min(len(kept), round(self._style.most_freed ** rng.uniform(0.3, 0.95)))
        is_freed[rng.choice(kept, count, replace=False, p=weights / weights.sum())] = True
        return is_freed

    def _choose_forced(self) -> Columns:
        """Now and then, a known pairing that the move must use, for a flight that is uncovered.

        Some flights are in so few pairings that a dive would seldom cover them.
        """
        columns, rng = self.master.columns, self.worker.rng
        if not self._has_slack or rng.random() >= Neighbourhoods.aiming:
            return Columns.empty()
        is_uncovered = self.master.scope.without(self.plan).flights & ~self._is_worthless
        wanted = np.unique(columns.legs[is_uncovered[columns.legs]])
        if not len(wanted):
            return Columns.empty()
        return columns[rng.choice(np.flatnonzero((columns.legs == rng.choice(wanted)).any(1)), 1)]

    def _most_promising(self, count: int, centre: float | None) -> Array:
        """The indices of `count` pairings to free.

        Pairings that are away at the same time can swap flights, and those that the LP likes least
        have the most to gain. Each move weighs the two at random.
        """
        rng, plan = self.worker.rng, self.plan
        times = plan.total(self.worker.instance.by_id["departure"]) / (plan.legs >= 0).sum(axis=1)
        centre = rng.choice(times) if centre is None else centre
        nearby = np.argsort(np.abs(times - centre), kind="stable")[: 4 * count]
        profit = (plan.value - plan.total(self.master.prices().legs))[nearby]
        weight = rng.random()
        rank = weight * np.argsort(np.argsort(profit)) + (1 - weight) * np.arange(len(nearby))
        rank += rng.uniform(0, Neighbourhoods.shuffling * len(nearby), len(nearby))
        return nearby[np.argsort(rank, kind="stable")[:count]]

    def _scope(self, freed: Columns, kept: Columns) -> Scope:
        scope, instance = self.master.scope.without(kept), self.worker.instance
        if not len(freed):
            return scope
        departure = instance.by_id["departure"]
        times, reach = departure[freed.legs[freed.legs >= 0]], Neighbourhoods.margin_days * DAY
        is_far = (departure < times.min() - reach) | (departure > times.max() + reach)
        scope.flights[instance.is_margin & is_far] = False
        uncovered = np.flatnonzero(scope.without(freed).flights & ~self._is_worthless)
        if len(uncovered) > Neighbourhoods.most_uncovered:
            distance = np.abs(departure[uncovered] - times.mean()) + times.std()
            distance *= self.worker.rng.random(len(uncovered)) * ~instance.must_fly[uncovered]
            scope.flights[
                uncovered[np.argsort(distance, kind="stable")[Neighbourhoods.most_uncovered :]]
            ] = False
        return replace(scope, deadheads=self._deadheads(scope, freed))

    def _deadheads(self, scope: Scope, freed: Columns) -> Array:
        """The deadheads open to a move: if many, the freed crews' own and a sample of that time.

        Transfers are not sampled, since the dive leaves out those of flights that are not open.
        """
        first_transfer = self.worker.instance.legs.first_transfer
        if scope.deadheads[:first_transfer].sum() <= Neighbourhoods.most_deadheads:
            return scope.deadheads
        departure = self.worker.instance.by_id["departure"]
        times = departure[freed.legs[freed.legs >= 0]]
        is_nearby = scope.deadheads & (departure >= times.min()) & (departure <= times.max())
        nearby, deadheads = np.flatnonzero(is_nearby[:first_transfer]), scope.deadheads.copy()
        deadheads[:first_transfer] = False
        deadheads[self.worker.rng.permutation(nearby)[: Neighbourhoods.most_deadheads]] = True
        deadheads[freed.legs] = scope.deadheads[freed.legs]
        return deadheads

    def _perturbation(self) -> Perturbation:
        instance, rng = self.worker.instance, self.worker.rng
        noise = rng.uniform(-1, 1, len(instance.by_id)) * rng.uniform(0, self._style.noise)
        legs = noise * instance.is_flight
        if self._has_slack:
            is_uncovered = self.master.scope.without(self.plan).flights
            reward = rng.uniform(0, Neighbourhoods.uncovered_reward) * instance.values.plain_worth
            legs -= is_uncovered * reward
        if not instance.counts_flights:
            has_rebate = self._lacks_flights or rng.random() < self._style.rebate_chance
            return Perturbation(legs, -self._style.rebate * has_rebate * rng.uniform(0.5, 1))
        legs += 0.02 * instance.by_id["is_deadhead"]
        moved = Neighbourhoods.per_leg_moved if instance.old_crews else 0.0
        crew = rng.uniform(0, 0.2)
        if moved and rng.random() < 0.5:  # Fewer legs moved come before fewer crews.
            legs, crew = 0.1 * moved * np.sign(legs), 0.0
        return Perturbation(legs, crew, moved, previous=rng.uniform(0, 0.3))
