"""The running list of tries, each against the baseline."""

from collections.abc import Sequence
from functools import lru_cache
from typing import Literal

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from dashboard import navigation
from dashboard.actions.meeting import UNNAMED_BASELINE, pin_open_plan, return_to
from dashboard.actions.scenarios import scenario_numbers, try_numbers
from dashboard.display.file_names import download_name
from dashboard.display.prices import priced
from dashboard.display.tries import described, with_change
from dashboard.display.verdicts import verdict_label
from dashboard.display.wording import trips_at_fault
from dashboard.parts.common.downloads import download
from dashboard.parts.common.frame import as_typed
from dashboard.parts.compare.fairness import remarks_on_search
from dashboard.state.meeting import Try
from dashboard.state.session_state import SessionState
from solver.files.exports.tables import Cell, Table
from solver.files.exports.xlsx import Sheet, xlsx
from solver.model import Costs, Plan
from solver.whatif import Comparison, Verdict, compare

_COLOURS: dict[Verdict, Literal["green", "red", "blue"]] = {
    Verdict.PROVEN_BETTER: "green",
    Verdict.PROVEN_WORSE: "red",
    Verdict.PROVEN_EQUAL: "blue",
}
_COLUMNS = {"Flights": 80, "Crews": 62, "Cost": 84, "Difference": 104}
_BUTTON_PIXELS = 52
_ROWS_WITHOUT_SCROLLING = 6
_MOST_COMPARED = 6
_LIST_PIXELS = 300


def show_tries(state: SessionState, plan: Plan) -> None:
    """Until a baseline is pinned, the first try stands in for it."""
    meeting, schedule = state.meeting, plan.problem.schedule
    current, tries = meeting.add(plan, state.lineage), meeting.tries_on(schedule)
    baseline = meeting.baseline(schedule)
    assert baseline
    base, pinned = baseline.best, baseline.pinned_as
    names = {baseline.first: f"{baseline.name}, at first", base: baseline.best_name}
    numbers = try_numbers(tries)
    remarks = list(remarks_on_search(state, baseline, numbers))
    tries = [base, *(each for each in reversed(tries) if each is not base)]
    with st.container(border=True, gap="xsmall", key="tries"):
        with st.container(horizontal=True, vertical_alignment="center", gap="small"):
            st.markdown(f"**Tries** against {as_typed(pinned) if pinned else 'the first'}")
            _show_pin(state, is_first=not pinned)
            if len(tries) > 1:
                _show_exits(state, tries, names[base], remarks)
        rates = next(filter(None, (each.plan.problem.costs for each in (current, *tries))), None)
        with _row():
            st.space(_BUTTON_PIXELS)
            st.caption("What changed", width="stretch")
            for title, width in _COLUMNS.items():
                if rates or title != "Cost":
                    st.caption(title, width=width)
        is_long = len(tries) > _ROWS_WITHOUT_SCROLLING
        with st.container(
            height=_LIST_PIXELS if is_long else "content", border=False, gap="xxsmall"
        ):
            for each, before in zip(tries, [None, *tries[2:], None], strict=False):
                with _row():
                    _show_return(state, each, numbers.get(each), each is current)
                    earlier = (numbers[before], before) if before and before in numbers else None
                    text = names.get(each) or _described(each, base, earlier)
                    st.text(text, width="stretch")
                    _show_figures(each, base, rates)
        if remarks:
            st.caption(" ".join(remarks))
        if base.plan.faults:
            st.caption(f":orange[The baseline is not legal: {trips_at_fault(base.plan)}.]")


@lru_cache(maxsize=64)
def _described(each: Try, base: Try, before: tuple[int, Try] | None) -> str:
    text = described(each.plan, base.plan, (before[0], before[1].plan) if before else None)
    if gained := _compared(base, each).must_fly_gained:  # Must-fly flights decide the verdict.
        text += f" ({gained:+,} must-fly flown)"
    return text


@lru_cache(maxsize=64)
def _compared(base: Try, other: Try) -> Comparison:
    return compare(base.plan, other.plan)


@lru_cache(maxsize=64)
def _cost(each: Try, rates: Costs) -> float:
    """Every try is priced at the same rates, whatever its objective, so that costs compare."""
    return priced(each.plan, rates).total


def _row() -> DeltaGenerator:
    return st.container(horizontal=True, wrap=False, vertical_alignment="center", gap="xsmall")


def _show_return(state: SessionState, each: Try, number: int | None, is_current: bool) -> None:
    st.button(
        str(number or "·"),
        key=f"try_{number}" if number else f"unnumbered_try_{id(each)}",
        type="primary" if is_current else "secondary",
        help="The plan on screen" if is_current else "Return to this try: its rules and its plan",
        width=_BUTTON_PIXELS,
        disabled=state.is_busy,
        on_click=return_to,
        args=(state, each, number),
    )


def _show_figures(each: Try, base: Try, rates: Costs | None) -> None:
    own, old = each.plan.summary, base.plan.summary
    st.text(with_change(own.covered, old.covered), width=_COLUMNS["Flights"])
    st.text(with_change(own.crews, old.crews), width=_COLUMNS["Crews"])
    if rates:
        st.text(with_change(_cost(each, rates), _cost(base, rates)), width=_COLUMNS["Cost"])
    cell = st.container(width=_COLUMNS["Difference"])
    if each is base:
        cell.badge("baseline", color="gray")
        return
    comparison = _compared(base, each)
    label = verdict_label(comparison, base.plan, each.plan)
    cell.badge(label, color=_COLOURS.get(comparison.verdict, "gray"), help=comparison.explanation)


def _show_pin(state: SessionState, is_first: bool) -> None:
    def pin() -> None:
        pin_open_plan(state, st.session_state["baseline_name"])
        st.session_state["pin_menu"] = False

    with (
        st.popover(
            "Pin as baseline" if is_first else "Pin",
            icon=":material/push_pin:",
            type="secondary" if is_first else "tertiary",
            key="pin_menu",
            on_change="rerun",
        ),
        st.form("pin_form", border=False, clear_on_submit=True),
    ):
        st.text_input(
            "A name for the plan on screen",
            placeholder=UNNAMED_BASELINE,
            help="Its scenario takes this name too.",
            max_chars=60,
            key="baseline_name",
        )
        st.form_submit_button("Pin as baseline", key="pin", type="primary", on_click=pin)


def _show_exits(state: SessionState, tries: Sequence[Try], name: str, remarks: list[str]) -> None:
    if st.button("Compare", key="compare_tries", type="tertiary", icon=":material/compare_arrows:"):
        state.choices["compared"] = list(scenario_numbers(tries).values())[:_MOST_COMPARED]
        st.switch_page(navigation.COMPARE)
    schedule = tries[0].plan.problem.schedule
    heading = ["Tries", schedule.title, f"Baseline: {name}"]
    download(
        "List",
        download_name("tries.xlsx", schedule),
        lambda: xlsx(
            [Sheet("Tries", _table(state, tries, name), is_list=False, heading=heading + remarks)],
            heading[1:],
        ),
        "tries_xlsx",
        type="tertiary",
    )


def _table(state: SessionState, tries: Sequence[Try], name: str) -> Table:
    rows: list[list[Cell]] = []
    numbers, stored = try_numbers(state.meeting.tries), scenario_numbers(tries)
    for each in [tries[0], *reversed(tries[1:])]:
        own, words = each.plan.summary, [name, "baseline", each.plan.summary.headline]
        if each is not tries[0]:
            comparison = _compared(tries[0], each)
            words = [
                described(each.plan, tries[0].plan),
                verdict_label(comparison, tries[0].plan, each.plan),
                comparison.explanation,
            ]
        cost = None if own.cost is None else round(own.cost)
        figures = own.covered, None if own.is_imported else own.most_coverable, own.crews, cost
        rows.append([numbers.get(each), stored.get(each), words[0], *figures, *words[1:]])
    headers = ["Try", "Scenario", "What changed", "Flights", "At most", "Crews", "Cost"]
    return Table([*headers, "Difference", "Why"], rows)
