"""What has been awarded, and the order for each bidder."""

from functools import partial

import streamlit as st

from dashboard.actions.awarding import open_lots
from dashboard.display.file_names import download_name
from dashboard.display.wording import money
from dashboard.parts.common.downloads import download
from dashboard.state.session_state import SessionState
from solver.files import order_workbooks
from solver.files.exports.orders import awards_table, order_names
from solver.files.exports.outputs import excel_csv
from solver.model import Plan
from solver.model.text.wording import count


def show_orders(state: SessionState, plan: Plan) -> None:
    """Nothing until a flight is awarded."""
    if not (awards := plan.problem.steering.awards):
        return
    total = money(sum(award.price for award in awards.values()))
    still_open = sum(len(lot.flights) for lot in open_lots(state, plan))
    title = f"{count(len(awards), 'flight')} awarded for {total}, and {still_open:,} still open"
    with st.container(border=True, gap="xsmall", key="orders"):
        with st.container(horizontal=True, vertical_alignment="center"):
            st.subheader(title, anchor=False)
            download(
                "Own list of awards (CSV)",
                download_name("awards.csv", plan.problem.schedule),
                lambda: excel_csv(awards_table(plan)),
                "awards_csv",
            )
        if state.steering.awards != awards:
            st.caption("Awarded flights have changed since this plan. Solve again for the orders.")
            return
        for place, (bidder, name) in enumerate(order_names(plan).items()):
            prices = [award.price for award in awards.values() if award.bidder == bidder]
            with st.container(horizontal=True, vertical_alignment="center"):
                download("Order (Excel)", name, partial(_order, plan, name), f"order_{place}")
                st.text(f"{bidder}: {count(len(prices), 'flight')} for {money(sum(prices))}")


def _order(plan: Plan, name: str) -> bytes:
    return order_workbooks(plan)[name]
