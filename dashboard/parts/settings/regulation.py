"""The choice of regulation, what it tightens, and what a result says about it."""

import streamlit as st

from dashboard.display.regulations import floor_table, regulation_title
from dashboard.parts.common.frame import card, notice
from dashboard.state.binding import bound
from dashboard.state.session_state import SessionState
from solver.files.exports.notes import regulation_statement, report_time_warning
from solver.model import Plan, Rules
from solver.model.crews.crews import Crews
from solver.model.crews.warnings import no_break_warning
from solver.model.rules.regulations import REGULATIONS
from solver.model.text.plain_words import in_plain_words
from solver.model.text.wording import count


def show_regulation_form(state: SessionState) -> None:
    spec, name = Rules.specs()["regulation"], str(state.rules.values["regulation"])
    rules, problem = state.rules.build(), state.problem
    with card(spec.label, gap="xsmall"):
        with st.container(horizontal=True, vertical_alignment="center"):
            st.selectbox(
                spec.label,
                spec.choices,
                format_func=regulation_title,
                label_visibility="collapsed",
                width=240,
                **bound("regulation", name, lambda new: state.rules.values.update(regulation=new)),
            )
            if name in REGULATIONS:
                st.caption(f"After {REGULATIONS[name].after}. {spec.help}")
            else:
                st.caption("Only your own rules apply. Choose a regulation as a floor under them.")
        if rules and rules.floor:
            _show_tightened(rules)
        if problem:
            _warn_of_report_time(problem.crews)
        if rules and (warning := no_break_warning(rules)):
            notice("warning", "Check the break", [f"With these rules, {in_plain_words(warning)}"])


def show_regulation_applied(plan: Plan) -> None:
    st.text(regulation_statement(plan.problem.crews))
    _warn_of_report_time(plan.problem.crews)


def _show_tightened(rules: Rules) -> None:
    if rules.tightened:
        st.dataframe(floor_table(rules), hide_index=True, height="content")
    if met := len(rules.floor) - len(rules.tightened):
        st.caption(f"Your own values already meet {met} of its {count(len(rules.floor), 'limit')}.")


def _warn_of_report_time(crews: Crews) -> None:
    if warning := report_time_warning(crews):
        notice("warning", "Check the report time", [in_plain_words(warning)])
