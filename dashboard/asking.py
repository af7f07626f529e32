"""What-if questions as background jobs."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from dashboard.desk import Desk
from dashboard.jobs import Job
from dashboard.keeping import store
from dashboard.marks import merged, on_schedule
from dashboard.services import services
from solver import whatif
from solver.model import Flight, Plan, Problem, SolveOptions
from solver.whatif import Point, Relaxation, StoreError


def start_sweep(
    desk: Desk, problem: Problem, vary: Mapping[str, Sequence[str]], seconds: float
) -> None:
    """`desk.sweep` fills in as points end. Raises `InputError` for a bad key or value."""
    points = desk.sweep = whatif.sweep_points(problem, vary)
    start, options = desk.plan_for(problem.schedule), _options(desk, seconds)

    def work(job: Job) -> list[Point]:
        def record(point: Point) -> None:
            points[point.index] = point.as_shown()
            job.report(point)

        return whatif.sweep(
            problem, vary, options, warm_start=start, stop=job.stop, on_point=record
        )

    def finish(ended: list[Point]) -> None:
        points[:] = [point.as_shown() for point in ended]
        try:
            varied = " and ".join(Problem.specs()[key].label for key in vary)
            store().save_sweep(points, f"{varied}, on {problem.schedule.title}")
        except StoreError as error:
            desk.store_fault = str(error)

    desk.job = services().jobs.submit(Job("Sweep", work, finish))


def start_ranking(desk: Desk, problem: Problem, plan: Plan, seconds: float) -> None:
    found: dict[str, Relaxation] = {}
    desk.ranking, options = [], _options(desk, seconds)

    def work(job: Job) -> list[Relaxation]:
        def record(relaxation: Relaxation) -> None:
            found[relaxation.key] = relaxation
            desk.ranking = list(found.values())
            job.report(relaxation)

        return whatif.rank_relaxations(
            plan, options, stop=job.stop, on_result=record, problem=problem
        )

    desk.job = services().jobs.submit(
        Job("Ranking", work, lambda ranked: setattr(desk, "ranking", ranked))
    )


def start_forcing(desk: Desk, plan: Plan, flight: Flight, seconds: float) -> None:
    desk.forced, options = None, _options(desk, seconds)
    # What was given away, or edited, since the plan was solved must stay so.
    demands = merged(plan.problem.steering, on_schedule(desk.steering, plan.problem.schedule))
    start = replace(plan, problem=replace(plan.problem, steering=demands))

    def work(job: Job) -> whatif.Forced:
        return whatif.force_in(start, flight, options, stop=job.stop, on_progress=job.report)

    def finish(forced: whatif.Forced) -> None:
        desk.forced = plan, flight, forced

    desk.job = services().jobs.submit(Job("Forcing a flight in", work, finish))


def _options(desk: Desk, seconds: float) -> SolveOptions:
    return replace(desk.search.options(), time_limit=seconds)
