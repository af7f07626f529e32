"""The warning that a subcontract list is long only for want of days in the file, or of travel."""

from collections.abc import Mapping
from dataclasses import dataclass

from solver.model import Flight, Plan
from solver.model.text.plain_words import joined, message
from solver.whatif.uncovered.causes import Cause, Reason
from solver.whatif.uncovered.file_ends import ASSUMPTION, MoreDays
from solver.whatif.uncovered.summary import SharedRemedy, best_remedies

TITLE = "Check the subcontract list before you send it out."
_FEWEST_FLIGHTS = 3
_LEAST_SHARE_OF_LIST = 0.1
_LOST = {
    Cause.FILE_START: "to the start of the file",
    Cause.FILE_END: "to the end of the file",
    Cause.OUT_OF_REACH: "for being out of reach of the base",
    Cause.UNDECIDED: "perhaps to the ends of the file (that search was cut short)",
}


@dataclass(frozen=True)
class Caution:
    """`str(caution)` is the whole warning, with the best of its `remedies`."""

    statement: str
    remedies: tuple[SharedRemedy, ...]

    def __str__(self) -> str:
        best = [
            message("With {}, {:,} of them have a legal pairing.", remedy.setting, remedy.admits)
            for remedy in self.remedies[:1]
            if remedy.admits > 1
        ]
        return joined([TITLE, self.statement, *best])


def may_need_caution(plan: Plan) -> bool:
    """Whether it is worth waiting for the plan's reasons to find out."""
    return bool(plan.problem.crews.bases) and len(plan.uncovered) >= _FEWEST_FLIGHTS


def caution_for(plan: Plan, reasons: Mapping[Flight, Reason]) -> Caution | None:
    """None unless the plan has a base, and loses much to the file's ends or the base's reach."""
    lost = {
        flight: reason
        for flight, reason in reasons.items()
        if reason.cause in _LOST and (reason.beyond_file or reason.cause is not Cause.UNDECIDED)
    }
    much = max(_FEWEST_FLIGHTS, _LEAST_SHARE_OF_LIST * len(reasons))
    if not may_need_caution(plan) or len(lost) < much:
        return None
    causes = [reason.cause for reason in lost.values()]
    parts = [f"{causes.count(cause):,} {how}" for cause, how in _LOST.items() if cause in causes]
    statement = (
        f"Real crews may be able to fly {len(lost):,} of its {len(reasons):,} flights. "
        f"The plan loses {', '.join(parts)}."
    )
    if needs := [reason.beyond_file.days for reason in lost.values() if reason.beyond_file]:
        statement += (
            f" Load {MoreDays.enough_for(needs)}, as margins: "
            f"{ASSUMPTION}, that admits {len(needs):,}."
        )
    return Caution(statement, best_remedies(lost))
