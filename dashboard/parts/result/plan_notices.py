"""What a page says about the plan before it shows it."""

from dataclasses import replace

import streamlit as st

from dashboard.actions.solving import SolveJob
from dashboard.display.wording import MARKS
from dashboard.parts.common.frame import notice
from dashboard.parts.common.running import solve_button
from dashboard.parts.importing.faults import show_if_illegal
from dashboard.parts.schedule.mark_notices import show_mark_notices
from dashboard.parts.settings.broken_pairings import show_broken_pairings
from dashboard.state.jobs import JobState
from dashboard.state.session_state import SessionState
from solver.files.exports.notes import mixed_families_warning
from solver.model import Plan, Problem, Schedule
from solver.model.text.plain_words import in_plain_words
from solver.whatif import differences


def require_plan(state: SessionState, has_marks_bar: bool = False) -> Plan:
    """The plan, under any warning about it. Without one, the page ends with an invitation.

    A page that `has_marks_bar` says by itself when marks have changed.
    """
    plan = state.plan
    show_failure(state)
    if plan is None:
        with st.container(border=True, horizontal_alignment="center"):
            st.space()
            if state.is_busy:
                st.markdown("**The plan will appear here when the run ends.**", width="content")
            else:
                st.markdown("**There is no plan yet.**", width="content")
                solve_button(state, "solve_from_empty_page")
            st.space()
        show_obstacles(state)
        st.stop()
    if state.is_busy and isinstance(state.job, SolveJob):
        with notice("info", "A run is in progress. This is the plan from before it."):
            show_whose(state, plan.problem.schedule)
    elif has_marks_bar and state.plan_at_hand:
        marks = {name: getattr(state.steering, name) for name in MARKS}
        steering = replace(plan.problem.steering, **marks)
        show_if_outdated(state, replace(plan, problem=replace(plan.problem, steering=steering)))
    else:
        show_if_outdated(state, plan)
    show_if_illegal(plan)
    show_mark_notices(state)
    show_skipped(plan.problem.schedule)
    show_mixed_families(plan)
    return plan


def show_whose(state: SessionState, schedule: Schedule) -> None:
    """Name the schedule that some figures are for, unless it is the one in the sidebar."""
    on_screen = state.schedule
    if on_screen is None or on_screen.flights != schedule.flights:
        is_namesake = on_screen is not None and on_screen.title == schedule.title
        st.text(f"For {'another version of ' if is_namesake else ''}{schedule.title}")


def show_skipped(schedule: Schedule) -> None:
    if schedule.skipped:
        title = "These rows were skipped. They have neither a crew nor a subcontractor."
        notice("warning", title, map(str, schedule.skipped))


def show_mixed_families(plan: Plan) -> None:
    if warning := mixed_families_warning(plan.problem.crews, plan.pairings):
        remedy = (
            "To keep them apart, give each group the fleets of one family on the Crews page, or "
            'press "Reset to the families" there. Then solve again.'
        )
        notice("warning", "This plan mixes families of aircraft.", [warning, remedy])


def unsolved_changes(state: SessionState, plan: Plan) -> list[str]:
    problem = state.problem_beside(plan)
    return _changes(plan, problem) if problem else state.obstacles


def show_if_outdated(state: SessionState, plan: Plan) -> None:
    if changes := unsolved_changes(state, plan):
        title = "This plan is out of date: it was solved with other settings. Solve again."
        if plan.is_imported:
            title = "These pairings were imported, and checked, with other settings."
        if state.issued.is_of(plan) and state.base:
            title = "This has changed since the plan was issued. Solve repairs it."
        with notice("warning", title, changes):
            show_whose(state, plan.problem.schedule)
            show_broken_pairings(state)


def _changes(plan: Plan, on_screen: Problem) -> list[str]:
    locks, solved_with = set(on_screen.steering.locked), plan.problem.steering.locked
    # Locking pairings that the plan has anyway does not outdate it.
    if set(solved_with) <= locks <= {*solved_with, *plan.pairings}:
        on_screen = replace(on_screen, steering=replace(on_screen.steering, locked=solved_with))
    found = differences([plan, replace(plan, problem=on_screen)])
    return [
        f"{change.label}: {f'was {old}, now {new}' if old != new else 'as many, but other ones'}"
        for change in found
        for old, new in [map(in_plain_words, change.values)]
    ]


def show_obstacles(state: SessionState) -> None:
    if obstacles := state.obstacles:
        notice("error", "Correct this before solving", obstacles)


def show_failure(state: SessionState) -> None:
    job = state.job
    if state.store_fault:
        notice("warning", "The result is on screen but could not be saved.", [state.store_fault])
    if job and job.state is JobState.FAILED:
        notice(
            "error",
            "The last run failed. Your settings and earlier plan are kept.",
            [in_plain_words(job.failure)],
        )
    if isinstance(job, SolveJob) and job.remark:
        notice("info", job.remark)
