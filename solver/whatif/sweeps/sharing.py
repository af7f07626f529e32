"""Sharing plans among a sweep's points, so that none shows less than a plan known to be legal."""

from collections import defaultdict, deque
from collections.abc import Iterable, Sequence
from dataclasses import replace

from solver.model import (
    Costs,
    Pairing,
    Plan,
    Problem,
    Rules,
)
from solver.model.costs import Usage, cost_of_flying
from solver.model.crews.group_assignment import GroupAssignment
from solver.model.deadheads import with_fewer_deadheads
from solver.model.demands import usable_pairings
from solver.model.flights.clock import HOUR
from solver.model.objective import Score, score
from solver.model.revision.identity import identified
from solver.whatif.plans.restating import kept_locks, operated_by, with_pairings, with_summary


def best_seed(problem: Problem, plans: Iterable[Plan]) -> Plan | None:
    """The plan of which most is still legal for `problem`."""

    def worth(plan: Plan) -> Score:
        if commitments := problem.commitments:
            usable = identified(commitments, usable_pairings(problem, plan.pairings)[0])
            return score(problem, commitments.with_history(usable))
        crews, must_fly = problem.crews, problem.steering.must_fly
        wanted_first = sorted(
            plan.pairings, key=lambda p: (-len(must_fly.intersection(p.operated)), -len(p.operated))
        )
        assignment = GroupAssignment(crews.groups)
        seated = [p for p in wanted_first if assignment.add(crews.choices_for(p))]
        kept = [
            replace(p, group=name)
            for p, name in zip(seated, assignment.assigned_groups, strict=True)
        ]
        return score(problem, kept[: problem.steering.max_crews])

    return max(plans, key=worth, default=None)


def is_plan_for(problem: Problem, plan: Plan) -> bool:
    """Whether `plan`, whatever it was solved for, is legal here and keeps the marks and locks."""
    own, steering = plan.problem, problem.steering
    if (own.schedule, own.revision) != (problem.schedule, problem.revision):
        return False
    if steering.subcontracted & operated_by(plan.pairings) or problem.violations(plan.pairings):
        return False
    return set(usable_pairings(problem, steering.locked)[0]) <= set(plan.pairings)


def no_worse_than(known: Plan, plan: Plan) -> Plan:
    """`plan`, with the pairings of `known` if those will do and are better."""
    problem = plan.problem
    if not is_plan_for(problem, known):
        return plan
    return _adopt(plan, _Offer(problem, plan.pairings), _Offer(problem, known.pairings)) or plan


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
                if better.pairings != self.plans[giver].pairings:  # Deadheads were dropped.
                    pairs += [(taker, other) for other in self.plans]
        return changed

    def _put(self, index: int, plan: Plan) -> None:
        self.plans[index], self._offers[index] = plan, _Offer(plan.problem, plan.pairings)


class _Offer:
    """One point's pairings, measured once, since they are scored at every other point."""

    def __init__(self, problem: Problem, pairings: Sequence[Pairing]) -> None:
        crews, flown = problem.crews, operated_by(pairings)
        self.pairings = [replace(p, group=crews.group_of(p).name) for p in crews.placed(pairings)]
        self._by_group = [[p for p in self.pairings if p.group == g.name] for g in crews.groups]
        self._quoted = 0.0
        self._unquoted_hours: dict[tuple[int, ...], float] = defaultdict(float)
        """Uncovered block hours, by the indices of the groups that may operate those flights."""
        for flight in problem.schedule.flights if problem.costs else ():
            if flight in flown:
                continue
            if (price := crews.own_price(flight)) is None:
                able = (n for n, g in enumerate(crews.groups) if crews.may_operate(g, flight))
                self._unquoted_hours[tuple(able)] += flight.block_minutes / HOUR
            else:
                self._quoted += price
        self._measured: dict[tuple[object, ...], tuple[Score, list[list[Usage]]]] = {}

    def score(self, problem: Problem) -> Score:
        """The same as `objective.score`, but quick for problems that differ only in their rates."""
        crews, commitments = problem.crews, problem.commitments
        terms = (
            *((_timing(crews.rules_of(g)), crews.size_of(g)) for g in crews.groups),
            # The rules decide which group takes over a crew whose own is gone.
            *(each.pairing.group for each in (commitments.begun if commitments else ())),
        )
        if terms not in self._measured:
            usage = [
                [Usage.of(pairing, crews.rules_of(group), crews.links_of(group)) for pairing in own]
                for group, own in zip(crews.groups, self._by_group, strict=True)
            ]
            self._measured[terms] = score(replace(problem, costs=None), self.pairings), usage
        unpriced, usage = self._measured[terms]
        if problem.costs is None:
            return unpriced
        rates = [crews.costs_of(group) or problem.costs for group in crews.groups]
        total = self._subcontracting(rates, problem.costs)
        total += sum(each.total for each in map(cost_of_flying, usage, rates))
        if commitments:
            total += commitments.charge(self.pairings)
        return unpriced._replace(value=-round(total, 6))

    def fits_caps(self, problem: Problem) -> bool:
        caps = (group.max_crews for group in problem.crews.groups)
        fits_groups = all(map(_is_within, self._by_group, caps))
        return fits_groups and _is_within(self.pairings, problem.steering.max_crews)

    def is_legal(self, problem: Problem) -> bool:
        for place, pairing in enumerate(self.pairings):
            if problem.crews.check(pairing):
                # It is likely to be the one at fault at the next point too.
                self.pairings.insert(0, self.pairings.pop(place))
                return False
        return _keeps_the_past(problem, self.pairings)

    def _subcontracting(self, rates: Sequence[Costs], common: Costs) -> float:
        return self._quoted + sum(
            hours * min(each.cost_per_block_hour for each in [rates[n] for n in able] or [common])
            for able, hours in self._unquoted_hours.items()
        )


def _timing(rules: Rules) -> tuple[float, ...]:
    """The rules that decide a pairing's layovers and its time away."""
    return rules.report_minutes, rules.release_minutes, rules.min_layover_hours


def _is_within(pairings: Sequence[Pairing], cap: int | None) -> bool:
    return cap is None or len(pairings) <= cap or all(pairing.history for pairing in pairings)


def _keeps_the_past(problem: Problem, pairings: Sequence[Pairing]) -> bool:
    """The rules decide whether a break can still begin, so this may differ between points."""
    if (commitments := problem.commitments) is None:
        return True
    groups = {pairing.id: pairing.group for pairing in pairings}
    in_own_groups = all(groups.get(each.id) == each.past.group for each in commitments.begun)
    return in_own_groups and not any(commitments.violations(pairings))


def _adopt(plan: Plan, held: _Offer, offer: _Offer) -> Plan | None:
    """`plan` with the offer's pairings, or None unless those are legal for it and better."""
    problem, pairings = plan.problem, offer.pairings
    own = held.score(problem)
    if not offer.fits_caps(problem) or offer.score(problem) <= own or not offer.is_legal(problem):
        return None
    # The bound takes each lock as given, in its group.
    locks = kept_locks(plan)
    if not {(p, p.group) for p in held.pairings if p in locks} <= {(p, p.group) for p in pairings}:
        return None
    pairings = [p if p in locks else with_fewer_deadheads(problem, p) for p in pairings]
    if _Offer(problem, pairings).score(problem) <= own:
        return None
    adopted = with_pairings(plan, pairings, plan.summary.stop_reason)
    return with_summary(adopted, adopted.summary)
