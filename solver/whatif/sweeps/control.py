"""A control run, which gives a base plan the further search that a change to it gets.

A run that starts from the base plan gains something by searching on, whatever was changed. So its
result is compared with the control, and not with the plan that both started from.
"""

import threading
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

from solver.engine import solve
from solver.model import Plan, Problem, SolveOptions
from solver.model.cores import within_cores
from solver.model.demands import usable_pairings
from solver.model.objective import score
from solver.model.sameness import is_same_problem
from solver.whatif.sweeps.cap_bounds import with_bounds_of
from solver.whatif.sweeps.sharing import no_worse_than


def is_settled(plan: Plan) -> bool:
    """Whether it is proven that no search gains a flight, saves money or saves a crew."""
    return plan.summary.is_optimal and plan.summary.has_fewest_crews


def furthered(base: Plan, found: Plan) -> Plan:
    """`base` with the pairings of `found`, if those are legal for it and better in its figures."""
    better = no_worse_than(found, base)
    if better is base:
        return base
    old, new = (score(base.problem, plan.pairings).essentials for plan in (base, better))
    return better if new > old else base


def with_control(
    search: Callable[[SolveOptions], Plan],
    options: SolveOptions,
    base: Plan,
    *,
    problem: Problem | None = None,
    known: Plan | None = None,
    stop: threading.Event | None = None,
) -> tuple[Plan, Plan]:
    """What `search` finds, and what the same effort makes of `base` with nothing changed.

    The two run side by side, each on half the threads, and each takes over the other's plan where
    that is legal and better. The second is `base` itself if nothing was gained.

    The control solves `problem`, by default that of `base`. It may use the pairings of `known`, the
    plan that `search` starts from. `stop` must be the event that ends `search`.
    """
    problem = problem or base.problem
    is_own = not base.is_imported and is_same_problem(problem, base.problem)
    if is_own and is_settled(base):
        return furthered(search(options), base), base
    options, halt = within_cores(options, options.threads // 2), _Halt(stop)
    start = base
    if known and known is not base:
        spares = usable_pairings(problem, known.pairings)[0]
        start = replace(base, spare_pairings=(*base.spare_pairings, *spares))
    with ThreadPoolExecutor(1, "control") as thread:
        own = replace(options, method="auto")  # A published method may refuse the base's rules.
        running = thread.submit(solve, problem, own, warm_start=start, stop=halt)
        try:
            plan = search(options)
            if options.iteration_limit is not None:
                running.result()  # Ending it by the clock would make its plan a matter of chance.
        finally:
            halt.set()
        control = running.result()
    if is_own:
        control = searched_on(base, control)
    if not plan.was_stopped_too_soon:
        control = furthered(control, plan)
        plan = furthered(plan, control)
    return plan, control


def searched_on(base: Plan, later: Plan) -> Plan:
    """`furthered`, for a `later` run on the same problem, whose bounds hold for `base` too."""
    better = furthered(base, later)
    if better is base:
        return base
    return replace(with_bounds_of(better, [later]), spare_pairings=later.spare_pairings)


class _Halt(threading.Event):
    """Counts as set once the caller's event is, too."""

    def __init__(self, callers: threading.Event | None) -> None:
        super().__init__()
        self._callers = callers

    def is_set(self) -> bool:
        return super().is_set() or bool(self._callers and self._callers.is_set())
