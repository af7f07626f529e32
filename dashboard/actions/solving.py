"""Starts a solve in the background."""

from dataclasses import replace

from dashboard.actions.baselines import (
    is_fixed,
    keep_as_baseline,
    level_baseline,
    was_searched_for,
    with_edits_locked,
)
from dashboard.actions.scenarios import keep
from dashboard.state.drafts import EFFORTS
from dashboard.state.jobs import Job
from dashboard.state.meeting import Baseline
from dashboard.state.services import services
from dashboard.state.session_state import SessionState
from solver.engine import solve
from solver.model import Plan, Problem, SolveOptions, StopReason
from solver.model.cores import on_cores
from solver.model.sameness import is_same_problem
from solver.whatif.plans.revising import needs_repair, repair
from solver.whatif.sweeps.cap_bounds import with_bounds_of
from solver.whatif.sweeps.control import furthered, is_settled, with_control
from solver.whatif.sweeps.sharing import best_seed, no_worse_than


class SolveJob(Job):
    """Its reports are `Progress` records, and its result is a `Plan`."""

    def __init__(
        self, state: SessionState, problem: Problem, options: SolveOptions, goes_on: bool = False
    ) -> None:
        super().__init__("Solve", self._work_on_cores, self._finish)
        if problem.revision:  # A stored revision may have the terms of an earlier release.
            problem = replace(problem, revision=replace(problem.revision, has_early_terms=False))
        self.problem, self.options = problem, options
        self.remark = ""
        self._state = state
        is_warm = goes_on or state.search.warm_start
        self._warm_start = state.plan_for(problem.schedule) if is_warm else None
        self._issued = state.base.plan if state.base else None
        self._goes_on = goes_on

    @property
    def has_moving_base(self) -> bool:
        """Whether the plan that the result will be compared with may still improve."""
        return False

    def _work_on_cores(self, _job: Job) -> Plan:
        return self._solve(on_cores(self.options, self.cores))

    def _solve(self, options: SolveOptions) -> Plan:
        problem, issued, stop = self.problem, self._issued, self.stop
        if issued and not (self._goes_on and needs_repair(issued, problem)):
            return repair(issued, problem, options, stop=stop, on_progress=self.report)
        start = self._warm_start
        plan = solve(problem, options, warm_start=start, stop=stop, on_progress=self.report)
        return _with_known_bounds(plan, start)

    def _finish(self, plan: Plan) -> None:
        """Every finished or stopped solve passes here, in the worker's thread."""
        if not plan.was_stopped_too_soon:
            self._keep(plan)
        else:
            self.remark = "The run was stopped before it had a plan, so nothing has changed."

    def _keep(self, plan: Plan) -> None:
        keep(self._state, plan)


class _ComparedJob(SolveJob):
    """A solve whose result is compared with `base`, which therefore gets the same effort."""

    def __init__(
        self,
        state: SessionState,
        problem: Problem,
        options: SolveOptions,
        base: Plan,
        goes_on: bool = False,
    ) -> None:
        super().__init__(state, problem, options, goes_on)
        self._base = self._control = with_edits_locked(base)

    @property
    def has_moving_base(self) -> bool:
        return not is_settled(self._base)

    def _solve(self, options: SolveOptions) -> Plan:
        base, start, search = self._base, self._warm_start, super()._solve
        # A repair starts from the issued plan each time, as the baseline did.
        searches_on = start is not None and (self._goes_on or not self._issued)
        if start and _has_same_demands(self.problem, base.problem):
            # The baseline keeps what every control gains, which would put an old try behind.
            self._warm_start = best_seed(self.problem, [start, base])
        if is_same_problem(self.problem, base.problem, in_effect=True):
            plan = search(options)
            if plan.was_stopped_too_soon or options.method != "auto":
                return plan
            return _with_known_bounds(no_worse_than(base, plan), base)
        has_more_effort = searches_on or options.time_limit > base.options.time_limit
        if not has_more_effort or bool(self.problem.revision) != bool(base.problem.revision):
            return search(options)
        plan, self._control = with_control(search, options, base, known=start, stop=self.stop)
        return plan


class _TryJob(_ComparedJob):
    """A meeting's try. The baseline keeps what it gains."""

    def __init__(
        self,
        state: SessionState,
        problem: Problem,
        options: SolveOptions,
        baseline: Baseline,
        goes_on: bool,
    ) -> None:
        super().__init__(state, problem, options, baseline.best.plan, goes_on)
        self._baseline = baseline

    def _keep(self, plan: Plan) -> None:
        state, meeting = self._state, self._state.meeting
        # Another plan may have been pinned, or this one issued, during the run.
        baseline = meeting.baseline(plan.problem.schedule)
        if baseline and (baseline.best is not self._baseline.best or is_fixed(state, baseline)):
            baseline = None
        if baseline and self._control is not self._base:
            keep_as_baseline(state, baseline, self._control)
        keep(state, plan)  # Last, so that the try is the latest scenario.
        if baseline:
            meeting.matched |= {meeting.add(plan, state.lineage)}
        level_baseline(state, plan)
        services().saved_work.save(state)


class _WhatIfJob(_ComparedJob):
    """One change that is tried outside a meeting. Its control is only shown beside it."""

    def _keep(self, plan: Plan) -> None:
        keep(self._state, plan)
        self._state.control = plan, furthered(self._control, plan)


def start_solve(state: SessionState, is_what_if: bool = False) -> None:
    """Solve what is on screen, unless it has a fault or the tab has a job under way.

    With `is_what_if`, the point is the difference from the open plan, even outside a meeting.
    """
    problem = state.problem
    if problem and not state.is_busy:
        _submit(state, problem, state.options, is_what_if=is_what_if)


def keep_improving(state: SessionState) -> None:
    """Solve on from the open plan, with the next longer effort and another seed."""
    problem, plan = state.problem, state.plan
    if problem and plan and not state.is_busy:
        options = replace(state.search.options(), method="auto", seed=plan.options.seed + 1)
        options = replace(options, time_limit=seconds_to_go_on(plan))
        _submit(state, problem, options, goes_on=True)


def seconds_to_go_on(plan: Plan) -> float:
    """The next longer effort, or the same again if the planner cut it short."""
    least = plan.summary.seconds + 1
    if plan.summary.stop_reason == StopReason.STOPPED:
        least = max(least, plan.options.time_limit)
    return min((each for each in EFFORTS.values() if each >= least), default=max(EFFORTS.values()))


def _with_known_bounds(plan: Plan, earlier: Plan | None) -> Plan:
    """What an earlier search proved for the same problem still holds.

    A published method is run to see its own bound, so it gets no other.
    """
    if earlier is None or plan.was_stopped_too_soon or plan.options.method != "auto":
        return plan
    if not (was_searched_for(earlier) and is_same_problem(earlier.problem, plan.problem)):
        return plan
    tighter = with_bounds_of(plan, [earlier])
    return plan if tighter.summary.beats_its_bounds else tighter  # A file may have been altered.


def _has_same_demands(problem: Problem, other: Problem) -> bool:
    uncapped = [replace(each.steering, max_crews=None) for each in (problem, other)]
    return uncapped[0] == uncapped[1] and problem.revision == other.revision


def _submit(
    state: SessionState,
    problem: Problem,
    options: SolveOptions,
    *,
    goes_on: bool = False,
    is_what_if: bool = False,
) -> None:
    baseline = state.meeting.baseline(problem.schedule) if state.is_in_meeting else None
    before = state.plan_for(problem.schedule) if is_what_if and not baseline else None
    job: SolveJob
    if baseline and not is_fixed(state, baseline):
        job = _TryJob(state, problem, options, baseline, goes_on)
    elif before and not (before.is_imported or state.base):
        job = _WhatIfJob(state, problem, options, before)
    else:
        job = SolveJob(state, problem, options, goes_on)
    state.job = services().jobs.submit(job)
