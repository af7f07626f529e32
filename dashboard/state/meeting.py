"""A rule tuning meeting: the rules under discussion, the tries so far, and the baseline."""

from dataclasses import dataclass

from dashboard.state.revising import Lineage
from dashboard.state.scenario_ids import Run, run_of
from solver.model import InputError, Plan, Schedule
from solver.whatif import Store

USUAL_RULES = ("max_duty_hours", "min_layover_hours", "max_span_days", "min_break_days")
_MOST_TRIES = 30


@dataclass(eq=False)
class Try:
    """A plan that the tab has had. It goes by the number of its scenario, `lineage.own`."""

    plan: Plan
    lineage: Lineage


@dataclass(frozen=True)
class AbsentTry:
    """A try whose plan is only in its scenario: format 1 saved no copy, or the copy is damaged."""

    lineage: Lineage
    baseline: str | None
    """The name under which the try was pinned, or None if it is not a baseline."""
    saved_at: str
    """When the tab last had the try. A scenario saved later only happens to have the same id."""
    witness: tuple[int, Run] | None
    """The id and run of some scenario in the try's store, to tell if the store was replaced."""

    def plan_in(self, store: Store) -> Plan | None:
        scenarios = {scenario.id: scenario for scenario in store.scenarios()}
        own = scenarios.get(self.lineage.own or 0)
        if own is None or own.saved_at.isoformat() > self.saved_at:
            return None
        number, run = self.witness or (0, ())
        if number in scenarios and run_of(scenarios[number].summary) != run:
            return None
        try:
            return store.load(own.id)
        except InputError:
            return None


@dataclass
class Meeting:
    is_open: bool = False
    rules: tuple[str, ...] = USUAL_RULES
    tries: tuple[Try, ...] = ()
    """Each plan that the tab has had, oldest first."""
    baselines: tuple[tuple[Try, str], ...] = ()
    """The pinned tries with their names, at most one for each schedule."""
    absent: tuple[AbsentTry, ...] = ()

    def add(self, plan: Plan, lineage: Lineage) -> Try:
        """Returns the new try, or the existing one if the list has this plan already."""
        if known := self._find(plan, lineage):
            if known.lineage.own is None:  # A page may list a plan just before it is stored.
                known.lineage = lineage
            return known
        new = Try(plan, lineage)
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

    def bring_back(self, absent: AbsentTry, plan: Plan) -> None:
        """List it again as the oldest try. A baseline that was pinned in the meantime stays."""
        self.absent = tuple(each for each in self.absent if each is not absent)
        again = Try(plan, absent.lineage)
        twin = self._find(plan, absent.lineage)
        if twin is None:
            self.tries = (again, *self.tries)
        if absent.baseline is not None and not self.baseline_on(plan.problem.schedule):
            self.pin(twin or again, absent.baseline)

    def _find(self, plan: Plan, lineage: Lineage) -> Try | None:
        for each in self.tries:
            if each.plan is plan or (each.lineage.own == lineage.own and each.plan == plan):
                return each
        return None
