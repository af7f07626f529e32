"""What pricing is given, and what it gives back."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Self

import numpy as np

from solver.engine.arrays.columns import Columns
from solver.engine.arrays.kernel import Array
from solver.engine.pricing.subsets import Subsets


@dataclass(frozen=True)
class Prices:
    """The master's duals. A pairing's reduced profit is its value less these."""

    legs: Array
    """The price of each leg, by id."""
    crew: Array | float = 0.0
    """The price of a crew: for each group, or one for all."""
    subsets: Subsets | None = None

    def of_crew(self, group: int) -> float:
        return float(self.crew[group] if isinstance(self.crew, np.ndarray) else self.crew)


@dataclass(frozen=True)
class Priced:
    """The pairings that pricing found, and its bounds on those that it did not."""

    columns: Columns
    """Pairings with a positive reduced profit."""
    flights: Array
    flight_bounds: Array
    """For each of `flights`, a bound on the pairings that operate it first (or last, in label
    setting).

    It bounds the reduced profit less surcharges. If a flight is listed twice, the greater counts.
    """
    surcharge: float
    """The total that the search added to the flights' prices: see `Effort.surcharge`."""
    is_exact: bool
    work: int = 0
    profit_found: float = 0.0
    """The reduced profit of all `columns`, less surcharges."""

    @classmethod
    def join(cls, parts: Sequence[Self]) -> Self:
        """Combine the results of searches from different first legs, or for different groups."""
        return cls(
            Columns.join([part.columns for part in parts]),
            np.concatenate([np.empty(0, np.int32), *(part.flights for part in parts)]),
            np.concatenate([np.empty(0), *(part.flight_bounds for part in parts)]),
            sum(part.surcharge for part in parts),
            all(part.is_exact for part in parts),
            sum(part.work for part in parts),
            sum(part.profit_found for part in parts),
        )

    @cached_property
    def bound_by_flight(self) -> Array:
        """Of the flights listed, each once."""
        flights, places = np.unique(self.flights, return_inverse=True)
        bounds = np.zeros(len(flights))
        np.maximum.at(bounds, places, self.flight_bounds)
        return bounds

    def excess(self, most_crews: float) -> float:
        """A bound on the total reduced profit of any solution with at most `most_crews` pairings.

        No two of its pairings share a flight, so each flight's bound counts at most once.
        """
        best_first = np.sort(self.bound_by_flight)[::-1]
        return self.surcharge + float(best_first[: math.ceil(most_crews)].sum())
