"""The objective, and the rates that least cost uses."""

import streamlit as st

from dashboard.display.prices import credit_hours, priced
from dashboard.figures.bars import cost_by_component
from dashboard.parts.common.chart import chart
from dashboard.parts.common.frame import card, heading, wrapping_columns
from dashboard.parts.common.running import solve_button
from dashboard.parts.result.plan_notices import show_skipped, show_whose
from dashboard.parts.settings.crew_groups import show_own_values
from dashboard.parts.settings.pay import show_pay
from dashboard.parts.settings.search_form import objective_choice
from dashboard.parts.settings.settings_form import show_fields
from dashboard.state.binding import current_state
from dashboard.state.session.contents import LEAST_COST
from solver.model import Costs
from solver.model.costs import PAY_RATES
from solver.model.text.wording import count

state = current_state()
with heading(
    "Costs", "Rates in any one currency. The defaults are placeholders, not market rates."
):
    st.button("Reset", key="reset_costs", icon=":material/restart_alt:", on_click=state.costs.reset)
    solve_button(state, "solve_from_costs")

with st.container(horizontal=True, vertical_alignment="bottom"):
    objective_choice(state)
    if state.objective != LEAST_COST:
        st.caption("The rates steer the plan only when the objective is least cost.")

with st.container():
    show_own_values(state, Costs)
left, right = wrapping_columns(2, "costs")
with left, card("Rates"):
    elsewhere = state.unused_rates.union(PAY_RATES)
    show_fields(state.costs, [key for key in state.costs.values if key not in elsewhere])
    if state.schedule and (
        quoted := sum(f.subcontract_cost is not None for f in state.schedule.flights)
    ):
        st.caption(f"Your file gives a subcontract cost for {count(quoted, 'flight')}.")
    show_pay(state.costs)

plan, rates = state.plan, state.costs.build()
with right, card("The latest plan at these rates"):
    if plan and rates:
        breakdown = priced(plan, rates)
        show_whose(state, plan.problem.schedule)
        show_skipped(plan.problem.schedule)
        st.metric("Total cost", f"{breakdown.total:,.0f}")
        chart(cost_by_component(breakdown), "costs", "Cost by component")
        if statement := str(credit_hours(plan, rates) or ""):
            st.caption(statement)
        if any(group.costs for group in plan.problem.crews.groups):
            st.caption("A group with rates of its own is costed at those that it was solved with.")
    else:
        st.caption("Correct the rates first." if plan else "There is no plan yet.")
