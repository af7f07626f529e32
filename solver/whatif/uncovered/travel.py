"""Flights that crews cannot get to or back from, and the ways to travel that would admit them."""

from collections import defaultdict
from collections.abc import Collection, Iterator
from dataclasses import replace

from solver.model import CrewGroup, Flight, Pairing, Problem, Rules
from solver.whatif.uncovered.probe import Probe
from solver.whatif.uncovered.remedies import THERE_AND_BACK, Remedy
from solver.whatif.uncovered.rule_change import RuleChange, with_changes

_TAXI_KM = 300
"""About five hours by road."""
_Changes = tuple[RuleChange, ...]


class Travel:
    """The search for tickets from base, taxis or more deadheads that admit `flights`."""

    def __init__(self, problem: Problem, flights: Collection[Flight]) -> None:
        self._problem, self._flights = problem, flights
        self.remedies: dict[Flight, list[Remedy]] = defaultdict(list)
        tries: dict[_Changes, list[CrewGroup]] = defaultdict(list)
        for group in problem.crews.groups:
            for changes in _tries_for(group, problem.crews.rules_of(group)):
                tries[changes].append(group)
        self._unsettled = dict(sorted(tries.items(), key=lambda each: len(each[0])))
        """The changes to try, single ones first, and the groups that each is meant for."""

    def search_tickets(self, probe: Probe, share: float) -> None:
        """Only the first try with tickets, since those reach every airport."""
        with_tickets = [each for each in self._unsettled if each[0].key == "tickets_from_base"]
        for changes in with_tickets[:1]:
            self._try(changes, probe, share)

    def search_all(self, probe: Probe, share: float) -> None:
        for changes in list(self._unsettled):
            self._try(changes, probe, share)

    def _try(self, changes: _Changes, probe: Probe, share: float) -> None:
        crews, groups = self._problem.crews, self._unsettled[changes]
        asked = [
            flight
            for flight in self._flights
            if any(crews.may_operate(group, flight) for group in groups)
            and all(known.key != changes[0].key for known in self.remedies[flight])
        ]
        if not (asked and probe.seconds_left):
            return
        changed = with_changes(self._problem, changes)
        adds_links = any(changed.crews.links_of(g) != crews.links_of(g) for g in groups)
        if not adds_links and changes[0].key != "max_deadheads":
            return
        found = probe.among(groups).find(changed, asked, share)
        for flight, pairing in found.witnesses.items():
            if remedy := _remedy(changes, pairing, crews.rules_of(pairing)):
                self.remedies[flight].append(remedy)
        if found.is_proven:
            del self._unsettled[changes]


def _remedy(changes: _Changes, pairing: Pairing, rules: Rules) -> Remedy | None:
    """Those of `changes` that `pairing` needs. None if it has no use for the first."""
    (key, value, group), more = changes[0], pairing.deadheads - rules.max_deadheads
    if key == "max_deadheads":
        return Remedy(key, pairing.deadheads, pairing, group, steps=more)
    if not any(leg.transfer for leg in pairing.legs[pairing.history :]):
        return None
    along_with = changes[1:] if more > 0 else ()
    steps = (value - rules.value(key)) / Rules.specs()[key].step + len(along_with)
    return Remedy(key, value, pairing, group, steps, along_with)


def _tries_for(group: CrewGroup, rules: Rules) -> Iterator[_Changes]:
    allowed = int(rules.max_deadheads)
    more = THERE_AND_BACK + (allowed if allowed >= THERE_AND_BACK else 0)
    deadheads = RuleChange.reaching(group, "max_deadheads", more)
    transfers = []
    if group.base and not rules.tickets_from_base:
        transfers.append(RuleChange.reaching(group, "tickets_from_base", True))
    if rules.ground_transfer_km < _TAXI_KM:
        transfers.append(RuleChange.reaching(group, "ground_transfer_km", _TAXI_KM))
    for transfer in transfers:
        if allowed:
            yield (transfer,)
        yield transfer, deadheads
    if group.base:
        yield (deadheads,)


def find_bases_in_the_way(
    problem: Problem, flights: Collection[Flight], probe: Probe, share: float
) -> dict[Flight, list[CrewGroup]]:
    """For each flight, the groups that would have a legal pairing with it if they had no base."""
    crews, found = problem.crews, defaultdict(list)
    for group in (group for group in crews.groups if group.base):
        own = [flight for flight in flights if crews.may_operate(group, flight)]
        groups = tuple(replace(g, base=None) if g == group else g for g in crews.groups)
        roaming = replace(problem, groups=groups)
        for flight in probe.among([group]).find(roaming, own, share).witnesses:
            found[flight].append(group)
    return found
