"""What-if questions as background jobs."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from dashboard.actions.scenarios import store
from dashboard.state.jobs import Job
from dashboard.state.marks import merged, on_schedule
from dashboard.state.services import services
from dashboard.state.session_state import SessionState
from solver import whatif
from solver.model import Flight, Plan, Problem, SolveOptions
from solver.model.cores import on_cores
from solver.whatif import Point, Relaxation, StoreError
from solver.whatif.scenarios.best_known import best_known_plan
from solver.whatif.sweeps.today import todays_point
from solver.whatif.sweeps.trade_off import SECONDS_FOR_A_POINT, trade_off_points
from solver.whatif.sweeps.workers import workers_for


class SweepJob(Job):
    """It fills `state.sweep`."""


class TradeOffJob(Job):
    """It fills `state.trade_off`."""


class RankingJob(Job):
    """It fills `state.ranking`."""


def start_sweep(
    state: SessionState, problem: Problem, vary: Mapping[str, Sequence[str]], seconds: float
) -> None:
    """`state.sweep` fills in as points end. Raises `InputError` for a bad key or value."""
    seen, open_plan = _plans_seen(state, problem), state.plan_for(problem.schedule)
    points = state.sweep = whatif.sweep_points(problem, vary)
    options = _options(state, seconds)

    def work(job: Job) -> list[Point]:
        def record(point: Point) -> None:
            points[point.index] = point.as_shown()
            job.report(point)

        start = best_known_plan(problem, seen, store()) or open_plan
        with workers_for(options, job.cores) as workers:
            return whatif.sweep(
                problem,
                vary,
                on_cores(options, job.cores),
                warm_start=start,
                workers=workers,
                stop=job.stop,
                on_point=record,
            )

    def finish(ended: list[Point]) -> None:
        points[:] = [point.as_shown() for point in ended]
        varied = " and ".join(Problem.spec(key).label for key in vary)
        _save(state, points, f"{varied}, on {problem.schedule.title}")

    state.job = services().jobs.submit(SweepJob("Sweeping", work, finish))


def start_trade_off(state: SessionState, problem: Problem, plan: Plan) -> None:
    """`state.trade_off` fills in as points end. Raises `InputError` if no crew can be dropped."""
    if state.has_solved():
        problem = plan.problem  # Equivalent, and it lets the plan's own bounds be reused.
    points = state.trade_off = trade_off_points(plan, problem)
    options = replace(_options(state, SECONDS_FOR_A_POINT), method="auto")

    def work(job: Job) -> list[Point]:
        def record(point: Point) -> None:
            points[point.index] = point
            job.report(point)

        own = on_cores(options, job.cores)
        return whatif.trade_off(plan, own, stop=job.stop, on_point=record, problem=problem)

    def finish(ended: list[Point]) -> None:
        _save(state, ended, f"Flights against crews, on {problem.schedule.title}")

    state.job = services().jobs.submit(TradeOffJob("Trying fewer crews", work, finish))


def start_ranking(state: SessionState, problem: Problem, plan: Plan, seconds: float) -> None:
    found: dict[str, Relaxation] = {}
    state.ranking, options, seen = [], _options(state, seconds), _plans_seen(state, problem)

    def work(job: Job) -> list[Relaxation]:
        def record(relaxation: Relaxation) -> None:
            found[relaxation.key] = relaxation
            state.ranking = list(found.values())
            job.report(relaxation)

        start = best_known_plan(problem, seen, store()) or plan
        with workers_for(options, job.cores) as workers:
            return whatif.rank_relaxations(
                start,
                on_cores(options, job.cores),
                workers=workers,
                stop=job.stop,
                on_result=record,
                problem=problem,
            )

    state.job = services().jobs.submit(
        RankingJob("Ranking the rules", work, lambda ranked: setattr(state, "ranking", ranked))
    )


def start_forcing(state: SessionState, plan: Plan, flight: Flight, seconds: float) -> None:
    state.forced, options = None, _options(state, seconds)
    # What was given away, or edited, since the plan was solved must stay so.
    demands = merged(plan.problem.steering, on_schedule(state.steering, plan.problem.schedule))
    problem = replace(plan.problem, steering=demands)

    def work(job: Job) -> whatif.Forced:
        own = on_cores(options, job.cores)
        return whatif.force_in(
            plan, flight, own, stop=job.stop, on_progress=job.report, problem=problem
        )

    def finish(forced: whatif.Forced) -> None:
        state.forced = plan, flight, forced

    state.job = services().jobs.submit(Job("Forcing a flight in", work, finish))


def _plans_seen(state: SessionState, problem: Problem) -> list[Plan]:
    """Plans on screen that a search might start from. The open one is first, to win a tie."""
    todays = [todays_point(problem, points) for points in (state.sweep, state.trade_off)]
    control = state.ranking[0].control if state.ranking else None
    return list(filter(None, [state.plan, *(point.plan for point in todays if point), control]))


def _save(state: SessionState, points: Sequence[Point], name: str) -> None:
    try:
        store().save_sweep(points, name)
    except StoreError as error:
        state.store_fault = str(error)


def _options(state: SessionState, seconds: float) -> SolveOptions:
    return replace(state.search.options(), time_limit=seconds)
