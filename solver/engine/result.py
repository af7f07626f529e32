"""From the incumbent to a plan that has passed the independent check, with its notes."""

from collections.abc import Sequence
from dataclasses import asdict

from solver.engine.arrays.columns import Columns
from solver.engine.arrays.scope import Scope
from solver.engine.parameters import Running
from solver.engine.queries.coverable import coverable_until, why_no_pairing
from solver.engine.state.parts import Part
from solver.engine.state.run import Run
from solver.model import Pairing, Phase, Plan, Problem, StopReason, Summary
from solver.model.deadheads import without_needless_deadheads
from solver.model.demands import moved_lock_notes, must_fly_notes, schedule_notes
from solver.model.fewer_pilots import with_fewest_pilots
from solver.model.pairing import in_order


def checked_plan(
    problem: Problem,
    run: Run,
    scope: Scope,
    parts: Sequence[Part],
    locked: list[Pairing],
    notes: list[str],
) -> Plan:
    instance, incumbent, flights = run.instance, run.incumbent, problem.schedule.flights
    found = [
        without_needless_deadheads(p, problem.crews) for p in instance.to_pairings(incumbent.best)
    ]
    found = with_fewest_pilots(found, problem.crews, locked)
    incumbent.best = instance.to_columns(found)
    pairings = in_order(locked + found)
    violations = problem.crews.check_plan(pairings, max_crews=problem.steering.max_crews)
    end = incumbent.standing()
    if violations or end.beats_its_bounds or end.must_fly_covered > (end.must_fly_bound or 0):
        fault = violations[0] if violations else "the plan beats its own bound"
        raise RuntimeError(f"The solver's result failed its check, and is withheld: {fault}")

    notes = [*schedule_notes(problem), *notes, *moved_lock_notes(problem, locked)]
    reason = run.budget.stop_reason or StopReason.STALLED
    if end.is_optimal and reason != StopReason.STOPPED:
        reason = StopReason.OPTIMAL
    if not pairings:
        reason, note = _why_empty(problem, run, scope, reason)
        notes.append(note)
    notes += _must_fly_notes(problem, run, scope, pairings)
    incumbent.enter(Phase.DONE)
    figures = asdict(incumbent.history[-1])
    del figures["phase"]
    useful = [master.columns[master.x > 0.05] for _, master in parts]
    spare = Columns.join(useful) if len(flights) <= Running.large else Columns.empty()
    return Plan(
        problem,
        pairings,
        Summary(**figures, lp_seconds=incumbent.lp_seconds, stop_reason=reason),
        run.options,
        tuple(incumbent.history),
        tuple(notes),
        tuple(instance.to_pairings(spare)),
    )


def _must_fly_notes(
    problem: Problem, run: Run, scope: Scope, pairings: Sequence[Pairing]
) -> list[str]:
    steering, flown = problem.steering, {f for pairing in pairings for f in pairing.operated}
    closed = {
        f
        for f, is_open in zip(problem.schedule.flights, scope.flights, strict=False)
        if not is_open
    }
    blocked = impossible = (closed & steering.must_fly) - flown - steering.subcontracted
    if blocked and (steering.subcontracted or steering.locked):
        # They were set aside with those flights closed, so they may still have a legal pairing.
        found = coverable_until(problem, blocked, run.budget.halted)
        impossible = blocked.difference(found.witnesses) if found.is_proven else set()
    return must_fly_notes(problem, pairings, impossible, blocked)


def _why_empty(
    problem: Problem, run: Run, scope: Scope, reason: StopReason
) -> tuple[StopReason, str]:
    if not scope.crews:
        return reason, "max_crews is 0, so no flight can be covered."
    if not run.incumbent.is_optimal:
        return reason, "The run ended before it found a legal pairing."
    if scope.flights.any() and (scope.caps < 1).any():
        return reason, "No group whose max_crews is above 0 has a pairing that would gain anything."
    if problem.costs and scope.flights.any():
        return reason, "No pairing costs less than subcontracting its flights."
    if problem.steering.subcontracted:
        return reason, "No legal pairing avoids the flights marked as subcontracted."
    return StopReason.NO_LEGAL_PAIRING, why_no_pairing(problem, run.budget.halted)
