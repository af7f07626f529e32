"""The rates of pay, folded away until they are used, with an example at those rates."""

import streamlit as st

from dashboard.parts.settings.settings_form import show_fields
from dashboard.state.drafts import Draft
from solver.model import Costs
from solver.model.costs import PAY_RATES
from solver.model.credit_hours import credit_in_words
from solver.model.flights.clock import HOUR, format_duration
from solver.model.pay import Credit, DutyMinutes

_DUTIES = (
    DutyMinutes(flown=7 * HOUR, on_deadheads=0, length=9 * HOUR),
    DutyMinutes(flown=2 * HOUR, on_deadheads=1 * HOUR, length=8 * HOUR),
)
_MINUTES_AWAY = 45 * HOUR


def show_pay(draft: Draft) -> None:
    is_used = not draft.changed.keys().isdisjoint(PAY_RATES)
    with st.expander("Pay in credit hours, with rigs and guarantees", expanded=is_used):
        show_fields(draft, list(PAY_RATES))
        if rates := draft.build():
            if is_used and not rates.has_pay:
                st.caption(":orange[Rigs and minimums count only for crews whose Pay is above 0.]")
            st.markdown(worked_example(rates))


def worked_example(rates: Costs) -> str:
    """As Markdown."""
    terms = rates.pay_terms
    lines = [f"**An example at these rates:** a trip of {format_duration(_MINUTES_AWAY)}.\n"]
    for number, duty in enumerate(_DUTIES, 1):
        alone = Credit.of([duty], 0, terms._replace(least=0))
        deadhead = f" and a deadhead of {format_duration(duty.on_deadheads)}"
        lines.append(
            f"- Duty {number} lasts {format_duration(duty.length)}, with "
            f"{format_duration(duty.flown)} of flying{deadhead if duty.on_deadheads else ''}: "
            f"{credit_in_words(alone)}."
        )
    credit = Credit.of(_DUTIES, _MINUTES_AWAY, terms)
    cost = rates.cost_per_credit_hour * credit.minutes / HOUR
    lines.append(
        "- The trip earns the greatest of its duties' sum, the trip rig and the trip minimum: "
        f"**{credit_in_words(credit)}**. "
        + (f"That costs {cost:,.0f}." if rates.has_pay else "Enter a rate of pay to price it.")
    )
    return "\n".join(lines)
