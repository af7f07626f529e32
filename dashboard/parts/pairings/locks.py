"""Locking a pairing, and seeing and freeing every lock."""

from collections.abc import Collection
from dataclasses import replace

import streamlit as st

from dashboard.display.wording import first_flight
from dashboard.state.binding import bound
from dashboard.state.marks import on_schedule
from dashboard.state.session_state import SessionState
from solver.model import Pairing, Steering
from solver.model.crews.groups import ALL_CREWS
from solver.model.text.wording import count

_MEANING = "A locked pairing stays exactly as it is, and the rest is solved around it."
_MOST_LOCKS_WITHOUT_SCROLLING = 6


def free(state: SessionState, pairings: Collection[Pairing]) -> None:
    kept = tuple(lock for lock in state.steering.locked if lock not in pairings)
    state.steering = replace(state.steering, locked=kept)


def lock_switch(state: SessionState, pairing: Pairing) -> None:
    if pairing.is_all_history:
        return
    lock, is_locked = Steering(locked=(pairing,)), pairing in state.steering.locked
    can_lock = bool(state.schedule and on_schedule(lock, state.schedule).locked)
    obstacle = "" if can_lock else "Some of its flights are not in the schedule any more."
    if state.plan and any(fault.pairing == pairing.id for fault in state.plan.faults):
        obstacle = "A trip that breaks the rules cannot be locked."
    st.toggle(
        "Locked",
        help=obstacle or _MEANING,
        disabled=bool(obstacle) and not is_locked,
        **bound(
            f"lock_{pairing.id}",
            is_locked,
            lambda is_on: state.demand(lock) if is_on else free(state, [pairing]),
        ),
    )


def show_locks(state: SessionState) -> None:
    """List every lock, even if the open plan lacks that pairing or there is no plan."""
    locks = state.steering.locked
    if not locks:
        return
    names = {lock: lock.id for lock in locks if lock.id} if state.revision else {}
    if plan := state.plan:
        names |= {pairing: pairing.id for pairing in plan.pairings}
    with st.popover(count(len(locks), "lock"), icon=":material/lock:", key="locks"):
        st.caption(_MEANING)
        is_long = len(locks) > _MOST_LOCKS_WITHOUT_SCROLLING
        with st.container(height=280 if is_long else "content", border=False, gap="xsmall"):
            for number, lock in enumerate(locks):
                with st.container(horizontal=True, vertical_alignment="center"):
                    st.text(_label(names.get(lock, "Earlier"), lock), width="stretch")
                    st.button("Free", key=f"free_{number}", on_click=free, args=(state, [lock]))
        st.button("Free all", key="free_all", on_click=free, args=(state, locks))


def _label(name: str, lock: Pairing) -> str:
    """Names the group that the pairing is locked in, which may not be its group in the plan."""
    group = "" if lock.group in ("", ALL_CREWS.name) else f" ({lock.group})"
    return f"{name}{group}: from {first_flight(lock)}"
