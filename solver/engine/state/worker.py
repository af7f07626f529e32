"""One thread's share of a search."""

import copy
from collections.abc import Callable
from typing import Self

import numpy as np

from solver.engine.arrays.instance import Instance
from solver.engine.pricing.layout import Tables
from solver.engine.pricing.pricer import Pricer


class Worker:
    """Each has its own random numbers and work space, so that results do not depend on timing."""

    def __init__(
        self,
        instance: Instance,
        seed: list[int],
        halted: Callable[[], bool],
        tables: Tables | None = None,
    ) -> None:
        self.instance = instance
        self.rng = np.random.default_rng(seed)
        self.halted = halted
        self.pricer = Pricer(instance, self.rng, halted, tables=tables)

    def for_instance(self, instance: Instance) -> Self:
        """The same thread's worker, for other values on the same legs."""
        other = copy.copy(self)
        other.instance, other.pricer = instance, self.pricer.for_instance(instance)
        return other
