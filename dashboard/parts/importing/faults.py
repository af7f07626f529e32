"""What makes imported pairings illegal."""

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from dashboard.display.wording import trips_at_fault
from dashboard.parts.common.frame import notice
from dashboard.parts.settings.broken_pairings import fault_line
from solver.model import Plan
from solver.model.text.wording import count


def show_faults(plan: Plan) -> DeltaGenerator:
    """For a plan that has faults. Returns the place for any remedy."""
    box = notice("warning", f"This plan is not legal: {trips_at_fault(plan)}.")
    remedy = box.container(gap="xsmall")
    with box.expander(f"See {count(len(plan.faults), 'fault')}, trip by trip"):
        st.container(height=260, border=False).text("\n".join(map(fault_line, plan.faults)))
    return remedy


def show_if_illegal(plan: Plan) -> None:
    if plan.faults:
        show_faults(plan).caption("It cannot be issued. Solve starts from its legal trips.")
