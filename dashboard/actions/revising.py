"""Choosing what the next solve revises."""

from dataclasses import replace

from dashboard.actions.scenarios import store
from dashboard.state.marks import followed, merged, on_schedule, without
from dashboard.state.revising import Basis, Lineage, Terms, later, usual_cut_off
from dashboard.state.scenario_ids import is_revised_by
from dashboard.state.session_state import SessionState
from solver.files import Upload, clean_csv
from solver.model import InputError, Steering
from solver.model.revision.revision import ScheduleChanges
from solver.whatif.plans.revising import cut_off_of, in_period_of


def revise_open_plan(state: SessionState) -> None:
    plan, schedule = state.plan, state.schedule
    if not (plan and schedule and state.can_revise):
        return
    deadheads = plan.problem.schedule.commercial
    if deadheads and not schedule.commercial and not state.plan_for(schedule):
        # A scenario's commercial flights are in no file, so the upload left them behind.
        file = Upload("Those of the earlier plan.csv", clean_csv(deadheads).encode())
        state.load(state.source.with_commercial((file,)))
    # An upload has no period, so its margins would pass for flights to cover.
    if (kept := in_period_of(plan, schedule)).days != schedule.days and not state.plan_for(
        schedule
    ):
        schedule = kept
        state.load(state.source.with_options(period=kept.days))
    state.terms = replace(state.terms, basis=Basis.OPEN_PLAN)
    set_cut_off(state, usual_cut_off(plan, schedule))


def set_cut_off(state: SessionState, now: int | None) -> None:
    """Marks and locks that were set aside come back, if the revision knows their flights."""
    state.terms = replace(state.terms, now=later(now, cut_off_of(state.plan)))
    if (revision := state.revision) and (schedule := state.schedule):
        gone = without(state.set_aside, on_schedule(state.set_aside, schedule))
        found, missing = followed(gone, ScheduleChanges(revision, schedule))
        state.steering = merged(state.steering, found)
        state.set_aside = merged(without(state.set_aside, gone), missing)


def start_afresh(state: SessionState) -> None:
    """Stop revising. With no cut-off, a lock holds only if the schedule has all its flights."""
    state.terms = replace(state.terms, basis=Basis.AFRESH)
    locks = tuple(replace(lock, history=0) for lock in state.steering.locked)
    state.steering = replace(state.steering, locked=())
    state.demand(Steering(locked=locks))


def leave_open_plan_free(state: SessionState) -> None:
    """Undoes `revise_open_plan`. An open plan that is itself a revision keeps its cut-off."""
    if plan := state.plan_at_hand:
        state.terms = Terms.of(plan)
    else:
        start_afresh(state)


def return_to_parent(state: SessionState, parent: int) -> None:
    """Back to just before the open revision was solved. Raises `InputError` if it is gone."""
    terms = Terms(Basis.OPEN_PLAN, cut_off_of(state.plan), state.terms.change_cost)
    plan = store().load(parent)
    if not (state.plan and is_revised_by(plan, state.plan)):
        raise InputError(f"Scenario {parent} is not the plan that was revised: the store is new.")
    state.adopt(plan, Lineage(parent, store().get(parent).parent))
    state.terms, state.previous_plan = terms, None
