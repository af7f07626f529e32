"""Download buttons. Each file is made when it is asked for."""

from collections.abc import Callable, Sequence
from typing import Any

import streamlit as st

from dashboard.parts.frame import as_typed
from dashboard.state.binding import current_state, remembered
from dashboard.state.services import services
from solver.files import (
    changes_csv,
    pairings_csv,
    plan_json,
    request_workbook,
    subcontract_csv,
    workbook,
)
from solver.files.request import optional_columns
from solver.model import Changes, Flight, Plan


def download(
    label: str, file_name: str, content: Callable[[], bytes | str], key: str, **looks: Any
) -> None:
    st.download_button(
        label, content, file_name, key=key, icon=":material/download:", on_click="ignore", **looks
    )


def subcontract_downloads(plan: Plan, flights: Sequence[Flight]) -> None:
    added, columns = services().explanations.of(plan).result, _choose_columns(plan)
    download(
        "Request for quotes (Excel)",
        "request.xlsx",
        _request(plan, flights, columns),
        "list_xlsx",
        type="primary",
        help="To send on: the rows shown, by lot, with no reason, cost or pairing. "
        f"Flights that {_left_out(plan)} are left out.",
    )
    download(
        "Own list (CSV)",
        "subcontract.csv",
        lambda: subcontract_csv(plan, flights, added()),
        "list_csv",
        help="For your own use: the rows shown, with their reasons, costs and all your columns.",
    )


def revision_downloads(plan: Plan) -> None:
    if _to_quote(plan, joining := Changes.of(plan).joining):
        download(
            "Request for the new flights (Excel)",
            "request.xlsx",
            _request(plan, joining, []),
            "new_rfq",
            help=f"Quotes on those that join the list, unless they {_left_out(plan)}.",
        )
    download("Changes (CSV)", "changes.csv", lambda: changes_csv(plan), "changes_csv")


def _left_out(plan: Plan) -> str:
    return f"are already subcontracted{' or have departed' if plan.problem.revision else ''}"


def _to_quote(plan: Plan, flights: Sequence[Flight]) -> set[Flight]:
    revision = plan.problem.revision
    ahead = {flight for flight in flights if not (revision and revision.is_past(flight))}
    return ahead - current_state().given_away


def _request(plan: Plan, flights: Sequence[Flight], columns: list[str]) -> Callable[[], bytes]:
    wanted = _to_quote(plan, flights)
    return lambda: request_workbook(plan, wanted, columns)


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
    added = services().explanations.of(plan).result
    with st.popover("Download", icon=":material/download:"):
        download(
            "Request for quotes (Excel)", "request.xlsx", _request(plan, plan.uncovered, []), "rfq"
        )
        st.caption("For your own use. These hold pairings, reasons or costs:")
        download("Everything (Excel)", "plan.xlsx", lambda: workbook(plan, None, added()), "xlsx")
        download(
            "Subcontract list (CSV)",
            "subcontract.csv",
            lambda: subcontract_csv(plan, None, added()),
            "subcontract_csv",
        )
        if plan.problem.revision:
            download("Changes (CSV)", "changes.csv", lambda: changes_csv(plan), "menu_changes")
        download("Pairings (CSV)", "pairings.csv", lambda: pairings_csv(plan), "pairings_csv")
        download("Plan (JSON)", "plan.json", lambda: plan_json(plan), "plan_json")
