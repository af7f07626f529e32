"""The Gantt chart, and one pairing in detail."""

import math

import streamlit as st

from dashboard.display.groups import group_names
from dashboard.display.selection import BY_CHANGE, BY_GROUP, ORDERS, chosen_pairings, uncovered_of
from dashboard.figures.gantt import gantt_figure
from dashboard.parts.chart import chart
from dashboard.parts.editor import show_editor
from dashboard.parts.exports import plan_downloads
from dashboard.parts.filters import day_window, flight_filter, group_filter
from dashboard.parts.frame import heading, notice
from dashboard.parts.itinerary import show_itinerary
from dashboard.parts.results import require_plan
from dashboard.state.binding import current_state, remembered
from dashboard.state.session_state import SessionState
from solver.model import Changes, Pairing, Plan
from solver.model.wording import count

PAGE_SIZES = (10, 20, 50)
SELECTED = "selected_pairing"


def choose_page(pairings: dict[str, Pairing], total: int, view: str) -> dict[str, Pairing]:
    """`view` names the filter and order, so that changing either returns to the first page."""
    size = st.selectbox(
        "Rows",
        PAGE_SIZES,
        format_func=lambda rows: f"{rows} rows",
        label_visibility="collapsed",
        width=110,
        **remembered("gantt_rows", PAGE_SIZES[0]),
    )
    pages = max(math.ceil(len(pairings) / size), 1)
    page = st.pagination(pages, **remembered(f"gantt_page_{size}_{pages}_{view}", 1))
    start = (page - 1) * size
    shown = dict(list(pairings.items())[start : start + size])
    if shown:
        matching = f" that match, of {total:,}" if len(pairings) < total else ""
        where = f"{start + 1} to {start + len(shown)} of {count(len(pairings), 'pairing')}"
        st.caption(f"{where}{matching}. Drag across the chart to zoom; double-click to zoom out.")
    return shown


def show_pairings(state: SessionState, plan: Plan) -> None:
    schedule = plan.problem.schedule
    orders = [order for order in ORDERS if order != BY_GROUP or group_names(plan.problem)]
    revision = plan.problem.revision
    orders = [BY_CHANGE, *orders] if revision else orders
    history = [leg.flight for pairing in plan.pairings for leg in pairing.legs[: pairing.history]]
    with st.container(horizontal=True, gap="medium"):
        groups = group_filter(plan.problem, "gantt")
        wanted = flight_filter(schedule, "gantt")
        order = st.selectbox(
            "Sort by", orders, **remembered("gantt_order", orders[0], orders.__contains__)
        )
        window = day_window([*history, *schedule.flights], "Days shown (UTC)", "gantt_days")
    pairings = chosen_pairings(plan, wanted, order, groups)
    uncovered = [flight for flight in uncovered_of(plan, groups) if wanted.admits(flight)]
    if not pairings:
        title = "No pairing matches the filter." if plan.pairings else "This plan has no pairings."
        notice("info", title, () if plan.pairings else plan.notes)
        if not uncovered:
            return
    with st.container(border=True, gap="xsmall"):
        with st.container(horizontal=True, vertical_alignment="center"):
            shown = choose_page(pairings, len(plan.pairings), f"{order}{wanted}{groups}")
        selected = state.choices.get(SELECTED)
        selected = selected if selected in pairings else next(iter(shown), None)
        chart(
            gantt_figure(
                shown,
                uncovered,
                plan.problem.crews,
                window,
                selected,
                Changes.of(plan).crews if revision else (),
                revision.now if revision else None,
            ),
            "gantt",
            "Pairings and uncovered flights on one time axis",
            on_click=lambda name: state.choices.update({SELECTED: name}),
        )
    if selected:
        with st.container(border=True):
            choice = remembered(SELECTED, selected, pairings.__contains__)
            show_itinerary(pairings, plan.problem.crews, choice)
            show_editor(state, plan, selected)


state = current_state()
actions = heading("Pairings", "A row for each crew. Click a bar to see its itinerary below.")
plan = require_plan(state)
with actions:
    plan_downloads(plan)
show_pairings(state, plan)
