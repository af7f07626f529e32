"""A first good plan for a schedule whose LP would take minutes."""

from dataclasses import replace

import numpy as np

from solver.engine.arrays.columns import Columns
from solver.engine.generation.greedy import DISJOINT
from solver.engine.integer.diving import disjoint, dive, reprice
from solver.engine.master.flow import relax
from solver.engine.master.master import Master
from solver.engine.parameters import Diving, Flow, Neighbourhoods
from solver.engine.state.parts import Part
from solver.engine.state.run import Run
from solver.engine.state.worker import Worker


def plan_large(part: Part, has_flow_duals: bool) -> None:
    run, master = part
    if not run.may_iterate or run.incumbent.gap < Diving.gap_to_repair:
        return
    if has_flow_duals:
        _dive_on_the_flow(run, master)
    elif master.scope.deadheads.any():
        _dive_without_deadheads(run, master)


def _dive_on_the_flow(run: Run, master: Master) -> None:
    """The flow relaxation stands in for the master LP, until few enough flights are left."""

    def one_dive(worker: Worker) -> Columns:
        rest, fixed = master.within(master.scope), []
        while rest.scope.flights.sum() > Flow.flights_left_to_the_master:
            chosen = _best_at_the_duals(rest, worker)
            fixed.append(chosen)
            rest = rest.within(rest.scope.without(chosen))
            if not len(chosen):
                break
            if found := relax(run.instance, rest.scope, worker.halted):
                rest.duals = found.duals
        return Columns.join([*fixed, dive(rest, worker, Diving.after_flow) or Columns.empty()])

    _offer(run, master, run.side_by_side(one_dive, run.workers))


def _best_at_the_duals(master: Master, worker: Worker) -> Columns:
    """Disjoint pairings for a share of the flights, the best at the present duals.

    At optimal duals no pairing shows a profit, so the price of a crew is cut until some do.
    """
    scope, prices, rebate = master.scope, master.prices(), Flow.first_rebate
    enough, chosen = (1 - Flow.share_fixed) * scope.flights.sum(), list[Columns]()
    effort = DISJOINT._replace(tolerance=Flow.first_rebate / 4, concession=0.3)
    while scope.flights.sum() > enough and rebate < Flow.last_rebate and not worker.halted():
        networks = worker.instance.networks(scope)
        rebated = replace(prices, crew=prices.crew - rebate)
        found = worker.pricer.price(networks, rebated, effort, bounds=False).columns
        found = found[np.argsort(found.total(prices.legs) - found.value, kind="stable")]
        flights = np.cumsum(found.total(worker.instance.is_flight))
        wanted = int(np.searchsorted(flights, scope.flights.sum() - enough)) + 1
        chosen.append(disjoint(found, scope, most=wanted))
        scope = scope.without(chosen[-1])
        if len(chosen[-1]) < Flow.few_pairings:
            rebate *= 2
    return Columns.join(chosen)


def _dive_without_deadheads(run: Run, master: Master) -> None:
    """Dive without deadheads, and then with them on the flights that are left.

    Few flights need a deadhead, but every one that is allowed slows pricing.
    """
    scope = master.scope
    narrow = Master(run.instance, replace(scope, deadheads=np.zeros_like(scope.deadheads)))
    reprice(narrow, run.workers[0], Diving.rounds_without_deadheads)

    def one_dive(worker: Worker) -> Columns:
        plan = (
            dive(narrow.within(narrow.scope), worker, Diving.without_deadheads) or Columns.empty()
        )
        rest = dive(master.within(scope.without(plan)), worker, Neighbourhoods.dive)
        return Columns.join([plan, rest or Columns.empty()])

    plans = run.side_by_side(one_dive, run.workers)
    master.continue_from(narrow)
    _offer(run, master, plans)


def _offer(run: Run, master: Master, plans: list[Columns]) -> None:
    for plan in plans:
        run.incumbent.offer_plan(plan)
        run.incumbent.pairings_generated += master.add(plan)
    run.end_iteration()
