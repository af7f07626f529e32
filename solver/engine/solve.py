"""The one entry point: a problem in, a checked plan out."""

import threading
from collections.abc import Callable
from itertools import takewhile

from solver.engine.arrays.instance import Instance
from solver.engine.arrays.scope import Scope
from solver.engine.compiling import compiling_reporter, wait_for_kernels
from solver.engine.generation.column_generation import ColumnGeneration
from solver.engine.generation.first_columns import first_columns
from solver.engine.goals.closing_gaps import close_gaps
from solver.engine.goals.must_fly import secure_must_fly
from solver.engine.goals.plain_bound import bound_without_rewards, share_for_plain_bound
from solver.engine.integer.opening import generate_and_dive
from solver.engine.parameters import Running
from solver.engine.published import methods as published
from solver.engine.result import checked_plan
from solver.engine.state.budget import Budget
from solver.engine.state.incumbent import Incumbent
from solver.engine.state.parts import Part, split
from solver.engine.state.run import Run
from solver.model import (
    Pairing,
    Plan,
    Problem,
    Progress,
    SolveOptions,
)
from solver.model.demands import lock_notes, usable_pairings
from solver.model.revision.identity import identified


def solve(
    problem: Problem,
    options: SolveOptions | None = None,
    *,
    warm_start: Plan | None = None,
    stop: threading.Event | None = None,
    on_progress: Callable[[Progress], None] | None = None,
) -> Plan:
    """Find the best legal plan for `problem` that the time allows, with a proven bound.

    `options` sets the limits, the seed and the method, and defaults to `SolveOptions()`.

    `warm_start` is an earlier plan to start from. The result is no worse than those of its pairings
    that are still legal, and keeps them where that costs nothing.

    Setting `stop` from another thread ends the run with the best plan so far. `on_progress` is
    called with a `Progress` record in the caller's thread, on each change and otherwise about twice
    a second.

    Raises `SettingError` if the method cannot handle `problem`. Every plan passes the independent
    checker before it is returned.
    """
    options = options or SolveOptions()
    if options.method != "auto":
        published.refuse_unsupported(problem, options.method)
    wait_for_kernels(options, stop, compiling_reporter(len(problem.schedule), on_progress))
    locked, released = usable_pairings(problem, problem.steering.locked)
    locked = _identified(problem, locked, locked)
    run, scope = _set_up(problem, Budget(options, stop), locked, warm_start, on_progress)
    with run:
        master = first_columns(run, scope, _still_legal(problem, warm_start, run))
        parts = [Part(run, master)]
        if not run.budget.halted():
            secure_must_fly(run, master)
            if options.method == "auto":
                parts = split(run, master)
                generations = generate_and_dive(parts)
                close_gaps(parts, generations, until=1 - share_for_plain_bound(parts))
                bound_without_rewards(run, master.scope, parts)
            else:
                published.search(run, master, Running.share_before_proof if options.exact else 1.0)
                if options.exact:
                    close_gaps(parts, [ColumnGeneration(run, master)])
        run.incumbent.reunite()
    return checked_plan(problem, run, master.scope, parts, locked, lock_notes(released), warm_start)


def _set_up(
    problem: Problem,
    budget: Budget,
    locked: list[Pairing],
    warm_start: Plan | None,
    on_progress: Callable[[Progress], None] | None,
) -> tuple[Run, Scope]:
    """The problem as arrays, and the part of it that the planner's demands leave open."""
    steering, options = problem.steering, budget.options
    previous, _ = usable_pairings(problem, warm_start.pairings if warm_start else (), locked)
    intact = _intact(problem)
    previous += usable_pairings(problem, intact, locked + previous)[0]
    previous = _identified(problem, locked + previous, locked)[len(locked) :]
    instance = Instance(problem, previous, warm_start.pairings if warm_start else ())
    scope = instance.whole.only(~instance.mask(steering.subcontracted))
    scope = scope.without(instance.to_columns(locked))
    is_exact = options.exact or scope.is_small
    rewards = instance.rewards_within(scope)
    values = instance.values.with_bonus(scope.flights, rewards, instance.fees.max(), is_exact)
    instance = instance.with_values(values)
    incumbent = Incumbent(instance, scope, instance.to_columns(locked), budget, on_progress)
    incumbent.offer_plan(instance.previous)
    return Run(instance, options, budget, incumbent), scope


def _identified(problem: Problem, pairings: list[Pairing], locked: list[Pairing]) -> list[Pairing]:
    """In a revision: with their old crews' ids, and without any that has no crew to fly it."""
    if (commitments := problem.commitments) is None:
        return pairings
    return [
        p for p in identified(commitments, pairings, locked) if not commitments.notice_faults(p)
    ]


def _intact(problem: Problem) -> list[Pairing]:
    """In a revision, the old pairings that can still be flown as they were."""
    commitments = problem.commitments
    ways = commitments.ways_to_keep.values() if commitments else ()
    return [own[0] for own in ways if own]


def _still_legal(problem: Problem, plan: Plan | None, run: Run) -> list[Pairing]:
    """Those of `plan`'s spare pairings that there is time to check. Only an LP can use them."""
    in_time = takewhile(
        lambda _: run.may_iterate and run.budget.share_used < Running.share_for_spares,
        plan.spare_pairings if plan else (),
    )
    spare = filter(None, map(problem.situated, in_time))
    legal = (p for p in map(problem.crews.assigned, spare) if not problem.crews.check(p))
    return [own for pairing in legal for own in _identified(problem, [pairing], [])]
