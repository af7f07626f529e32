"""Try several values of one or two rules, or rank every rule by what relaxing it gains."""

from collections.abc import Callable, Sequence

import pandas as pd
import streamlit as st

from dashboard import navigation
from dashboard.actions.scenarios import keep, show_instead, store
from dashboard.actions.what_if import start_ranking, start_sweep
from dashboard.display.data_frames import summary_row
from dashboard.display.regulations import regulation_title
from dashboard.figures.sweep import sweep_figure
from dashboard.parts.chart import chart
from dashboard.parts.exports import download
from dashboard.parts.frame import EXACT_SEARCH, heading, notice
from dashboard.parts.results import show_failure, show_obstacles, show_skipped, show_whose
from dashboard.parts.running import watch
from dashboard.parts.scenario_list import store_faults_shown
from dashboard.state.binding import current_state, remembered
from dashboard.state.session_state import SessionState
from solver.model import InputError, Plan, Problem, Summary
from solver.model.plain_words import in_plain_words
from solver.model.settings import Value
from solver.whatif import Point, Relaxation
from solver.whatif.plans.comparison import current_values
from solver.whatif.sweeps.sweep_table import sweep_csv


def crews_used(plan: Plan | None) -> dict[str, int]:
    """By the key of the cap on them."""
    if plan is None:
        return {}
    return {"max_crews": plan.summary.crews} | {g.group.cap_key: g.crews for g in plan.by_group}


def variables(problem: Problem) -> dict[str, Value]:
    """What is in force, with the regulation's rolling limits."""
    return current_values(problem) | problem.rules.in_force.values()


def suggested_values(problem: Problem, key: str) -> str:
    spec, now = Problem.spec(key), variables(problem)[key]
    if spec.is_switch:
        return "no, yes"
    if not isinstance(now, int | float):
        used = crews_used(current_state().plan_for(problem.schedule)).get(key)
        fewer = [f"{v:g}" for n in (3, 2, 1) if used and (v := used - n * spec.step) >= 0]
        return ", ".join([*fewer, "off"])
    return ", ".join(f"{v:g}" for n in range(-2, 2) if (v := now + n * spec.step) >= 0)


def choose_regulations(problem: Problem, name: str) -> list[str]:
    """At first, those of the same authority as the one in force, or all if there is none."""
    choices, authority = Problem.spec("regulation").choices, problem.rules.regulation.split("-")[0]
    alike = [choice for choice in choices if choice.startswith(f"{authority}-")]
    return st.multiselect(
        "Regulations",
        choices,
        **EXACT_SEARCH,
        format_func=regulation_title,
        **remembered(f"{name}_regulation", alike or list(choices)),
    )


def choose_axis(problem: Problem, label: str, name: str, default: str) -> dict[str, list[str]]:
    unused = current_state().unused_rates
    keys = [*([] if default else [""]), *(key for key in variables(problem) if key not in unused)]
    key = st.selectbox(
        label,
        keys,
        format_func=lambda key: Problem.spec(key).label if key else "Nothing else",
        **remembered(name, default, keys.__contains__),
    )
    if not key:
        return {}
    if key == "regulation":
        return {key: choose_regulations(problem, name)}
    text = st.text_input(
        f"Values ({Problem.spec(key).unit or 'yes or no'}), with commas",
        **remembered(f"{name}_{key}", suggested_values(problem, key)),
    )
    return {key: [value for value in (text or "").split(",") if value.strip()]}


def show_sweep_form(state: SessionState, problem: Problem, seconds: float) -> None:
    with st.container(horizontal=True, vertical_alignment="bottom"):
        vary = choose_axis(problem, "Vary", "sweep_first", "min_break_days")
        vary |= choose_axis(problem, "And", "sweep_second", "")
        is_asked = st.button("Run the sweep", key="sweep", type="primary", disabled=state.is_busy)
    for key, law in problem.rules.floor.items():
        if key in vary and "regulation" not in vary:
            spec = Problem.spec(key)
            floor = f"{spec.format(law.value)}, after {law.section}"
            st.caption(f"{spec.label}: a looser value is held at {floor}.")
    if is_asked:
        try:
            start_sweep(state, problem, vary, seconds)
            st.rerun()
        except InputError as error:
            notice("error", "The sweep cannot start.", [in_plain_words(str(error))])


def describe(point: Point) -> str:
    return "; ".join(
        f"{Problem.spec(k).label}: {Problem.spec(k).format(v)}" for k, v in point.values.items()
    )


def show_schedule(state: SessionState, points: Sequence[Point]) -> None:
    if plan := next((point.plan for point in points if point.plan), None):
        show_whose(state, plan.problem.schedule)
        show_skipped(plan.problem.schedule)


def show_points(state: SessionState, points: Sequence[Point]) -> None:
    show_schedule(state, points)
    chart(sweep_figure(points), "sweep_chart", "The plan and the bound for each value")
    rows = [
        {
            "Point": describe(p),
            "Status": in_plain_words(p.message) or str(p.status),
            **(summary_row(p.plan.summary) if p.plan else {}),
        }
        for p in points
    ]
    st.dataframe(pd.DataFrame(rows), hide_index=True, placeholder="")


def plan_and_bound(summary: Summary) -> dict[str, float]:
    left_out = ("Coverage (%)", "Crews", "Bound (crews)", "Pilots", "Bound (pilots)")
    return {k: v for k, v in summary_row(summary).items() if k not in left_out}


def show_ranking(state: SessionState, ranking: Sequence[Relaxation]) -> None:
    rows = [
        {
            "Rule": Problem.spec(r.key).label,
            "From": Problem.spec(r.key).format(r.old),
            "To": Problem.spec(r.key).format(r.new),
            "Flights gained": r.comparison.flights_gained,
            **(
                {}
                if r.comparison.money_saved is None
                else {"Money saved": round(r.comparison.gain)}
            ),
            "Verdict": r.comparison.verdict.label,
            **plan_and_bound(r.point.plan.summary),
        }
        for r in sorted(ranking, key=lambda r: -r.comparison.gain if r.comparison else 0)
        if r.comparison and r.point.plan
    ]
    if rows and (control := ranking[0].control):
        show_schedule(state, [relaxation.point for relaxation in ranking])
        st.markdown(f"**With the same effort and no change:** {control.summary.headline}")
        st.dataframe(pd.DataFrame(rows), hide_index=True, height="content")
        st.caption("Where the gap is wide, more seconds for each point may show a greater gain.")


def show_opener(state: SessionState, points: Sequence[Point], key: str) -> None:
    plans = {describe(point): point.plan for point in points if point.plan}
    if not plans:
        return
    name = st.selectbox("Point", plans, filter_mode="contains", key=f"{key}_point")
    if st.button("Open as a scenario", key=f"{key}_open", disabled=state.is_busy):
        show_instead(state, plans[name])
        keep(state, plans[name])
        st.switch_page(navigation.SOLVE)


def is_live(state: SessionState, title: str, draw: Callable[[], None]) -> bool:
    """Draw now, and every second for as long as the job with this title runs."""
    if state.job and state.is_busy and state.job.title == title:
        watch(state.job, draw)
        return True
    draw()
    return False


def show_earlier_sweeps(state: SessionState) -> None:
    saved = {s.id: f"{s.name}, {s.saved_at:%d %b %H:%M} UTC" for s in store().sweeps()}
    with st.popover(
        "Earlier sweeps", icon=":material/history:", disabled=not saved or state.is_busy
    ):
        chosen = st.selectbox("Sweep", saved, format_func=saved.__getitem__)
        if chosen and st.button("Show it", key="show_sweep"):
            state.sweep = store().load_sweep(chosen)
    if saved and not state.sweep:
        state.sweep = store().load_sweep(next(iter(saved)))


state = current_state()
with heading("Sweep", "What would another rule gain? Stop, in the sidebar, keeps what is done."):
    seconds = st.number_input(
        "Seconds for each point", 1, 600, width=160, **remembered("sweep_seconds", 6)
    )
    with store_faults_shown():
        show_earlier_sweeps(state)
show_obstacles(state)
show_failure(state)
values, ranking = st.tabs(["Vary one or two rules", "Rank the rules"])
with values:
    if problem := state.problem:
        show_sweep_form(state, problem, seconds)
    if state.sweep and not is_live(state, "Sweep", lambda: show_points(state, list(state.sweep))):
        with st.container(horizontal=True, vertical_alignment="bottom"):
            show_opener(state, state.sweep, "sweep")
            download("CSV", "sweep.csv", lambda: sweep_csv(state.sweep), "sweep_csv")
with ranking:
    st.caption("Relaxes each rule or cap by one step, alone, against a run that changes nothing.")
    start = state.plan_for(problem.schedule) if problem else None
    if problem is None or start is None:
        notice("info", "Solve first, to have a plan to gain on.")
    elif st.button("Rank the rules", key="rank", type="primary", disabled=state.is_busy):
        start_ranking(state, problem, start, seconds)
        st.rerun()
    if not is_live(state, "Ranking", lambda: show_ranking(state, state.ranking)):
        with st.container(horizontal=True, vertical_alignment="bottom"):
            show_opener(state, [relaxation.point for relaxation in state.ranking], "ranking")
