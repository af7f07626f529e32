"""The objective, and the rates that least cost uses."""

import streamlit as st

from dashboard.desk import LEAST_COST
from dashboard.figures.bars import cost_by_component
from dashboard.parts.chart import chart
from dashboard.parts.frame import card, heading
from dashboard.parts.results import show_skipped, show_whose
from dashboard.parts.running import solve_button
from dashboard.parts.search_form import objective_choice
from dashboard.parts.settings_form import show_fields
from dashboard.session import current_desk
from solver.model.wording import count

desk = current_desk()
with heading(
    "Costs", "Rates in any one currency. The defaults are placeholders, not market rates."
):
    st.button("Reset", key="reset_costs", icon=":material/restart_alt:", on_click=desk.costs.reset)
    solve_button(desk, "solve_from_costs")

with st.container(horizontal=True, vertical_alignment="bottom"):
    objective_choice(desk)
    if desk.objective != LEAST_COST:
        st.caption("The rates steer the plan only when the objective is least cost.")

left, right = st.columns(2)
with left, card("Rates"):
    show_fields(desk.costs, list(desk.costs.values))
    if desk.schedule and (
        priced := sum(f.subcontract_cost is not None for f in desk.schedule.flights)
    ):
        st.caption(f"Your file gives a subcontract cost for {count(priced, 'flight')}.")

plan, rates = desk.plan, desk.costs.build()
with right, card("The latest plan at these rates"):
    if plan and rates:
        breakdown = rates.of_plan(plan.pairings, plan.uncovered, plan.problem.rules)
        show_whose(desk, plan.problem.schedule)
        show_skipped(plan.problem.schedule)
        st.metric("Total cost", f"{breakdown.total:,.0f}")
        chart(cost_by_component(breakdown), "costs", "Cost by component")
    else:
        st.caption("Correct the rates first." if plan else "There is no plan yet.")
