"""The warning for a plan that treats all crews as alike, though its aircraft are not."""

from collections.abc import Sequence

from solver.model import Pairing
from solver.model.crews import Crews
from solver.model.groups import ALL_CREWS
from solver.model.wording import count, listed


def mixed_families_warning(crews: Crews, pairings: Sequence[Pairing]) -> str:
    """Empty if no pairing mixes families, or the planner's own groups allow it."""
    if [group.name for group in crews.groups] != [ALL_CREWS.name]:
        return ""
    if not (mixing := crews.mixing_families(pairings)):
        return ""
    families = {crews.family_of(flight) for pairing in mixing for flight in pairing.operated}
    return (
        f"This plan treats all crews as alike, and mixes families of aircraft "
        f"({listed(sorted(families - {''}))}) in {len(mixing):,} of its "
        f"{count(len(pairings), 'pairing')}. A pilot is rated on one family."
    )
