"""Sharing plans among a sweep's points, so that none shows less than a plan known to be legal."""

from collections import deque
from collections.abc import Iterable, Sequence
from dataclasses import asdict, replace

from solver.model import (
    CostBreakdown,
    Costs,
    Pairing,
    Phase,
    Plan,
    Problem,
    Progress,
    Rules,
    StopReason,
    check_pairing,
)
from solver.model.deadheads import without_needless_deadheads
from solver.model.objective import Score, score
from solver.whatif.plans.restating import kept_locks, operated_by, with_pairings

_UNIT_RATES = Costs().updated(dict.fromkeys(Costs.specs(), 1))


def best_seed(problem: Problem, plans: Iterable[Plan]) -> Plan | None:
    """The plan of which most is still legal for `problem`."""

    def worth(plan: Plan) -> Score:
        legal = [p for p in plan.pairings if not check_pairing(p, problem.rules)]
        must_fly = problem.steering.must_fly
        legal.sort(key=lambda p: (-len(must_fly.intersection(p.operated)), -len(p.operated)))
        return score(problem, legal[: problem.steering.max_crews])

    return max(plans, key=worth, default=None)


class SharedPlans:
    """Plans for problems that differ only in their settings, by the index of their point."""

    def __init__(self) -> None:
        self.plans: dict[int, Plan] = {}
        self._offers: dict[int, _Offer] = {}

    def add(self, newcomer: int, plan: Plan) -> set[int]:
        """Let each plan give way to any that is legal and better there. Returns those changed."""
        others, changed = list(self.plans), set()
        self._put(newcomer, plan)
        pairs = deque([(n, newcomer) for n in others] + [(newcomer, n) for n in others])
        while pairs:
            giver, taker = pairs.popleft()
            if better := _adopt(self.plans[taker], self._offers[taker], self._offers[giver]):
                self._put(taker, better)
                changed.add(taker)
                if better.pairings != self.plans[giver].pairings:  # It shed deadheads, so is new.
                    pairs += [(taker, other) for other in self.plans]
        return changed

    def _put(self, index: int, plan: Plan) -> None:
        self.plans[index], self._offers[index] = plan, _Offer(plan.problem, plan.pairings)


class _Offer:
    """Pairings, measured once, since each is weighed at every other point of the sweep."""

    def __init__(self, problem: Problem, pairings: Sequence[Pairing]) -> None:
        self.pairings = list(pairings)
        flown = operated_by(pairings)
        uncovered = [flight for flight in problem.schedule.flights if flight not in flown]
        self._quoted = sum(flight.subcontract_cost or 0 for flight in uncovered)
        self._unquoted = [flight for flight in uncovered if flight.subcontract_cost is None]
        self._measured: dict[tuple[float, ...], tuple[Score, CostBreakdown]] = {}

    def score(self, problem: Problem) -> Score:
        """As the model scores them, but quickly for problems that differ only in their rates."""
        rules = problem.rules
        timing = rules.report_minutes, rules.release_minutes, rules.min_layover_hours
        if timing not in self._measured:
            amounts = _UNIT_RATES.of_plan(self.pairings, self._unquoted, rules)
            self._measured[timing] = score(replace(problem, costs=None), self.pairings), amounts
        unpriced, amounts = self._measured[timing]
        if problem.costs is None:
            return unpriced
        return unpriced._replace(value=-self._cost(problem.costs, amounts))

    def is_legal(self, rules: Rules) -> bool:
        for place, pairing in enumerate(self.pairings):
            if check_pairing(pairing, rules):
                # It is likely to be the one at fault at the next point too.
                self.pairings.insert(0, self.pairings.pop(place))
                return False
        return True

    def _cost(self, costs: Costs, amounts: CostBreakdown) -> float:
        total = (
            self._quoted
            + costs.cost_per_block_hour * amounts.subcontracting
            + costs.cost_per_crew * amounts.crews
            + costs.cost_per_day_away * amounts.days_away
            + costs.cost_per_layover * amounts.layovers
            + costs.cost_per_deadhead * amounts.deadheads
            + costs.cost_per_break * amounts.breaks
        )
        return round(total, 6)


def _adopt(plan: Plan, held: _Offer, offer: _Offer) -> Plan | None:
    problem, pairings = plan.problem, offer.pairings
    cap, own = problem.steering.max_crews, held.score(problem)
    if (cap is not None and len(pairings) > cap) or offer.score(problem) <= own:
        return None
    if not offer.is_legal(problem.rules) or not (locks := kept_locks(plan)) <= set(pairings):
        return None
    pairings = [p if p in locks else without_needless_deadheads(p, problem.crews) for p in pairings]
    if _Offer(problem, pairings).score(problem) <= own:
        return None
    adopted = with_pairings(plan, pairings, plan.summary.stop_reason)
    summary = adopted.summary
    if summary.is_optimal:
        summary = replace(summary, stop_reason=StopReason.OPTIMAL)
    elif summary.stop_reason == StopReason.OPTIMAL:  # It was, but with fewer must-fly flights.
        summary = replace(summary, stop_reason=StopReason.STALLED)
    figures = asdict(summary)
    del figures["lp_seconds"], figures["stop_reason"]
    history = (*plan.history, Progress(**figures, phase=Phase.DONE))
    return replace(adopted, summary=summary, history=history)
