"""A revision's history, which no search can change.

Each crew under way has an *anchor*: a leg id that stands for its whole history, and that has a row
in the master as a flight does. A column that starts with an anchor is that crew's way to go on, and
is worth what it adds. Such crews are in groups of their own, with no charge or cap on a crew.
"""

from dataclasses import dataclass, replace
from typing import Any, Self

from solver.model import Flight, Problem, Standing
from solver.model.revision.commitments import Commitment


@dataclass(frozen=True)
class Past:
    under_way: tuple[Commitment, ...] = ()
    """Those whose history does not bar them from going on."""
    flown: frozenset[Flight] = frozenset()
    """Of the schedule's flights."""
    must_fly: int = 0
    crews: int = 0
    pilots: int = 0
    cost: float = 0.0
    """Of the crews so far, less that of subcontracting what they have flown."""

    @classmethod
    def of(cls, problem: Problem) -> Self:
        commitments, crews = problem.commitments, problem.crews
        if commitments is None:
            return cls()
        pasts = [each.past for each in commitments.begun]
        flown = frozenset(f for past in pasts for f in past.operated)
        flown = flown.intersection(problem.schedule.flights)
        return cls(
            tuple(c for c in commitments.begun if c.is_under_way and not commitments.obstacle(c)),
            flown,
            must_fly=len(flown & problem.steering.must_fly),
            crews=len(pasts),
            pilots=sum(map(crews.size_of, pasts)),
            cost=crews.cost(pasts, []).total - crews.cost([], flown).total if problem.costs else 0,
        )

    def added_to(self, standing: Standing) -> Standing:
        """From the figures of what the search decides, to those of the whole plan."""
        flown = len(self.flown)
        amounts = {
            **dict.fromkeys(("covered", "lp_value", "upper_bound"), flown),
            **dict.fromkeys(("must_fly_covered", "must_fly_bound"), self.must_fly),
            **dict.fromkeys(("crews", "crews_bound"), self.crews),
            **dict.fromkeys(("pilots", "pilots_bound"), self.pilots),
            **dict.fromkeys(("cost", "lp_cost", "cost_bound"), self.cost),
        }
        figures: dict[str, Any] = {
            key: max(0, own + amount)
            for key, amount in amounts.items()
            if amount and (own := getattr(standing, key)) is not None
        }
        return replace(standing, **figures)
