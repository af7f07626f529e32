"""After an upload: the earlier edits that it already holds, and a question about the rest."""

from collections.abc import Sequence
from functools import partial

import streamlit as st

from dashboard.actions.flight_edits import apply_pending, drop_pending
from dashboard.display.flight_edits import edit_line, times_of
from dashboard.parts.common.frame import notice
from dashboard.parts.schedule.edit_buttons import edit_button, show_refusal
from dashboard.state.flight_edits.pending import PendingEdit, Standing
from dashboard.state.session_state import SessionState
from solver.model.text.wording import count

_PENDING = "pending"


def show_pending_edits(state: SessionState) -> None:
    if held := [each for each in state.pending_edits if each.standing == Standing.HELD]:
        title = f"This schedule already holds {len(held):,} of your edits."
        with notice("info", title, map(_line, held)):
            st.button("Noted", key="note_held_edits", on_click=drop_pending, args=(state, held))
    if rest := [each for each in state.pending_edits if each not in held]:
        _ask(state, rest)


def _ask(state: SessionState, pending: Sequence[PendingEdit]) -> None:
    title = f"This schedule lacks {count(len(pending), 'edit')} that you made. Apply or drop?"
    with notice("warning", title, ["Solve leaves out an edit until you apply it. Times are UTC."]):
        for place, each in enumerate(pending):
            with st.container(horizontal=True, vertical_alignment="center"):
                st.text(_line(each), width="stretch")
                if each.can_apply:
                    apply = partial(apply_pending, state, [each])
                    edit_button(state, "Apply", f"apply_edit_{place}", apply, _PENDING)
                drop = partial(drop_pending, state, [each])
                edit_button(state, "Drop", f"drop_edit_{place}", drop, _PENDING)
        show_refusal(_PENDING)
        if len(pending) > 1:
            _show_answers_for_all(state, pending)


def _show_answers_for_all(state: SessionState, pending: Sequence[PendingEdit]) -> None:
    """An edit whose flight has other times is only ever applied by itself."""
    with st.container(horizontal=True):
        if certain := [each for each in pending if each.standing == Standing.OPEN]:
            is_all = len(certain) == len(pending)
            label = "Apply all" if is_all else f"Apply the {len(certain):,} with no remark"
            apply = partial(apply_pending, state, certain)
            edit_button(state, label, "apply_edits", apply, _PENDING, type="primary")
        edit_button(
            state, "Drop all", "drop_edits", partial(drop_pending, state, pending), _PENDING
        )


def _line(pending: PendingEdit) -> str:
    edit, found = pending.edit, pending.found
    line = edit_line(edit.was, edit.now)
    if pending.standing == Standing.NO_FLIGHT:
        return f"{line}\nThis schedule does not have that {'flight' if edit.was else 'day'}."
    if pending.standing == Standing.DIFFERS and found:
        effect = "gives that flight the edit's times" if edit.now else "cancels that flight"
        return f"{line}\nThis schedule has it from {times_of(found)}. Apply {effect}."
    return line
