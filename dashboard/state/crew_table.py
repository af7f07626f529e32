"""The groups of crews as they stand on screen, where they may be at fault."""

from collections import Counter
from collections.abc import Iterable, Mapping
from dataclasses import asdict, dataclass, field, replace
from itertools import count
from typing import Any, Self

from dashboard.state.source import Source
from solver.model import Costs, Rules, SettingError
from solver.model.crews.groups import CrewGroup
from solver.model.settings import OFF, Value
from solver.model.text.plain_words import in_plain_words
from solver.model.text.wording import quoted


@dataclass(frozen=True)
class Row:
    id: int = field(compare=False)
    """Ties fields to their row while others are removed."""
    name: str = ""
    fleets: tuple[str, ...] | None = ()
    """None for every fleet. Empty until the planner chooses."""
    base: str = ""
    max_crews: int | None = None
    pilots: int | None = None
    own: Mapping[str, str] = field(default_factory=dict)
    """The group's own rules and rates, as typed."""

    def group(self) -> CrewGroup:
        """Raises `SettingError`."""
        rules: dict[str, Any] = dict(self.own)
        costs = {key: rules.pop(key) for key in self.own if key in Costs.specs()}
        base = self.base.strip() or None
        return CrewGroup(
            self.name, self.fleets or None, base, self.max_crews, self.pilots, rules, costs
        )


Rows = tuple[Row, ...]


@dataclass
class CrewTable:
    rows: Rows | None = None
    """None until it is changed: a group for each family, whatever the schedule."""
    set_aside: dict[str, Rows] = field(default_factory=dict)
    """Edited tables that are not in force, by the name of the schedule that they were for."""

    def shown(self, source: Source) -> Rows:
        return rows_of(source.families) if self.rows is None else self.rows

    def fill(self, groups: Iterable[CrewGroup] | None) -> None:
        self.rows = None if groups is None else rows_of(groups)

    def build(self) -> tuple[CrewGroup, ...] | None:
        """The groups, as `Problem` takes them. Call it only when `faults` is empty."""
        return None if self.rows is None else tuple(row.group() for row in self.rows)

    def faults(self, source: Source, common: Rules | None) -> dict[int, str]:
        """A message by row id. `common` is None while the common rules are themselves at fault."""
        rows, found = self.rows or (), {}
        names = Counter(row.name.strip() for row in rows)
        for row in rows:
            try:
                group = row.group()
                if common:
                    common.updated(group.rules)
            except SettingError as error:
                found[row.id] = in_plain_words(error).removeprefix(f"Group {quoted(row.name)}: ")
            else:
                if names[group.name] > 1:
                    found[row.id] = "Another group has this name."
                elif row.fleets == () and source.fleets:
                    found[row.id] = "Choose the fleets that this group flies."
        return found

    def change(self, source: Source, row_id: int, **changes: Any) -> None:
        self.rows = tuple(
            replace(row, **changes) if row.id == row_id else row for row in self.shown(source)
        )

    def add(self, source: Source) -> None:
        rows = self.shown(source)
        names = (f"Group {number}" for number in count(len(rows) + 1))
        name = next(name for name in names if all(row.name != name for row in rows))
        self.rows = (*rows, Row(1 + max(row.id for row in rows), name))

    def remove(self, source: Source, row_id: int) -> None:
        self.rows = tuple(row for row in self.shown(source) if row.id != row_id) or self.rows

    def follow(self, old: Source, new: Source) -> None:
        """Keep the table for a new upload. Going to or from a sample's groups sets it aside."""
        if old.name != new.name and (old.sample_groups or new.is_sample):
            self._put_aside(old)
            self.fill(new.sample_groups)
        if old.name != new.name and new.name in self.set_aside and not self._is_edited(new):
            self.rows = self.set_aside.pop(new.name)

    def put_back(self, name: str, source: Source) -> None:
        if rows := self.set_aside.pop(name, None):
            self._put_aside(source)
            self.rows = rows

    def forget(self, name: str) -> None:
        self.set_aside.pop(name, None)

    def to_dict(self) -> dict[str, Any]:
        return asdict(self)

    @classmethod
    def from_dict(cls, saved: Mapping[str, Any]) -> Self:
        def row(cells: dict[str, Any]) -> Row:
            fleets = cells["fleets"]
            return replace(Row(**cells), fleets=None if fleets is None else tuple(fleets))

        def rows(listed: list[dict[str, Any]]) -> Rows:
            return tuple(map(row, listed))

        aside = {name: rows(listed) for name, listed in saved["set_aside"].items()}
        return cls(saved["rows"] and rows(saved["rows"]), aside)

    def _is_edited(self, source: Source) -> bool:
        return self.rows is not None and self.rows != rows_of(source.sample_groups or ())

    def _put_aside(self, source: Source) -> None:
        if self.rows and self._is_edited(source):
            names = (source.name if n == 1 else f"{source.name} ({n})" for n in count(1))
            self.set_aside[next(name for name in names if name not in self.set_aside)] = self.rows


def rows_of(groups: Iterable[CrewGroup]) -> Rows:
    return tuple(
        Row(
            number,
            group.name,
            group.fleets,
            group.base or "",
            group.max_crews,
            group.pilots,
            {key: as_text(value) for key, value in {**group.rules, **group.costs}.items()},
        )
        for number, group in enumerate(groups)
    )


def as_text(value: Value) -> str:
    if isinstance(value, bool):
        return "yes" if value else "no"
    return OFF if value is None else str(value).removesuffix(".0")
