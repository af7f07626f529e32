"""Moving pairings to groups whose crews are smaller."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from solver.model.crews.crews import Crews
from solver.model.crews.group_assignment import GroupAssignment
from solver.model.deadheads import without_needless_deadheads
from solver.model.pairing import Pairing


def with_fewest_pilots(
    pairings: Sequence[Pairing], crews: Crews, beside: Sequence[Pairing] = ()
) -> list[Pairing]:
    """The same pairings, each in a group where it is legal and no dearer, within the caps.

    With `beside`, which keep their groups, they must be a legal plan.
    """
    if len(set(map(crews.size_of, crews.groups))) == 1:
        return list(pairings)
    assignment = GroupAssignment(
        crews.groups, (crews.group_of(p).name for p in beside), crews.size_of
    )
    # The smallest first, so that none loses its place for no gain.
    ordered = sorted(pairings, key=crews.size_of)
    if not all(assignment.add(_choices(pairing, crews)) for pairing in ordered):
        return list(pairings)  # They exceed a cap, which is for the checker to say.
    return [
        p if p.group == name else without_needless_deadheads(replace(p, group=name), crews)
        for p, name in zip(ordered, assignment.assigned_groups, strict=True)
    ]


def _choices(pairing: Pairing, crews: Crews) -> Iterator[str]:
    own = crews.group_of(pairing)
    for group in sorted(crews.groups, key=lambda group: (crews.size_of(group), group != own)):
        if group == own or (
            crews.is_legal_in(group, pairing)
            and not crews.is_dearer(replace(pairing, group=group.name), pairing)
        ):
            yield group.name
