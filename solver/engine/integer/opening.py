"""The default method's opening: generate columns, and dive for a first good plan."""

from collections.abc import Sequence
from dataclasses import replace

from solver.engine.arrays.columns import Columns
from solver.engine.generation.column_generation import ColumnGeneration, advance_together
from solver.engine.integer.diving import dive
from solver.engine.integer.large import plan_large
from solver.engine.parameters import DiveSchedule, Diving, Generation
from solver.engine.state.parts import Part
from solver.engine.state.worker import Worker
from solver.model import Phase


def generate_and_dive(parts: Sequence[Part]) -> list[ColumnGeneration]:
    """Each step is taken for all parts, so all have a plan. The LPs may be left unfinished."""
    run, generations = parts[0].run, [ColumnGeneration(*part) for part in parts]
    run.incumbent.enter(Phase.BOUNDING)
    for part, generation in zip(parts, generations, strict=True):
        if part.is_limited_by_crews:
            generation.start_from_flow()
    for part in parts:
        if part.is_large:
            plan_large(part)
    small = {g: part for g, part in zip(generations, parts, strict=True) if not part.is_large}
    advance_together(list(small), Generation.share, Generation.iterations_before_quick_dive)
    for part in small.values():
        _dive(part, Diving.quick)
    advance_together(list(small), Generation.share)
    run.incumbent.enter(Phase.DIVING)
    for part in small.values():
        _dive(part, Diving.careful)
    return generations


def _dive(part: Part, schedule: DiveSchedule) -> None:
    run, master = part
    if not run.may_iterate or run.incumbent.is_optimal:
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
