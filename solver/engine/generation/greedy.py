"""A quick first plan, with no LP."""

import math
from dataclasses import replace

import numpy as np

from solver.engine.arrays.columns import Columns
from solver.engine.arrays.instance import Instance
from solver.engine.arrays.scope import Scope
from solver.engine.master.master import Master
from solver.engine.parameters import FirstPlan, Running
from solver.engine.pricing.prices import Prices
from solver.engine.pricing.search import Effort
from solver.engine.state.run import Run

DISJOINT = Effort(
    FirstPlan.work_per_start, FirstPlan.total_work, 0.2, surcharge=math.inf, concession=1.0
)


def fill_greedily(run: Run, master: Master) -> None:
    """Extend the best plan with pairings of the flights that it leaves, earliest start first."""
    scope, instance = master.scope, run.instance
    if instance.has_many_transfers:
        # Few flights need a transfer, so most of the plan is made without.
        _fill_passes(run, master, instance.narrowed(scope, instance.is_anchor, Columns.empty()))
        wanted = scope.without(run.incumbent.best).flights & (
            instance.is_flight | instance.is_anchor
        )
        scope = instance.narrowed(scope, wanted, Columns.empty())
    _fill_passes(run, master, scope)


def _fill_passes(run: Run, master: Master, whole: Scope) -> None:
    connections = _connections_per_leg(run, whole)
    if connections > FirstPlan.most_connections:
        _fill_in_pieces(run, master, whole, connections / FirstPlan.most_connections)
    is_too_dense, flights = False, whole.flights.sum()
    least_gain = FirstPlan.least_gain * flights if Running.small < flights <= Running.large else 0
    for _ in range(FirstPlan.passes):
        before = _left(run, whole).flights.sum()
        if not is_too_dense:
            _fill(run, master, _left(run, whole))
            after = _left(run, whole).flights.sum()
            is_too_dense = after > max(Running.large, (1 - FirstPlan.least_progress) * before)
        if is_too_dense:
            _fill_in_pieces(
                run, master, whole, _left(run, whole).flights.sum() / FirstPlan.flights_per_piece
            )
        if before - _left(run, whole).flights.sum() <= least_gain:
            return


def _left(run: Run, whole: Scope) -> Scope:
    return whole.without(run.incumbent.best)


def _connections_per_leg(run: Run, scope: Scope) -> float:
    legs = [network.legs for network in run.instance.networks(scope) if len(network.legs)]
    return max(
        ((each["connections_to"] - each["connections_from"]).mean() for each in legs), default=0
    )


def _fill_in_pieces(run: Run, master: Master, whole: Scope, pieces: float) -> None:
    """Fill random pieces of the open flights in turn, without deadheads.

    A very dense schedule gives the search too many choices, and any piece of it still has enough.
    """
    flights = run.workers[0].rng.permutation(np.flatnonzero(_left(run, whole).flights))
    for piece in np.array_split(flights, max(1, math.ceil(pieces))):
        scope = _left(run, whole)
        scope = scope.only(np.isin(np.arange(len(scope.flights)), piece))
        _fill(run, master, replace(scope, deadheads=np.zeros_like(scope.deadheads)))


def _fill(run: Run, master: Master, scope: Scope) -> None:
    instance, pricer, incumbent = run.instance, run.workers[0].pricer, run.incumbent
    for group in instance.open_groups(scope):
        if group not in instance.open_groups(scope) or run.budget.halted():
            continue
        network = instance.network(scope, group)
        search = pricer.prepare(network, Prices(np.zeros(len(instance.by_id))))
        found = pricer.search(search, DISJOINT, network.starts, bounds=False).columns
        incumbent.pairings_generated += master.add(found)
        best_first = np.argsort(-found.value, kind="stable")
        found = _one_for_each_claim(instance, found[best_first])
        found = found[: int(min(len(found), scope.crews_of(group)))]
        if len(found):
            scope = scope.without(found)
            incumbent.offer_plan(Columns.join([incumbent.best, found]))
            incumbent.report()


def _one_for_each_claim(instance: Instance, found: Columns) -> Columns:
    """The search keeps its pairings' flights apart, but several may claim one old crew."""
    claims = found.total(instance.is_claim * np.arange(len(instance.by_id)))
    is_first = np.isin(np.arange(len(found)), np.unique(claims, return_index=True)[1])
    return found[is_first | (claims == 0)]
