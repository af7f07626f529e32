"""Every saved run."""

import pandas as pd
import streamlit as st

from dashboard import navigation
from dashboard.actions.scenarios import reopen, store
from dashboard.display.data_frames import summary_row
from dashboard.parts.common.downloads import download
from dashboard.parts.common.frame import heading, notice, table_height
from dashboard.parts.common.scenario_list import (
    export_name,
    scenario_labels,
    show_no_scenarios,
    store_faults_shown,
)
from dashboard.parts.importing.table import import_button, show_pending_table
from dashboard.state.binding import current_state, remembered
from dashboard.state.scenario_ids import run_of
from dashboard.state.services import services
from dashboard.state.session_state import SessionState
from solver.whatif import Scenario


def parent_label(scenario: Scenario, ids: set[int]) -> str:
    if scenario.parent is None:
        return "" if scenario.summary.changes is None else "Another plan"
    return f"#{scenario.parent}{'' if scenario.parent in ids else ' (deleted)'}"


def show_list(scenarios: list[Scenario]) -> None:
    ids = {*(s.id for s in scenarios), *store().damaged_scenarios()}
    parents = {s.id: parent_label(s, ids) for s in scenarios}
    times = services().issued.times()
    since = {s.id: times.get((s.id, run_of(s.summary))) for s in scenarios}
    issued = {number: f"{time:%d %b %H:%M}" for number, time in since.items() if time}
    table = pd.DataFrame(
        {
            "#": s.id,
            "Name": s.name,
            "Schedule": s.schedule,
            **({"Issued (UTC)": issued.get(s.id, "")} if issued else {}),
            **({"Revises": parents[s.id]} if any(parents.values()) else {}),
            **summary_row(s.summary),
            "Saved (UTC)": f"{s.saved_at:%d %b %H:%M}",
            "Note": s.note,
        }
        for s in scenarios
    )
    st.dataframe(
        table,
        hide_index=True,
        height=table_height(table, most_rows=8),
        placeholder="",
        column_config={"Revises": st.column_config.TextColumn(width=110)},
    )


def show_damaged() -> None:
    for number, fault in store().damaged_scenarios().items():
        with notice("warning", f"Scenario {number} cannot be shown.", [fault]):
            st.button("Delete it", key=f"damaged_{number}", on_click=store().delete, args=(number,))


def show_actions(state: SessionState, scenario: Scenario) -> None:
    # Catch a damaged plan's error here, so that Delete is still drawn.
    with store_faults_shown():
        if st.button("Open", type="primary", key="open", disabled=state.is_busy):
            reopen(state, store().load(scenario.id), scenario)
            st.switch_page(navigation.SOLVE)
    with store_faults_shown():
        if st.button("Duplicate", key="duplicate"):
            store().duplicate(scenario.id)
            st.rerun()
    download(
        "Export",
        export_name(scenario.id, scenario.saved_at, store().path),
        lambda: store().export_scenario(scenario.id),
        "export",
    )
    with st.popover("Delete", icon=":material/delete:", key=f"delete_{scenario.id}"):
        st.markdown("Delete this scenario? It cannot be brought back.")
        if st.button("Yes, delete it", key="confirm_delete"):
            store().delete(scenario.id)
            st.rerun()


def show_labels_form(scenario: Scenario) -> None:
    with st.form(f"labels_{scenario.id}", border=False):
        name = st.text_input("Name", scenario.name)
        note = st.text_area("Note", scenario.note, height=70)
        if st.form_submit_button("Save name and note"):
            store().update(scenario.id, name, note)
            st.rerun()


state = current_state()
with heading("Scenarios", "Each run, with its flights, rules and plan."):
    import_button(state)
show_pending_table(state)
with store_faults_shown():
    show_damaged()
    if labels := scenario_labels():
        show_list(store().scenarios())
        with st.container(border=True):
            chosen = st.selectbox(
                "Scenario",
                labels,
                filter_mode="contains",
                format_func=labels.__getitem__,
                **remembered("scenario", next(iter(labels)), labels.__contains__),
            )
            with st.container(horizontal=True):
                show_actions(state, store().get(chosen))
            show_labels_form(store().get(chosen))
    else:
        show_no_scenarios("There are no scenarios yet.")
