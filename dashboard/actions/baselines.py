"""Keeping a meeting's baseline level with its tries, which gain by searching on from it."""

from dataclasses import replace
from functools import lru_cache

from dashboard.actions.scenarios import store
from dashboard.state.marks import locks_on_edits, merged
from dashboard.state.meeting import Baseline, Try
from dashboard.state.revising import Lineage
from dashboard.state.session_state import SessionState
from solver.model import Plan, StopReason
from solver.model.objective import score
from solver.model.sameness import is_same_problem
from solver.whatif import StoreError
from solver.whatif.plans.restating import needed_no_repair
from solver.whatif.sweeps.control import furthered


def is_fixed(state: SessionState, baseline: Baseline) -> bool:
    """Whether the baseline is what crews fly, so that no other plan may take its place."""
    return any(
        plan.is_imported or state.issued.is_of(plan) or needed_no_repair(plan)
        for plan in (baseline.first.plan, baseline.best.plan)
    )


def with_edits_locked(plan: Plan) -> Plan:
    """A baseline keeps what was edited by hand, as its tries do."""
    steering = merged(plan.problem.steering, locks_on_edits(plan))
    return replace(plan, problem=replace(plan.problem, steering=steering)) if plan.edited else plan


def was_searched_for(plan: Plan) -> bool:
    return not (plan.is_imported or plan.summary.stop_reason == StopReason.EDITED)


def level_baseline(state: SessionState, plan: Plan) -> None:
    """Let the baseline take over any try on the flights of `plan` that is legal and better."""
    meeting, schedule = state.meeting, plan.problem.schedule
    baseline = meeting.baseline(schedule)
    if baseline and baseline.best is not baseline.first and state.issued.is_of(baseline.first.plan):
        meeting.further(baseline, baseline.first)  # It was issued after it had been outdone.
    for each in meeting.tries_on(schedule):
        baseline = meeting.baseline(schedule)
        if baseline is None or is_fixed(state, baseline):
            return
        if (better := _taken_over(baseline.best, each)) is each.plan:
            meeting.further(baseline, each)
        elif better:
            keep_as_baseline(state, baseline, better)


def keep_as_baseline(state: SessionState, baseline: Baseline, plan: Plan) -> None:
    """It becomes a scenario of its own, so the one that was pinned stays as it is."""
    lineage = Lineage(None, baseline.first.lineage.parent)
    try:
        scenario = store().save(plan, baseline.further_name, parent=lineage.parent)
    except StoreError as error:
        state.store_fault = str(error)
    else:
        lineage = replace(lineage, own=scenario.id)
    state.meeting.further(baseline, Try(plan, lineage, is_control=True))


@lru_cache(maxsize=64)
def _taken_over(best: Try, other: Try) -> Plan | None:
    """The baseline with the other's pairings, or the other's own plan if it changed nothing."""
    if other is best or not was_searched_for(other.plan):
        return None
    base, plan = with_edits_locked(best.plan), other.plan
    if is_same_problem(base.problem, plan.problem):
        old, new = ((score(base.problem, p.pairings), -p.summary.gap) for p in (base, plan))
        return plan if new > old else None
    better = furthered(base, plan)
    return None if better is base else better
