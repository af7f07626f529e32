"""Whether the next solve repairs a plan, and on what terms."""

from dataclasses import dataclass, replace
from datetime import UTC, datetime
from typing import NamedTuple, Self

from solver.model import Plan, Revision, Schedule
from solver.model.flights.clock import DAY, to_minutes
from solver.model.flights.schedule import service_of
from solver.whatif.plans.revising import cut_off_of


class Base(NamedTuple):
    """The plan that Solve repairs, and the id of its scenario."""

    plan: Plan
    scenario: int | None

    @property
    def name(self) -> str:
        title = self.plan.problem.schedule.title
        return f"scenario {self.scenario}, {title}" if self.scenario else title


@dataclass(frozen=True)
class Terms:
    issue: str = ""
    """The key of the issue that these terms were chosen for."""
    is_afresh: bool = False
    now: int | None = None
    """The cut-off that the planner chose. With None it is `usual_cut_off`, which moves on."""
    change_cost: float = Revision.change_cost
    notice: float = 0
    is_for_open_plan: bool = False
    """Only in work saved by releases that issued no plans: the open plan was to be revised."""

    def as_in(self, revision: Revision) -> Self:
        return replace(
            self, is_afresh=False, change_cost=revision.change_cost, notice=revision.notice
        )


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


def usual_cut_off(plan: Plan, new: Schedule) -> int:
    """The present if it is within the plan, or else the plan's start. Never before its cut-off.

    If `new` is for later days, its first day is the start, or earlier days would seem cancelled.
    """
    start = _span(plan, new).start
    if _first_day(new) > _first_day(plan.problem.schedule) + DAY:
        start = _first_day(new)
    return max(start, present_within(plan, new) or start, cut_off_of(plan) or start)


def present_within(plan: Plan, new: Schedule) -> int | None:
    now = present()
    return now if now in _span(plan, new) else None


def present() -> int:
    return to_minutes(datetime.now(UTC).replace(second=0, microsecond=0))


def _span(plan: Plan, new: Schedule) -> range:
    flights = [*plan.problem.schedule.all_flights, *(p.legs[0].flight for p in plan.pairings)]
    start = min(flight.departure for flight in flights) // DAY * DAY
    return range(start, max(flight.arrival for flight in (*flights, *new.all_flights)))


def later(*moments: int | None) -> int | None:
    return max((moment for moment in moments if moment is not None), default=None)


def _first_day(schedule: Schedule) -> int:
    return schedule.flights[0].departure // DAY * DAY if schedule.flights else 0
