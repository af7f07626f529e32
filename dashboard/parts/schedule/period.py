"""Choosing the days that the plan is for: a month, other days, or every flight."""

from datetime import date

import pandas as pd
import streamlit as st

from dashboard.display.wording import period_line, whole_month
from dashboard.state.binding import bound, remembered
from dashboard.state.session_state import SessionState
from solver.files import WindowError
from solver.model import InputError, Period
from solver.model.flights.clock import to_datetime

_MONTHS_AHEAD = 6


def show_months(state: SessionState) -> None:
    source, period = state.source, state.source.options.period
    is_asked = isinstance(source.fault, WindowError)
    chosen = period.first if period and period == whole_month(period.first) else None
    # A weekly timetable with no dates fits any month.
    is_undated = is_asked or (source.reading and source.options.first_day)
    months = source.months or (_coming_months() if is_undated else ())
    if len(months) < 2 and not is_asked:
        return

    st.pills(
        "Month to plan",
        sorted({*months, *filter(None, [chosen])}),
        format_func=lambda month: f"{month:%b %Y}",
        **bound("month", chosen, lambda month: state.load(state.source.with_month(month))),
    )


def show_period(state: SessionState) -> None:
    """The line that says what the period is, and the way to another or to none."""
    with st.container(horizontal=True, vertical_alignment="center"):
        if state.schedule and state.schedule.days:
            st.markdown(period_line(state.schedule), width="content")
        label = "Change the period" if state.source.options.period else "Set a period"
        with st.popover(label, icon=":material/date_range:", type="tertiary", key="period"):
            _show_form(state)


def _show_form(state: SessionState) -> None:
    def choose(period: Period | None) -> None:
        state.load(state.source.with_period(period))

    st.caption(
        "The plan is for the flights that depart on these days (UTC). "
        "Crews may also fly those of a week on each side, so that a trip can cross the ends."
    )
    now = _days_planned(state)
    with st.container(horizontal=True):
        first, last = (
            st.date_input(
                label,
                min_value="1900-01-01",
                max_value="2999-12-31",
                format="YYYY-MM-DD",
                **remembered(f"period_{label}_{now.first}_{now.last}", day),
            )
            for label, day in (("From", now.first), ("To", now.last))
        )
    try:
        period = Period(first, last)
    except InputError as error:
        period = None
        st.error(str(error), icon=":material/error:")
    with st.container(horizontal=True):
        if st.button("Use these days", key="set_period", type="primary", disabled=not period):
            choose(period)
            st.rerun()
        st.button(
            "No period",
            key="no_period",
            help="Every flight counts, and every trip must begin and end among them.",
            disabled=state.source.options.period is None,
            on_click=choose,
            args=(None,),
        )


def _days_planned(state: SessionState) -> Period:
    if period := state.source.options.period:
        return period
    if schedule := state.schedule:
        return Period(*(to_datetime(schedule.flights[end].departure).date() for end in (0, -1)))
    return whole_month(next(iter(state.source.months), date.today()))


def _coming_months() -> tuple[date, ...]:
    starts = pd.date_range(date.today().replace(day=1), periods=_MONTHS_AHEAD, freq="MS")
    return tuple(start.date() for start in starts)
