"""Issuing a plan to the crews, undoing that, and keeping a tab in step with what is issued."""

from contextlib import suppress
from dataclasses import replace

from dashboard.actions.revising import fit_upload, follow_demands
from dashboard.actions.scenarios import open_scenario, reopen, store
from dashboard.display.wording import trips_at_fault
from dashboard.state.revising import Lineage
from dashboard.state.scenario_ids import scenario_of
from dashboard.state.services import services
from dashboard.state.session_state import SessionState
from solver.model import InputError, Plan
from solver.whatif import StoreError


def follow_issued(state: SessionState) -> None:
    """Every page calls it first, since another tab or server may have issued a plan."""
    issued = state.issued = services().issued.current()
    was_saved = state.is_untouched and state.work == state.saved
    if state.terms.issue != issued.key:
        _renew_terms(state)
        if was_saved and not state.is_busy:
            open_issued(state)
    fit_upload(state)
    follow_demands(state)
    if was_saved:  # A new tab that merely shows the issued plan has no work to resume.
        state.saved = state.work
    services().saved_work.save(state)


def issue_open_plan(state: SessionState) -> None:
    if not (plan := state.plan) or state.is_busy:
        return
    if plan.faults:
        state.issue_fault = f"This plan cannot be issued: {trips_at_fault(plan)}."
        return
    scenario = open_scenario(state)
    if scenario is None:
        with suppress(StoreError):  # The issue has its own copy of the plan.
            scenario = store().save(plan, "Issued plan")
            state.lineage = Lineage(scenario.id)
    try:
        services().issued.issue(plan, scenario.id if scenario else None, state.issued)
    except InputError as error:
        state.issue_fault = str(error)


def reissue_with_awards(state: SessionState, before: Plan | None) -> None:
    """If `before` is issued, and the open plan differs from it in awards alone, issue that too.

    The crews have nothing to be told, but a repair must know the bidders, and so must other tabs.
    """
    plan, issued = state.plan, state.issued
    if not (plan and before and issued.plan and issued.is_of(before)):
        return
    awards = plan.problem.steering.awards
    is_same_run = (plan.pairings, plan.summary.seconds) == (before.pairings, before.summary.seconds)
    if (
        is_same_run
        and before.problem.steering.awards == issued.plan.problem.steering.awards != awards
    ):
        try:
            services().issued.issue(plan, state.lineage.own, issued)
        except InputError as error:
            state.issue_fault = str(error)
            return
        state.issued = services().issued.current()
        state.terms = replace(state.terms, issue=state.issued.key)


def undo_issue(state: SessionState) -> None:
    try:
        services().issued.undo(state.issued)
    except InputError as error:
        state.issue_fault = str(error)


def open_issued(state: SessionState) -> None:
    if plan := state.issued.plan:
        scenario = None
        with suppress(StoreError):
            scenario = scenario_of(store(), state.issued.scenario, plan)
        reopen(state, plan, scenario)


def _renew_terms(state: SessionState) -> None:
    """A cut-off, and the choice to plan afresh, last only until another plan is issued."""
    issued, plan = state.issued, state.plan
    state.terms = replace(
        state.terms, issue=issued.key, is_afresh=False, now=None, is_for_open_plan=False
    )
    if plan and state.is_proposal(plan):  # Its issue was undone.
        reported = state.unavailable
        state.take_terms_of(plan)
        state.unavailable |= reported
    elif not (issued.plan and issued.plan.problem.revision):
        state.unavailable = frozenset()  # In a plan made afresh, the same ids are other crews.
