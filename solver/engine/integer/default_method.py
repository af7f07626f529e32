"""The default method: generate columns, dive, improve."""

from collections.abc import Sequence
from dataclasses import replace

from solver.engine.arrays.columns import Columns
from solver.engine.generation.column_generation import ColumnGeneration, advance_together
from solver.engine.integer.diving import dive
from solver.engine.integer.neighbourhood_search import improve
from solver.engine.integer.without_rides import dive_without_rides
from solver.engine.parameters import DiveSchedule, Diving, Generation, Running
from solver.engine.state.parts import Part
from solver.engine.state.worker import Worker
from solver.model import Phase


def search(parts: Sequence[Part], share: float) -> None:
    """Stop at `share` of the run's budget. Each step is taken for all parts, so all have a plan."""
    run, generations = parts[0].run, [ColumnGeneration(*part) for part in parts]
    if large := [part for part in parts if _is_large_and_within(part, gap=0.2)]:
        run.incumbent.enter(Phase.IMPROVING)
        improve(large, share / 2)
    # Rides make a dive on a large part take minutes, so it gets one without them instead.
    diving = []
    for part in parts:
        if _is_large(part) and part.master.scope.rides.any() and part not in large:
            dive_without_rides(*part)
        else:
            diving.append(part)
    run.incumbent.enter(Phase.BOUNDING)
    advance_together(generations, Generation.share, Generation.iterations_before_quick_dive)
    for part in diving:
        _dive(part, Diving.quick)
    advance_together(generations, Generation.share)
    run.incumbent.enter(Phase.DIVING)
    for part in diving:
        _dive(part, Diving.careful)
    run.incumbent.enter(Phase.IMPROVING)
    improve(parts, share)
    if run.may_iterate and not all(generation.is_finished for generation in generations):
        run.incumbent.enter(Phase.BOUNDING)
        advance_together(generations)


def _is_large_and_within(part: Part, gap: float) -> bool:
    return _is_large(part) and part.run.incumbent.gap < gap


def _is_large(part: Part) -> bool:
    return bool(part.master.scope.flights.sum() > Running.large)


def _dive(part: Part, schedule: DiveSchedule) -> None:
    run, master = part
    if not run.may_iterate or run.incumbent.is_optimal or _is_large_and_within(part, gap=0.005):
        return

    def one_dive(worker: Worker) -> Columns | None:
        own = master.within(master.scope)
        own.perturbation = replace(
            own.perturbation,
            crew=Diving.crew_charge * part.has_slack,
            previous=Diving.previous_reward * (worker is run.workers[0]),
        )
        return dive(own, worker, schedule)

    for plan in run.side_by_side(one_dive, run.workers):
        if plan is not None:
            run.incumbent.offer_plan(plan)
            master.add(plan)
    run.end_iteration()
