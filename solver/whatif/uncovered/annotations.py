"""The columns that what-if answers add to the subcontract list."""

from collections.abc import Mapping

from solver.model import Flight, Plan
from solver.model.lots import subcontract_lots
from solver.whatif.uncovered.causes import Reason


def columns_for(plan: Plan, reasons: Mapping[Flight, Reason]) -> dict[str, dict[Flight, str]]:
    """`reason` and `lot` for each uncovered flight."""
    return {
        "reason": {flight: str(reason) for flight, reason in reasons.items()},
        "lot": {flight: lot.id for lot in subcontract_lots(plan) for flight in lot.flights},
    }
