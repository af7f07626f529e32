"""The one order of preference among plans. The search, sweeps and verdicts all ask it."""

from collections.abc import Sequence
from typing import NamedTuple, Self

from solver.model.pairing import Pairing
from solver.model.plan import Plan
from solver.model.problem import Problem
from solver.model.progress import Summary, cost_tolerance

_ROUNDING = 1e-12
_SAME_FLIGHTS = 2e-3
"""Charges for changes make coverage fractional, and the search takes closer values for equal."""


class Score(NamedTuple):
    """Plans compare as these tuples do. Greater is better, so crews, say, are negative."""

    must_fly: int
    """Must-fly flights covered, plus the crews under way that are brought back to their base."""
    value: float
    """The flights covered, or else minus the total cost. The charge for changes is taken off."""
    legs_moved: int
    """In a revision: the legs that the old plan's crews gain and lose."""
    crews: float
    """Pilots, where every group states them."""
    breaks: int
    deadheads: int
    time_away: float

    @classmethod
    def of(
        cls,
        must_fly: int,
        value: float,
        legs_moved: int,
        crews: float,
        breaks: int,
        deadheads: int,
        minutes_away: float,
    ) -> Self:
        """Rounded, so that the order of a sum never decides."""
        details = -breaks, -deadheads, -round(minutes_away, 6)
        return cls(must_fly, round(value, 6), -legs_moved, -crews, *details)

    @property
    def essentials(self) -> tuple[float, ...]:
        """All before the breaks. Only a gain in these replaces pairings of a warm start."""
        return self[:4]


def score(problem: Problem, pairings: Sequence[Pairing]) -> Score:
    flown = {flight for pairing in pairings for flight in pairing.operated}
    flown.intersection_update(problem.schedule.flights)
    cost, charge, homecomings = None, 0.0, 0
    if commitments := problem.commitments:
        charge = commitments.charge(pairings)
        homecomings = commitments.homecomings(pairings)
    if problem.costs:
        uncovered = (flight for flight in problem.schedule.flights if flight not in flown)
        cost = problem.crews.cost(pairings, uncovered).total
    return Score.of(
        must_fly=len(flown & problem.steering.must_fly) + homecomings,
        value=(len(flown) if cost is None else -cost) - charge,
        legs_moved=commitments.legs_moved(pairings) if commitments else 0,
        crews=sum(map(problem.crews.size_of, pairings)),
        breaks=sum(pairing.break_after is not None for pairing in pairings),
        deadheads=sum(pairing.deadheads for pairing in pairings),
        minutes_away=sum(
            pairing.span_minutes(problem.crews.rules_of(pairing)) for pairing in pairings
        ),
    )


def net_value(summary: Summary) -> float:
    """`Score.value`, from a plan's figures."""
    return (summary.covered if summary.cost is None else -summary.cost) - summary.charge


def essentials_of(summary: Summary) -> tuple[float, ...]:
    """`Score.essentials` as far as a plan's figures have them: without the legs moved."""
    return summary.must_fly_covered, net_value(summary), -summary.staff.used


def value_tolerance(value: float, in_money: bool) -> float:
    """Values this close to `value` count as equal to it."""
    return cost_tolerance(abs(value)) if in_money else _SAME_FLIGHTS


def is_as_good(new: Summary, old: Summary) -> bool:
    """In must-fly flights and in value, each by itself. The bound on crews is for such plans."""
    if new.must_fly_covered < old.must_fly_covered:
        return False
    return net_value(new) >= net_value(old) - _ROUNDING * abs(net_value(old))


class Scale(NamedTuple):
    """How two plans for different problems are measured alike."""

    in_money: bool
    after_charge: bool
    in_pilots: bool


class Bounded(NamedTuple):
    """At the first three levels: what a plan has, and the best that its bounds leave possible."""

    must_fly: int
    most_must_fly: int
    value: float
    best_value: float
    crews: int
    fewest_crews: int

    @classmethod
    def of(cls, plan: Plan, scale: Scale) -> Self:
        problem, summary, commitments = plan.problem, plan.summary, plan.problem.commitments
        wanted = problem.steering.must_fly.intersection(problem.schedule.flights)
        wanted -= problem.steering.subcontracted
        must_fly, most = len(wanted.difference(plan.uncovered)), len(wanted)
        if commitments:
            must_fly += commitments.homecomings(plan.pairings)
            most += len(commitments.to_bring_home)
        value: float
        best: float
        if scale.after_charge:
            value = net_value(summary)
            best = value + (summary.room_after_charge or 0)
        elif scale.in_money:
            value, best = -(summary.cost or 0), -(summary.cost_bound or 0)
        else:
            value, best = summary.covered, summary.most_coverable
        crews, fewest = len(plan.pairings), summary.crews_bound
        if scale.in_pilots:
            crews, fewest = sum(map(problem.crews.size_of, plan.pairings)), summary.pilots_bound
        most = most if summary.must_fly_bound is None else summary.must_fly_bound
        return cls(must_fly, most, value, best, crews, fewest or 0)

    @property
    def has_most_must_fly(self) -> bool:
        """If not, a plan with more would come first, whatever its value."""
        return self.must_fly >= self.most_must_fly

    def outdoes_must_fly(self, other: Self) -> bool:
        return self.must_fly > other.most_must_fly

    def outdoes_value(self, other: Self, margin: float) -> bool:
        """That of every plan for the other's problem with as many must-fly flights as the other."""
        return self.value > other.best_value + margin

    def outdoes_crews(self, other: Self, margin: float) -> bool:
        """No plan for the other's problem does better, or as well with so few crews."""
        is_matched = other.has_most_must_fly and self.value >= other.best_value - margin
        return is_matched and self.crews < other.fewest_crews
