"""The columns that what-if answers add to the subcontract list."""

import threading
from collections.abc import Mapping

from solver.model import Flight, Plan
from solver.model.lots import subcontract_lots
from solver.whatif.uncovered.causes import Reason
from solver.whatif.uncovered.reasons import explain_uncovered


def subcontract_columns(
    plan: Plan, time_limit: float = 10, stop: threading.Event | None = None
) -> dict[str, dict[Flight, str]]:
    """`reason` and `lot` for each uncovered flight. The limits are those of `explain_uncovered`."""
    return columns_for(plan, explain_uncovered(plan, time_limit, stop))


def columns_for(plan: Plan, reasons: Mapping[Flight, Reason]) -> dict[str, dict[Flight, str]]:
    return {
        "reason": {flight: str(reason) for flight, reason in reasons.items()},
        "lot": {flight: lot.id for lot in subcontract_lots(plan) for flight in lot.flights},
    }
