"""The few rules under discussion, small enough to stand beside the result."""

from dataclasses import replace

import streamlit as st

from dashboard.display.regulations import regulation_title
from dashboard.display.wording import value_on_screen
from dashboard.parts.common.frame import EXACT_SEARCH, as_typed
from dashboard.parts.result.plan_notices import unsolved_changes
from dashboard.parts.settings.broken_pairings import broken_pairings
from dashboard.parts.settings.search_form import objective_choice
from dashboard.parts.settings.settings_form import show_compact_field
from dashboard.state.binding import bound
from dashboard.state.session_state import SessionState
from solver.model import Plan, Problem, Rules
from solver.model.crews.groups import MAX_CREWS
from solver.model.text.wording import count

_CAP = "max_crews"
_FIELDS_WITHOUT_SCROLLING = 6
_LIST_PIXELS = 370


def show_rules_at_hand(state: SessionState) -> None:
    """The rules chosen, and any other that is at fault or differs from the baseline's."""
    meeting, known = state.meeting, [*state.rules.values, _CAP]
    base = meeting.baseline_on(state.schedule) if state.schedule else None
    agreed = base.plan.problem.rules.values() if base else state.rules.values
    differing = [key for key, value in state.rules.values.items() if agreed.get(key) != value]
    unchosen = [key for key in (*state.rules.faults, *differing) if key not in meeting.rules]
    keys = [k for k in dict.fromkeys([*unchosen, *meeting.rules]) if k in known]
    with st.container(horizontal=True, vertical_alignment="center"):
        st.markdown("**Rules**")
        with st.popover("Choose", type="tertiary", key="choose_rules"):
            st.multiselect(
                "The rules under discussion",
                known,
                **EXACT_SEARCH,
                format_func=lambda key: Problem.spec(key).label,
                width=420,
                **bound(
                    "rules_at_hand",
                    [key for key in meeting.rules if key in known],
                    lambda chosen: setattr(meeting, "rules", tuple(chosen)),
                ),
            )
            objective_choice(state)
    is_long = len(keys) > _FIELDS_WITHOUT_SCROLLING
    with st.container(height=_LIST_PIXELS if is_long else "content", border=False, gap="xsmall"):
        for key in keys:
            was = value_on_screen(key, agreed.get(key)) if key in differing else ""
            _show_rule(state, key, was)
    for fault in dict.fromkeys(state.rules.faults.values()):
        st.error(fault, icon=":material/error:")


def show_whether_solved(state: SessionState, plan: Plan) -> None:
    if (problem := state.problem) and unsolved_changes(state, plan):
        broken = len(broken_pairings(plan, problem.crews)) or "none"
        total = count(len(plan.pairings), "pairing")
        st.caption(f":orange[**Not solved yet.**] These rules break {broken} of {total}.")


def _show_rule(state: SessionState, key: str, was: str) -> None:
    if key == _CAP:
        st.number_input(
            MAX_CREWS.label,
            0,
            value=None,
            placeholder="No cap",
            **bound(
                "cap_at_hand",
                state.steering.max_crews,
                lambda cap: setattr(state, "steering", replace(state.steering, max_crews=cap)),
            ),
        )
        return
    spec, rules = Rules.specs()[key], state.rules.build()
    if spec.choices:
        tie = bound(key, state.rules.values[key], lambda new: state.rules.values.update({key: new}))
        st.selectbox(spec.label, spec.choices, format_func=regulation_title, **tie)
        return
    badges = [f":blue-badge[Baseline {was}]"] if was else []
    if law := rules and rules.tightened.get(key):
        badges.append(f":violet-badge[In force: {spec.format(law.value)}]")
    if own := [as_typed(row.name) for row in state.crews.rows or () if key in row.own]:
        badges.append(f":orange[Not for] {', '.join(own)}")
    show_compact_field(state.rules, key, " ".join(badges))
