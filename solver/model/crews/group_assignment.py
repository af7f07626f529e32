"""Sharing out the crews of groups that have caps."""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterable

from solver.model.crews.groups import CrewGroup


class GroupAssignment:
    """Gives pairings a group, one at a time, and moves earlier ones where that makes room.

    Each takes the cheapest augmenting path, so the total of `size` is the least possible.
    """

    def __init__(
        self,
        groups: Iterable[CrewGroup],
        taken: Iterable[str] = (),
        size: Callable[[CrewGroup], int] = lambda _: 1,
    ) -> None:
        """`taken` has the group's name for each crew that is not to be shared out."""
        self._groups = {group.name: group for group in groups}
        self._used, self._size = Counter(taken), size
        self._members: dict[str, dict[tuple[str, ...], list[int]]] = defaultdict(dict)
        """By group and then by their choices, so that a search need not visit every pairing."""
        self.assigned_groups: list[str] = []
        """The group of each pairing that was added, in order."""

    def add(self, choices: Iterable[str]) -> bool:
        """Assign a pairing, if there is a way. Its groups come by size, and then by preference."""
        own = self._worth_trying(choices)
        ways: dict[str, tuple[str, tuple[str, ...]] | None] = dict.fromkeys(own)
        reached = list(own)
        for name in reached:
            for theirs in self._members[name]:
                further = [other for other in theirs if other not in ways]
                ways |= dict.fromkeys(further, (name, theirs))
                reached += further
        free = [name for name in reached if self._has_room(name)]
        if not free:
            return False
        name = min(free, key=lambda name: self._size(self._groups[name]))
        self._used[name] += 1
        while way := ways[name]:
            left, theirs = way
            self._assign(self._members[left][theirs].pop(), theirs, name)
            if not self._members[left][theirs]:
                del self._members[left][theirs]
            name = left
        self.assigned_groups.append(name)
        self._assign(len(self.assigned_groups) - 1, own, name)
        return True

    def _worth_trying(self, choices: Iterable[str]) -> tuple[str, ...]:
        """Up to the first with no cap, since each may cost a check of the pairing."""
        names = []
        for name in choices:
            names.append(name)
            if self._groups[name].max_crews is None:
                break
        return tuple(names)

    def _has_room(self, name: str) -> bool:
        cap = self._groups[name].max_crews
        return cap is None or self._used[name] < cap

    def _assign(self, index: int, choices: tuple[str, ...], name: str) -> None:
        self.assigned_groups[index] = name
        self._members[name].setdefault(choices, []).append(index)
