"""Column generation with one of the published ways to price, then a MIP over all it generated."""

import math
from collections.abc import Callable, Sequence
from functools import partial

import numpy as np

from solver.engine.arrays.columns import Columns
from solver.engine.generation.column_generation import ColumnGeneration, Pricing
from solver.engine.master.master import Master
from solver.engine.parameters import Published
from solver.engine.pricing.prices import Priced, Prices
from solver.engine.published.arc_selection import ArcSelection
from solver.engine.published.label_setting import price_by_labels, price_by_partition
from solver.engine.published.mip_process import solutions
from solver.engine.state.run import Run
from solver.model import Costs, Phase, Problem, Rules, SettingError
from solver.model.text.plain_words import message
from solver.model.text.wording import listed

_STALL_GAIN = {
    "partition": Published.partition_stall_gain,
    "combined": Published.combined_stall_gain,
}

_REMEMBERING = ("regulation", "max_fdp_hours", "rest_matches_duty", "min_break_per_flight_hour")
"""Rules that depend on more of a pairing's past than a label compares, as rolling limits do.

Under them, dominance or reading a pairing backward would be wrong.
"""


def search(run: Run, master: Master, share: float) -> None:
    """Generate columns and choose a plan among them, until `share` of the budget is used."""
    pool = generate(run, master, share * Published.share_for_lp)
    run.incumbent.enter(Phase.DIVING)
    _choose_by_mip(run, pool, share)
    if run.instance.counts_flights:
        pool.break_ties()
        _choose_by_mip(run, pool, share)


def generate(run: Run, master: Master, share: float) -> Master:
    """Solve the LP. Returns a new master with every pairing generated, even those since pruned."""
    method, networks = run.options.method, run.instance.networks(master.scope)
    generated = [master.columns]

    def generation(pricing: Pricing) -> ColumnGeneration:
        def recorded(prices: Prices, depth: int) -> Priced:
            priced = pricing(prices, depth)
            generated.append(priced.columns)
            return priced

        return ColumnGeneration(run, master, recorded)

    run.incumbent.enter(Phase.BOUNDING)
    if method in _STALL_GAIN:
        _until_stall(run, generation(_partition(run, master)), share)
    if method == "label-setting":
        by_labels = [partial(price_by_labels, run.workers[0], network) for network in networks]
        generation(_for_each_group(by_labels)).advance(share)
    elif method != "partition":
        by_arcs = [ArcSelection(run, network).price for network in networks]
        generation(_for_each_group(by_arcs)).advance(share)
    pool = Master(run.instance, master.scope)
    pool.add(Columns.join([*generated, run.incumbent.best]))
    return pool


def refuse_unsupported(problem: Problem, method: str) -> None:
    """Raise `SettingError` if `problem` has more than the simple rules that `method` assumes."""
    if problem.revision:
        raise SettingError(f"The method {method} cannot make a revision. Use auto.", ["method"])
    if based := [group.name for group in problem.crews.groups if group.base]:
        refusal = f"The method {method} cannot plan crews with a base ({listed(based)}). Use auto."
        raise SettingError(refusal, ["method"])
    for group in problem.crews.groups:
        if (costs := problem.crews.costs_of(group)) and costs.has_pay:
            pay = Costs.labelled("cost_per_credit_hour")
            refusal = message("The method {} cannot apply {}. Use auto.", method, pay)
            raise SettingError(refusal, ["method"])
        rules = problem.crews.rules_of(group)
        changed = rules.differences(Rules())
        if keys := [key for key in changed if key in _REMEMBERING or key in dict(rules.rolling)]:
            names = listed([Rules.labelled(key) for key in keys])
            refusal = message("The method {} cannot apply {}. Use auto.", method, names)
            raise SettingError(refusal, ["method"])


def _for_each_group(pricings: Sequence[Pricing]) -> Pricing:
    return lambda prices, depth: Priced.join([price(prices, depth) for price in pricings])


def _partition(run: Run, master: Master) -> Callable[[Prices, int], Priced]:
    return lambda prices, _: Priced.join(
        run.side_by_side(
            lambda worker: price_by_partition(worker, master.scope, prices), run.workers
        )
    )


def _until_stall(run: Run, generation: ColumnGeneration, share: float) -> None:
    before = -math.inf
    while run.incumbent.lp_value > before * (1 + _STALL_GAIN[run.options.method]):
        before = run.incumbent.lp_value
        generation.advance(share, iterations=Published.stall_iterations)


def _choose_by_mip(run: Run, pool: Master, share: float) -> None:
    """With an iteration limit, the MIP gets a node for each iteration that is left."""
    budget, limit = run.budget, run.options.iteration_limit
    if not run.may_iterate or budget.share_used >= share or not len(pool.columns):
        return
    options: dict[str, float] = {"time_limit": run.options.time_limit * share - budget.seconds}
    if limit is not None:
        options = {"mip_max_nodes": math.ceil(limit * share - budget.iterations)}
    start = np.isin(run.instance.keys(pool.columns), run.instance.keys(run.incumbent.best))
    for chosen in solutions(pool.packing(), start, budget, **options):
        if chosen is not None:
            run.incumbent.offer_plan(pool.columns[chosen])
        run.incumbent.report()
    run.end_iteration()
