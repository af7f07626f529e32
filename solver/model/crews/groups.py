"""A group of crews that are alike, as the planner describes it."""

from collections import Counter
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from typing import Any

from solver.model.costs import Costs
from solver.model.errors import SettingError
from solver.model.rules.rules import Rules
from solver.model.settings import Settings, Spec, Value
from solver.model.text.wording import quoted

MAX_CREWS = Spec(
    "Most crews",
    "crews",
    "Crews",
    "The plan uses at most this many crews, locked pairings included.",
    can_be_off=True,
    step=5,
    looser=1,
)
CAP = MAX_CREWS.labelled("max_crews")
"""The cap on crews, as a part of a message."""
_PILOTS = Spec(
    "Pilots each",
    "pilots",
    "Crews",
    "In each crew.",
    highest=99,
    can_be_off=True,
    must_be_positive=True,
)
_CAP_PREFIX = "max_crews."


@dataclass(frozen=True)
class CrewGroup:
    """Crews that are alike, under one `name`. `max_crews` caps their number, unless it is None.

    `rules` and `costs` hold, by key, the values in which they differ from the common ones.
    """

    name: str
    fleets: tuple[str, ...] | None = None
    """Values of the schedule's fleet column, in any letter case. None means all."""
    base: str | None = None
    """IATA or ICAO. With none, a crew starts and ends anywhere."""
    max_crews: int | None = None
    pilots: int | None = None
    """In each crew."""
    rules: Mapping[str, Value] = field(default_factory=dict, hash=False)
    costs: Mapping[str, Value] = field(default_factory=dict, hash=False)
    """Like `rules`: laid over the common ones."""

    def __post_init__(self) -> None:
        if not isinstance(self.name, str) or not self.name.strip():
            raise SettingError("A group needs a name, as text.", ["name"])
        try:
            parsed = {
                "name": self.name.strip(),
                "fleets": _fleets(self.fleets),
                "base": _base(self.base),
                "max_crews": whole_number(MAX_CREWS, "max_crews", self.max_crews),
                "pilots": whole_number(_PILOTS, "pilots", self.pilots),
                "rules": _overrides(Rules, "rules", self.rules),
                "costs": _overrides(Costs, "costs", self.costs),
            }
        except SettingError as error:
            raise self.blamed(error) from None
        for key, value in parsed.items():
            object.__setattr__(self, key, value)

    @property
    def cap_key(self) -> str:
        """The key by which `Problem.updated`, `--set` and sweeps change this group's cap."""
        return _CAP_PREFIX + self.name

    def blamed(self, error: SettingError) -> SettingError:
        """`error`, with this group's name before its message."""
        return error.prefixed(f"Group {quoted(self.name)}: ")


def distinct_groups(groups: Iterable[CrewGroup]) -> tuple[CrewGroup, ...]:
    """Raises unless there is at least one, and each has a name of its own."""
    groups = tuple(groups)
    if not groups:
        raise SettingError("There must be at least one group of crews.", ["name"])
    if twice := [name for name, n in Counter(g.name for g in groups).items() if n > 1]:
        raise SettingError(f"Two groups are named {quoted(twice[0])}.", ["name"])
    return groups


def capped_group(key: str) -> str | None:
    """The name of the group whose cap this key is, if it is one."""
    return key.removeprefix(_CAP_PREFIX) if key.startswith(_CAP_PREFIX) else None


def cap_spec(name: str) -> Spec:
    return replace(MAX_CREWS, label=f"Most crews of {name}", step=1)


def whole_number(spec: Spec, key: str, given: object) -> int | None:
    number = spec.parse(key, given)
    if number is not None and number != int(number):
        raise spec.refusal(key, f"must be a whole number, not {number:g}")
    return None if number is None else int(number)


def _fleets(given: Any) -> tuple[str, ...] | None:
    if given is None:
        return None
    values = given if isinstance(given, list | tuple | set | frozenset) else [given]
    if not values or any(
        type(value) not in (str, int) or not str(value).strip() for value in values
    ):
        example = 'like ["77F", "77X"], or be left out for all'
        raise SettingError(f"fleets must name at least one fleet, {example}.", ["fleets"])
    return tuple(dict.fromkeys(str(value).strip() for value in values))


def _base(given: Any) -> str | None:
    if given is not None and not (isinstance(given, str) and given.strip()):
        raise SettingError(f"base must be an airport's code, not {quoted(given)}.", ["base"])
    return given and given.strip().upper()


def _overrides(kind: type[Settings], name: str, given: Any) -> dict[str, Value]:
    """Each value by itself, since whether they contradict depends on the common settings."""
    if not isinstance(given, Mapping):
        raise SettingError(f"{name} must be a table of keys and values.", [name])
    specs = kind.specs()
    kind().updated({key: value for key, value in given.items() if not kind.knows(key)})
    return {key: specs[key].parse(key, value) for key, value in given.items()}


ALL_CREWS = CrewGroup("All crews")
"""The one group of a schedule with no fleet column, or whose fleets are mixed on purpose."""
