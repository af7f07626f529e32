"""The one order of preference among plans. The search, sweeps and verdicts all ask it."""

from collections.abc import Sequence
from typing import NamedTuple, Self

from solver.model.pairing import Pairing
from solver.model.problem import Problem


class Score(NamedTuple):
    """The greater is the better, field by field, so what is unwanted is negative."""

    must_fly: int
    """With the crews under way that are brought back to their base."""
    value: float
    """Flights covered, or less the total cost, and then less the charge for changes."""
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
        crews: float,
        breaks: int,
        deadheads: int,
        minutes_away: float,
    ) -> Self:
        """Rounded, so that the order of a sum never decides."""
        return cls(must_fly, round(value, 6), -crews, -breaks, -deadheads, -round(minutes_away, 6))

    @property
    def essentials(self) -> tuple[float, ...]:
        """The levels that are worth changing pairings for, once a planner has seen them."""
        return self[:3]


def score(problem: Problem, pairings: Sequence[Pairing]) -> Score:
    flown = {flight for pairing in pairings for flight in pairing.operated}
    flown.intersection_update(problem.schedule.flights)
    cost, charge, homecomings = None, 0.0, 0
    if commitments := problem.commitments:
        charge = sum(each.charge for each in commitments.not_kept(pairings))
        homecomings = commitments.homecomings(pairings)
    if problem.costs:
        uncovered = (flight for flight in problem.schedule.flights if flight not in flown)
        cost = problem.crews.cost(pairings, uncovered).total
    return Score.of(
        must_fly=len(flown & problem.steering.must_fly) + homecomings,
        value=(len(flown) if cost is None else -cost) - charge,
        crews=sum(map(problem.crews.size_of, pairings)),
        breaks=sum(pairing.break_after is not None for pairing in pairings),
        deadheads=sum(pairing.deadheads for pairing in pairings),
        minutes_away=sum(
            pairing.span_minutes(problem.crews.rules_of(pairing)) for pairing in pairings
        ),
    )
