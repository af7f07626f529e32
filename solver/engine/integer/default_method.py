"""The default method: generate columns, dive, improve."""

from dataclasses import replace

from solver.engine.arrays.columns import Columns
from solver.engine.generation.column_generation import ColumnGeneration
from solver.engine.integer.diving import dive
from solver.engine.integer.neighbourhood_search import improve
from solver.engine.master.master import Master
from solver.engine.parameters import DiveSchedule, Diving, Generation, Running
from solver.engine.state.run import Run
from solver.engine.state.worker import Worker
from solver.model import Phase


def search(run: Run, master: Master, share: float) -> None:
    """Stop at `share` of the run's budget."""
    incumbent, generation = run.incumbent, ColumnGeneration(run, master)
    if _is_large_and_within(run, gap=0.2):
        incumbent.enter(Phase.IMPROVING)
        improve(run, master, share / 2)
    incumbent.enter(Phase.BOUNDING)
    generation.advance(Generation.share, Generation.iterations_before_quick_dive)
    _dive(run, master, Diving.quick)
    generation.advance(Generation.share)
    incumbent.enter(Phase.DIVING)
    _dive(run, master, Diving.careful)
    incumbent.enter(Phase.IMPROVING)
    improve(run, master, share)
    if run.may_iterate and not generation.is_finished:
        incumbent.enter(Phase.BOUNDING)
        generation.advance()


def _is_large_and_within(run: Run, gap: float) -> bool:
    return run.instance.flight_count > Running.large and run.incumbent.standing().gap < gap


def _dive(run: Run, master: Master, schedule: DiveSchedule) -> None:
    if not run.may_iterate or run.incumbent.is_optimal or _is_large_and_within(run, gap=0.005):
        return
    has_slack = (
        run.instance.counts_flights
        and run.incumbent.lp_value > 0.99 * run.instance.worth[master.scope.flights].sum()
    )

    def one_dive(worker: Worker) -> Columns | None:
        own = master.within(master.scope)
        own.perturbation = replace(
            own.perturbation,
            crew=Diving.crew_charge * has_slack,
            previous=Diving.previous_reward * (worker is run.workers[0]),
        )
        return dive(own, worker, schedule)

    for plan in run.side_by_side(one_dive, run.workers):
        if plan is not None:
            run.incumbent.offer_plan(plan)
            master.add(plan)
    run.end_iteration()
