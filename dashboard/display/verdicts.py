"""The verdict of a comparison, in a word or two."""

from dashboard.display.prices import has_same_flights
from solver.model import Plan
from solver.whatif import Comparison


def verdict_label(comparison: Comparison, base: Plan, other: Plan) -> str:
    """Legal imported pairings have no bound to prove anything by, yet their figures do compare."""
    is_measured = (
        (base.is_imported or other.is_imported)
        and not (base.faults or other.faults)
        and has_same_flights(base, other)
    )
    return "as measured" if is_measured else comparison.verdict.label
