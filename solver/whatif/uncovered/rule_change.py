"""A new value for one rule, either the common one or a group's own."""

from collections.abc import Iterable
from dataclasses import replace
from typing import NamedTuple, Self

from solver.model import CrewGroup, Problem, Rules
from solver.model.settings import Value


class RuleChange(NamedTuple):
    key: str
    value: Value
    group: str | None = None
    """The group whose own rule it is, or None for the common rule."""

    @classmethod
    def reaching(cls, group: CrewGroup, key: str, value: Value) -> Self:
        """The change of the group's own rule if it has one, or else of the common rule."""
        return cls(key, value, group.name if key in group.rules else None)

    @property
    def in_words(self) -> str:
        """As in: "Longest duty" at 18 hours. It may hold a group's name, which is user's text."""
        spec = Rules.specs()[self.key]
        if spec.is_switch or self.value is None:
            setting = "switched on" if self.value else "switched off"
        else:
            setting = f"at {spec.format(self.value)}"
        return f'"{spec.label}" {setting}{f" for group {self.group}" if self.group else ""}'

    def __str__(self) -> str:
        whose = f" in the rules of group {self.group}" if self.group else ""
        return Rules.specs()[self.key].labelled_with(self.key, self.value) + whose


def with_changes(problem: Problem, changes: Iterable[RuleChange]) -> Problem:
    for key, value, name in changes:
        if name is None:
            problem = problem.updated({key: value})
        else:
            groups = (
                replace(group, rules={**group.rules, key: value}) if group.name == name else group
                for group in problem.crews.groups
            )
            problem = replace(problem, groups=tuple(groups))
    return problem
