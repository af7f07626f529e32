"""The flights that no crew operates."""

from collections.abc import Sequence

import pandas as pd
import streamlit as st

from dashboard.display.data_frames import flights_table
from dashboard.display.selection import uncovered_of
from dashboard.display.wording import block_hours, money
from dashboard.figures.bars import flights_by_airport, flights_by_day
from dashboard.figures.style import UNCOVERED
from dashboard.parts.common.chart import chart
from dashboard.parts.common.downloads import request_note, subcontract_downloads
from dashboard.parts.common.filters import day_window, flight_filter, group_filter
from dashboard.parts.common.flight_table import LOT, show_flight_table
from dashboard.parts.common.frame import card, heading, notice, wrapping_columns
from dashboard.parts.common.route_map import show_route_map
from dashboard.parts.result.plan_notices import require_plan
from dashboard.parts.schedule.flight_marks import show_marks_table, show_unsolved_marks
from dashboard.parts.subcontract.caution import show_caution
from dashboard.parts.subcontract.findings import show_findings
from dashboard.parts.subcontract.orders import show_orders
from dashboard.parts.subcontract.quotes import show_quotes
from dashboard.parts.subcontract.why import show_why
from dashboard.state.binding import current_state, remembered
from dashboard.state.services import services
from dashboard.state.session_state import SessionState
from solver.model import Changes, Flight, Plan
from solver.model.text.wording import count


def choose_flights(plan: Plan) -> list[Flight]:
    schedule = plan.problem.schedule
    with st.container(horizontal=True, gap="medium"):
        groups = group_filter(plan.problem, "subcontract")
        wanted = flight_filter(schedule, "subcontract")
        start, end = day_window(schedule.flights, "Departing (UTC)", "subcontract_days")
    flights = uncovered_of(plan, groups)
    if plan.problem.revision:
        joining = set(Changes.of(plan).joining)
        label = f"Only those that this revision adds to the list ({len(joining):,})"
        if st.toggle(label, **remembered("only_joining", False)):
            flights = [flight for flight in flights if flight in joining]
    return [f for f in flights if wanted.admits(f) and start <= f.departure < end]


def add_award_columns(table: pd.DataFrame, flights: Sequence[Flight], state: SessionState) -> None:
    awards, given_away = state.steering.awards, state.given_away
    status = ["Marked by hand" if flight in given_away else "Open" for flight in flights]
    who = [awards[f].bidder if f in awards else own for f, own in zip(flights, status, strict=True)]
    prices = [money(awards[flight].price) if flight in awards else "" for flight in flights]
    for place, (header, cells) in enumerate({"Awarded to": who, "Price paid": prices}.items(), 1):
        table.columns = table.rename(columns={header: f"{header} (yours)"}).columns
        table.insert(place, header, cells)


def show_list(state: SessionState, plan: Plan, flights: Sequence[Flight]) -> None:
    table, size = flights_table(flights), count(len(plan.uncovered), "flight")
    added = services().explanations.columns(plan, state.bidding.longest_wait_hours)
    reasons = services().explanations.reasons(plan).result()
    table.insert(6, "Lot", [added["lot"][flight] for flight in flights])
    table.insert(7, "Why", [reasons[flight].cause.label for flight in flights])
    if any(families := [plan.problem.crews.family_of(flight) for flight in flights]):
        table.insert(6, "Family", families)
    if state.steering.awards:
        add_award_columns(table, flights, state)
    if len(flights) < len(plan.uncovered):
        size = f"{len(flights):,} of {size}"
    title = f"{size} to subcontract, {block_hours(flights):,.0f} block hours"
    if plan.problem.costs:
        amounts = [plan.problem.crews.subcontract_cost(flight) for flight in flights]
        table["Subcontract cost"] = [round(amount) for amount in amounts]
        title += f", at a cost of {sum(amounts):,.0f}"
    with st.container(border=True):
        with st.container(horizontal=True, vertical_alignment="center"):
            st.subheader(title, anchor=False)
            subcontract_downloads(plan, flights)
        st.caption(LOT)
        if state.plan_at_hand:
            show_marks_table(state, flights, table, "subcontract_table", most_rows=8)
        else:
            show_flight_table(table, "subcontract_table", most_rows=8)
        if note := request_note(plan, flights):  # Below, so that a tick does not move the rows.
            st.caption(note)
        show_why(state, plan, flights, reasons)


def show_charts(flights: Sequence[Flight]) -> None:
    left, right = wrapping_columns([3, 2], "charts")
    with left, card("On the map", height="stretch"):
        show_route_map(flights, "subcontract_map", UNCOVERED, height=440)
    with right:
        with card("By day", gap="xsmall"):
            chart(flights_by_day(flights, UNCOVERED, 180), "by_day", "Uncovered flights by day")
        with card("By airport", gap="xsmall"):
            chart(flights_by_airport(flights, 200), "by_airport", "Uncovered flights by airport")


heading("Subcontract", "The flights that no crew operates. Ask for quotes on the rows shown.")
state = current_state()
with st.container():
    plan = require_plan(state, has_marks_bar=True)
show_unsolved_marks(state, "solve_with_marks")
if not plan.uncovered:
    st.success("Your crews operate every flight. There is nothing to subcontract.")
    st.stop()
with st.spinner("Working out why each flight is uncovered"):
    findings = services().explanations.findings(plan)
show_caution(state, plan)
show_findings(state, plan, findings)
if flights := choose_flights(plan):
    show_list(state, plan, flights)
else:
    notice("info", "No flight to subcontract matches the filter.")
show_quotes(state, plan)
show_orders(state, plan)
if flights:
    show_charts(flights)
