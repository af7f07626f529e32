"""What the Solve page shows of a run, while it goes and when it has ended."""

from collections.abc import Sequence
from dataclasses import replace

import streamlit as st

from dashboard import navigation
from dashboard.actions.baselines import was_searched_for
from dashboard.actions.solving import SolveJob, keep_improving, seconds_to_go_on
from dashboard.display.staffing import bound_statement, has_close_bound, lead_sentence
from dashboard.display.tries import figures_in_words, looks_better, what_changed
from dashboard.figures.bars import cost_by_component
from dashboard.figures.convergence import convergence_figure
from dashboard.parts.common.chart import chart
from dashboard.parts.common.frame import card, notice
from dashboard.parts.common.running import show_progress
from dashboard.parts.result.headline import Reference, show_headline
from dashboard.parts.result.plan_notices import (
    show_mixed_families,
    show_whose,
)
from dashboard.parts.result.trade_off import show_trade_off
from dashboard.parts.settings.crew_groups import show_group_figures
from dashboard.parts.settings.regulation import show_regulation_applied
from dashboard.parts.settings.search_form import as_duration
from dashboard.state.session_state import SessionState
from solver.model import Phase, Plan, Progress, Schedule
from solver.model.credit_hours import credit_statement
from solver.model.text.plain_words import in_plain_words
from solver.model.text.wording import count
from solver.model.trips import Trips
from solver.whatif.plans.restating import needed_no_repair
from solver.whatif.sweeps.control import is_settled


def _reference(state: SessionState, schedule: Schedule, previous: Plan | None) -> Reference | None:
    """What the tiles compare with: the last plan or, in a meeting, the baseline or first try."""
    if not state.is_in_meeting:
        return Reference(previous) if previous else None
    baseline = state.meeting.baseline(schedule)
    return Reference(baseline.best.plan, "the baseline") if baseline else None


def show_figures(state: SessionState, plan: Plan) -> None:
    def offer_more() -> None:
        st.button(
            "Keep improving",
            key="keep_improving",
            help=f"Searches on from this plan, for up to {as_duration(seconds_to_go_on(plan))}.",
            disabled=state.is_busy,
            on_click=keep_improving,
            args=(state,),
        )

    against = _reference(state, plan.problem.schedule, state.previous_plan)
    against = None if against and against.plan is plan else against
    remark = ""
    if against and not state.is_in_meeting:
        against, remark = _allowing_for_search(state, plan, against)
    can_gain = not (is_settled(plan) or needed_no_repair(plan))
    more = offer_more if can_gain and state.has_solved() else None
    show_headline(plan.summary, plan, against, state.target_percent, more, state.is_in_meeting)
    if remark:
        st.caption(remark)


def _allowing_for_search(
    state: SessionState, plan: Plan, previous: Reference
) -> tuple[Reference, str]:
    """A run starts from the plan before, so not all that it gains is due to a changed setting."""
    before = previous.plan
    if state.control and state.control[0] is plan:
        control = state.control[1]
        if not looks_better(control, before):
            return previous, ""
        return Reference(control, "the earlier rules, searched further"), (
            f"With the same further search, the earlier rules give {figures_in_words(control)}, "
            f"where they gave {figures_in_words(before)}. The tiles allow for that."
        )
    is_open = not (before.is_imported or is_settled(before) or plan.problem.revision)
    if (
        is_open
        and was_searched_for(plan)
        and looks_better(plan, before)
        and what_changed(before, plan)
    ):
        return previous, (
            "Part of this gain may come from further search, and not from what you changed. "
            "**Tune rules** gives both plans the same search."
        )
    return previous, ""


def show_run(state: SessionState, job: SolveJob) -> None:
    history = [record for record in job.reports if record.phase is not Phase.COMPILING]
    if not history:
        with st.container(border=True):
            show_progress(job)
        return
    schedule = job.problem.schedule
    show_whose(state, schedule)
    against = None if job.has_moving_base else _reference(state, schedule, state.plan_for(schedule))
    show_headline(history[-1], None, against, state.target_percent, None, state.is_in_meeting)
    if state.is_in_meeting:
        show_progress(job)
        return
    with st.container(border=True, gap="xsmall"):
        st.subheader(lead_sentence(history[-1]), anchor=False)
        show_progress(job)
        st.caption("Good enough? Stop keeps the best plan so far.")
        _show_convergence(state, history)


def show_notes(plan: Plan) -> None:
    show_mixed_families(plan)
    if plan.notes and not plan.faults:  # The faults have a notice of their own.
        notice("warning", "About this plan", map(in_plain_words, plan.notes))


def show_lead(plan: Plan) -> None:
    st.subheader(lead_sentence(plan.summary), anchor=False)


def show_details(state: SessionState, plan: Plan) -> None:
    """What follows the headline: the groups and the next step, and then how the run went."""
    if credit := credit_statement(plan.problem.crews, plan.pairings):
        st.markdown(credit)
    _show_ends_and_transfers(plan)
    show_group_figures(plan)
    _show_next_step(plan)
    with st.container(gap="xsmall"):
        st.caption(_origin(plan))
        if not plan.faults:
            show_regulation_applied(plan)
    _show_folded_details(state, plan)
    if not plan.is_imported:
        show_trade_off(state)
    if plan.cost_breakdown:
        with card("Cost by component"):
            chart(cost_by_component(plan.cost_breakdown), "costs", "Cost by component")


def _origin(plan: Plan) -> str:
    """How the plan came about, and whether it passed the check."""
    origin = f"Ended after {plan.summary.seconds:,.1f} s: {plan.summary.ending}."
    if plan.is_imported:
        origin = "Imported, not solved: press Solve to see how much better a plan can be."
    if plan.faults:
        return origin
    to_come = " with legs to come" if any(p.is_all_history for p in plan.pairings) else ""
    return f"{origin} Every pairing{to_come} has passed an independent check of the rules."


def _show_ends_and_transfers(plan: Plan) -> None:
    facts = [Trips.of(plan).across_the_ends] if plan.pairings else []
    if transfers := sum(leg.transfer for p in plan.pairings for leg in p.legs[p.history :]):
        facts.append(f"{count(transfers, 'transfer')} to book: the workbook and report list them.")
    if any(facts):
        st.caption(" ".join(facts).strip())


def _show_next_step(plan: Plan) -> None:
    with st.container(horizontal=True, vertical_alignment="center", key="next_step"):
        st.markdown("**Next**", width="content")
        if plan.uncovered:
            label = f"See the {count(len(plan.uncovered), 'flight')} to subcontract, and why"
            st.page_link(navigation.SUBCONTRACT, label=label, icon=":material/handshake:")
        if plan.pairings:
            label = f"Look through the {count(len(plan.pairings), 'pairing')}"
            st.page_link(navigation.PAIRINGS, label=label, icon=":material/view_timeline:")


def _show_folded_details(state: SessionState, plan: Plan) -> None:
    if not (plan.pairings or plan.history):
        return
    topics = "trips" if plan.is_imported else "trips, bounds and how the search went"
    with st.expander(f"Details: {topics}"):
        if plan.pairings:
            # The crews that cross the period's ends are counted above.
            st.caption(str(replace(Trips.of(plan), set_out_before=None)))
        if not has_close_bound(plan.summary) and (proof := bound_statement(plan.summary)):
            st.caption(f"{proof} That is only a floor: it does not show that so few would do.")
        if plan.history:
            _show_convergence(state, plan.history)


def _show_convergence(state: SessionState, history: Sequence[Progress]) -> None:
    figure = convergence_figure(history, state.target_percent / 100)
    chart(figure, "convergence", "The best plan, the LP value and the proven bound against time")
