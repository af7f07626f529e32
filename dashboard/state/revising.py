"""Whether the next solve revises a plan, and on what terms."""

from dataclasses import dataclass, replace
from enum import StrEnum
from typing import Self

from solver.model import Plan, Revision, Schedule
from solver.model.flights.clock import DAY
from solver.model.flights.schedule import service_of
from solver.whatif.plans.revising import cut_off_of, new_revision


class Basis(StrEnum):
    """Which plan the next solve revises: the one whose crews have been told their trips."""

    AS_BEFORE = "as_before"
    """The one that the open plan revises, if any. For other flights, the planner must choose."""
    OPEN_PLAN = "open_plan"
    AFRESH = "afresh"


@dataclass(frozen=True)
class Terms:
    basis: Basis = Basis.AS_BEFORE
    now: int | None = None
    """The cut-off for revising the open plan. It cannot be before that plan's own cut-off."""
    change_cost: float = Revision.change_cost

    @classmethod
    def of(cls, plan: Plan) -> Self:
        """The terms on which `plan` was solved."""
        revision = plan.problem.revision
        return cls(change_cost=revision.change_cost) if revision else cls()

    def revision(self, plan: Plan, name: str) -> Revision | None:
        """`plan` is the open one, and `name` is what a revision of it calls it."""
        if self.basis == Basis.OPEN_PLAN:
            return new_revision(plan, later(self.now, cut_off_of(plan)), self.change_cost, name)
        if self.basis == Basis.AS_BEFORE and plan.problem.revision:
            return replace(plan.problem.revision, change_cost=self.change_cost)
        return None


@dataclass(frozen=True)
class Lineage:
    """The ids of the open plan's scenario, and of the one that it revises."""

    own: int | None = None
    parent: int | None = None


def carries_on(old: Schedule, new: Schedule) -> bool:
    """Whether `new` has some of the same services, on the same days or straight after them."""
    if not (old.flights and new.flights):
        return False
    last_day = max(flight.arrival for flight in old.flights) // DAY * DAY
    if _first_day(new) > last_day + DAY or new.flights[-1].departure < _first_day(old):
        return False
    services = [set(map(service_of, each.flights)) for each in (old, new)]
    return not services[0].isdisjoint(services[1])


def usual_cut_off(plan: Plan, new: Schedule) -> int | None:
    """The first day of `new` if it begins later, so that earlier days do not seem cancelled."""
    begins_later = _first_day(new) > _first_day(plan.problem.schedule)
    return later(cut_off_of(plan), _first_day(new) if begins_later else None)


def later(*moments: int | None) -> int | None:
    return max((moment for moment in moments if moment is not None), default=None)


def _first_day(schedule: Schedule) -> int:
    return schedule.flights[0].departure // DAY * DAY
