"""Everything that defines what is to be solved."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Any, Self

from solver.model.costs import Costs
from solver.model.errors import SettingError
from solver.model.pairing import Pairing
from solver.model.rules import Rules
from solver.model.schedule import Flight, Schedule
from solver.model.settings import Spec
from solver.model.wording import listed, shortened

MAX_CREWS = Spec(
    "Most crews",
    "crews",
    "Crews",
    "The plan uses at most this many crews, locked pairings included.",
    can_be_off=True,
    step=5,
    looser=1,
)


@dataclass(frozen=True)
class Steering:
    """The planner's demands. The plan's notes name any that cannot be met."""

    must_fly: frozenset[Flight] = frozenset()
    subcontracted: frozenset[Flight] = frozenset()
    """Already given away: never operated, though a crew may ride them."""
    locked: tuple[Pairing, ...] = ()
    max_crews: int | None = None

    def __post_init__(self) -> None:
        cap = MAX_CREWS.parse("max_crews", self.max_crews)
        if cap is not None and cap != int(cap):
            raise SettingError(f"max_crews must be a whole number, not {cap:g}.", ["max_crews"])
        object.__setattr__(self, "max_crews", cap)
        object.__setattr__(self, "must_fly", frozenset(self.must_fly))
        object.__setattr__(self, "subcontracted", frozenset(self.subcontracted))
        object.__setattr__(self, "locked", tuple(self.locked))


@dataclass(frozen=True)
class Problem:
    """With `costs` the objective is least total cost; without, most flights covered."""

    schedule: Schedule
    rules: Rules = field(default_factory=Rules)
    steering: Steering = field(default_factory=Steering)
    costs: Costs | None = None

    @staticmethod
    def specs() -> dict[str, Spec]:
        """Every key that `updated` takes."""
        return {**Rules.specs(), "max_crews": MAX_CREWS, **Costs.specs()}

    def updated(self, changes: Mapping[str, Any]) -> Self:
        """A copy with some rules, cost rates or `max_crews` changed."""
        rules = dict(changes)
        cap = rules.pop("max_crews", self.steering.max_crews)
        rates = {key: rules.pop(key) for key in changes if key.startswith("cost_")}
        if rates and self.costs is None:
            raise SettingError(f"{shortened(listed(list(rates)))} needs the cost objective.", rates)
        return replace(
            self,
            rules=self.rules.updated(rules),
            steering=replace(self.steering, max_crews=cap),
            costs=self.costs and self.costs.updated(rates),
        )
