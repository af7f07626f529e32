"""The ids that crews are known by."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import replace

from solver.model.pairing import Pairing

_NUMBERED = re.compile(r"P([0-9]{1,9})")


def pairing_ids(count: int, after: int = 0) -> list[str]:
    """P01, P02 and so on, padded so that they sort as text."""
    width = max(2, len(str(after + count)))
    return [f"P{after + number:0{width}d}" for number in range(1, count + 1)]


def highest_number(pairings: Iterable[Pairing]) -> int:
    found = (_NUMBERED.fullmatch(pairing.id) for pairing in pairings)
    return max((int(match[1]) for match in found if match), default=0)


def with_ids(pairings: Sequence[Pairing], last_number: int) -> tuple[Pairing, ...]:
    """Each that has no id, or an earlier one's, gets a number that no crew has had."""
    owners = {pairing.id: n for n, pairing in reversed(list(enumerate(pairings))) if pairing.id}
    fresh = iter(
        pairing_ids(len(pairings) - len(owners), max(last_number, highest_number(pairings)))
    )
    return tuple(
        pairing if owners.get(pairing.id) == n else replace(pairing, id=next(fresh))
        for n, pairing in enumerate(pairings)
    )
