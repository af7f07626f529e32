"""Setting the terms on which the next solve repairs the issued plan."""

from dataclasses import replace

from dashboard.actions.solving import start_solve
from dashboard.state.marks import followed, merged, on_schedule, without
from dashboard.state.session.contents import LEAST_COST
from dashboard.state.session_state import SessionState
from solver.files import Upload, clean_csv
from solver.model import Revision, Steering
from solver.model.costs import RATE_FOR_A_CHANGE
from solver.model.revision.revision import ScheduleChanges
from solver.whatif.plans.revising import in_period_of

WEIGHTS = {0.1: "Lightest", 0.5: "Light", Revision.change_cost: "Usual", 100: "Utmost"}
_LIGHTER_RATE = 0.25
"""The share of the rate for a change that is left, as from Usual to Light."""


def fit_upload(state: SessionState) -> None:
    """Give a new upload the issued plan's period and commercial flights, if it has none."""
    base, schedule = state.repairable, state.schedule
    if not (base and schedule) or state.fitted == (state.source.files, state.issued.key):
        return
    state.fitted = state.source.files, state.issued.key
    if state.plan_for(schedule) or not state.source.files:
        return
    deadheads = base.plan.problem.schedule.commercial
    if deadheads and not schedule.commercial:
        # A scenario's commercial flights are in no file, so the upload left them behind.
        file = Upload("Those of the issued plan.csv", clean_csv(deadheads).encode())
        state.load(state.source.with_commercial((file,)))
    # An upload has no period, so its margins would pass for flights to cover.
    if (days := in_period_of(base.plan, schedule).days) != schedule.days:
        state.load(state.source.with_options(period=days))


def follow_demands(state: SessionState) -> None:
    """Marks and locks that were set aside come back, if the repair knows their flights."""
    if state.set_aside == Steering() or not (state.base and (schedule := state.schedule)):
        return
    gone = without(state.set_aside, on_schedule(state.set_aside, schedule))
    if gone != Steering() and (revision := state.revision):
        found, missing = followed(gone, ScheduleChanges(revision, schedule))
        if found != Steering():
            state.steering = merged(state.steering, found)
            state.set_aside = merged(without(state.set_aside, gone), missing)


def plan_afresh(state: SessionState, is_on: bool) -> None:
    """With no cut-off, a lock holds only if the schedule has all its flights."""
    state.terms = replace(state.terms, is_afresh=is_on)
    if is_on:
        locks = tuple(replace(lock, history=0) for lock in state.steering.locked)
        state.steering = replace(state.steering, locked=())
        state.demand(Steering(locked=locks))


def set_unavailable(state: SessionState, crew: str, is_unavailable: bool) -> None:
    state.unavailable = state.unavailable | {crew} if is_unavailable else state.unavailable - {crew}


def lighter_weight(state: SessionState) -> float | None:
    """In flights or, under costs, in money. None if there is no lighter one to offer."""
    if state.objective == LEAST_COST:
        rates = state.costs.build()
        return rates.cost_per_change * _LIGHTER_RATE if rates and rates.cost_per_change else None
    return max((weight for weight in WEIGHTS if weight < state.terms.change_cost), default=None)


def solve_with_weight(state: SessionState, weight: float) -> None:
    if state.objective == LEAST_COST:
        state.costs.values[RATE_FOR_A_CHANGE] = weight
    else:
        state.terms = replace(state.terms, change_cost=weight)
    start_solve(state)
