"""Improvement: free some of a plan's pairings, then dive again on all that is left open."""

import itertools
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from solver.engine.arrays.columns import Columns
from solver.engine.arrays.kernel import Array
from solver.engine.arrays.scope import Scope
from solver.engine.integer.diving import dive
from solver.engine.integer.recombination import recombine
from solver.engine.master.master import Perturbation
from solver.engine.parameters import Neighbourhoods
from solver.engine.state.parts import Part
from solver.engine.state.run import Run
from solver.engine.state.worker import Worker


class NeighbourhoodSearch:
    """One worker's plan. It moves to any plan that is as good, so it drifts along plateaus."""

    def __init__(self, worker: Worker, part: Part) -> None:
        self.worker, self.plan = worker, part.run.incumbent.best
        self.master = part.master.within(part.master.scope)
        self.moves = 0
        self._has_slack = part.has_slack

    def run_round(self, saves_crews: bool) -> None:
        """One round: moves up to a fixed amount of work, so that the workers finish together."""
        until = self.worker.pricer.work + Neighbourhoods.work_per_round
        for _ in range(min(Neighbourhoods.most_moves_per_round, len(self.plan) + 1)):
            if self.worker.pricer.work >= until or self.worker.halted():
                return
            self._move(saves_crews)
            self.moves += 1

    def _move(self, saves_crews: bool) -> None:
        instance = self.worker.instance
        is_freed = self._choose_freed()
        freed, kept = self.plan[is_freed], self.plan[~is_freed]
        master = self.master.within(self._scope(freed, kept))
        master.add(freed)
        master.perturbation = self._perturbation(saves_crews)
        found = dive(
            master,
            self.worker,
            Neighbourhoods.dive,
            master.perturbed_value(freed).sum() - Neighbourhoods.cutoff_slack,
        )
        if found is not None and instance.level(found) >= instance.level(freed):
            self.plan = Columns.join([kept, found])
            self.master.add(found)

    def _choose_freed(self) -> Array:
        rng, plan = self.worker.rng, self.plan
        is_freed = np.zeros(len(plan), bool)
        legs_each = max(1, (plan.legs >= 0).sum()) / max(1, len(plan))
        most = max(Neighbourhoods.most_freed, Neighbourhoods.legs_worth_freeing / legs_each)
        most = min(most, max(0.9 * len(plan), min(len(plan), 12)))
        count = round(most * rng.uniform(0.4, 1))
        if len(plan):
            # In a large plan, only pairings that are away at the same time can swap flights.
            start = self.worker.instance.by_id["departure"][plan.legs[:, 0]]
            nearby = np.argsort(np.abs(start - rng.choice(start)), kind="stable")[: 4 * count]
            is_freed[rng.permutation(nearby)[:count]] = True
        return is_freed

    def _scope(self, freed: Columns, kept: Columns) -> Scope:
        scope = self.master.scope.without(kept)
        uncovered = np.flatnonzero(scope.without(freed).flights)
        if len(uncovered) > Neighbourhoods.most_uncovered and len(freed):
            instance = self.worker.instance
            departure = instance.by_id["departure"]
            times = departure[freed.legs[freed.legs >= 0]]
            distance = np.abs(departure[uncovered] - times.mean()) + times.std()
            distance *= self.worker.rng.random(len(uncovered)) * ~instance.must_fly[uncovered]
            scope.flights[
                uncovered[np.argsort(distance, kind="stable")[Neighbourhoods.most_uncovered :]]
            ] = False
        return replace(scope, rides=self._rides(scope, freed))

    def _rides(self, scope: Scope, freed: Columns) -> Array:
        """On a large schedule, those that the freed crews take and some while they are away."""
        if scope.rides.sum() <= Neighbourhoods.most_rides or not len(freed):
            return scope.rides
        departure = self.worker.instance.by_id["departure"]
        times = departure[freed.legs[freed.legs >= 0]]
        nearby = np.flatnonzero(
            scope.rides & (departure >= times.min()) & (departure <= times.max())
        )
        rides = np.zeros_like(scope.rides)
        rides[self.worker.rng.permutation(nearby)[: Neighbourhoods.most_rides]] = True
        rides[freed.legs] = scope.rides[freed.legs]
        return rides

    def _perturbation(self, saves_crews: bool) -> Perturbation:
        instance, rng = self.worker.instance, self.worker.rng
        noise = rng.uniform(-1, 1, len(instance.by_id)) * rng.uniform(0, Neighbourhoods.noise)
        if not instance.counts_flights:
            return Perturbation(noise * instance.is_flight * 0.2)
        legs = np.where(instance.is_flight, noise, 0.02 * instance.by_id["is_ride"])
        if self._has_slack and not saves_crews:
            is_uncovered = self.master.scope.without(self.plan).flights
            legs -= is_uncovered * rng.uniform(0, Neighbourhoods.uncovered_reward)
        crew = rng.uniform(0.3, 1.0) if saves_crews else rng.uniform(0, 0.2)
        return Perturbation(legs, crew, previous=rng.uniform(0, 0.3))


class _Improvement:
    """The workers' searches on one part."""

    def __init__(self, part: Part) -> None:
        self.run, self._master = part
        self._searches = [NeighbourhoodSearch(worker, part) for worker in self.run.workers]
        self._improved_at = 0

    @property
    def has_stalled(self) -> bool:
        return self._moves - self._improved_at >= _patience(self.run, self.run.incumbent.is_optimal)

    @property
    def _moves(self) -> int:
        return sum(search.moves for search in self._searches)

    def run_round(self) -> None:
        run, searches = self.run, self._searches
        incumbent, level = run.incumbent, run.instance.level
        before, saves_crews = level(incumbent.best), incumbent.is_optimal
        run.side_by_side(lambda search: search.run_round(saves_crews), searches)
        plans = [search.plan for search in searches]
        for plan in plans:
            incumbent.offer_plan(plan)
        previous = run.instance.previous
        others = [
            *plans,
            previous[~previous.touches(run.instance.is_flight & ~self._master.scope.flights)],
        ]
        incumbent.offer_plan(recombine(run.workers[0], self._master.scope, incumbent.best, others))
        for search in searches:
            search.plan = max(search.plan, incumbent.best, key=level)
        if level(incumbent.best) > before:
            self._improved_at = self._moves
        run.end_iteration()


def improve(parts: Sequence[Part], share: float = 1.0) -> None:
    """Improve each part's best plan until it stalls, or the run has used `share` of its budget."""
    run, improvements = parts[0].run, [_Improvement(part) for part in parts]
    for turn in itertools.count():
        going = [each for each in improvements if not each.has_stalled]
        if not (going and run.may_iterate and run.budget.share_used < share):
            return
        # Flights come before crews, so a part that is proven gets only an occasional turn.
        unproven = [each for each in going if not each.run.incumbent.is_optimal]
        cycle, place = divmod(turn, Neighbourhoods.turns_for_each_proven)
        if unproven and place:
            unproven[(turn - cycle) % len(unproven)].run_round()
        else:
            going[(cycle if unproven else turn) % len(going)].run_round()


def _patience(run: Run, is_optimal: bool) -> float:
    """How many fruitless moves make a stall."""
    crews = len(run.incumbent.best)
    if is_optimal:
        return min(2 * crews, 100) if run.instance.counts_flights and not run.is_auxiliary else 0
    # A small part's moves are quick, so it may have as many as the whole would.
    crews = len(run.incumbent.whole.best)
    if run.options.exact:
        return 10 + crews**2 / 4
    is_timed = run.options.iteration_limit is None
    return (10 + crews**2 / 2) * (min(20, max(1, run.options.time_limit / 60)) if is_timed else 1)
