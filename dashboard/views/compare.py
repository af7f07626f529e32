"""Scenarios side by side."""

import pandas as pd
import streamlit as st

from dashboard.actions.scenarios import store
from dashboard.display.data_frames import summary_row
from dashboard.display.groups import group_names
from dashboard.display.wording import block_hours, name_on_screen
from dashboard.parts.changes import show_changes
from dashboard.parts.frame import EXACT_SEARCH, card, heading, notice
from dashboard.parts.scenario_list import scenario_labels, show_no_scenarios, store_faults_shown
from dashboard.state.binding import remembered
from solver.files.mixed_families import mixed_families_warning
from solver.model import Plan
from solver.model.trips import Trips
from solver.whatif import compare, differences


def figures(plan: Plan) -> dict[str, str]:
    schedule, trips = plan.problem.schedule, Trips.of(plan)
    numbers = {
        **summary_row(plan.summary),
        "To subcontract (block hours)": round(block_hours(plan.uncovered)),
        "With a break (crews)": trips.with_a_break,
        "Days away, in all": round(trips.days_away),
        "Longest layover (hours)": round(trips.longest_layover_hours or 0),
    }
    for each in plan.by_group if group_names(plan.problem) else ():
        numbers[f"Covered by {each.group.name} (flights)"] = each.covered
        numbers[f"Crews of {each.group.name}"] = each.crews
    return {
        "Schedule": name_on_screen(schedule),
        "Period": schedule.period,
        **{label: f"{number:,}" for label, number in numbers.items()},
    }


def readable_plans(ids: list[int]) -> dict[int, Plan]:
    plans = {}
    for number in ids:
        with store_faults_shown():
            plans[number] = store().load(number)
    return plans


def show_skipped_rows(plans: dict[int, Plan]) -> None:
    warnings = {number: plan.problem.schedule.skipped_warning for number, plan in plans.items()}
    if lines := [f"#{number}: {warning}" for number, warning in warnings.items() if warning]:
        notice("warning", "Rows are missing from these figures.", lines)


def show_mixed_families(plans: dict[int, Plan]) -> None:
    warnings = {n: mixed_families_warning(p.problem.crews, p.pairings) for n, p in plans.items()}
    if lines := [f"#{number}: {warning}" for number, warning in warnings.items() if warning]:
        notice("warning", "Families of aircraft are mixed.", lines)


def show_side_by_side(plans: dict[int, Plan]) -> None:
    names = [f"#{number}" for number in plans]
    left, right = st.columns(2)
    with left, card("Figures", height="stretch"):
        columns = [figures(plan) for plan in plans.values()]
        st.dataframe(pd.DataFrame(dict(zip(names, columns, strict=True))), placeholder="")
    with right, card("What differs", height="stretch"):
        if found := differences(list(plans.values())):
            rows = [(change.label, *change.values) for change in found]
            st.dataframe(pd.DataFrame(rows, columns=["Setting", *names]), hide_index=True)
        else:
            st.caption("The flights and settings are the same.")


def show_verdicts(plans: dict[int, Plan]) -> None:
    (base_number, base), *others = plans.items()
    for number, plan in others:
        comparison = compare(base, plan)
        with card(f"Scenario {number} against {base_number}: {comparison.verdict.label}"):
            st.text(comparison.explanation)
            show_changes(comparison, f"changes_{number}")


heading("Compare", "The bounds tell a proven difference from one that may be search noise.")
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
        plans = readable_plans(chosen)
        if len(plans) < 2:
            notice("info", "Choose two or more scenarios.")
        else:
            show_skipped_rows(plans)
            show_mixed_families(plans)
            show_side_by_side(plans)
            show_verdicts(plans)
