"""Starts a solve in the background."""

from dashboard.desk import Desk
from dashboard.jobs import Job
from dashboard.keeping import keep
from dashboard.services import services
from solver.engine import solve
from solver.model import Plan, Problem, SolveOptions


class SolveJob(Job):
    """Its reports are `Progress` records, and its result is a `Plan`."""

    def __init__(self, desk: Desk, problem: Problem, options: SolveOptions) -> None:
        super().__init__("Solve", self._solve, self._finish)
        self.problem, self.options = problem, options
        self.remark = ""
        self._desk = desk
        self._warm_start = desk.plan_for(problem.schedule) if desk.search.warm_start else None

    def _solve(self, _job: Job) -> Plan:
        return solve(
            self.problem,
            self.options,
            warm_start=self._warm_start,
            stop=self.stop,
            on_progress=self.report,
        )

    def _finish(self, plan: Plan) -> None:
        """Every finished or stopped solve passes here, in the worker's thread."""
        if not plan.was_stopped_too_soon:
            keep(self._desk, plan)
        else:
            self.remark = "The run was stopped before it had a plan, so nothing has changed."


def start_solve(desk: Desk) -> None:
    """Solve what is on screen, unless it has a fault or the desk is busy."""
    problem = desk.problem
    if problem and not desk.is_busy:
        desk.job = services().jobs.submit(SolveJob(desk, problem, desk.search.options()))
