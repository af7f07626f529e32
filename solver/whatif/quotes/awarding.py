"""The award: the quotes that cover the most open flights, and among those cost least."""

from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import accumulate, pairwise
from typing import Any

import numpy as np

from solver.engine.master.descent import Packing
from solver.engine.master.highs import solve_mip
from solver.model import Award, Flight, Plan, Quote
from solver.model.flights.schedule import by_departure
from solver.whatif.plans.restating import with_summary

_NO_SUB_MIPS: dict[str, Any] = {
    f"mip_heuristic_run_{name}": False for name in ("rins", "rens", "root_reduced_cost")
}
"""The LP of a cover is nearly whole, so these searches take longer than the proof they help."""


@dataclass(frozen=True)
class Awarding:
    """The result of `award`."""

    plan: Plan
    """With the same pairings, and the awarded flights marked as subcontracted."""
    awards: Mapping[Flight, Award]
    """The new ones, by departure. The plan's `Steering` also has the earlier ones."""
    bought: tuple[Quote, ...]
    """The quotes that won, each at its full price."""
    total: float
    """The price of those quotes, which is also the sum of `awards`."""
    unquoted: tuple[Flight, ...]
    """The open flights that nobody gets."""
    estimate: float | None
    """What the plan had reckoned for the awarded flights. None unless cost is the objective."""


def award(
    plan: Plan,
    quotes: Iterable[Quote],
    *,
    without: Iterable[str] = (),
    by_hand: Iterable[Quote] = (),
) -> Awarding:
    """Give the open flights of `plan` to the best set of `quotes`, proven best.

    A flight is open if it has no crew, is not yet subcontracted, and has not departed before a
    revision's cut-off. The bidders named in `without` get nothing. The quotes in `by_hand` get
    their flights whatever the price, and where two of them share a flight, the later one gets it.
    """
    problem = plan.problem
    left_out = {without} if isinstance(without, str) else set(without)
    given_away = problem.steering.subcontracted
    still_open = {f for f in plan.uncovered if f not in given_away and not problem.is_past(f)}
    awards: dict[Flight, Award] = {}
    bought = []

    def buy(chosen: Iterable[Quote]) -> None:
        for quote in chosen:
            if flights := [flight for flight in quote.flights if flight in still_open]:
                bought.append(quote)
                awards.update(_shares(quote, flights))
                still_open.difference_update(flights)

    buy(reversed([quote for quote in by_hand if quote.bidder not in left_out]))
    buy(_cheapest_cover([quote for quote in quotes if quote.bidder not in left_out], still_open))
    awards = {flight: awards[flight] for flight in by_departure(awards)}
    return Awarding(
        _with_awards(plan, awards),
        awards,
        tuple(sorted(bought, key=lambda quote: quote.flights[0].departure)),
        total=sum(map(_cents, bought)) / 100,
        unquoted=by_departure(still_open),
        estimate=sum(map(problem.crews.subcontract_cost, awards)) if problem.costs else None,
    )


def _cheapest_cover(quotes: Sequence[Quote], wanted: Collection[Flight]) -> list[Quote]:
    """Lots may overlap, so every flight that has a quote is covered. The largest come first."""
    row_of = {flight: row for row, flight in enumerate(by_departure(wanted))}
    cheapest: dict[tuple[int, ...], Quote] = {}
    # Sorted in full, so that the order of the files never decides a tie.
    for quote in sorted(quotes, key=lambda q: (q.price, len(q.flights), q.bidder, q.lot)):
        if rows := tuple(row_of[flight] for flight in quote.flights if flight in row_of):
            cheapest.setdefault(rows, quote)
    if not cheapest:
        return []
    columns = sorted(cheapest, key=lambda rows: (-len(rows), rows))
    refused = solve_mip(
        _refusals(columns, [_cents(cheapest[rows]) for rows in columns], len(row_of)),
        start=None,
        halted=lambda: False,
        **_NO_SUB_MIPS,
    )
    if refused is None:
        raise RuntimeError("HiGHS failed to choose among the quotes.")
    return [cheapest[rows] for rows, is_out in zip(columns, refused, strict=True) if not is_out]


def _refusals(columns: Sequence[tuple[int, ...]], prices: Sequence[int], flights: int) -> Packing:
    """The cover as a packing: refuse quotes worth the most, but never all those of one flight."""
    # Each quote has a row of its own too, so that it is refused only once.
    own = [(*rows, flights + place) for place, rows in enumerate(columns)]
    rows = np.array([row for column in own for row in column], dtype=np.int32)
    capacity = np.maximum(np.bincount(rows) - 1.0, 0)
    capacity[flights:] = 1
    starts = np.array([0, *accumulate(map(len, own))], dtype=np.int32)
    return Packing(starts=starts, rows=rows, value=np.array(prices, float), capacity=capacity)


def _cents(quote: Quote) -> int:
    return round(100 * quote.price)


def _shares(quote: Quote, flights: Sequence[Flight]) -> Iterator[tuple[Flight, Award]]:
    """By block time. The running total is what is rounded, so that the shares add up."""
    minutes = [0, *accumulate(flight.block_minutes for flight in flights)]
    paid = [round(_cents(quote) * (so_far / minutes[-1])) for so_far in minutes]
    for flight, (before, after) in zip(flights, pairwise(paid), strict=True):
        yield flight, Award(quote.bidder, (after - before) / 100, quote.lot)


def _with_awards(plan: Plan, awards: Mapping[Flight, Award]) -> Plan:
    if not awards:
        return plan
    old, summary = plan.problem.steering, plan.summary
    steering = replace(
        old, subcontracted=old.subcontracted.union(awards), awards={**old.awards, **awards}
    )
    new = replace(plan, problem=replace(plan.problem, steering=steering), spare_pairings=())
    if not (plan.cost_breakdown and new.cost_breakdown):
        return new
    cost = new.cost_breakdown.total
    if plan.is_imported:  # An imported plan has no bound to shift.
        return replace(new, summary=replace(summary, cost=cost))
    # Every plan that is legal now was legal before, and leaves these flights uncovered. So each
    # one's cost shifts by the same amount, and the bounds hold once they are shifted too.
    shift = cost - plan.cost_breakdown.total

    def shifted(amount: float | None) -> float:
        return min(cost, max(0.0, (amount or 0) + shift))

    bound, lp_cost = shifted(summary.cost_bound), shifted(summary.lp_cost)
    return with_summary(new, replace(summary, cost=cost, cost_bound=bound, lp_cost=lp_cost))
