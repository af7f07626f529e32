"""From the incumbent to a plan that has passed the independent check, with its notes."""

from collections.abc import Sequence
from dataclasses import asdict, replace

from solver.engine.arrays.columns import Columns
from solver.engine.arrays.scope import Scope
from solver.engine.parameters import Running
from solver.engine.queries.coverable import coverable_until, why_no_pairing
from solver.engine.state.parts import Part
from solver.engine.state.run import Run
from solver.model import Pairing, Phase, Plan, Problem, Revision, StopReason, Summary
from solver.model.crews.fewer_pilots import with_fewest_pilots
from solver.model.crews.groups import CAP
from solver.model.deadheads import with_fewer_deadheads
from solver.model.demands import moved_lock_notes, must_fly_notes, schedule_notes
from solver.model.pairing import in_order, with_ids
from solver.model.revision.identity import identified
from solver.model.revision.notes import history_notes
from solver.model.text.plain_words import message


def checked_plan(
    problem: Problem,
    run: Run,
    scope: Scope,
    parts: Sequence[Part],
    locked: list[Pairing],
    notes: list[str],
    warm_start: Plan | None,
) -> Plan:
    instance, incumbent, flights = run.instance, run.incumbent, problem.schedule.flights
    found = _tidied(problem, instance.to_pairings(incumbent.best), locked)
    incumbent.best = instance.to_columns(found)
    pairings, last_number = _with_crews(problem, locked, found, warm_start)
    violations, end = problem.violations(pairings), incumbent.whole_standing()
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
    notes += _must_fly_notes(problem, run, scope, pairings) + history_notes(problem, pairings)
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
        last_number=last_number,
    )


def _tidied(problem: Problem, found: list[Pairing], locked: list[Pairing]) -> list[Pairing]:
    """Drop needless deadheads, and give each pairing the smallest crew that may fly it.

    In a revision each gets its old crew's id, and only new crews change their groups.
    """
    commitments, crews = problem.commitments, problem.crews
    if commitments:
        found = identified(commitments, locked + found, locked)[len(locked) :]
    settled, free = list[Pairing](), list[Pairing]()
    for pairing in (with_fewer_deadheads(problem, pairing) for pairing in found):
        # Groups may differ in the charge for a new crew, and in what is short notice for them.
        is_settled = commitments and (commitments.of(pairing) or _may_be_charged(problem, pairing))
        (settled if is_settled else free).append(pairing)
    return settled + with_fewest_pilots(free, crews, _with_history(problem, locked + settled))


def _may_be_charged(problem: Problem, pairing: Pairing) -> bool:
    """Whether a new crew's pairing might cost more, or come too soon, in another group."""
    commitments, groups = problem.commitments, problem.crews.groups
    assert commitments
    is_soon = pairing.legs[0].flight.departure < max(map(commitments.notice_ends, groups))
    return is_soon or len(set(map(commitments.fee_of, groups))) > 1


def _with_history(problem: Problem, pairings: list[Pairing]) -> list[Pairing]:
    return problem.commitments.with_history(pairings) if problem.commitments else pairings


def _with_crews(
    problem: Problem, locked: list[Pairing], found: list[Pairing], warm_start: Plan | None
) -> tuple[tuple[Pairing, ...], int]:
    """The whole plan with its pairings' ids, and the highest id number given out before.

    With no lock or revision, all ids are new.
    """
    revision, last_number = problem.revision, 0
    if warm_start and (_revises_the_same(warm_start, revision) if revision else locked):
        taken = {pairing.id for pairing in (*locked, *(revision.pairings if revision else ()))}
        ids = {(p, p.group): p.id for p in warm_start.pairings if p.id not in taken}
        locked, found = (
            [replace(p, id=p.id or ids.get((p, p.group), "")) for p in own]
            for own in (locked, found)
        )
        last_number = warm_start.last_number
    pairings = _with_history(problem, locked + found)
    if revision:
        last_number = max(last_number, revision.last_number)
    return with_ids(in_order(pairings), last_number), last_number


def _revises_the_same(plan: Plan, revision: Revision) -> bool:
    """Whether `plan` revises the same old plan. Only then do its ids name the same crews."""
    other = plan.problem.revision
    own = [(pairing, pairing.id) for pairing in revision.pairings]
    return other is not None and [(pairing, pairing.id) for pairing in other.pairings] == own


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
        # The search left out locked and subcontracted flights, with which a pairing may exist.
        found = coverable_until(problem, blocked, run.budget.halted)
        impossible = blocked.difference(found.witnesses) if found.is_proven else set()
    return must_fly_notes(problem, pairings, impossible, blocked)


def _why_empty(
    problem: Problem, run: Run, scope: Scope, reason: StopReason
) -> tuple[StopReason, str]:
    if not scope.crews:
        return reason, message("{} is 0, so no flight can be covered.", CAP)
    if not run.incumbent.is_optimal:
        return reason, "The run ended before it found a legal pairing."
    if scope.flights.any() and (scope.caps < 1).any():
        note = message("No group whose {} is above 0 has a pairing that would gain anything.", CAP)
        return reason, note
    if problem.costs and scope.flights.any():
        return reason, "No pairing costs less than subcontracting its flights."
    if problem.steering.subcontracted:
        return reason, "No legal pairing avoids the flights marked as subcontracted."
    return StopReason.NO_LEGAL_PAIRING, why_no_pairing(problem, run.budget.halted)
