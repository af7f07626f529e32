"""The points of a sweep."""

import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from enum import StrEnum
from itertools import product

from solver.model import Plan, Problem, SettingError
from solver.model.crews.groups import capped_group, whole_number
from solver.model.settings import Value
from solver.model.text.plain_words import joined, message
from solver.whatif.leeway import floor_note
from solver.whatif.plans.differences import current_values

MOST_POINTS = 2500


class Status(StrEnum):
    """How far a point of a sweep has got. A contradictory one has values that conflict."""

    WAITING = "waiting"
    SOLVED = "solved"
    CONTRADICTORY = "contradictory"
    FAILED = "failed"
    CANCELLED = "cancelled"


@dataclass(frozen=True)
class Point:
    """One combination of `values`, by key, at place `index` in its sweep.

    It has a `plan` only if its `status` is solved.
    """

    index: int
    values: dict[str, Value]
    status: Status = Status.WAITING
    plan: Plan | None = None
    message: str = ""
    """Why it is contradictory or failed, or else which of its values a regulation overrules."""

    def as_shown(self) -> "Point":
        """This point, or a cancelled one if its run was stopped before it found anything."""
        is_empty = self.plan and self.plan.was_stopped_too_soon
        return Point(self.index, self.values, Status.CANCELLED) if is_empty else self


def sweep_points(problem: Problem, vary: Mapping[str, Iterable[object]]) -> list[Point]:
    """A point of `problem` for each combination of `vary`, which has values by key.

    The last key changes fastest. Values may be text, such as "off". A bad key or value raises
    `SettingError`, as do more than 2,500 combinations. Values that only contradict each other, or
    another rule, make a contradictory point.
    """
    combinations = (
        dict(zip(vary, values, strict=True)) for values in product(*_axes(problem, vary))
    )
    return [new_point(problem, index, values) for index, values in enumerate(combinations)]


def sweep_size(problem: Problem, vary: Mapping[str, Iterable[object]]) -> int:
    """How many `sweep_points` there are, without making a problem for each."""
    return math.prod(map(len, _axes(problem, vary)))


def _axes(problem: Problem, vary: Mapping[str, Iterable[object]]) -> list[list[Value]]:
    if not vary:
        raise SettingError("Give at least one key to vary.")
    axes = [_axis(problem, key, given) for key, given in vary.items()]
    if (size := math.prod(map(len, axes))) > MOST_POINTS:
        fault = f"A sweep may have at most {MOST_POINTS:,} combinations, and this has {size:,}."
        raise SettingError(f"{fault} Give fewer values.", vary)
    return axes


def new_point(problem: Problem, index: int, values: dict[str, Value]) -> Point:
    try:
        changed = problem.updated(values)
    except SettingError as error:
        return Point(index, values, Status.CONTRADICTORY, message=str(error))
    return Point(index, values, message=floor_note(changed, values))


def failure(error: BaseException) -> str:
    """The message of a failed point."""
    return joined(filter(None, [type(error).__name__, str(error)]), ": ")


def _axis(problem: Problem, key: str, given: Iterable[object]) -> list[Value]:
    if key not in current_values(problem):
        problem.updated({key: 0})  # Raises, with the likely key or the objective that it needs.
    spec = Problem.spec(key)
    values = list(dict.fromkeys(spec.parse(key, value) for value in given))
    if not values:
        raise SettingError(message("Give at least one value for {}.", spec.labelled(key)), [key])
    if key == "max_crews" or capped_group(key) is not None:
        return [whole_number(spec, key, cap) for cap in values]
    return values
