"""The whole month, the Gantt chart, and one pairing in detail."""

import math

import streamlit as st

from dashboard.display.groups import group_names
from dashboard.display.selection import (
    BY_CHANGE,
    BY_GROUP,
    ORDERS,
    FlightFilter,
    chosen_pairings,
    uncovered_of,
    whole_days,
)
from dashboard.display.who_flies import who_flies_table
from dashboard.figures.gantt import gantt_figure
from dashboard.figures.overview import overview_figure
from dashboard.figures.timeline import Emphasis
from dashboard.parts.common.chart import chart
from dashboard.parts.common.downloads import plan_downloads
from dashboard.parts.common.filters import day_window, flight_filter, group_filter
from dashboard.parts.common.frame import card, heading, notice, show_table
from dashboard.parts.pairings.editor import show_editor
from dashboard.parts.pairings.itinerary import show_itinerary
from dashboard.parts.pairings.locks import show_locks
from dashboard.parts.result.plan_notices import require_plan
from dashboard.state.binding import current_state, remembered
from dashboard.state.session_state import SessionState
from solver.model import Changes, Pairing, Plan
from solver.model.text.plain_words import in_plain_words
from solver.model.text.wording import count
from solver.whatif.plans.revising import cut_off_of

PAGE_SIZES = (10, 20, 50)
SELECTED = "selected_pairing"
TURNED_TO = "gantt_turned_to"
"""The selected pairing that the chart last turned to. It turns once, so paging still works."""
PICKED = "gantt_picked"
"""A search, and the crew clicked during it, which is shown even if it does not match."""


def choose_order(plan: Plan) -> str:
    orders = [order for order in ORDERS if order != BY_GROUP or group_names(plan.problem)]
    orders = [BY_CHANGE, *orders] if plan.problem.revision else orders
    return st.selectbox(
        "Sort by", orders, width=170, **remembered("gantt_order", orders[0], orders.__contains__)
    )


def choose_page(state: SessionState, pairings: dict[str, Pairing], view: str) -> range:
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
    key, selected = f"gantt_page_{size}_{pages}_{view}", state.choices.get(SELECTED)
    if selected in pairings and state.choices.get(TURNED_TO) != selected:
        state.choices |= {key: list(pairings).index(selected) // size + 1, TURNED_TO: selected}
    page = st.pagination(pages, width=250, **remembered(key, 1))
    return range(len(pairings))[(page - 1) * size : page * size]


def show_who_flies(state: SessionState, plan: Plan, wanted: FlightFilter) -> None:
    table = who_flies_table(plan, wanted, state.steering)
    if not table.empty:
        with card(f"Who flies this: {count(len(table), 'flight')}", gap="xsmall", key="who_flies"):
            show_table(table, most_rows=5)


def show_pairings(state: SessionState, plan: Plan) -> None:
    problem, choices = plan.problem, state.choices
    with st.container(horizontal=True, gap="small"):
        wanted = flight_filter(problem.schedule, "gantt")
        groups = group_filter(problem, "gantt")
        order = choose_order(plan)
    if wanted.number.strip():
        show_who_flies(state, plan, wanted)

    everyone = chosen_pairings(plan, order, groups)
    pairings = {
        name: pairing
        for name, pairing in everyone.items()
        if any(wanted.admits(leg.flight) for leg in pairing.legs)
        or choices.get(PICKED) == (wanted, name)
    }
    uncovered = uncovered_of(plan, groups)
    found_uncovered = list(filter(wanted.admits, uncovered))
    if not pairings:
        title = "No pairing matches the filter." if plan.pairings else "This plan has no pairings."
        notice("info", title, () if plan.pairings else map(in_plain_words, plan.notes))
        if not found_uncovered:
            return

    legs = [leg.flight for pairing in plan.pairings for leg in pairing.legs]
    flights = [*legs, *problem.schedule.all_flights]
    overview, detail = st.container(), st.container(border=True, gap="xsmall")
    with detail, st.container(horizontal=True, vertical_alignment="center", gap="medium"):
        rows = choose_page(state, pairings, f"{order}{wanted}{groups}")
        window = day_window(flights, "Days shown (UTC)", "gantt_days")
    shown = dict(list(pairings.items())[rows.start : rows.stop])
    selected = choices[SELECTED] if choices.get(SELECTED) in pairings else next(iter(shown), None)
    emphasis = Emphasis(selected, wanted, state.steering)
    cut_off = cut_off_of(plan)

    def pick(name: str) -> None:
        choices.update({SELECTED: name, PICKED: (wanted, name), TURNED_TO: None})

    if everyone:
        days = whole_days(flights)
        with overview, card(whose(everyone, plan), gap="xsmall"):
            figure = overview_figure(everyone, uncovered, problem.crews, days, emphasis, cut_off)
            chart(figure, "overview", "Every crew's trip, and the crews away on each day", pick)
    with detail:
        changes = Changes.of(plan).crews if problem.revision else ()
        chart(
            gantt_figure(shown, found_uncovered, problem.crews, window, emphasis, changes, cut_off),
            "gantt",
            "Pairings and uncovered flights on one time axis",
            on_click=lambda name: choices.update({SELECTED: name}),
        )
        if shown:
            where = f"{rows.start + 1} to {rows.stop} of {count(len(pairings), 'pairing')}"
            whole = (
                f" ({len(plan.pairings):,} in all)" if len(pairings) < len(plan.pairings) else ""
            )
            st.caption(f"{where}{whole}. Drag across the chart to zoom; double-click to zoom out.")
    if selected:
        with st.container(border=True):
            choice = remembered(SELECTED, selected, pairings.__contains__)
            show_itinerary(state, pairings, problem.crews, choice)
            show_editor(state, plan, selected)


def whose(pairings: dict[str, Pairing], plan: Plan) -> str:
    crews = count(len(plan.pairings), "crew")
    if len(pairings) < len(plan.pairings):
        crews = f"{len(pairings):,} of {crews}"
    return f"The whole schedule: {crews}"


state = current_state()
actions = heading("Pairings", "A row for each crew. Click one to see it in detail below.")
with actions:
    show_locks(state)
plan = require_plan(state)
with actions:
    plan_downloads(plan)
show_pairings(state, plan)
