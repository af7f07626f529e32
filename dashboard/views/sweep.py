"""Try several values of one or two rules, or rank every rule by what relaxing it gains."""

from collections.abc import Callable, Sequence
from contextlib import suppress

import pandas as pd
import streamlit as st

from dashboard import navigation
from dashboard.actions.scenarios import keep, show_instead, store
from dashboard.actions.what_if import RankingJob, SweepJob, start_ranking, start_sweep
from dashboard.display.data_frames import summary_row
from dashboard.display.file_names import download_name
from dashboard.display.regulations import regulation_title
from dashboard.display.staffing import lead_sentence
from dashboard.display.wording import value_on_screen
from dashboard.figures.sweep import sweep_figure
from dashboard.parts.common.chart import chart
from dashboard.parts.common.downloads import download
from dashboard.parts.common.frame import EXACT_SEARCH, heading, notice
from dashboard.parts.common.running import watch
from dashboard.parts.common.scenario_list import store_faults_shown
from dashboard.parts.result.plan_notices import (
    show_failure,
    show_obstacles,
    show_skipped,
    show_whose,
)
from dashboard.parts.revision.terms import say_whether_repairing
from dashboard.state.binding import current_state, remembered
from dashboard.state.jobs import Job
from dashboard.state.session_state import SessionState
from solver.model import InputError, Plan, Problem, Summary
from solver.model.costs import PAY_RATES
from solver.model.credit_hours import has_pay
from solver.model.objective import score
from solver.model.settings import OFF
from solver.model.text.plain_words import in_plain_words
from solver.model.text.wording import count
from solver.whatif import Comparison, Point, Relaxation
from solver.whatif.sweeps.points import sweep_size
from solver.whatif.sweeps.sharing import is_plan_for
from solver.whatif.sweeps.sweep_table import sweep_csv
from solver.whatif.sweeps.today import todays_point, todays_value, values_in_force

CHOSEN = "sweep_point"
RIGS_TO_TRY = {"duty_rig": [1.5, 2, 2.5], "trip_rig": [3, 3.5, 4]}


def crews_used(plan: Plan | None) -> dict[str, int]:
    """The plan's number of crews, by the key of each cap that could limit them."""
    if plan is None:
        return {}
    return {"max_crews": plan.summary.crews} | {g.group.cap_key: g.crews for g in plan.by_group}


def suggested_values(problem: Problem, key: str) -> str:
    """Today's value is always among them."""
    spec, now = Problem.spec(key), todays_value(problem, key)
    if spec.is_switch:
        return "no, yes"
    if isinstance(now, int | float):
        near = [now + steps * spec.step for steps in range(-2, 2)]
    elif key in RIGS_TO_TRY:
        near = RIGS_TO_TRY[key]
    else:
        used = crews_used(current_state().plan_for(problem.schedule)).get(key)
        near = [used - steps * spec.step for steps in (3, 2, 1)] if used else []
    allowed = [v for v in near if 0 <= v <= spec.highest and (v or not spec.must_be_positive)]
    off = [OFF] if now is None or key in RIGS_TO_TRY else []
    return ", ".join([*(f"{v:.12g}" for v in allowed), *off])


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
    if not has_pay(problem.crews):  # A rig or a minimum would change nothing.
        unused |= set(PAY_RATES) - {"cost_per_credit_hour"}
    keys = [
        *([] if default else [""]),
        *(key for key in values_in_force(problem) if key not in unused),
    ]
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
    with suppress(InputError):  # A bad value is reported on Run, not while it is typed.
        st.caption(count(sweep_size(problem, vary), "point"))
    for key, law in problem.rules.floor.items():
        if key in vary and "regulation" not in vary:
            spec = Problem.spec(key)
            floor = f"{spec.format(law.value)}, after {law.section}"
            st.caption(f"{spec.label}: a looser value is held at {floor}.")
    if is_asked:
        try:
            start_sweep(state, problem, vary, seconds)
            state.choices.pop(CHOSEN, None)
            st.rerun()
        except InputError as error:
            notice("error", "The sweep cannot start.", [in_plain_words(str(error))])


def describe(point: Point) -> str:
    return "; ".join(
        f"{Problem.spec(k).label}: {value_on_screen(k, v)}" for k, v in point.values.items()
    )


def show_schedule(state: SessionState, points: Sequence[Point]) -> None:
    if plan := next((point.plan for point in points if point.plan), None):
        show_whose(state, plan.problem.schedule)
        show_skipped(plan.problem.schedule)


def show_points(state: SessionState, points: Sequence[Point]) -> None:
    """A point can be chosen once the sweep has ended."""
    problem, is_running = state.problem, isinstance(state.job, SweepJob) and state.is_busy
    today = todays_point(problem, points) if problem else None
    solved = {} if is_running else {point.index: point for point in points if point.plan}
    if state.choices.get(CHOSEN) not in solved and solved:
        state.choices[CHOSEN] = today.index if today and today.plan else next(iter(solved))

    def choose(index: str) -> None:
        state.choices[CHOSEN] = int(index)

    show_schedule(state, points)
    figure = sweep_figure(points, today, solved.get(state.choices.get(CHOSEN, -1)))
    alt = "The plan and the bound for each value"
    chart(figure, "sweep_chart", alt, choose if solved else None)
    if problem and (remark := remark_on_today(problem, today, state.plan)):
        st.caption(remark)
    if not is_running:
        with st.container(horizontal=True, vertical_alignment="bottom"):
            show_opener(state, points, "sweep", "Click a point, or choose one")
            download("CSV", csv_name(points), lambda: sweep_csv(points), "sweep_csv")
    st.dataframe(points_table(points, today), hide_index=True, placeholder="")


def remark_on_today(problem: Problem, today: Point | None, open_plan: Plan | None) -> str:
    if today is None:
        return "No point has today's rules: the values, or other settings, are not those on screen."
    if today.plan and open_plan and is_plan_for(problem, open_plan):
        own, swept = (score(problem, plan.pairings).essentials for plan in (open_plan, today.plan))
        if own > swept:
            return "The open plan beats today's point. Run the sweep again to start from it."
    return ""


def points_table(points: Sequence[Point], today: Point | None) -> pd.DataFrame:
    has_news = any(point.message or not point.plan for point in points)
    return pd.DataFrame(
        {
            **({"Rules": "Today" if point is today else ""} if today else {}),
            **{Problem.spec(k).label: value_on_screen(k, v) for k, v in point.values.items()},
            **({"Status": in_plain_words(point.message) or str(point.status)} if has_news else {}),
            **(summary_row(point.plan.summary) if point.plan else {}),
        }
        for point in points
    )


def csv_name(points: Sequence[Point]) -> str:
    schedule = next((point.plan.problem.schedule for point in points if point.plan), None)
    varied = " ".join(Problem.spec(key).label for key in points[0].values)
    return download_name("sweep.csv", schedule, varied.lower())


def gains(comparison: Comparison, plan: Plan) -> dict[str, float]:
    """A revision's charge for changes is no saving, so it has a column of its own."""
    found: dict[str, float] = {"Flights gained": comparison.flights_gained}
    if comparison.money_saved is not None:
        found["Money saved"] = round(comparison.money_saved)
    if plan.problem.revision:
        unit = "" if plan.problem.costs else " (flights)"
        found[f"Lower charge for changes{unit}"] = round(comparison.charge_saved, 2)
    return found


def plan_and_bound(summary: Summary) -> dict[str, float]:
    left_out = ("Coverage (%)", "Crews", "Bound (crews)", "Pilots", "Bound (pilots)")
    return {k: v for k, v in summary_row(summary).items() if k not in left_out}


def show_ranking(state: SessionState, ranking: Sequence[Relaxation]) -> None:
    rows = [
        {
            "Rule": Problem.spec(r.key).label,
            "From": Problem.spec(r.key).format(r.old),
            "To": Problem.spec(r.key).format(r.new),
            **gains(r.comparison, r.point.plan),
            "Verdict": r.comparison.verdict.label,
            **plan_and_bound(r.point.plan.summary),
        }
        for r in sorted(ranking, key=lambda r: -r.comparison.gain if r.comparison else 0)
        if r.comparison and r.point.plan
    ]
    if rows and (control := ranking[0].control):
        show_schedule(state, [relaxation.point for relaxation in ranking])
        st.markdown(f"**With the same effort and no change:** {lead_sentence(control.summary)}")
        st.dataframe(pd.DataFrame(rows), hide_index=True, height="content")
        st.caption("Where the gap is wide, more seconds for each point may show a greater gain.")
    if not (isinstance(state.job, RankingJob) and state.is_busy):
        with st.container(horizontal=True, vertical_alignment="bottom"):
            show_opener(state, [relaxation.point for relaxation in ranking], "ranking", "Point")


def show_opener(state: SessionState, points: Sequence[Point], key: str, label: str) -> None:
    solved = {point.index: point for point in points if point.plan}
    if not solved:
        return
    index = st.selectbox(
        label,
        solved,
        filter_mode="contains",
        format_func=lambda index: describe(solved[index]),
        **remembered(f"{key}_point", next(iter(solved)), solved.__contains__),
    )
    is_opened = st.button("Open as a scenario", key=f"{key}_open", disabled=state.is_busy)
    if is_opened and (plan := solved[index].plan):
        show_instead(state, plan)
        keep(state, plan)
        st.switch_page(navigation.SOLVE)


def keep_drawn(state: SessionState, kind: type[Job], draw: Callable[[], None]) -> None:
    """Draw now, and every second for as long as a job of this kind runs."""
    if isinstance(state.job, kind) and state.is_busy:
        watch(state.job, draw)
    else:
        draw()


def show_earlier_sweeps(state: SessionState) -> None:
    saved = {s.id: f"{s.name}, {s.saved_at:%d %b %H:%M} UTC" for s in store().sweeps()}
    with st.popover(
        "Earlier sweeps", icon=":material/history:", disabled=not saved or state.is_busy
    ):
        chosen = st.selectbox("Sweep", saved, format_func=saved.__getitem__)
        if chosen and st.button("Show it", key="show_sweep"):
            state.sweep = store().load_sweep(chosen)
            state.choices.pop(CHOSEN, None)
    if saved and not state.sweep:
        state.sweep = store().load_sweep(next(iter(saved)))


state = current_state()
with heading("Sweep", "What would another rule gain? Stop, in the sidebar, keeps what is done."):
    seconds = st.number_input(
        "Seconds for each point", 1, 600, width=160, **remembered("sweep_seconds", 6)
    )
    with store_faults_shown():
        show_earlier_sweeps(state)
say_whether_repairing(state, "point")
show_obstacles(state)
show_failure(state)
values, ranking = st.tabs(["Vary one or two rules", "Rank the rules"])
with values:
    if problem := state.problem:
        show_sweep_form(state, problem, seconds)
    if state.sweep:
        keep_drawn(state, SweepJob, lambda: show_points(state, list(state.sweep)))
with ranking:
    st.caption("Relaxes each rule or cap by one step, alone, against a run that changes nothing.")
    start = state.plan_for(problem.schedule) if problem else None
    if problem is None or start is None:
        notice("info", "Solve first, to have a plan to gain on.")
    elif st.button("Rank the rules", key="rank", type="primary", disabled=state.is_busy):
        start_ranking(state, problem, start, seconds)
        st.rerun()
    keep_drawn(state, RankingJob, lambda: show_ranking(state, state.ranking))
