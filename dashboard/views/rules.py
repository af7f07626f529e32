"""The rules that every pairing must keep."""

import streamlit as st

from dashboard import navigation
from dashboard.display.file_names import download_name
from dashboard.parts.common.frame import card, heading, notice, wrapping_columns
from dashboard.parts.common.running import solve_button
from dashboard.parts.result.plan_notices import show_obstacles
from dashboard.parts.settings.broken_pairings import show_broken_pairings
from dashboard.parts.settings.crew_groups import show_own_values
from dashboard.parts.settings.regulation import show_regulation_form
from dashboard.parts.settings.rolling_limits import show_rolling_limits
from dashboard.parts.settings.settings_form import show_fields
from dashboard.parts.settings.travel import TRAVEL_RULES
from dashboard.state.binding import bound, current_state
from dashboard.state.session_state import SessionState
from solver.files import parse_rules, rules_toml
from solver.files.settings.rules_file import parse_settings, toml_warnings
from solver.model import InputError, Rules
from solver.model.rules.rules import BREAK, DISCLAIMER, DUTY, PAIRING, REST, UNUSED
from solver.model.text.wording import count


def choose_break(state: SessionState) -> None:
    choices = {"With a break": True, "Without a break": False}
    current = next(name for name in choices if choices[name] == state.rules.values["allow_break"])
    st.segmented_control(
        "Break at home",
        choices,
        required=True,
        help="The other rules stay as they are.",
        **bound(
            "preset", current, lambda name: state.rules.values.update(allow_break=choices[name])
        ),
    )


def load_rules(state: SessionState) -> None:
    upload = st.session_state["rules_file"]
    if not upload:
        return
    try:
        if parse_settings(upload.getvalue(), upload.name):
            state.rules.fill(parse_rules(upload.getvalue(), upload.name))
            st.session_state["rules_file_doubts"] = toml_warnings(upload.getvalue(), upload.name)
        else:
            why = f"{upload.name} sets nothing. A line that starts with # is a comment."
            st.session_state["rules_file_fault"] = ("warning", why)
    except InputError as error:
        st.session_state["rules_file_fault"] = ("error", str(error))


def show_file_buttons(state: SessionState) -> None:
    rules = state.rules.build()
    st.button("Reset", key="reset_rules", icon=":material/restart_alt:", on_click=state.rules.reset)
    with st.popover("Load", icon=":material/upload:"):
        st.file_uploader(
            "A rules file", "toml", key="rules_file", on_change=load_rules, args=(state,)
        )
    st.download_button(
        "Save",
        rules_toml(rules) if rules else "",
        download_name("rules.toml", state.schedule),
        "application/toml",
        key="save_rules",
        icon=":material/download:",
        disabled=rules is None,
        on_click="ignore",
    )


def offer_meeting(state: SessionState) -> None:
    help = "Puts the rules under discussion beside the result."
    if state.plan_at_hand and st.button("Tune", key="tune", help=help, icon=":material/tune:"):
        state.meeting.is_open = True
        st.switch_page(navigation.SOLVE)


def is_off(state: SessionState, key: str) -> bool:
    """Whether a rule is off by default and is still off. A minimum of 0 counts as off."""
    spec, value = Rules.specs()[key], state.rules.values[key]
    limits_nothing = value is None or (not value and spec.looser < 0)
    return spec.source == UNUSED and limits_nothing


def show_group(state: SessionState, group: str) -> None:
    rules, specs = state.rules.build(), Rules.specs()
    tightened = rules.tightened if rules else {}
    keys = [key for key, spec in specs.items() if spec.group == group]
    off = [key for key in keys if is_off(state, key) and key not in tightened]
    disabled = group == BREAK and not state.rules.values["allow_break"]
    with card(group, height="stretch"):
        show_fields(state.rules, [key for key in keys if key not in off], disabled, tightened)
        if off:
            with st.expander(f"{len(off)} more, now off", type="compact"):
                show_fields(state.rules, off, disabled)


state = current_state()
with heading("Rules", DISCLAIMER):
    show_file_buttons(state)
    offer_meeting(state)
    solve_button(state, "solve_from_rules")
show_regulation_form(state)
with st.container(horizontal=True, vertical_alignment="bottom"):
    choose_break(state)
    changed = f"{count(len(state.rules.changed), 'rule')} changed. " if state.rules.changed else ""
    if state.rules.changed.keys() & TRAVEL_RULES:
        changed += "Taxis and tickets are set on the Crews page. "
    st.caption(f"{changed}Limits are inclusive. An empty field means that the limit is off.")
with st.container():
    if fault := st.session_state.pop("rules_file_fault", None):
        kind, why = fault
        notice(kind, "That rules file was not loaded. The rules are unchanged.", [why])
    if doubts := st.session_state.pop("rules_file_doubts", None):
        notice("warning", "That rules file was loaded. Check how it was read.", doubts)
    show_obstacles(state)
    show_own_values(state, Rules)
for groups in ((DUTY, REST), (PAIRING, BREAK)):
    for column, group in zip(wrapping_columns(2, groups[0]), groups, strict=True):
        with column:
            show_group(state, group)
show_rolling_limits(state.rules)
with st.bottom:
    show_broken_pairings(state)
