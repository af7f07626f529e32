"""The one entry point: a problem in, a checked plan out."""

import threading
import time
from collections.abc import Callable
from dataclasses import asdict

from solver.engine.arrays.columns import Columns
from solver.engine.arrays.instance import Instance, Scope
from solver.engine.compiling import wait_for_kernels
from solver.engine.generation.greedy import fill_greedily
from solver.engine.generation.reachability import reach
from solver.engine.integer import default_method
from solver.engine.integer.neighbourhood_search import improve
from solver.engine.master.master import Master
from solver.engine.proof.tree import Tree
from solver.engine.published import methods as published
from solver.engine.queries.coverable import why_no_pairing
from solver.engine.state.budget import Budget
from solver.engine.state.incumbent import Incumbent
from solver.engine.state.run import Run
from solver.model import (
    Pairing,
    Phase,
    Plan,
    Problem,
    Progress,
    SolveOptions,
    StopReason,
    Summary,
    check_pairing,
    check_plan,
)
from solver.model.deadheads import without_needless_deadheads
from solver.model.demands import lock_notes, must_fly_notes, schedule_notes, usable_pairings

_WORK_TO_FIND_UNCOVERABLE = 20_000_000


def solve(
    problem: Problem,
    options: SolveOptions | None = None,
    *,
    warm_start: Plan | None = None,
    stop: threading.Event | None = None,
    on_progress: Callable[[Progress], None] | None = None,
) -> Plan:
    """The best legal plan found, with a proven bound.

    The result is no worse than those pairings of `warm_start` that are still legal, and keeps them
    where that costs nothing. Setting `stop` ends the run with the best plan so far. `on_progress`
    is called in the caller's thread, on each change and otherwise about twice a second.
    """
    options = options or SolveOptions()
    wait_for_kernels(options, stop, _compiling_reporter(len(problem.schedule), on_progress))
    budget = Budget(options, stop)
    locked, released = usable_pairings(problem, problem.steering.locked)
    previous, _ = usable_pairings(problem, warm_start.pairings if warm_start else (), locked)
    instance = Instance(problem, previous)
    locked_columns = instance.to_columns(locked)
    scope = _open_scope(problem, instance).without(locked_columns)
    incumbent = Incumbent(instance, scope, locked_columns, budget, on_progress)
    incumbent.offer_plan(instance.previous)
    master = Master(instance, scope)
    with Run(instance, options, budget, incumbent) as run:
        if not budget.halted():
            master = _open(run, master, problem, warm_start)
        if not budget.halted():
            _search(run, master)
    notes = [*schedule_notes(problem), *lock_notes(released)]
    return _checked_plan(problem, run, master, locked, notes)


def _compiling_reporter(
    flights: int, on_progress: Callable[[Progress], None] | None
) -> Callable[[], None]:
    shown = time.monotonic() + 1

    def report() -> None:
        nonlocal shown
        if on_progress and time.monotonic() > shown:
            shown = time.monotonic() + 0.5
            on_progress(
                Progress(
                    flights=flights,
                    covered=0,
                    crews=0,
                    lp_value=0,
                    upper_bound=flights,
                    lp_proven=False,
                    seconds=0,
                    phase=Phase.COMPILING,
                )
            )

    return report


def _open_scope(problem: Problem, instance: Instance) -> Scope:
    steering = problem.steering
    crews = float("inf") if steering.max_crews is None else steering.max_crews
    return Scope(instance.is_flight & ~instance.mask(steering.subcontracted), crews)


def _open(run: Run, master: Master, problem: Problem, warm_start: Plan | None) -> Master:
    """Make a first plan and first columns, and set aside the flights that no pairing can have."""
    instance, scope = run.instance, master.scope
    master.add(instance.previous)
    fill_greedily(run, master)
    if warm_start:
        spare = [p for p in warm_start.spare_pairings if not check_pairing(p, problem.rules)]
        master.add(instance.to_columns(spare))
    master = master.within(scope)
    wanted = scope.without(master.columns).flights
    found = reach(run.workers[0], scope, wanted, _WORK_TO_FIND_UNCOVERABLE)
    run.incumbent.pairings_generated += master.add(found.witnesses)
    if found.is_proven:
        master = master.within(Scope(scope.flights & ~found.unreached, scope.crews))
        run.incumbent.narrow_to(master.scope)
    return master


def _search(run: Run, master: Master) -> None:
    method = default_method if run.options.method == "auto" else published
    method.search(run, master, share=0.5 if run.options.exact else 1.0)
    if run.options.exact and run.may_iterate and not run.incumbent.is_optimal:
        run.incumbent.enter(Phase.PROVING)
        Tree(run, master).search()
        improve(run, master)


def _checked_plan(
    problem: Problem, run: Run, master: Master, locked: list[Pairing], notes: list[str]
) -> Plan:
    instance, incumbent, flights = run.instance, run.incumbent, problem.schedule.flights
    found = [
        without_needless_deadheads(p, problem.rules) for p in instance.to_pairings(incumbent.best)
    ]
    incumbent.best = instance.to_columns(found)
    position = {flight: number for number, flight in enumerate(flights)}
    pairings = sorted(locked + found, key=lambda pairing: position[pairing.legs[0].flight])
    violations = check_plan(problem.schedule, problem.rules, pairings)
    if violations or incumbent.standing().gap < 0:
        fault = violations[0] if violations else "the plan beats its own bound"
        raise RuntimeError(f"The solver's result failed its check, and is withheld: {fault}")

    reason = run.budget.stop_reason or StopReason.STALLED
    if incumbent.is_optimal and reason != StopReason.STOPPED:
        reason = StopReason.OPTIMAL
    if not pairings:
        reason, note = _why_empty(problem, run, master.scope, reason)
        notes.append(note)
    impossible = {flight for flight in flights if not master.scope.flights[position[flight]]}
    notes += must_fly_notes(problem, pairings, impossible)
    incumbent.enter(Phase.DONE)
    figures = asdict(incumbent.history[-1])
    del figures["phase"]
    spare = master.columns[master.x > 0.05] if len(flights) <= 2500 else Columns.empty()
    return Plan(
        problem,
        tuple(pairings),
        Summary(**figures, lp_seconds=incumbent.lp_seconds, stop_reason=reason),
        run.options,
        tuple(incumbent.history),
        tuple(notes),
        tuple(instance.to_pairings(spare)),
    )


def _why_empty(
    problem: Problem, run: Run, scope: Scope, reason: StopReason
) -> tuple[StopReason, str]:
    if not scope.crews:
        return reason, "max_crews is 0, so no flight can be covered."
    if not run.incumbent.is_optimal:
        return reason, "The run ended before it found a legal pairing."
    if problem.costs and scope.flights.any():
        return reason, "No pairing costs less than subcontracting its flights."
    if problem.steering.subcontracted:
        return reason, "No legal pairing avoids the flights marked as subcontracted."
    return StopReason.NO_LEGAL_PAIRING, why_no_pairing(problem, run.budget.halted)
