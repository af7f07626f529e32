"""The warning for a plan in which a crew flies two families of aircraft."""

from collections.abc import Sequence

from solver.model import Pairing
from solver.model.crews import Crews
from solver.model.groups import ALL_CREWS
from solver.model.wording import count, listed


def mixed_families_warning(crews: Crews, pairings: Sequence[Pairing]) -> str:
    """Empty if no pairing mixes families."""
    if not (mixing := crews.mixing_families(pairings)):
        return ""
    families = {crews.family_of(flight) for pairing in mixing for flight in pairing.operated}
    cause = "treats all crews as alike"
    if [group.name for group in crews.groups] != [ALL_CREWS.name]:
        names = sorted({crews.group_of(pairing).name for pairing in mixing})
        cause = f"lets {'group' if len(names) == 1 else 'groups'} {listed(names)} fly unlike fleets"
    return (
        f"This plan {cause}, and mixes families of aircraft "
        f"({listed(sorted(families - {''}))}) in {len(mixing):,} of its "
        f"{count(len(pairings), 'pairing')}. A pilot is rated on one family."
    )
