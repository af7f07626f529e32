"""A rule tuning meeting: the rules under discussion, the tries so far, and the baseline."""

from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import dataclass
from typing import Any, Self

from dashboard.state.revising import Lineage
from solver.model import InputError, Plan, Schedule

USUAL_RULES = ("max_duty_hours", "min_layover_hours", "max_span_days", "min_break_days")
_MOST_TRIES = 30


@dataclass(frozen=True, eq=False)
class Try:
    number: int
    """Among the tries on its flights."""
    plan: Plan
    lineage: Lineage


@dataclass
class Meeting:
    is_open: bool = False
    rules: tuple[str, ...] = USUAL_RULES
    tries: tuple[Try, ...] = ()
    """Each plan that the tab has had, oldest first."""
    baselines: tuple[tuple[Try, str], ...] = ()
    """With their names. Each schedule may have one."""

    def add(self, plan: Plan, lineage: Lineage) -> Try:
        """A plan or a scenario that is there already stays the try that it is."""
        for each in self.tries:
            if each.plan is plan or (lineage.own and each.lineage.own == lineage.own):
                return each
        numbers = (each.number for each in self.tries_on(plan.problem.schedule))
        new = Try(1 + max(numbers, default=0), plan, lineage)
        older = self.tries[: 1 - _MOST_TRIES]
        pinned = dict(self.baselines)
        self.tries = (*(each for each in self.tries if each not in older or each in pinned), new)
        return new

    def tries_on(self, schedule: Schedule) -> list[Try]:
        return [t for t in self.tries if t.plan.problem.schedule.flights == schedule.flights]

    def pin(self, new: Try, name: str) -> None:
        same_flights = self.tries_on(new.plan.problem.schedule)
        others = (pin for pin in self.baselines if pin[0] not in same_flights)
        self.baselines = (*others, (new, name))

    def baseline_on(self, schedule: Schedule) -> Try | None:
        return next(
            (each for each in self.tries_on(schedule) if each in dict(self.baselines)), None
        )

    def to_dict(self) -> dict[str, Any]:
        """The plans are in the scenario store."""
        return {
            "is_open": self.is_open,
            "rules": self.rules,
            "tries": [(t.number, t.lineage.own, t.lineage.parent) for t in self.tries],
            "baselines": [(each.lineage.own, name) for each, name in self.baselines],
        }

    @classmethod
    def from_dict(cls, saved: Mapping[str, Any], load: Callable[[int], Plan]) -> Self:
        """Without the tries whose scenarios are gone."""
        tries = {}
        for number, own, parent in saved["tries"]:
            with suppress(InputError):
                tries[own] = Try(number, load(own), Lineage(own, parent))
        baselines = tuple((tries[own], name) for own, name in saved["baselines"] if own in tries)
        return cls(saved["is_open"], tuple(saved["rules"]), tuple(tries.values()), baselines)
