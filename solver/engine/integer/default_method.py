"""The default method: generate columns, dive, improve."""

from dataclasses import replace

from solver.engine.arrays.columns import Columns
from solver.engine.generation.column_generation import ColumnGeneration
from solver.engine.integer.diving import DiveSchedule, dive
from solver.engine.integer.neighbourhood_search import improve
from solver.engine.master.master import Master
from solver.engine.state.run import Run
from solver.engine.state.worker import Worker
from solver.model import Phase

_QUICK = DiveSchedule(share=0.12, rounds=1)
_CAREFUL = DiveSchedule(share=0.04, rounds=3, opening_rounds=2)
_LARGE = 2500
"""Flights. Above this, a good first plan is quicker to repair than the LP is to solve."""


def search(run: Run, master: Master, share: float) -> None:
    """Stop at `share` of the run's budget."""
    incumbent, generation = run.incumbent, ColumnGeneration(run, master)
    if _is_large_and_within(run, gap=0.2):
        incumbent.enter(Phase.IMPROVING)
        improve(run, master, share / 2)
    incumbent.enter(Phase.BOUNDING)
    generation.advance(share=0.55, iterations=8)
    _dive(run, master, _QUICK)
    generation.advance(share=0.55)
    incumbent.enter(Phase.DIVING)
    _dive(run, master, _CAREFUL)
    incumbent.enter(Phase.IMPROVING)
    improve(run, master, share)
    if run.may_iterate and not generation.is_finished:
        incumbent.enter(Phase.BOUNDING)
        generation.advance()


def _is_large_and_within(run: Run, gap: float) -> bool:
    return run.instance.flight_count > _LARGE and run.incumbent.standing().gap < gap


def _dive(run: Run, master: Master, schedule: DiveSchedule) -> None:
    if not run.may_iterate or run.incumbent.is_optimal or _is_large_and_within(run, gap=0.005):
        return
    # Where the LP covers every flight it has many optima, and most of them waste crews.
    has_slack = (
        run.instance.counts_flights and run.incumbent.lp_value > 0.99 * master.scope.flights.sum()
    )

    def one_dive(worker: Worker) -> Columns | None:
        own = master.within(master.scope)
        own.perturbation = replace(
            own.perturbation, crew=0.4 * has_slack, previous=0.5 * (worker is run.workers[0])
        )
        return dive(own, worker, schedule)

    for plan in run.side_by_side(one_dive, run.workers):
        if plan is not None:
            run.incumbent.offer_plan(plan)
            master.add(plan)
    run.end_iteration()
