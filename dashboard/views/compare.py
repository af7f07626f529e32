"""Scenarios side by side."""

import streamlit as st

from dashboard.actions.scenarios import store
from dashboard.display.comparison_workbook import comparison_workbook
from dashboard.display.file_names import download_name
from dashboard.display.side_by_side import SideBySide
from dashboard.figures.comparison import comparison_figure
from dashboard.parts.common.chart import chart
from dashboard.parts.common.downloads import download
from dashboard.parts.common.frame import EXACT_SEARCH, card, heading, notice
from dashboard.parts.common.scenario_list import (
    scenario_labels,
    show_no_scenarios,
    store_faults_shown,
)
from dashboard.parts.compare.list_changes import show_changes
from dashboard.parts.compare.side_by_side import show_side_by_side
from dashboard.state.binding import current_state, remembered
from dashboard.state.session_state import SessionState


def readable_scenarios(state: SessionState, ids: list[int]) -> SideBySide:
    plans, names = {}, {}
    for number in ids:
        with store_faults_shown():
            names[number], plans[number] = store().get(number).name, store().load(number)
    groups = None if state.crew_faults else state.crews.build()
    return SideBySide(plans, names, state.costs.build(), groups or ())


def offer_workbook(compared: SideBySide) -> None:
    base = next(iter(compared.plans.values()))
    label = f"scenarios {' '.join(map(str, compared.plans))}"
    name = download_name("comparison.xlsx", base.problem.schedule, label)
    download("Download (Excel)", name, lambda: comparison_workbook(compared), "comparison_xlsx")


def show_picture(compared: SideBySide) -> None:
    with st.container(border=True):
        figure = comparison_figure(compared.headers, [p.summary for p in compared.plans.values()])
        chart(figure, "compare_chart", "The plan and the bound of each scenario")


def show_table(compared: SideBySide) -> None:
    with st.container(border=True, gap="xsmall"):
        show_side_by_side(compared.headers, compared.sections)
        st.caption("• Differs from the base.")


def show_verdicts(compared: SideBySide) -> None:
    base = next(iter(compared.plans))
    for number, comparison in compared.comparisons.items():
        with card(f"Scenario {number} against {base}: {compared.verdicts[number]}", gap="xsmall"):
            st.text(f"{compared.names[number]}\n{comparison.explanation}")
            leaving, joining = len(comparison.newly_covered), len(comparison.newly_uncovered)
            if leaving or joining:
                with st.expander(f"Subcontract list: {leaving:,} leaving, {joining:,} joining"):
                    show_changes(comparison, f"changes_{number}")


buttons = heading("Compare", "The bounds tell a proven difference from one that may be noise.")
with store_faults_shown():
    labels = scenario_labels()
    if len(labels) < 2:
        show_no_scenarios("Comparing takes two scenarios.")
    else:
        chosen = st.multiselect(
            "Scenarios; the first is the base",
            labels,
            **EXACT_SEARCH,
            format_func=labels.__getitem__,
            **remembered("compared", list(labels)[1::-1], lambda ids: set(ids) <= set(labels)),
        )
        compared = readable_scenarios(current_state(), chosen)
        if len(compared.plans) < 2:
            notice("info", "Choose two or more scenarios.")
        else:
            with buttons:
                offer_workbook(compared)
            for title, lines in compared.warnings.items():
                notice("warning", title, lines)
            show_picture(compared)
            show_verdicts(compared)
            show_table(compared)
