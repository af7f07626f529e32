"""Diving: fix the pairings that the LP likes best, price again, and repeat."""

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from solver.engine.arrays.columns import Columns
from solver.engine.arrays.network import Network
from solver.engine.arrays.scope import Scope
from solver.engine.master.master import Master
from solver.engine.parameters import DiveSchedule, Diving
from solver.engine.pricing.pricer import brief
from solver.engine.pricing.search import Effort
from solver.engine.state.run import Run
from solver.engine.state.worker import Worker


def dive(
    master: Master, worker: Worker, schedule: DiveSchedule, cutoff: float = -math.inf
) -> Columns | None:
    """A plan within the master's scope, or None once its LP falls below `cutoff`."""
    fixed: list[Columns] = []
    rounds = schedule.opening_rounds
    work = Diving.deep_work_per_start if schedule.is_deep else Diving.work_per_start
    effort = brief(work, Diving.tolerance)
    while master.scope.crews >= 1:
        _reprice(master, worker, rounds, effort)
        if worker.halted():
            fixed.append(round_off(master))
            break
        if rounds and master.dual_value() < cutoff:
            return None
        chosen = _choose(master, worker, schedule.share)
        if not len(chosen):
            _price_the_rest(master, worker, effort)
            chosen = _choose(master, worker, schedule.share)
        if not len(chosen):
            break
        fixed.append(chosen)
        cutoff -= master.perturbed_value(chosen).sum()
        master, rounds = master.within(master.scope.without(chosen)), schedule.rounds
    return Columns.join(fixed)


def _reprice(master: Master, worker: Worker, rounds: int, effort: Effort) -> None:
    """A few rounds of column generation, with no attempt at proof."""
    master.improve(Diving.sweeps // 2, worker.rng)
    networks: list[Network] = []
    for _ in range(rounds):
        if worker.halted():
            return
        if not networks or worker.instance.has_many_deadheads:
            networks = worker.instance.networks(master.promising_scope(worker.rng))
        if not _price_and_improve(master, worker, networks, effort):
            break
    master.prune()


def _price_the_rest(master: Master, worker: Worker, effort: Effort) -> None:
    """Look for any pairing that is left, among many more deadheads and with no duals."""
    master.duals[:] = 0
    scope = master.promising_scope(worker.rng, is_last_look=True)
    _price_and_improve(master, worker, worker.instance.networks(scope), effort)


def _price_and_improve(
    master: Master, worker: Worker, networks: Sequence[Network], effort: Effort
) -> int:
    """Returns how many columns were added."""
    added = master.add(worker.pricer.price(networks, master.prices(), effort, bounds=False).columns)
    master.improve(Diving.sweeps, worker.rng)
    return added


def round_off(master: Master) -> Columns:
    """A plan from the pairings at hand, with no pricing."""
    order = np.lexsort((-master.reduced_profits(), -master.x))
    return disjoint(master.columns[order[master.columns.value[order] > 0]], master.scope)


def _choose(master: Master, worker: Worker, share: float) -> Columns:
    x = master.x
    if not (x > 0.01).any():
        return round_off(master)
    order = np.argsort(-x * worker.rng.uniform(1 - Diving.shuffling, 1, len(x)), kind="stable")
    wanted = max(1, round(share * x.sum())) + (x > Diving.settled).sum()
    candidates = order[: min(2 * wanted, (x > 0.01).sum())]
    return disjoint(master.columns[candidates], master.scope, wanted)


def disjoint(columns: Columns, scope: Scope, most: float = math.inf) -> Columns:
    """Take each column in turn that fits the scope and those taken, up to `most`."""
    taken, left = list[int](), scope.caps.tolist()
    is_flight = scope.flights[columns.legs]
    used, most = set[int](), min(most, scope.crews)
    for column, group in enumerate(columns.group.tolist()):
        if len(taken) >= most:
            break
        flights, is_new = columns.legs[column, is_flight[column]].tolist(), group < scope.new_groups
        if left[1 + group] >= 1 and left[0] >= is_new and used.isdisjoint(flights):
            taken.append(column)
            left[0] -= is_new
            left[1 + group] -= 1
            used.update(flights)
    return columns[np.array(taken, int)]


def dive_on_each_worker(
    master: Master, run: Run, schedule: DiveSchedule, crew_charge: float = 0.0
) -> list[Columns]:
    def one_dive(worker: Worker) -> Columns | None:
        own = master.within(master.scope)
        reward = Diving.previous_reward * (worker is run.workers[0])
        own.perturbation = replace(own.perturbation, crew=crew_charge, previous=reward)
        return dive(own, worker, schedule)

    plans = [plan for plan in run.side_by_side(one_dive, run.workers) if plan is not None]
    master.add(Columns.join(plans))
    return plans
