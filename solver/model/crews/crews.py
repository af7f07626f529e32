"""The groups of crews on one schedule: who may operate what, from where, under which rules."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import astuple, replace
from functools import cached_property

from solver.model.costs import CostBreakdown, Costs, Usage, cost_of_flying
from solver.model.crews.group_assignment import GroupAssignment
from solver.model.crews.groups import ALL_CREWS, CrewGroup, distinct_groups
from solver.model.crews.links import Link, Links, ends_of, links_between
from solver.model.errors import SettingError
from solver.model.flights.airports import same_airport
from solver.model.flights.clock import format_duration
from solver.model.flights.fleets import family_of, fleet_column
from solver.model.flights.schedule import Flight, Schedule
from solver.model.pairing import Pairing, pairing_ids, still_to_operate
from solver.model.pay import Credit
from solver.model.rules.checker import Violation, check_pairing
from solver.model.rules.regulations import REGULATIONS
from solver.model.rules.rules import TOLERANCE, Rules
from solver.model.text.wording import count, quoted

_NO_GROUP = ("", ALL_CREWS.name)


class Crews:
    """With `groups` None, there is one for each family of aircraft in the schedule.

    `gone_by` are flights outside the schedule that crews have flown, whose families count too.
    `prices_paid` are those of the awarded flights.
    """

    def __init__(
        self,
        schedule: Schedule,
        rules: Rules,
        groups: Sequence[CrewGroup] | None = None,
        costs: Costs | None = None,
        gone_by: Sequence[Flight] = (),
        links: Sequence[Link] = (),
        prices_paid: Mapping[Flight, float] | None = None,
    ) -> None:
        self.own_links, self._prices_paid = tuple(links), prices_paid or {}
        self.schedule, self.common_costs, self.gone_by = schedule, costs, gone_by
        self.are_made = groups is None
        self.groups = distinct_groups(self._by_family() if groups is None else groups)
        self._named = {group.name: group for group in self.groups}
        self._rules, self._costs = {}, {}
        self._within_the_rules: set[tuple[Pairing, int, str]] = set()
        for group in self.groups:
            try:
                self._rules[group.name] = rules.updated(group.rules) if group.rules else rules
            except SettingError as error:
                raise group.blamed(error) from None
            self._costs[group.name] = costs.updated(group.costs) if costs and group.costs else costs

    def group_of(self, pairing: Pairing) -> CrewGroup:
        """For a pairing of a plan. One from elsewhere must be `placed` first."""
        return self._named.get(pairing.group) or self._named[self.assigned(pairing).group]

    def rules_of(self, group: CrewGroup | Pairing) -> Rules:
        """Those in force: the planner's, tightened by the regulation."""
        return self.own_rules_of(group).in_force

    def own_rules_of(self, group: CrewGroup | Pairing) -> Rules:
        return self._rules[self._name(group)]

    def pilots_of(self, group: CrewGroup | Pairing) -> int | None:
        """In each crew: as the group states, or else as its regulation does."""
        regulation = REGULATIONS.get(self.own_rules_of(group).regulation)
        return self._named[self._name(group)].pilots or (regulation.pilots if regulation else None)

    def costs_of(self, group: CrewGroup | Pairing) -> Costs | None:
        return self._costs[self._name(group)]

    def base_of(self, group: CrewGroup | Pairing) -> str | None:
        """As the schedule spells it."""
        return self._bases[self._name(group)]

    @cached_property
    def bases(self) -> tuple[str, ...]:
        return tuple(sorted(set(filter(None, self._bases.values()))))

    def may_deadhead(self, group: CrewGroup) -> bool:
        return self.rules_of(group).max_deadheads >= 1 - TOLERANCE

    def links_of(self, group: CrewGroup | Pairing) -> Links:
        """The planner's own, and those that the group's rules make."""
        return self._links[self._name(group)]

    def usage_of(self, pairing: Pairing) -> Usage:
        return Usage.of(pairing, self.rules_of(pairing), self.links_of(pairing))

    def credit_of(self, pairing: Pairing) -> Credit | None:
        """By its group's rigs and guarantees. None without costs."""
        costs = self.costs_of(pairing)
        return self.usage_of(pairing).credit(costs) if costs else None

    def is_away(self, group: CrewGroup | Pairing, airport: str) -> bool:
        """Whether the group has a base, and this airport is not it."""
        base = self.base_of(group)
        return base is not None and not same_airport(base, airport)

    def fleet_of(self, flight: Flight) -> str:
        """From the schedule's own copy of the flight. Empty if it does not say."""
        return self._fleets.get(flight, "")

    def family_of(self, flight: Flight) -> str:
        return self._families.get(self.fleet_of(flight), "")

    def may_operate(self, group: CrewGroup, flight: Flight) -> bool:
        if group.fleets is None or not (fleet := self.fleet_of(flight).casefold()):
            return True
        return any(fleet == own.casefold() for own in group.fleets)

    def groups_for(self, flight: Flight) -> list[CrewGroup]:
        return [group for group in self.groups if self.may_operate(group, flight)]

    @property
    def warnings(self) -> list[str]:
        """Where a group does not fit the schedule, its regulation or its links."""
        from solver.model.crews.warnings import crew_warnings  # That module imports this one.

        return crew_warnings(self)

    @property
    def counts_pilots(self) -> bool:
        return all(map(self.pilots_of, self.groups))

    def size_of(self, group: CrewGroup | Pairing) -> int:
        """What one crew counts for: its pilots where every group states them, and otherwise 1."""
        return (self.pilots_of(group) or 1) if self.counts_pilots else 1

    def assigned(self, pairing: Pairing) -> Pairing:
        """`pairing` in its own group if it is legal there, or else where it has fewest faults."""
        groups = sorted(self.groups, key=lambda group: group.name != pairing.group)
        choices = [replace(pairing, group=group.name) for group in groups]
        has_set_out = pairing.history and pairing.group in self._named
        if len(choices) == 1 or has_set_out or not self.check(choices[0]):
            return choices[0]
        return min(choices, key=lambda choice: len(self.check(choice)))

    def is_legal_in(self, group: CrewGroup, pairing: Pairing) -> bool:
        if pairing.history and pairing.group in self._named and pairing.group != group.name:
            return False
        may_operate = all(self.may_operate(group, flight) for flight in still_to_operate(pairing))
        return may_operate and not self.check(replace(pairing, group=group.name))

    def choices_for(self, pairing: Pairing) -> Iterator[str]:
        """Its own group alone if it is legal there, or else every group where it is."""
        own = self._named.get(pairing.group)
        if own and self.is_legal_in(own, pairing):
            return iter([own.name])
        return (g.name for g in self.groups if g != own and self.is_legal_in(g, pairing))

    def placed(self, pairings: Sequence[Pairing]) -> list[Pairing]:
        """`pairings`, with a legal group for each that names none, within the caps if possible."""
        result = list(pairings)
        assignment = GroupAssignment(self.groups, (pairing.group for pairing in pairings))
        assigned_at = []
        for index, pairing in enumerate(pairings):
            if pairing.group in self._named or pairing.group not in _NO_GROUP:
                continue
            if len(self.groups) > 1 and assignment.add(self.choices_for(pairing)):
                assigned_at.append(index)
            else:
                result[index] = self.assigned(pairing)
        for index, name in zip(assigned_at, assignment.assigned_groups, strict=True):
            result[index] = replace(pairings[index], group=name)
        return result

    def check(self, pairing: Pairing, name: str = "pairing") -> list[Violation]:
        """Everything that makes `pairing` illegal for its group, or for all if it names none."""
        if pairing.group not in self._named and pairing.group not in _NO_GROUP:
            detail = f"there is no group {quoted(pairing.group)}"
            return [Violation(name, "unknown_group", detail)]
        group = self.group_of(pairing)
        violations = self._broken_rules(pairing, group, name)
        for flight in still_to_operate(pairing):
            if not self.may_operate(group, flight):
                fleet = f"fleet {self.fleet_of(flight)}, which group {group.name} does not operate"
                violations.append(Violation(name, "fleet", f"{flight} is of {fleet}"))
        operated = pairing.operated
        if operated and not pairing.history and not any(map(self.schedule.is_in_period, operated)):
            detail = f"it operates no flight of the period, {self.schedule.period}"
            violations.append(Violation(name, "period", detail))
        faults = _transfer_faults(pairing, self.links_of(group))
        return violations + [Violation(name, "transfer", fault) for fault in faults]

    def _broken_rules(self, pairing: Pairing, group: CrewGroup, name: str) -> list[Violation]:
        # A repair asks about each kept pairing many times, and fatigue limits are slow to check.
        if (key := (pairing, pairing.history, group.name)) in self._within_the_rules:
            return []
        violations = check_pairing(pairing, self.rules_of(group), name, self.base_of(group))
        if not violations:
            self._within_the_rules.add(key)
        return violations

    def check_plan(
        self,
        pairings: Sequence[Pairing],
        ids: Sequence[str] | None = None,
        max_crews: int | None = None,
    ) -> list[Violation]:
        """Everything that makes these pairings illegal, alone or together."""
        pairings, scheduled = self.placed(pairings), set(self.schedule.all_flights)
        for_deadheads = scheduled | set(self.schedule.commercial)
        operator: dict[Flight, str] = {}
        violations = []
        for name, pairing in zip(ids or pairing_ids(len(pairings)), pairings, strict=True):
            violations += self.check(pairing, name)
            violations += [
                Violation(name, "unknown_flight", f"{leg.flight} is not in the schedule")
                for leg in pairing.legs[max(0, pairing.history) :]
                if leg.flight not in (for_deadheads if leg.deadhead else scheduled)
                and not leg.transfer
            ]
            for flight in pairing.operated:
                if flight in operator:
                    detail = f"{flight} is also operated by {operator[flight]}"
                    violations.append(Violation(name, "operated_twice", detail))
                operator.setdefault(flight, name)
        return violations + list(self._caps_exceeded(pairings, max_crews))

    def own_price(self, flight: Flight) -> float | None:
        """What subcontracting costs whatever the rates: the price paid, or else the file's."""
        return self._prices_paid.get(flight, flight.subcontract_cost)

    def subcontract_cost(self, flight: Flight) -> float:
        """Under costs: the price paid, or the lowest rate among the groups that may operate it."""
        assert self.common_costs
        if flight in self._prices_paid:
            return self._prices_paid[flight]
        rates = [self._costs[group.name] for group in self.groups_for(flight)]
        return min(
            each.of_subcontracting(flight) for each in filter(None, rates or [self.common_costs])
        )

    def cost(self, pairings: Iterable[Pairing], uncovered: Iterable[Flight]) -> CostBreakdown:
        """Under costs: each pairing at its group's rates."""
        by_group = defaultdict(list)
        for pairing in pairings:
            by_group[self._name(pairing)].append(pairing)
        parts = [CostBreakdown(sum(map(self.subcontract_cost, uncovered)), 0, 0, 0, 0, 0)]
        parts += [
            cost_of_flying([self.usage_of(pairing) for pairing in own], costs)
            for name, own in by_group.items()
            if (costs := self._costs[name])
        ]
        return CostBreakdown(*map(sum, zip(*map(astuple, parts), strict=True)))

    def is_dearer(self, pairing: Pairing, than: Pairing) -> bool:
        """Whether `pairing` costs more than `than`, beyond rounding. Never without costs."""
        if not self.common_costs:
            return False
        return self.cost([pairing], ()).total > self.cost([than], ()).total + 1e-9

    def mixing_families(self, pairings: Iterable[Pairing]) -> list[Pairing]:
        return [p for p in pairings if len({self.family_of(f) for f in p.operated} - {""}) > 1]

    def _name(self, group: CrewGroup | Pairing) -> str:
        return (self.group_of(group) if isinstance(group, Pairing) else group).name

    def _caps_exceeded(
        self, pairings: Sequence[Pairing], overall: int | None
    ) -> Iterator[Violation]:
        """Crews with history count, but no cap can undo them."""
        by_group = defaultdict(list)
        for pairing in pairings:
            by_group[self._name(pairing)].append(pairing)
        caps = [(f"group {g.name}", by_group[g.name], g.max_crews) for g in self.groups]
        for whose, own, cap in [("the plan", pairings, overall), *caps]:
            if cap is not None and len(own) > cap and not all(p.history for p in own):
                detail = f"it has {count(len(own), 'crew')}; the cap is {cap}"
                yield Violation(whose, "max_crews", detail)

    def _by_family(self) -> list[CrewGroup]:
        fleets = defaultdict(list)
        for fleet, family in self._families.items():
            fleets[family].append(fleet)
        return [CrewGroup(family, tuple(fleets[family])) for family in sorted(fleets)] or [
            ALL_CREWS
        ]

    @cached_property
    def _fleets(self) -> dict[Flight, str]:
        cells = {
            flight: flight.extra.get(column, "").strip()
            for flights in (self.gone_by, self.schedule.all_flights)
            if (column := fleet_column(flights))
            for flight in flights
        }
        return {flight: cell for flight, cell in cells.items() if cell.strip("-?")}

    @cached_property
    def _families(self) -> dict[str, str]:
        """By fleet. Values that differ only in their letter case are one family."""
        spellings: dict[str, str] = {}
        fleets = sorted(set(self._fleets.values()))
        return {fleet: family_of(spellings.setdefault(fleet.casefold(), fleet)) for fleet in fleets}

    @property
    def fleets(self) -> list[str]:
        """The values of the schedule's fleet column."""
        return list(self._families)

    @cached_property
    def own_airports(self) -> tuple[str, ...]:
        """Those of the airline's own flights, between which the rules make links."""
        return tuple(sorted(_airports_of((*self.schedule.all_flights, *self.gone_by))))

    @cached_property
    def airports(self) -> set[str]:
        """With those of the commercial flights."""
        return _airports_of(self.schedule.commercial).union(self.own_airports)

    @cached_property
    def _bases(self) -> dict[str, str | None]:
        return {group.name: group.base and self._spelled(group.base) for group in self.groups}

    @cached_property
    def _links(self) -> dict[str, Links]:
        own = tuple(
            replace(k, origin=self._spelled(k.origin), destination=self._spelled(k.destination))
            for k in self.own_links
        )
        return {
            name: links_between(
                self.own_airports if rules.ground_transfer_km or rules.tickets_from_base else (),
                rules.ground_transfer_km,
                self.bases if rules.tickets_from_base else (),
                own,
            )
            for name, rules in self._rules.items()
        }

    def _spelled(self, code: str) -> str:
        """As the schedule spells that airport, if it has it."""
        same = (own for own in sorted(self.airports) if same_airport(own, code))
        return code if code in self.airports else next(same, code)


def _airports_of(flights: Iterable[Flight]) -> set[str]:
    return {code for flight in flights for code in (flight.origin, flight.destination)}


def _transfer_faults(pairing: Pairing, links: Links) -> Iterator[str]:
    for leg in (leg for leg in pairing.legs[max(0, pairing.history) :] if leg.transfer):
        transfer, link = leg.flight, links.get(ends_of(leg.flight))
        if not leg.deadhead:
            yield f"{transfer} is not marked as a deadhead"
        elif link is None:
            yield f"{transfer} is on no link"
        elif link.minutes != transfer.block_minutes:
            taken, due = map(format_duration, (transfer.block_minutes, link.minutes or 0))
            yield f"{transfer} lasts {taken}, and its link takes {due}"


def check_plan(
    schedule: Schedule,
    rules: Rules,
    pairings: Sequence[Pairing],
    ids: Sequence[str] | None = None,
    groups: Sequence[CrewGroup] | None = None,
    links: Sequence[Link] = (),
) -> list[Violation]:
    """Everything that makes `pairings` an illegal plan for `schedule` under `rules`.

    `ids` name the pairings in the violations. With no `groups`, all crews are alike.
    `links` are the planner's own, as in `Problem`.
    """
    if groups is None:
        pairings = [replace(pairing, group="") for pairing in pairings]
    return Crews(schedule, rules, groups or [ALL_CREWS], links=links).check_plan(pairings, ids)
