"""In a revision: giving changed crews back as many of their own legs as the plan's value allows.

Pricing for many crews at once cannot favour each one's own legs. So one or two crews are freed at
a time, and each is priced alone, with a small bonus on its legs and a small charge on the others.
"""

from itertools import chain, islice, permutations

import numpy as np

from solver.engine.arrays.columns import Columns
from solver.engine.arrays.scope import Scope
from solver.engine.integer.improvement import Improvement
from solver.engine.parameters import Mending, Revising
from solver.engine.pricing.prices import Prices
from solver.engine.pricing.search import Effort
from solver.engine.state.parts import Part
from solver.engine.state.worker import Worker


def move_fewer_legs(part: Part) -> None:
    """The level after the plan's value. It needs no proof, and gets only a few rounds of moves."""
    run, instance = part.run, part.run.instance
    if instance.old_crews is None:
        return
    mend(part, in_pairs=True)
    is_all_kept = instance.kept_pairings.mask(run.incumbent.best).sum() == len(instance.legs.crews)
    if is_all_kept or part.is_repair:  # A repair's own moves have favoured the old legs all along.
        return
    moves = Improvement(part, part, Revising.repair)
    for _ in range(Mending.rounds_if_small if part.master.scope.is_small else Mending.rounds):
        if not run.may_iterate:
            return
        moves.run_round()
        _change_another_crew(part)
        mend(part, in_pairs=True)


def _change_another_crew(part: Part) -> None:
    """Give a changed crew back its old pairing, and see if a kept one can move fewer legs."""
    run, master = part
    instance, incumbent, old = run.instance, run.incumbent, run.instance.old_crews
    assert old
    ways = instance.old_pairings[instance.fitting(instance.old_pairings, master.scope)]
    kept = old.crew_of(incumbent.best[instance.kept_pairings.mask(incumbent.best)])
    changed = ways[~np.isin(old.crew_of(ways), kept)]
    for pair in run.workers[0].rng.permutation(len(changed) * len(kept))[: Mending.most_tries]:
        number, other = pair // len(kept), int(kept[pair % len(kept)])
        if run.budget.halted():
            break
        restored = changed[number : number + 1]
        plan = incumbent.best[
            ~np.isin(old.crew_of(incumbent.best), [other, *old.crew_of(restored)])
        ]
        if instance.fitting(restored, master.scope.without(plan)).all():
            plan = Columns.join([plan, restored])
            if ((scope := master.scope.without(plan)).caps >= 0).all():
                incumbent.offer_plan(
                    Columns.join([plan, _best_alone(run.workers[0], scope, other)])
                )


def mend(part: Part, in_pairs: bool) -> None:
    """Try each crew that is not kept, and with `in_pairs` each two that have swapped a flight."""
    run, master = part
    instance, incumbent = run.instance, run.incumbent
    if (old := instance.old_crews) is None:
        return
    plan = incumbent.best
    unkept = master.scope.without(plan[instance.kept_pairings.mask(plan)]).flights
    changed = np.flatnonzero(unkept & (instance.is_anchor | instance.is_claim)).tolist()
    taken = dict(zip(old.crew_of(plan).tolist(), plan.legs, strict=True))
    pairs = (
        order
        for crew, other in permutations(changed[: Mending.most_tries] if in_pairs else (), 2)
        if other in taken and old.legs_of(crew)[taken[other]].any()
        for order in ((crew, other), (other, crew))
    )
    first_pairs = dict.fromkeys(islice(pairs, 2 * Mending.most_tries))
    for crews in islice(chain(zip(changed), first_pairs), Mending.most_tries):
        if run.budget.halted():
            break
        plan = incumbent.best[~np.isin(old.crew_of(incumbent.best), crews)]
        for crew in crews:
            scope = master.scope.without(plan)
            if crew != crews[-1]:  # The first would otherwise take the second's own flights.
                scope = scope.only(~old.legs_of(crews[-1]))
            found = _best_alone(run.workers[0], scope, crew)
            master.add(found)
            plan = Columns.join([plan, found])
        incumbent.offer_plan(plan)
    incumbent.report()


def _best_alone(worker: Worker, scope: Scope, crew: int) -> Columns:
    """The best column for one old crew within `scope`, or none."""
    instance, old = worker.instance, worker.instance.old_crews
    assert old
    is_open = ~(instance.is_anchor | instance.is_claim)
    is_open[crew] = True
    scope = scope.only(is_open)
    if instance.has_many_transfers:
        scope = instance.narrowed(scope, ~instance.is_margin, instance.old_pairings)
    step = Mending.per_leg if instance.counts_flights else Mending.per_leg_under_costs
    prices = Prices(np.where(old.legs_of(crew), -step, step) * ~instance.is_claim)
    effort = Effort(Mending.work_per_start, Mending.total_work, step / 2, 0.0, concession=1.0)
    groups = [group for group in instance.open_groups(scope) if instance.operable[group, crew]]
    networks = [instance.network(scope, group) for group in groups]
    found = worker.pricer.price(networks, prices, effort, bounds=False).columns
    found = found[old.crew_of(found) == crew]
    return found[np.argsort(step * old.legs_moved(found) - found.value, kind="stable")[:1]]
