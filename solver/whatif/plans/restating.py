"""Giving a plan other pairings, while its summary stays true."""

from collections.abc import Iterable, Sequence
from dataclasses import asdict, replace

from solver.model import Flight, Pairing, Phase, Plan, Progress, StopReason, Summary
from solver.model.demands import (
    lock_notes,
    moved_lock_notes,
    must_fly_notes,
    schedule_notes,
    usable_pairings,
)
from solver.model.objective import is_as_good, net_value, score
from solver.model.pairing import in_order
from solver.model.revision.commitments import Commitments
from solver.model.revision.notes import history_notes
from solver.model.short_breaks import short_break_notes, short_breaks
from solver.model.text.wording import count, listed

AS_IT_WAS = "No flight, rule or demand differs, so the plan is as it was."
NOTHING_BROKEN = "No pairing is broken and no flight is added, so every crew is kept."


def needed_no_repair(plan: Plan) -> bool:
    """Whether it is a revision that kept every crew without a search, since nothing was broken."""
    return AS_IT_WAS in plan.notes or NOTHING_BROKEN in plan.notes


def operated_by(pairings: Iterable[Pairing]) -> set[Flight]:
    return {flight for pairing in pairings for flight in pairing.operated}


def fault_notes(plan: Plan) -> tuple[str, ...]:
    """The note that goes wherever an imported plan with faults is shown."""
    if not plan.faults:
        return ()
    where = listed(list(dict.fromkeys(fault.pairing for fault in plan.faults)))
    return (f"This plan is not legal: it has {count(len(plan.faults), 'fault')}, in {where}.",)


def kept_locks(plan: Plan) -> set[Pairing]:
    """The locked pairings that the plan has. Its bound is for plans that have them too."""
    return set(plan.problem.steering.locked) & set(plan.pairings)


def with_summary(plan: Plan, summary: Summary) -> Plan:
    """The plan with figures that changed after its run. Its stop reason and history follow."""
    if summary.is_optimal:
        summary = replace(summary, stop_reason=StopReason.OPTIMAL)
    elif summary.stop_reason == StopReason.OPTIMAL:  # It was optimal for other pairings.
        summary = replace(summary, stop_reason=StopReason.STALLED)
    figures = asdict(summary)
    del figures["lp_seconds"], figures["stop_reason"]
    history = (*plan.history, Progress(**figures, phase=Phase.DONE))
    return replace(plan, summary=summary, history=history)


def with_pairings(plan: Plan, pairings: Iterable[Pairing], reason: StopReason) -> Plan:
    """The bound is kept, so `pairings` must meet the demands at least as well as `plan` does.

    The bound on crews is kept only if they are as good, since a worse plan may need fewer.
    """
    problem = plan.problem
    new = replace(plan, pairings=in_order(pairings))
    pilots = sum(map(problem.crews.size_of, new.pairings))
    summary = replace(
        plan.summary,
        covered=len(problem.schedule) - len(new.uncovered),
        crews=len(new.pairings),
        cost=new.cost_breakdown.total if new.cost_breakdown else None,
        must_fly_covered=score(problem, new.pairings).must_fly,
        pilots=pilots if problem.crews.counts_pilots else None,
        stop_reason=StopReason.IMPORTED if plan.is_imported else reason,
    )
    if problem.commitments:
        summary = _with_changes(summary, plan.summary, problem.commitments, new.pairings)
    if not is_as_good(summary, plan.summary):
        summary = replace(summary, crews_bound=None, pilots_bound=None)
    if _transfers(new) - _transfers(plan):
        summary = _within_reach(summary)
    if plan.is_imported:
        new = replace(new, summary=summary)
        return replace(new, notes=fault_notes(new))
    violations = problem.violations(new.pairings)
    if violations or summary.beats_its_bounds:
        fault = violations[0] if violations else "the plan beats its own bound"
        raise RuntimeError(f"The changed plan failed its check, and is withheld: {fault}")
    # Any plan is also a solution of the LP.
    if summary.cost is None:
        summary = replace(summary, lp_value=max(summary.lp_value, summary.covered))
    elif summary.lp_cost is not None and summary.cost < summary.lp_cost:
        summary = replace(summary, lp_cost=summary.cost, lp_value=summary.covered)
    return replace(new, summary=summary, notes=_notes(plan, new))


def _transfers(plan: Plan) -> set[Flight]:
    return {leg.flight for pairing in plan.pairings for leg in pairing.legs if leg.transfer}


def _within_reach(summary: Summary) -> Summary:
    """Bounds are for the times of transfers that one search tried. Another's plan may pass them."""
    summary = replace(summary, upper_bound=max(summary.upper_bound, summary.covered))
    if summary.must_fly_bound is not None:
        most = max(summary.must_fly_bound, summary.must_fly_covered)
        summary = replace(summary, must_fly_bound=most)
    if summary.cost is not None and summary.cost_bound is not None:
        summary = replace(summary, cost_bound=min(summary.cost_bound, summary.cost))
    if summary.beats_its_bounds:
        summary = replace(summary, crews_bound=None, pilots_bound=None)
    return summary


def _with_changes(
    summary: Summary, before: Summary, commitments: Commitments, pairings: Sequence[Pairing]
) -> Summary:
    changed = commitments.not_kept(pairings)
    summary = replace(
        summary,
        homecomings=commitments.homecomings(pairings),
        changes=len(changed),
        charge=commitments.charge(pairings),
    )
    if before.room_after_charge is None:
        return summary
    room = before.room_after_charge + net_value(before) - net_value(summary)
    return replace(summary, room_after_charge=max(0.0, round(room, 6)))


def _notes(old: Plan, new: Plan) -> tuple[str, ...]:
    problem = new.problem
    must_fly, of_history = problem.steering.must_fly, history_notes(problem, new.pairings)
    if old.pairings and must_fly & set(old.uncovered) == must_fly & set(new.uncovered):
        outdated = [*history_notes(old.problem, old.pairings), AS_IT_WAS, NOTHING_BROKEN]
        outdated += short_break_notes(short_breaks(old.problem, old.pairings))
        return (*(note for note in old.notes if note not in outdated), *of_history)
    locked, released = usable_pairings(problem, problem.steering.locked)
    unmet = must_fly_notes(problem, new.pairings)
    return (
        *schedule_notes(problem),
        *lock_notes(released),
        *moved_lock_notes(problem, locked),
        *unmet,
        *of_history,
    )
