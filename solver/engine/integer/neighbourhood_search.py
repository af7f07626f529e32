"""Improvement: free some of a plan's pairings, then dive again on all that is left open."""

import numpy as np

from solver.engine.arrays.columns import Columns
from solver.engine.arrays.instance import Instance
from solver.engine.arrays.kernel import Array
from solver.engine.arrays.scope import Scope
from solver.engine.integer.diving import dive
from solver.engine.integer.recombination import recombine
from solver.engine.master.master import Master, Perturbation
from solver.engine.parameters import Neighbourhoods
from solver.engine.state.run import Run
from solver.engine.state.worker import Worker


class NeighbourhoodSearch:
    """One worker's plan. It moves to any plan that is as good, so it drifts along plateaus."""

    def __init__(self, worker: Worker, master: Master, plan: Columns) -> None:
        self.worker, self.master, self.plan = worker, master.within(master.scope), plan
        self.moves = 0
        self._rivals = _rival_groups(worker.instance, master.scope)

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
        groups = self._choose_groups()
        is_freed = self._choose_freed(groups)
        freed, kept = self.plan[is_freed], self.plan[~is_freed]
        master = self.master.within(self._scope(freed, kept, groups))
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

    def _choose_groups(self) -> Array:
        """A mask of groups that compete with each other, more often those with more flights."""
        if self._rivals.all():
            return self._rivals[0]
        flights = (self.worker.instance.operable & self.master.scope.flights).sum(axis=1) + 1
        return self._rivals[self.worker.rng.choice(len(flights), p=flights / flights.sum())]

    def _choose_freed(self, groups: Array) -> Array:
        rng, is_freed = self.worker.rng, np.zeros(len(self.plan), bool)
        own = np.flatnonzero(groups[self.plan.group])
        most = min(Neighbourhoods.most_freed, max(0.9 * len(own), min(len(own), 12)))
        count = round(most * rng.uniform(0.4, 1))
        if len(own):
            # In a large plan, only pairings that are away at the same time can swap flights.
            start = self.worker.instance.by_id["departure"][self.plan.legs[own, 0]]
            nearby = np.argsort(np.abs(start - rng.choice(start)), kind="stable")[: 4 * count]
            is_freed[own[rng.permutation(nearby)[:count]]] = True
        return is_freed

    def _scope(self, freed: Columns, kept: Columns, groups: Array) -> Scope:
        scope = self.master.scope.without(kept)
        scope = scope.only(self.worker.instance.operable[groups].max(axis=0))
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
        return scope

    def _perturbation(self, saves_crews: bool) -> Perturbation:
        instance, rng = self.worker.instance, self.worker.rng
        noise = rng.uniform(-1, 1, len(instance.by_id)) * rng.uniform(0, Neighbourhoods.noise)
        if not instance.counts_flights:
            return Perturbation(noise * instance.is_flight * 0.2)
        legs = np.where(instance.is_flight, noise, 0.02 * instance.by_id["is_ride"])
        crew = rng.uniform(0.3, 1.0) if saves_crews else rng.uniform(0, 0.2)
        return Perturbation(legs, crew, previous=rng.uniform(0, 0.3))


def _rival_groups(instance: Instance, scope: Scope) -> Array:
    """[group, group]: whether a chain of shared flights, or the cap on all crews, links the two."""
    operable = (instance.operable & scope.flights).astype(float)
    linked = (
        (operable @ operable.T > 0) | np.eye(len(operable), dtype=bool) | np.isfinite(scope.caps[0])
    )
    for between in range(len(linked)):
        linked |= np.outer(linked[:, between], linked[between])
    return linked


def improve(run: Run, master: Master, share: float = 1.0) -> None:
    """Improve the best plan until it stalls, or the run has used `share` of its budget."""
    incumbent, level = run.incumbent, run.instance.level
    searches = [NeighbourhoodSearch(worker, master, incumbent.best) for worker in run.workers]
    improved_at = 0
    while run.may_iterate and run.budget.share_used < share:
        moves, is_optimal = sum(search.moves for search in searches), incumbent.is_optimal
        if moves - improved_at >= _patience(run, is_optimal):
            return
        before = level(incumbent.best)
        run.side_by_side(lambda search: search.run_round(incumbent.is_optimal), searches)
        for search in searches:
            incumbent.offer_plan(search.plan)
        plans = [search.plan for search in searches]
        incumbent.offer_plan(
            recombine(run.workers[0], master.scope, incumbent.best, [*plans, run.instance.previous])
        )
        for search in searches:
            search.plan = max(search.plan, incumbent.best, key=level)
        if level(incumbent.best) > before:
            improved_at = sum(search.moves for search in searches)
        run.end_iteration()


def _patience(run: Run, is_optimal: bool) -> float:
    """How many fruitless moves make a stall."""
    crews = len(run.incumbent.best)
    if is_optimal:
        return min(2 * crews, 100) if run.instance.counts_flights and not run.is_auxiliary else 0
    if run.options.exact:
        return 10 + crews**2 / 4
    is_timed = run.options.iteration_limit is None
    return (10 + crews**2 / 2) * (min(20, max(1, run.options.time_limit / 60)) if is_timed else 1)
