"""What column generation starts from."""

from collections.abc import Iterable

from solver.engine.arrays.columns import Columns
from solver.engine.arrays.scope import Scope
from solver.engine.generation.greedy import fill_greedily
from solver.engine.generation.reachability import reach
from solver.engine.master.master import Master
from solver.engine.parameters import FirstPlan
from solver.engine.state.run import Run
from solver.model import Pairing


def first_columns(run: Run, scope: Scope, known: Iterable[Pairing]) -> Master:
    """Make a first plan, and return a master without the flights that no pairing can have.

    `known` are legal pairings that an earlier run found useful.
    """
    instance, master = run.instance, Master(run.instance, scope)
    if run.budget.halted():
        return master
    master.add(instance.previous)
    fill_greedily(run, master)
    master.add(instance.to_columns(known))
    master = master.within(scope)
    wanted = scope.without(master.columns).flights & (instance.is_flight | instance.is_anchor)
    if instance.has_many_transfers:
        # Most have a pairing with the transfers timed for them, and those are quick to search.
        near = instance.narrowed(scope, wanted, Columns.empty())
        found = reach(run.workers[0], near, wanted, FirstPlan.work_among_near_transfers)
        run.incumbent.pairings_generated += master.add(found.witnesses)
        wanted = found.unreached
    found = reach(run.workers[0], scope, wanted, FirstPlan.work_to_find_uncoverable)
    run.incumbent.pairings_generated += master.add(found.witnesses)
    if found.is_proven:
        master = master.within(scope.only(~found.unreached))
        run.incumbent.narrow_to(master.scope)
    return master
