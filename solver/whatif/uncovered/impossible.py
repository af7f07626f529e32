"""What stands in the way of flights that no legal pairing has."""

import math
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace

from solver.model import Flight, Problem
from solver.model.flights.schedule import service_of
from solver.model.text.plain_words import joined, message
from solver.whatif.uncovered.causes import Cause, Reason
from solver.whatif.uncovered.overlong import rules_for, too_long, why_too_long
from solver.whatif.uncovered.probe import Probe, for_groups
from solver.whatif.uncovered.remedies import Remedy, find_remedies


def explain_groupless(problem: Problem) -> dict[Flight, Reason]:
    """For each flight that no group may operate."""
    crews, flights = problem.crews, problem.schedule.flights
    groupless = [flight for flight in flights if not crews.groups_for(flight)]
    flown = {crews.family_of(flight) for flight in set(flights).difference(groupless)}

    def aircraft(flight: Flight) -> str:
        family = crews.family_of(flight)
        return crews.fleet_of(flight) if family in flown else family

    return {f: Reason(Cause.NO_GROUP, f"No group flies the {aircraft(f)}.") for f in groupless}


def explain_impossible(
    problem: Problem, flights: set[Flight], probe: Probe
) -> dict[Flight, Reason]:
    """For flights that some group may operate, but that are proven to be in no legal pairing."""
    bases = _bases_in_the_way(problem, flights, probe)
    remedies, unsettled = find_remedies(problem, flights, probe)
    ends, overlong = _Ends(problem), too_long(problem, flights)
    reasons = {}
    for flight in flights:
        dead_ends = list(ends.dead_ends(flight))
        cause = Cause.NOTHING_CONNECTS if len(dead_ends) == 2 else Cause.NO_LEGAL_PAIRING
        has_floor = any(rules.floor for rules in rules_for(problem, flight))
        advice = _advice(remedies[flight], flight not in unsettled, has_floor)
        facts = [*dead_ends, *bases[flight], advice]
        if problem.revision and problem.revision.now is not None and flight not in overlong:
            facts.insert(0, "No crew under way can take it, nor one that starts after the cut-off.")
        if flight in overlong:
            facts.insert(0, why_too_long(problem, flight))
        reasons[flight] = Reason(cause, joined(facts), remedies=remedies[flight])
    return reasons


def _bases_in_the_way(
    problem: Problem, flights: set[Flight], probe: Probe
) -> dict[Flight, list[str]]:
    crews, facts = problem.crews, defaultdict(list)
    for group in (group for group in crews.groups if group.base):
        own = [flight for flight in flights if crews.may_operate(group, flight)]
        roaming = for_groups(problem, [replace(group, base=None)])
        for flight in probe.find(roaming, own, share=0.25).witnesses:
            facts[flight].append(f"Group {group.name} could fly it but for its base, {group.base}.")
    return facts


def _advice(remedies: tuple[Remedy, ...], is_complete: bool, has_floor: bool) -> str:
    if remedies:
        which = "This change" if len(remedies) == 1 else "Any one of these changes"
        return message("{} would admit it: {}.", which, joined(remedies, "; "))
    if is_complete:
        how_far = ", as far as the regulation allows," if has_floor else ""
        return f"Lifting any one rule{how_far} does not admit it."
    return "The search for a rule change that admits it was cut short."


class _Ends:
    """The first arrival and the last departure at each airport."""

    def __init__(self, problem: Problem) -> None:
        crews = problem.crews
        may_deadhead = any(crews.rules_of(group).max_deadheads >= 1 for group in crews.groups)
        deadheads = problem.schedule.commercial if may_deadhead else ()
        self._kind = "cargo flight" if problem.schedule.commercial and not deadheads else "flight"
        self._first: dict[str, float] = defaultdict(lambda: math.inf)
        self._last: dict[str, float] = defaultdict(lambda: -math.inf)
        for flight in problem.schedule.flights + deadheads:
            _, origin, destination = service_of(flight)
            self._first[destination] = min(self._first[destination], flight.arrival)
            self._last[origin] = max(self._last[origin], flight.departure)

    def dead_ends(self, flight: Flight) -> Iterator[str]:
        _, origin, destination = service_of(flight)
        if self._first[origin] > flight.departure:
            yield f"No {self._kind} reaches {flight.origin} before it."
        if self._last[destination] < flight.arrival:
            yield f"No {self._kind} leaves {flight.destination} after it."
