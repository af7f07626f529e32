"""What the plan would lose with fewer crews, and taking one of those plans instead."""

from collections.abc import Callable, Sequence
from dataclasses import replace

import pandas as pd
import streamlit as st

from dashboard.actions.scenarios import keep, show_instead
from dashboard.actions.what_if import TradeOffJob, start_trade_off
from dashboard.display.data_frames import summary_row
from dashboard.display.file_names import download_name
from dashboard.display.tries import figures_in_words, looks_better
from dashboard.figures.trade_off import trade_off_figure
from dashboard.parts.common.chart import chart
from dashboard.parts.common.downloads import download
from dashboard.parts.common.frame import card, notice
from dashboard.parts.common.running import stop_button, watch
from dashboard.state.binding import remembered
from dashboard.state.session_state import SessionState
from solver.model import InputError, Plan, Problem
from solver.model.text.plain_words import in_plain_words
from solver.model.text.wording import count
from solver.whatif import Point, Status
from solver.whatif.sweeps.sweep_table import sweep_csv

_CHOSEN = "trade_off_point"


def show_trade_off(state: SessionState) -> None:
    """Nothing unless the plan is for the flights on screen, and has a crew to drop."""
    problem, job = state.problem, state.job
    plan = state.plan_for(problem.schedule) if problem else None
    if isinstance(job, TradeOffJob) and job.is_active:
        with card("Flights against crews", gap="xsmall"):
            watch(job, lambda: _show_under_way(list(state.trade_off)))
            stop_button(job, "stop_trade_off")
    elif problem and plan:
        points = state.trade_off if _is_for(state.trade_off, problem) else []
        if points or plan.summary.crews > 1:
            with card("Flights against crews", gap="xsmall"):
                _show_at_rest(state, problem, plan, points)


def _is_for(points: Sequence[Point], problem: Problem) -> bool:
    """Whether the settings on screen are those of the curve, whatever the cap."""
    drawn = next((point.plan.problem for point in points if point.plan), None)
    if drawn is None:
        return any(point.status == Status.FAILED for point in points)
    same_cap = replace(drawn.steering, max_crews=problem.steering.max_crews)
    is_alike = drawn.crews.groups == problem.crews.groups
    return is_alike and replace(drawn, steering=same_cap, groups=problem.groups) == problem


def _show_under_way(points: Sequence[Point]) -> None:
    ended = sum(point.status != Status.WAITING for point in points)
    st.progress(ended / len(points), f"{ended} of {len(points)} caps. Stop keeps what is done.")
    _show_points(points)


def _show_at_rest(state: SessionState, problem: Problem, plan: Plan, points: list[Point]) -> None:
    solved = {point.index: point for point in reversed(points) if point.plan}

    def choose(index: str) -> None:
        state.choices[_CHOSEN] = int(index)

    if points:
        _show_points(points, choose)
        if (top := points[-1].plan) and state.has_solved() and looks_better(top, plan):
            st.caption(
                f"The top of the curve was searched further too, and has {figures_in_words(top)}. "
                "Your plan is unchanged."
            )
    with st.container(horizontal=True, vertical_alignment="bottom"):
        if solved:
            _offer_plans(state, solved)
            name = download_name("sweep.csv", problem.schedule, "fewer crews")
            download("CSV", name, lambda: sweep_csv(points), "trade_off_csv")
        is_asked = st.button(
            "Draw again from the current plan" if points else "What would fewer crews cover?",
            key="trade_off",
            icon=":material/show_chart:",
            disabled=state.is_busy,
        )
    if not points:
        st.caption("Solves again under up to seven lower caps, in under a minute. Your plan stays.")
    if is_asked:
        try:
            start_trade_off(state, problem, plan)
            state.choices.pop(_CHOSEN, None)
            st.rerun()
        except InputError as error:
            notice("info", "There is no curve to draw.", [str(error)])


def _show_points(points: Sequence[Point], on_click: Callable[[str], None] | None = None) -> None:
    figure = trade_off_figure(points)
    chart(figure, "trade_off_chart", "The plan and the bound for each cap on crews", on_click)
    rows = [
        {
            "Most crews": point.values["max_crews"],
            **(summary_row(point.plan.summary) if point.plan else {}),
            **(
                {} if point.plan else {"Status": in_plain_words(point.message) or str(point.status)}
            ),
        }
        for point in reversed(points)
    ]
    st.dataframe(pd.DataFrame(rows), hide_index=True, height="content", placeholder="")
    summaries = [point.plan.summary for point in points if point.plan]
    if assuming := max((summary.assuming for summary in summaries), key=len, default=""):
        st.caption(f"Each bound is for plans{assuming}.")


def _offer_plans(state: SessionState, solved: dict[int, Point]) -> None:
    index = st.selectbox(
        "Click a point, or choose one",
        solved,
        format_func=lambda index: _label(solved[index]),
        width=380,
        **remembered(_CHOSEN, next(iter(solved)), solved.__contains__),
    )
    is_taken = st.button(
        "Use this plan",
        key="use_trade_off",
        type="primary",
        disabled=state.is_busy,
        help="It also sets the cap on crews, which you can lift on the Crews page.",
    )
    if is_taken and (plan := solved[index].plan):
        show_instead(state, plan)
        keep(state, plan)
        st.rerun()


def _label(point: Point) -> str:
    assert point.plan
    summary, cap = point.plan.summary, int(point.values["max_crews"] or 0)
    cost = "" if summary.cost is None else f", cost {summary.cost:,.0f}"
    return f"At most {count(cap, 'crew')}: {count(summary.covered, 'flight')}{cost}"
