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
    is_control: bool = False
    """Whether it is a baseline that was searched further, and no try of the planner's."""


@dataclass(frozen=True)
class Baseline:
    """What the tries on one schedule are measured against."""

    first: Try
    """The pinned try or, until there is one, the first."""
    best: Try
    """The best plan found since for the same settings, or else `first`."""
    pinned_as: str | None

    @property
    def name(self) -> str:
        return "First try" if self.pinned_as is None else self.pinned_as

    @property
    def further_name(self) -> str:
        return f"{self.name}, searched further"

    @property
    def best_name(self) -> str:
        return self.name if self.best is self.first else self.further_name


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
    furthered: tuple[tuple[Try, Try], ...] = ()
    """`Baseline.first` and `Baseline.best`, where they differ."""
    matched: frozenset[Try] = frozenset()
    """The tries whose effort the present baseline got too."""

    def add(self, plan: Plan, lineage: Lineage) -> Try:
        """Returns the new try, or the existing one if the list has this plan already."""
        if known := self._find(plan, lineage):
            if known.lineage.own is None:  # A page may list a plan just before it is stored.
                known.lineage = lineage
            return known
        new = Try(plan, lineage)
        older = self.tries[: 1 - _MOST_TRIES]
        needed = {*dict(self.baselines), *(each for pair in self.furthered for each in pair)}
        self.tries = (*(each for each in self.tries if each not in older or each in needed), new)
        self.matched = self.matched.intersection(self.tries)
        return new

    def tries_on(self, schedule: Schedule) -> list[Try]:
        return [t for t in self.tries if t.plan.problem.schedule.flights == schedule.flights]

    def pin(self, new: Try, name: str) -> None:
        schedule = new.plan.problem.schedule
        same_flights, before = self.tries_on(schedule), self.baseline(schedule)
        others = (pin for pin in self.baselines if pin[0] not in same_flights)
        self.baselines = (*others, (new, name))
        if before and new is not before.first:
            self.furthered = tuple(pair for pair in self.furthered if pair[0] not in same_flights)
            if new is not before.best:
                self.matched = self.matched.difference(same_flights)

    def baseline(self, schedule: Schedule) -> Baseline | None:
        """None if there is no try on these flights."""
        first = self.baseline_on(schedule) or next(iter(self.tries_on(schedule)), None)
        if first is None:
            return None
        best = dict(self.furthered).get(first, first)
        return Baseline(first, best, dict(self.baselines).get(first))

    def further(self, baseline: Baseline, better: Try) -> None:
        """Put `better` in the baseline's place. An earlier control is left to its scenario."""
        old = baseline.best
        is_outdone = old.is_control and old is not baseline.first
        tries = (each for each in self.tries if not (is_outdone and each is old))
        self.tries = tuple(dict.fromkeys([*tries, better]))
        self.furthered = tuple((dict(self.furthered) | {baseline.first: better}).items())

    def baseline_on(self, schedule: Schedule) -> Try | None:
        """The pinned try."""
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
