"""What the rules on screen would do to the current plan, without solving."""

from dataclasses import replace

import streamlit as st

from dashboard.state.session_state import SessionState
from solver.model import Plan, Violation
from solver.model.crews.crews import Crews
from solver.model.rules.checker import labelled_fault
from solver.model.text.plain_words import in_plain_words
from solver.model.text.wording import count, listed


def broken_pairings(plan: Plan, crews: Crews) -> dict[str, list[Violation]]:
    """Violations by pairing id. If its group is gone, a pairing is judged in the best one left."""
    checked = {
        pairing.id: crews.check(replace(pairing, group=crews.group_of(pairing).name), pairing.id)
        for pairing in plan.pairings
    }
    return {name: violations for name, violations in checked.items() if violations}


def rule_label(violation: Violation) -> str:
    words = in_plain_words(labelled_fault(violation.rule)).replace("_", " ")
    return words[0].upper() + words[1:]


def fault_line(violation: Violation) -> str:
    return f"{violation.pairing}: {rule_label(violation)}: {violation.detail}"


def show_broken_pairings(state: SessionState) -> None:
    """Nothing unless there is a plan for these flights, under other rules, groups or links."""
    problem = state.problem
    plan = problem and state.plan_for(problem.schedule)
    if not (problem and plan and plan.pairings):
        return
    was, now = ((each.rules, each.crews.groups, each.links) for each in (plan.problem, problem))
    if was == now:
        return
    total = count(len(plan.pairings), "pairing")
    if state.base and state.issued.is_of(plan) and problem.commitments:
        broken = problem.commitments.broken()
    else:
        broken = broken_pairings(plan, problem.crews)
    with st.container(horizontal=True, vertical_alignment="center"):
        if not broken:
            st.markdown(f":green[:material/check: These rules break none of the plan's {total}.]")
            return
        verdict = f"These rules would break {len(broken):,} of the plan's {total}:"
        st.markdown(f":orange[:material/warning: **{verdict}**]", width="content")
        st.text(listed(list(broken), most=6), width="content")
        with st.popover("See why"), st.container(height=360, width=640, border=False):
            st.text("\n\n".join("\n".join(map(fault_line, faults)) for faults in broken.values()))
