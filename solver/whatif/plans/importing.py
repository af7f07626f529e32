"""Making a plan of an airline's own pairings, whether or not they keep our rules."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from solver.files.pairings.reader import read_pairings
from solver.files.pairings.results import Trip
from solver.files.reading.results import Source
from solver.model import CrewGroup, Pairing, Plan, Problem, StopReason, Summary, Violation
from solver.model.crews.crews import Crews
from solver.model.objective import score
from solver.model.pairing import in_order
from solver.model.text.wording import listed, quoted
from solver.whatif.plans.editing import break_positions
from solver.whatif.plans.mending import Mending, mendings_for
from solver.whatif.plans.restating import fault_notes, operated_by


@dataclass(frozen=True)
class Imported:
    """The outcome of `import_pairings`."""

    plan: Plan
    """Every trip under its own id, the illegal ones too. It claims no bound."""
    account: tuple[str, ...]
    """What became of the table's rows and what was assumed, in sentences."""

    @property
    def faults(self) -> tuple[Violation, ...]:
        """All that makes the plan illegal, with each leg that matches no one flight."""
        return self.plan.faults

    @cached_property
    def mendings(self) -> tuple[Mending, ...]:
        """The faults by rule, with the value that would admit them. The commonest comes first."""
        return mendings_for(self.plan)


def import_pairings(
    source: Source, problem: Problem, *, answers: Mapping[str, str] | None = None
) -> Imported:
    """The table of pairings in `source`, as a plan under the schedule and settings of `problem`.

    `answers` is as for `read_pairings`. The plan's schedule gains the table's commercial flights.
    The plan is no revision, and has no locks.
    """
    table = read_pairings(source, problem.schedule, answers=answers)
    commercial = (*problem.schedule.commercial, *table.commercial)
    problem = replace(
        problem,
        schedule=replace(problem.schedule, commercial=commercial),
        steering=replace(problem.steering, locked=()),
        revision=None,
    )
    crews, trips = problem.crews, [trip for trip in table.trips if trip.legs]
    pairings = in_order(crews.placed([_arranged(trip, crews) for trip in trips]))
    unmatched = tuple(Violation(leg.trip, "unknown_flight", str(leg)) for leg in table.unmatched)
    plan = Plan(problem, pairings, _summary(problem, pairings), unmatched=unmatched)
    account = (*table.account, *_remarks(plan, trips))
    return Imported(replace(plan, notes=fault_notes(plan)), account)


def _stated_groups(trip: Trip, crews: Crews) -> list[CrewGroup]:
    named = [group for group in crews.groups if group.name == trip.group] or [
        group for group in crews.groups if group.name.casefold() == trip.group.casefold()
    ]
    based = (g for g in crews.groups if g.base and trip.base and not crews.is_away(g, trip.base))
    return named or list(based)


def _arranged(trip: Trip, crews: Crews) -> Pairing:
    """With the group and the break that leave fewest faults, where the table does not say."""
    bare, stated = Pairing(trip.legs, trip.break_after, id=trip.id), _stated_groups(trip, crews)
    ways = [
        replace(bare, group=group.name, break_after=place)
        for group in stated or crews.groups
        for place in (
            [trip.break_after]
            if trip.states_break
            else break_positions(bare, trip.legs, crews.rules_of(group))
        )
    ]
    best = min(ways, key=lambda way: len(crews.check(way)))
    return best if stated else replace(best, group="")  # `placed` then minds the caps.


def _summary(problem: Problem, pairings: Sequence[Pairing]) -> Summary:
    """With the bounds that hold for any plan: every flight, at no cost."""
    crews, flights, operated = problem.crews, problem.schedule.flights, operated_by(pairings)
    uncovered = [flight for flight in flights if flight not in operated]
    return Summary(
        flights=len(flights),
        covered=len(flights) - len(uncovered),
        crews=len(pairings),
        lp_value=len(flights) - len(uncovered),
        upper_bound=len(flights),
        lp_proven=False,
        seconds=0.0,
        cost=crews.cost(pairings, uncovered).total if problem.costs else None,
        cost_bound=0.0 if problem.costs else None,
        must_fly_covered=score(problem, pairings).must_fly,
        must_fly_bound=len(problem.steering.must_fly) or None,
        pilots=sum(map(crews.size_of, pairings)) if crews.counts_pilots else None,
        lp_seconds=None,
        stop_reason=StopReason.IMPORTED,
    )


def _remarks(plan: Plan, trips: Sequence[Trip]) -> Iterator[str]:
    unplaced = [trip for trip in trips if not _stated_groups(trip, plan.problem.crews)]
    if names := sorted({quoted(trip.group) for trip in unplaced if trip.group}):
        yield f"No group of crews is named {listed(names)}, so those trips go where they fit best."
    if bases := sorted({quoted(trip.base) for trip in unplaced if trip.base}):
        yield f"No group of crews is based at {listed(bases)}, so that base is not checked."
    if twice := [f"{v.pairing}: {v.detail}" for v in plan.faults if v.rule == "operated_twice"]:
        yield f"Operated by two trips: {listed(twice, '; ')}."
