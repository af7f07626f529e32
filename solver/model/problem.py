"""Everything that defines what is to be solved."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any, Self

from solver.model.costs import Costs
from solver.model.crews.crews import Crews
from solver.model.crews.groups import MAX_CREWS, CrewGroup, cap_spec, capped_group, whole_number
from solver.model.crews.links import Link, distinct_links
from solver.model.errors import SettingError
from solver.model.flights.schedule import Flight, Schedule
from solver.model.pairing import Pairing
from solver.model.quotes import Award
from solver.model.revision.commitments import Commitments
from solver.model.revision.revision import Revision, ScheduleChanges
from solver.model.rules.checker import Violation
from solver.model.rules.rolling import RuleSpecs
from solver.model.rules.rules import Rules
from solver.model.settings import Spec
from solver.model.text.plain_words import message
from solver.model.text.wording import listed, quoted, shortened


@dataclass(frozen=True)
class Steering:
    """The planner's demands. The plan's notes name any that cannot be met.

    Flights in `must_fly` are covered before all others. The `locked` pairings stay as they are.
    `max_crews` caps the crews of the whole plan, unless it is None.
    """

    must_fly: frozenset[Flight] = frozenset()
    subcontracted: frozenset[Flight] = frozenset()
    """Already given away: never operated, though a crew may deadhead on them."""
    locked: tuple[Pairing, ...] = ()
    max_crews: int | None = None
    awards: Mapping[Flight, Award] = field(default_factory=dict, hash=False)
    """Who flies which of `subcontracted`, at what price. An award goes when its mark does."""

    def __post_init__(self) -> None:
        object.__setattr__(self, "max_crews", whole_number(MAX_CREWS, "max_crews", self.max_crews))
        object.__setattr__(self, "must_fly", frozenset(self.must_fly))
        object.__setattr__(self, "subcontracted", frozenset(self.subcontracted))
        object.__setattr__(self, "locked", tuple(self.locked))
        marked = {f: award for f, award in self.awards.items() if f in self.subcontracted}
        object.__setattr__(self, "awards", marked)


@dataclass(frozen=True)
class Problem:
    """What is to be solved: a `schedule`, its `rules`, and the planner's demands in `steering`.

    With `costs` the objective is least total cost. Without, it is most flights covered.
    """

    schedule: Schedule
    rules: Rules = field(default_factory=Rules)
    steering: Steering = field(default_factory=Steering)
    costs: Costs | None = None
    groups: tuple[CrewGroup, ...] | None = None
    """By default there is one for each family of aircraft in the schedule's fleet column."""
    revision: Revision | None = None
    """The earlier plan, if its crews have been told their trips."""
    links: tuple[Link, ...] = ()
    """The planner's own. They override those of `ground_transfer_km` and `tickets_from_base`."""

    def __post_init__(self) -> None:
        object.__setattr__(self, "links", distinct_links(self.links))
        if self.groups is not None:
            object.__setattr__(self, "groups", tuple(self.groups))
            _ = self.crews  # Raises if a group's rules contradict the common ones.

    @cached_property
    def crews(self) -> Crews:
        """The groups, with the rules, rates and base that apply to each."""
        gone_by = self._schedule_changes.gone_by if self._schedule_changes else ()
        paid = {flight: award.price for flight, award in self.steering.awards.items()}
        return Crews(self.schedule, self.rules, self.groups, self.costs, gone_by, self.links, paid)

    @cached_property
    def commitments(self) -> Commitments | None:
        """What the earlier plan's crews have flown and been told. None unless it is a revision."""
        revision, flights = self.revision, self._schedule_changes
        return Commitments(revision, flights, self.crews) if revision and flights else None

    @cached_property
    def _schedule_changes(self) -> ScheduleChanges | None:
        return ScheduleChanges(self.revision, self.schedule) if self.revision else None

    def is_past(self, flight: Flight) -> bool:
        """Whether `flight` departs before a revision's cut-off."""
        return self.revision is not None and self.revision.is_past(flight)

    def situated(self, pairing: Pairing) -> Pairing | None:
        """`pairing`, from another plan, with its `history` set by this problem's cut-off.

        None if it would change a leg that departed before the cut-off.
        """
        if self.commitments:
            return self.commitments.situated(pairing)
        return replace(pairing, history=0) if pairing.history else pairing

    def violations(self, pairings: Sequence[Pairing]) -> list[Violation]:
        """Everything that makes `pairings`, which must have their ids, an illegal plan here."""
        ids = [pairing.id for pairing in pairings]
        faults = self.crews.check_plan(pairings, ids, self.steering.max_crews)
        if self.commitments:
            return [*faults, *self.commitments.violations(pairings)]
        unfounded = "it has history, but the plan is not a revision"
        return faults + [Violation(p.id, "history", unfounded) for p in pairings if p.history]

    @staticmethod
    def specs() -> dict[str, Spec]:
        """Every key that `updated` takes, besides rolling limits and each group's `cap_key`."""
        return RuleSpecs({**Rules.specs(), "max_crews": MAX_CREWS, **Costs.specs()})

    @staticmethod
    def spec(key: str) -> Spec:
        """The label, unit and range of the setting `key`."""
        name = capped_group(key)
        return Problem.specs()[key] if name is None else cap_spec(name)

    def updated(self, changes: Mapping[str, Any]) -> Self:
        """A copy with `changes`: new values, by key, of rules, cost rates or caps on crews."""
        rules = dict(changes)
        cap = rules.pop("max_crews", self.steering.max_crews)
        caps = {key: rules.pop(key) for key in changes if capped_group(key) is not None}
        rates = {
            key: rules.pop(key) for key in changes if Costs.knows(key) or key.startswith("cost_")
        }
        if rates and self.costs is None:
            names = shortened(listed([Costs.labelled(key) for key in rates]))
            raise SettingError(message("{} needs the cost objective.", names), rates)
        return replace(
            self,
            rules=self.rules.updated(rules),
            steering=replace(self.steering, max_crews=cap),
            costs=self.costs and self.costs.updated(rates),
            groups=self._capped(caps) if caps else self.groups,
        )

    def _capped(self, caps: Mapping[str, Any]) -> tuple[CrewGroup, ...]:
        groups = self.crews.groups
        keys = [group.cap_key for group in groups]
        if unknown := [key for key in caps if key not in keys]:
            raise SettingError(
                f"Unknown key {quoted(unknown[0])}. The groups' caps are: {listed(keys)}.", unknown
            )
        return tuple(replace(g, max_crews=caps.get(g.cap_key, g.max_crews)) for g in groups)
