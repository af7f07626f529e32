"""Starts a solve in the background."""

from dataclasses import replace

from dashboard.actions.scenarios import keep
from dashboard.state.drafts import EFFORTS
from dashboard.state.jobs import Job
from dashboard.state.services import services
from dashboard.state.session_state import SessionState
from solver.engine import solve
from solver.model import Plan, Problem, SolveOptions
from solver.whatif.plans.revising import needs_repair, repair


class SolveJob(Job):
    """Its reports are `Progress` records, and its result is a `Plan`."""

    def __init__(
        self, state: SessionState, problem: Problem, options: SolveOptions, goes_on: bool = False
    ) -> None:
        super().__init__("Solve", self._solve, self._finish)
        if problem.revision:  # A stored revision may have the terms of an earlier release.
            problem = replace(problem, revision=replace(problem.revision, has_early_terms=False))
        self.problem, self.options = problem, options
        self.remark = ""
        self._state = state
        is_warm = goes_on or state.search.warm_start
        self._warm_start = state.plan_for(problem.schedule) if is_warm else None
        self._base, self._goes_on = state.base, goes_on

    def _solve(self, _job: Job) -> Plan:
        issued = self._base and self._base.plan
        if issued and not (self._goes_on and needs_repair(issued, self.problem)):
            return repair(
                issued, self.problem, self.options, stop=self.stop, on_progress=self.report
            )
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
            keep(self._state, plan)
        else:
            self.remark = "The run was stopped before it had a plan, so nothing has changed."


def start_solve(state: SessionState) -> None:
    """Solve what is on screen, unless it has a fault or the tab has a job under way."""
    problem = state.problem
    if problem and not state.is_busy:
        state.job = services().jobs.submit(SolveJob(state, problem, state.options))


def keep_improving(state: SessionState) -> None:
    """Solve on from the open plan, with the next longer effort and another seed."""
    problem, plan = state.problem, state.plan
    if problem and plan and not state.is_busy:
        options = replace(state.search.options(), method="auto", seed=plan.options.seed + 1)
        options = replace(options, time_limit=seconds_to_go_on(plan))
        state.job = services().jobs.submit(SolveJob(state, problem, options, goes_on=True))


def seconds_to_go_on(plan: Plan) -> float:
    longer = (seconds for seconds in EFFORTS.values() if seconds > plan.summary.seconds + 1)
    return min(longer, default=max(EFFORTS.values()))
