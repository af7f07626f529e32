"""The result of a run."""

from dataclasses import dataclass, field
from functools import cached_property

from solver.model.costs import CostBreakdown
from solver.model.crews.groups import CrewGroup
from solver.model.flights.schedule import Flight
from solver.model.options import SolveOptions
from solver.model.pairing import Pairing, highest_number, with_ids
from solver.model.problem import Problem
from solver.model.progress import Progress, StopReason, Summary
from solver.model.rules.checker import Violation


@dataclass(frozen=True)
class GroupFigures:
    group: CrewGroup
    flights: int
    """Those that it may operate. Groups may share some."""
    covered: int
    """Those that it does operate."""
    crews: int
    pilots: int | None


@dataclass(frozen=True)
class Plan:
    """Legal `pairings` for a `problem`, in order of first departure.

    `summary` has the figures and bounds, `options` the search settings, and `history` the progress
    of the run. Only a plan that `is_imported` may be illegal, and then it has `faults`.
    """

    problem: Problem
    pairings: tuple[Pairing, ...]
    summary: Summary
    options: SolveOptions = field(default_factory=SolveOptions)
    history: tuple[Progress, ...] = ()
    notes: tuple[str, ...] = ()
    """What the planner should know: why the plan is empty, or which demands are not met."""
    spare_pairings: tuple[Pairing, ...] = field(default=(), compare=False, repr=False)
    """The LP's other pairings, which speed up a warm start. They are not stored."""
    edited: frozenset[Pairing] = frozenset()
    """Those of `pairings` that were changed by hand."""
    last_number: int = field(default=0, compare=False)
    """The highest that any crew's id has had, here or in the plans that this one came from."""
    unmatched: tuple[Violation, ...] = ()
    """Of an imported plan: the table's legs that fit no one flight, and so are in no pairing."""

    def __post_init__(self) -> None:
        revision = self.problem.revision
        last = max(self.last_number, revision.last_number if revision else 0)
        object.__setattr__(self, "pairings", with_ids(self.pairings, last))
        object.__setattr__(self, "last_number", max(last, highest_number(self.pairings)))

    @property
    def is_imported(self) -> bool:
        """Whether it came from a table of pairings. It then claims no bound."""
        return self.summary.is_imported

    @cached_property
    def faults(self) -> tuple[Violation, ...]:
        """All that makes an imported plan illegal. Empty for any other plan."""
        if not self.is_imported:
            return ()
        return (*self.unmatched, *self.problem.violations(self.pairings))

    @cached_property
    def pairing_ids(self) -> tuple[str, ...]:
        """The id of each pairing, in order."""
        return tuple(pairing.id for pairing in self.pairings)

    @cached_property
    def uncovered(self) -> tuple[Flight, ...]:
        """The flights to subcontract, by departure."""
        covered = {flight for pairing in self.pairings for flight in pairing.operated}
        return tuple(f for f in self.problem.schedule.flights if f not in covered)

    @cached_property
    def cost_breakdown(self) -> CostBreakdown | None:
        """The cost by component, or None unless cost is the objective."""
        problem = self.problem
        return problem.crews.cost(self.pairings, self.uncovered) if problem.costs else None

    @cached_property
    def by_group(self) -> tuple[GroupFigures, ...]:
        """For each group of crews: its flights, how many it covers, its crews and its pilots."""
        crews, flights = self.problem.crews, self.problem.schedule.flights
        figures, scheduled = [], set(flights)
        for group in crews.groups:
            own = [pairing for pairing in self.pairings if crews.group_of(pairing) == group]
            figures.append(
                GroupFigures(
                    group,
                    flights=sum(crews.may_operate(group, flight) for flight in flights),
                    covered=sum(len(scheduled.intersection(p.operated)) for p in own),
                    crews=len(own),
                    pilots=(each := crews.pilots_of(group)) and each * len(own),
                )
            )
        return tuple(figures)

    @property
    def was_stopped_too_soon(self) -> bool:
        """Whether the run was stopped with nothing to show beyond the pairings it was given."""
        summary = self.summary
        has_found_some = self.pairings and (summary.pairings_generated or summary.iterations)
        return summary.stop_reason == StopReason.STOPPED and not has_found_some
