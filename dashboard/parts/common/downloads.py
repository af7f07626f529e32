"""Download buttons. Each file is made when it is asked for."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from textwrap import shorten
from typing import Any

import streamlit as st

from dashboard.actions.scenarios import store
from dashboard.display.file_names import download_name
from dashboard.parts.common.frame import as_typed
from dashboard.state.binding import bound, current_state, remembered
from dashboard.state.scenario_ids import is_of
from dashboard.state.services import services
from solver.files import (
    changes_csv,
    pairings_csv,
    plan_json,
    report_html,
    request_workbook,
    subcontract_csv,
    workbook,
)
from solver.files.exports.request import optional_columns
from solver.model import Changes, Flight, InputError, Plan

_LONGEST_LABEL = 40


def download(
    label: str, file_name: str, content: Callable[[], bytes | str], key: str, **looks: Any
) -> None:
    st.download_button(
        label, content, file_name, key=key, icon=":material/download:", on_click="ignore", **looks
    )


def subcontract_downloads(plan: Plan, flights: Sequence[Flight]) -> None:
    added = partial(services().explanations.columns, plan, _longest_wait())
    columns = _choose_columns(plan)
    _choose_longest_wait()
    download(
        "Request for quotes (Excel)",
        _request_name("request.xlsx", plan),
        _request(plan, flights, columns),
        "list_xlsx",
        type="primary",
        help="To send on: the rows shown, by lot, with no reason, cost or pairing. "
        f"Flights that {_left_out(plan)} are left out.",
    )
    download(
        "Own list (CSV)",
        _own_name("subcontract.csv", plan, _title(plan)),
        lambda: subcontract_csv(plan, flights, added()),
        "list_csv",
        help="For your own use: the rows shown, with their reasons, costs and all your columns.",
    )


def request_note(plan: Plan, flights: Sequence[Flight]) -> str:
    """Says which of `flights` the request for quotes leaves out. Empty if it holds them all."""
    held = len(_to_quote(plan, flights))
    note = f"The request for quotes holds {held:,}, and none that {_left_out(plan)}."
    return note if held < len(flights) else ""


def revision_downloads(plan: Plan) -> None:
    if _to_quote(plan, joining := Changes.of(plan).joining):
        download(
            "Request for the new flights (Excel)",
            _request_name("request-new-flights.xlsx", plan),
            _request(plan, joining, []),
            "new_rfq",
            help=f"Quotes on those that join the list, unless they {_left_out(plan)}.",
        )
    download(
        "Changes (CSV)",
        _own_name("changes.csv", plan, _title(plan)),
        lambda: changes_csv(plan),
        "changes_csv",
    )


def _left_out(plan: Plan) -> str:
    return f"are already subcontracted{' or have departed' if plan.problem.revision else ''}"


def _to_quote(plan: Plan, flights: Sequence[Flight]) -> set[Flight]:
    ahead = {flight for flight in flights if not plan.problem.is_past(flight)}
    return ahead - current_state().given_away


def _request(plan: Plan, flights: Sequence[Flight], columns: list[str]) -> Callable[[], bytes]:
    wanted = _to_quote(plan, flights)
    return partial(request_workbook, plan, wanted, columns, longest_wait_hours=_longest_wait())


def _longest_wait() -> float:
    return current_state().bidding.longest_wait_hours


def _choose_longest_wait() -> None:
    state = current_state()

    def change(hours: float) -> None:
        state.bidding = replace(state.bidding, longest_wait_hours=hours)

    st.popover("Lots", icon=":material/link:").number_input(
        "Longest wait within a lot (hours)",
        min_value=0.0,
        step=6.0,
        format="%g",
        **bound("longest_wait", float(_longest_wait()), change),
    )


def _title(plan: Plan) -> str:
    state = current_state()
    if plan is not state.plan or not (own := state.lineage.own):
        return ""
    try:
        scenario = store().get(own)
    except InputError:  # Deleted, or the store is at fault. The plan can still be handed over.
        return f"Scenario {own}"
    return f"Scenario {own}: {scenario.name}" if is_of(scenario, plan) else ""


def _request_name(kind: str, plan: Plan) -> str:
    """Bidders see this file name, so it has the scenario's number but no name of the planner's."""
    number = _title(plan).partition(":")[0]
    return download_name(kind, replace(plan.problem.schedule, name=""), number.lower())


def _own_name(kind: str, plan: Plan, title: str) -> str:
    # Cut between words, so that "18 hours" never becomes "1".
    label = shorten(title, _LONGEST_LABEL, placeholder="")
    return download_name(kind, plan.problem.schedule, label.lower())


def _choose_columns(plan: Plan) -> list[str]:
    headers = optional_columns(plan.problem.schedule)
    if not headers:
        return []
    with st.popover("Columns", icon=":material/view_column:"):
        st.caption("Tick any of your own columns that the request for quotes should hold.")
        return [
            header
            for header in headers
            if st.checkbox(as_typed(header), **remembered(f"request_column_{header}", False))
        ]


def plan_downloads(plan: Plan) -> None:
    explanations, title = services().explanations, _title(plan)
    wait = _longest_wait()
    added = partial(explanations.columns, plan, wait)

    def offer(label: str, kind: str, content: Callable[[], bytes], key: str) -> None:
        download(label, _own_name(kind, plan, title), content, key)

    def report() -> bytes:
        findings, caution = explanations.findings(plan), explanations.caution(plan)
        return report_html(
            plan,
            added(),
            findings,
            scenario=title,
            trip_sheets=trip_sheets,
            caution=caution,
            longest_wait_hours=wait,
        )

    with st.popover("Download", icon=":material/download:"):
        request = _request(plan, plan.uncovered, [])
        download("Request for quotes (Excel)", _request_name("request.xlsx", plan), request, "rfq")
        st.caption("For your own use. These hold pairings, reasons or costs:")
        with st.container(horizontal=True, vertical_alignment="center"):
            offer("Report to print (HTML)", "report.html", report, "report")
            trip_sheets = st.checkbox(
                "With trip sheets", help="A page for each crew.", **remembered("trip_sheets", False)
            )
        offer(
            "Everything (Excel)",
            "plan.xlsx",
            lambda: workbook(plan, None, added(), scenario=title),
            "xlsx",
        )
        offer(
            "Subcontract list (CSV)",
            "subcontract.csv",
            lambda: subcontract_csv(plan, None, added()),
            "subcontract_csv",
        )
        if plan.problem.revision:
            offer("Changes (CSV)", "changes.csv", lambda: changes_csv(plan), "menu_changes")
        offer("Pairings (CSV)", "pairings.csv", lambda: pairings_csv(plan), "pairings_csv")
        offer("Plan (JSON)", "plan.json", lambda: plan_json(plan), "plan_json")
