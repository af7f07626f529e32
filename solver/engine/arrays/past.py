"""A revision's history: what was flown before the cut-off, which no search can change.

Each crew under way has an *anchor*: one leg id that stands for its whole history. If a crew has
flown A, B and C, the column [anchor, D, E] is its pairing A, B, C, D, E, and is worth what D and E
add. An anchor has a row in the master, as a flight does, so the crew goes on in at most one way.
Such crews are in groups of their own, with no charge or cap on a crew.
"""

from dataclasses import dataclass, replace
from typing import Any, Self

from solver.model import Flight, Problem, Standing
from solver.model.revision.commitments import Commitment


@dataclass(frozen=True)
class Past:
    """The crews under way, and the totals of all that is history."""

    under_way: tuple[Commitment, ...] = ()
    """The crews under way whose history does not bar them from going on."""
    flown: frozenset[Flight] = frozenset()
    """The flights of the schedule that have been operated already."""
    must_fly: int = 0
    crews: int = 0
    pilots: int = 0
    cost: float = 0.0
    """The cost of the crews so far, less that of subcontracting what they have flown."""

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
        """Add the history to `standing`, which counts only what the search decides."""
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
