"""What the pages say about the groups of crews, before a solve and after it."""

import streamlit as st

from dashboard import navigation
from dashboard.display.groups import described, groups_table, has_groups, misfits
from dashboard.parts.common.frame import card, notice
from dashboard.state.session_state import SessionState
from dashboard.state.source import Source
from sample_data import SAMPLE_CREWS
from solver.model import Plan
from solver.model.settings import Settings


def show_group_notices(state: SessionState, with_travel: bool = True) -> None:
    table, problem = state.crews, state.problem
    if problem and (lines := misfits(problem, with_travel)):
        notice("warning", "Check the groups of crews against the schedule", lines)
    for place, (name, rows) in enumerate(table.set_aside.items()):
        lines = [f"For {name}: {', '.join(row.name for row in rows)}"]
        title = "The groups of crews that you edited are set aside."
        with notice("info", title, lines), st.container(horizontal=True):
            st.button(
                "Use them here",
                key=f"use_groups_{place}",
                on_click=table.put_back,
                args=(name, state.source),
            )
            st.button(
                "Forget them",
                key=f"forget_groups_{place}",
                help="Until you do, they come back with their schedule.",
                on_click=table.forget,
                args=(name,),
            )


def show_groups_in_force(state: SessionState) -> None:
    """Nothing while all crews are alike."""
    problem = state.problem
    if problem and (has_groups(problem) or len(state.source.families) > 1):
        with card("Crews", gap="xsmall"):
            if problem.groups is None:
                st.caption("A group was made for each family of aircraft.")
            elif not has_groups(problem):
                st.caption(":orange[All crews are alike, so a pairing may mix families.]")
            st.text("\n".join(map(described, problem.crews.groups)))
            st.page_link(navigation.CREWS, label="Set bases and caps", icon=":material/groups:")


def show_own_values(state: SessionState, kind: type[Settings]) -> None:
    """Name the rules or rates for which some groups have values of their own."""
    specs = kind.specs()
    lines = [
        f"{row.name}: {', '.join(labels)}"
        for row in state.crews.rows or ()
        if (labels := [specs[key].label for key in row.own if kind.knows(key)])
    ]
    if lines:
        notice("info", "These groups use their own values, from the Crews page.", lines)


def offer_sample_with_groups(state: SessionState) -> None:
    if state.source.is_sample and not state.source.sample_groups:
        st.button(
            "Try a sample with two fleets and a base",
            key="sample_with_groups",
            type="tertiary",
            icon=":material/groups:",
            on_click=lambda: state.load(Source.sample(next(iter(SAMPLE_CREWS)))),
        )


def show_group_figures(plan: Plan) -> None:
    if not has_groups(plan.problem):
        return
    help = "Coverage is of the flights that the group may operate. Groups may share a fleet."
    coverage = st.column_config.ProgressColumn(
        format="%.1f%%", min_value=0, max_value=100, width=105
    )
    with card("By group", help, gap="xsmall"):
        st.dataframe(
            groups_table(plan),
            hide_index=True,
            placeholder="",
            column_config={"Coverage": coverage},
        )
