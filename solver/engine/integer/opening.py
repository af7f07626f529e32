"""The default method's opening: generate columns, and dive for a first good plan."""

from collections.abc import Sequence

from solver.engine.generation.column_generation import ColumnGeneration, advance_together
from solver.engine.integer.diving import dive_on_each_worker
from solver.engine.integer.improvement import Improvement
from solver.engine.integer.mending import mend
from solver.engine.parameters import DiveSchedule, Diving, Generation, Revising
from solver.engine.state.parts import Part
from solver.model import Phase


def generate_and_dive(parts: Sequence[Part]) -> list[ColumnGeneration]:
    """Each step is taken for all parts, so all have a plan. The LPs may be left unfinished."""
    run, generations = parts[0].run, [ColumnGeneration(*part) for part in parts]
    is_revising = any(part.has_rewards for part in parts)
    if is_revising:
        _repair(parts)
    share = Revising.share_for_lp if is_revising else Generation.share
    run.incumbent.enter(Phase.BOUNDING)
    for part, generation in zip(parts, generations, strict=True):
        generation.start(part.starts_from_flow)
    diving = {g: part for g, part in zip(generations, parts, strict=True) if not part.skips_dives}
    advance_together(list(diving), share, Generation.iterations_before_quick_dive)
    for part in () if is_revising else diving.values():
        _dive(part, Diving.quick, Diving.crew_charge * part.run.instance.counts_flights)
    advance_together(list(diving), share, Generation.iterations_before_careful_dive)
    run.incumbent.enter(Phase.DIVING)
    for part in diving.values():
        # Where the LP covers nearly every flight, the dives that save crews cover as much, sooner.
        if not part.has_slack and not part.is_repair:
            _dive(part, part.careful_dive)
    return generations


def _repair(parts: Sequence[Part]) -> None:
    """Mend a revision's old plan by small moves, before any LP of the whole is solved."""
    parts[0].run.incumbent.enter(Phase.IMPROVING)
    for part in parts:
        mend(part, in_pairs=False)
    improvements = [Improvement(part, part, Revising.repair) for part in parts]
    for turn in range(Revising.repair_rounds):
        if turn and parts[0].run.budget.share_used > Revising.share_for_lp:
            return
        for (run, _master), improvement in zip(parts, improvements, strict=True):
            if run.may_iterate and not run.incumbent.is_optimal:
                improvement.run_round()


def _dive(part: Part, schedule: DiveSchedule, crew_charge: float = 0.0) -> None:
    run, master = part
    if not run.may_iterate or run.incumbent.is_optimal:
        return

    for plan in dive_on_each_worker(master, run, schedule, crew_charge):
        run.incumbent.offer_plan(plan)
    run.end_iteration()
