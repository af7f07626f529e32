"""What the screen says about the proven bound on a plan's crews or pilots."""

from dataclasses import replace

from solver.model import Standing
from solver.model.text.wording import count

_CLOSE_SHARE = 0.1


def has_close_bound(standing: Standing) -> bool:
    """Whether the bound is within a tenth of the plan, or within one crew.

    A bound far below, as in "156 pilots; 66 or more", reads as waste, yet it may just be weak.
    """
    _, used, bound = standing.staff
    if not (standing.crews and bound):
        return False
    return used - bound <= max(_CLOSE_SHARE * used, used / standing.crews)


def lead_sentence(standing: Standing) -> str:
    """`Standing.headline`, without a bound on crews that is too far off to say anything."""
    if has_close_bound(standing):
        return standing.headline
    return replace(standing, crews_bound=None, pilots_bound=None).headline


def bound_statement(standing: Standing) -> str:
    """As in "No plan as good has fewer than 66 pilots." Empty if there is no bound."""
    unit, used, bound = standing.staff
    if not (used and bound):
        return ""
    counted = "" if standing.changes is None else ", once changes are counted,"
    return f"No plan as good{standing.assuming}{counted} has fewer than {count(bound, unit)}."
