"""What the bounds under one cap on crews prove under another.

The plans are for one problem, with the same locks, and differ only in `max_crews`.
"""

import math
from collections.abc import Iterable
from dataclasses import replace

from solver.model import Plan, Summary
from solver.model.objective import is_as_good, net_value, value_tolerance
from solver.model.progress import cost_tolerance
from solver.whatif.plans.restating import with_summary


def with_bounds_of(plan: Plan, others: Iterable[Plan]) -> Plan:
    """`plan`, with any tighter bounds that follow from the others'. Itself if none do."""
    summary, cap = plan.summary, _cap(plan)
    for other in others:
        if _cap(other) >= cap:
            summary = _under_larger_cap(summary, cap, other.summary)
            if (pilots := other.summary.pilots_bound) and is_as_good(summary, other.summary):
                summary = replace(summary, pilots_bound=max(summary.pilots_bound or 0, pilots))
        elif _rules_out(other.summary, summary):
            summary = _needing(summary, int(_cap(other)) + 1)
        # This holds beyond the other's cap too, where every plan has more crews than its bound.
        if other.summary.crews_bound and is_as_good(summary, other.summary):
            summary = _needing(summary, other.summary.crews_bound)
    if summary == plan.summary:
        return plan
    if summary.pilots is not None and summary.crews_bound:
        crews = plan.problem.crews
        fewest = summary.crews_bound * min(map(crews.size_of, crews.groups))
        summary = replace(summary, pilots_bound=max(summary.pilots_bound or 0, fewest))
    return with_summary(plan, summary)


def _cap(plan: Plan) -> float:
    """The most crews that a plan can have. No cap drops one that has history."""
    cap, commitments = plan.problem.steering.max_crews, plan.problem.commitments
    return math.inf if cap is None else max(cap, len(commitments.begun) if commitments else 0)


def _under_larger_cap(own: Summary, cap: float, larger: Summary) -> Summary:
    """`own`, with what a run under a `larger` cap proves about its `cap`.

    A lower cap never does better. One below the larger run's `crews_bound` does strictly worse.
    """
    if own.must_fly_bound is not None and larger.must_fly_bound is not None:
        own = replace(own, must_fly_bound=min(own.must_fly_bound, larger.must_fly_bound))
    if own.must_fly_covered < larger.must_fly_covered:
        return own  # The larger's bounds are for plans with as many must-fly flights as it has.
    is_too_few = cap < (larger.crews_bound or 0)
    if own.room_after_charge is not None and larger.room_after_charge is not None:
        lead = net_value(larger) - net_value(own)
        room = max(0.0, round(lead + (0 if is_too_few else larger.room_after_charge), 6))
        own = replace(own, room_after_charge=min(own.room_after_charge, room))
        is_too_few = False  # Worse after the charge may still be better before it.
    if larger.cost is None:
        most = larger.covered - 1 if is_too_few else larger.upper_bound
        return replace(own, upper_bound=min(own.upper_bound, most))
    least = larger.cost if is_too_few else larger.cost_bound
    return replace(own, cost_bound=max(own.cost_bound or 0, least or 0))


def _rules_out(smaller: Summary, own: Summary) -> bool:
    """Whether it is proven that no plan within the smaller cap is as good as `own`."""
    most_must_fly = smaller.must_fly_bound or 0
    if most_must_fly != own.must_fly_covered:
        return most_must_fly < own.must_fly_covered
    if smaller.room_after_charge is not None:
        best = net_value(smaller) + smaller.room_after_charge
        return best < net_value(own) - value_tolerance(best, own.cost is not None)
    if own.cost is None:
        return smaller.most_coverable < own.covered
    return (smaller.cost_bound or 0) > own.cost + cost_tolerance(own.cost)


def _needing(summary: Summary, crews: int) -> Summary:
    return replace(summary, crews_bound=max(summary.crews_bound or 0, crews))
