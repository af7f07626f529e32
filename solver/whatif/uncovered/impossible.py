"""What stands in the way of flights that no legal pairing has."""

import math
from collections import defaultdict
from collections.abc import Iterator

from solver.model import CrewGroup, Flight, Problem
from solver.model.flights.schedule import service_of
from solver.model.text.plain_words import joined, message
from solver.whatif.uncovered.causes import Cause, Reason
from solver.whatif.uncovered.file_ends import FileEnds
from solver.whatif.uncovered.notice import barred_by_notice
from solver.whatif.uncovered.overlong import rules_for, too_long, why_too_long
from solver.whatif.uncovered.probe import Probe
from solver.whatif.uncovered.remedies import Remedy, find_remedies, mildest
from solver.whatif.uncovered.travel import Travel, find_bases_in_the_way


def explain_groupless(problem: Problem) -> dict[Flight, Reason]:
    """For each flight that no group may operate."""
    crews, flights = problem.crews, problem.schedule.all_flights
    groupless = [flight for flight in flights if not crews.groups_for(flight)]
    flown = {crews.family_of(flight) for flight in set(flights).difference(groupless)}

    def aircraft(flight: Flight) -> str:
        family = crews.family_of(flight)
        return crews.fleet_of(flight) if family in flown else family

    return {f: Reason(Cause.NO_GROUP, f"No group flies the {aircraft(f)}.") for f in groupless}


class Impossible:
    """Flights that some group may operate, but that are proven to be in no legal pairing.

    `find_causes` runs the few quick searches that name most causes. `explain` runs the many slow
    ones, so it is best left until last.
    """

    def __init__(self, problem: Problem, flights: set[Flight], file_ends: FileEnds) -> None:
        self._problem, self._flights = problem, flights
        self._overlong, self._dead_ends = too_long(problem, flights), _DeadEnds(problem)
        self._asked = flights - self._overlong
        self._file_ends, self._travel = file_ends, Travel(problem, self._asked)
        self._bases: dict[Flight, list[CrewGroup]] = {}
        self._short_notice: dict[Flight, str] = {}

    def find_causes(self, probe: Probe) -> None:
        self._short_notice = barred_by_notice(self._problem, self._asked, probe, share=0.3)
        self._file_ends.search_nearer_end(self._asked, probe.without_breaks(), share=0.4)
        self._travel.search_tickets(probe.without_breaks(), share=0.5)
        self._find_bases(probe.without_breaks())

    def _find_bases(self, probe: Probe) -> None:
        asked = self._asked.difference(self._file_ends.found, self._bases)
        self._bases |= find_bases_in_the_way(self._problem, asked, probe, share=0.25)

    def explain(self, probe: Probe) -> dict[Flight, Reason]:
        self._file_ends.search_wider(self._asked, probe, share=0.2)
        self._find_bases(probe)
        self._travel.search_all(probe, share=0.2)
        self._file_ends.shorten(self._asked, probe.without_breaks(), share=0.1)
        remedies, unsettled = find_remedies(self._problem, self._flights, probe)
        return {f: self._reason(f, remedies[f], f not in unsettled) for f in self._flights}

    def _reason(self, flight: Flight, by_rule: tuple[Remedy, ...], is_complete: bool) -> Reason:
        remedies = mildest([*self._travel.remedies[flight], *by_rule])
        has_floor = any(rules.floor for rules in rules_for(self._problem, flight))
        return Reason(
            self._cause(flight),
            joined([*self._facts(flight), _advice(remedies, is_complete, has_floor)]),
            remedies=tuple(remedy for remedy in remedies if not remedy.along_with),
            combined_remedies=tuple(remedy for remedy in remedies if remedy.along_with),
            beyond_file=self._file_ends.found.get(flight),
        )

    def _cause(self, flight: Flight) -> Cause:
        if flight in self._short_notice:
            return Cause.SHORT_NOTICE
        if beyond := self._file_ends.found.get(flight):
            before, after = beyond.days
            is_start = self._file_ends.is_nearer_start(flight) if before and after else before
            return Cause.FILE_START if is_start else Cause.FILE_END
        base_of = self._problem.crews.base_of
        by_travel = self._travel.remedies[flight]
        if flight in self._bases or any(base_of(each.pairing) for each in by_travel):
            return Cause.OUT_OF_REACH
        is_cut_off = len(list(self._dead_ends.of(flight))) == 2
        return Cause.NOTHING_CONNECTS if is_cut_off else Cause.NO_LEGAL_PAIRING

    def _facts(self, flight: Flight) -> Iterator[str]:
        revision = self._problem.revision
        if flight in self._overlong:
            yield why_too_long(self._problem, flight)
        elif flight in self._short_notice:
            yield self._short_notice[flight]
        elif revision and revision.now is not None:
            yield "No crew under way can take it, nor one that starts after the cut-off."
        if beyond := self._file_ends.found.get(flight):
            yield str(beyond)
        yield from self._dead_ends.of(flight)
        for group in self._bases.get(flight, ()):
            yield f"Group {group.name} could fly it but for its base, {group.base}."


def _advice(remedies: tuple[Remedy, ...], is_complete: bool, has_floor: bool) -> str:
    if remedies:
        which = "This change" if len(remedies) == 1 else "Any one of these changes"
        return message("{} would admit it: {}.", which, joined(remedies, "; "))
    if is_complete:
        how_far = ", as far as the regulation allows," if has_floor else ""
        return f"Lifting any one rule{how_far} does not admit it."
    return "The search for a rule change that admits it was cut short."


class _DeadEnds:
    """The first arrival and the last departure at each airport."""

    def __init__(self, problem: Problem) -> None:
        crews = problem.crews
        may_deadhead = any(map(crews.may_deadhead, crews.groups))
        deadheads = problem.schedule.commercial if may_deadhead else ()
        self._kind = "cargo flight" if problem.schedule.commercial and not deadheads else "flight"
        self._first: dict[str, float] = defaultdict(lambda: math.inf)
        self._last: dict[str, float] = defaultdict(lambda: -math.inf)
        for flight in (*problem.schedule.all_flights, *crews.gone_by, *deadheads):
            _, origin, destination = service_of(flight)
            self._first[destination] = min(self._first[destination], flight.arrival)
            self._last[origin] = max(self._last[origin], flight.departure)
        for group in filter(crews.may_deadhead, crews.groups):
            for airport in set[str]().union(*crews.links_of(group)):  # A transfer has any time.
                self._first[airport], self._last[airport] = -math.inf, math.inf

    def of(self, flight: Flight) -> Iterator[str]:
        _, origin, destination = service_of(flight)
        if self._first[origin] > flight.departure:
            yield f"No {self._kind} reaches {flight.origin} before it."
        if self._last[destination] < flight.arrival:
            yield f"No {self._kind} leaves {flight.destination} after it."
