"""The edits to flights that are in force, and the pairings that they break."""

from functools import partial

import streamlit as st

from dashboard.actions.flight_edits import undo_edit
from dashboard.display.file_names import download_name
from dashboard.display.flight_edits import edit_line
from dashboard.display.schedule_file import schedule_csv
from dashboard.parts.common.downloads import download
from dashboard.parts.common.frame import card
from dashboard.parts.schedule.edit_buttons import edit_button, show_refusal
from dashboard.parts.settings.broken_pairings import fault_line
from dashboard.state.flight_edits.edits import FlightEdit
from dashboard.state.revising import carries_on
from dashboard.state.session_state import SessionState
from solver.model import InputError, Revision, Schedule
from solver.model.text.wording import count
from solver.whatif import revised_problem

_LIST = "list"
_MOST_WITHOUT_SCROLLING = 6


def show_edits(state: SessionState, schedule: Schedule) -> None:
    if not (edits := state.flight_edits):
        return
    revision, marks = state.revision, state.steering
    with card(f"{count(len(edits), 'edit')} to the flights (UTC)", gap="small"):
        is_long = len(edits) > _MOST_WITHOUT_SCROLLING
        with st.container(height=260 if is_long else "content", border=False, gap=None):
            for place, edit in reversed(list(enumerate(edits))):
                with st.container(horizontal=True, vertical_alignment="center"):
                    st.text(_line(edit, schedule, revision), width="stretch")
                    undo = partial(undo_edit, state, edit)
                    edit_button(state, "Undo", f"undo_edit_{place}", undo, _LIST, type="tertiary")
        show_refusal(_LIST)
        if not state.base:  # The page lists what they break of an issued plan just below.
            _show_broken(state, schedule)
        download(
            "Edited schedule (CSV)",
            download_name("schedule.csv", schedule, "edited"),
            lambda: schedule_csv(schedule, marks),
            "edited_schedule",
            help="The flights that were read, margins too, in UTC and with their marks.",
        )


def _line(edit: FlightEdit, schedule: Schedule, revision: Revision | None) -> str:
    line = edit_line(edit.was, edit.now)
    if revision and revision.is_past(edit.flight):
        meaning = "it still counts as flown" if edit.was else "no crew can be given it"
        line += f". It departs before the cut-off, so {meaning}."
    elif edit.now and not schedule.is_in_period(edit.now):
        line += ". It is outside the period, so no plan has to cover it."
    return line


def _show_broken(state: SessionState, schedule: Schedule) -> None:
    plan = state.plan
    if not (plan and plan.pairings and carries_on(plan.problem.schedule, schedule)):
        return
    try:
        now = state.revision.now if state.revision else None
        commitments = revised_problem(plan, schedule, now=now).commitments
    except InputError as error:
        st.text(str(error))
        return
    assert commitments
    total = f"the open plan's {count(len(plan.pairings), 'pairing')}"
    if not (broken := commitments.broken()):
        st.markdown(f":green[:material/check: The flights as edited break none of {total}.]")
        return
    verdict = f"The flights as edited break {len(broken):,} of {total}:"
    st.markdown(f":orange[:material/warning: **{verdict}**]")
    lines = [fault_line(fault) for faults in broken.values() for fault in faults]
    is_long = len(lines) > _MOST_WITHOUT_SCROLLING
    st.container(height=180 if is_long else "content", border=False).text("\n".join(lines))
