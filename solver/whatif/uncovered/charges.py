"""Why a revision leaves out a legal pairing that needs only uncovered flights."""

from solver.model import Pairing, Plan
from solver.model.objective import score
from solver.model.pairing import still_to_operate
from solver.model.revision.identity import identified
from solver.model.revision.revision import CHANGE_COST
from solver.model.text.wording import count
from solver.whatif.plans.restating import AS_IT_WAS, NOTHING_BROKEN, kept_locks
from solver.whatif.uncovered.causes import Cause, Reason


def why_revision_omits(plan: Plan, spare: Pairing) -> Reason | None:
    """None if `plan` is no revision, or if solving it again could gain by `spare`."""
    problem, commitments = plan.problem, plan.problem.commitments
    if commitments is None:
        return None
    others = [p for p in plan.pairings if not (spare.history and p.id == spare.id)]
    pairings = identified(commitments, [*others, spare], kept_locks(plan))
    if any(map(commitments.notice_faults, pairings)):
        detail = (
            "One legal pairing with it needs a crew that has other work, since no other has "
            "notice enough. Other pairings with it were not tried."
        )
        return Reason(Cause.LOSES, detail, spare)
    if {AS_IT_WAS, NOTHING_BROKEN}.intersection(plan.notes):
        detail = (
            "A legal pairing of uncovered flights has it, but no crew is changed or added while "
            "nothing is broken. Forcing it in, or planning afresh, may cover it."
        )
        return Reason(Cause.NOTHING_BROKEN, detail, spare)
    if score(problem, pairings).essentials <= score(problem, plan.pairings).essentials:
        charge = commitments.charge(pairings) - commitments.charge(plan.pairings)
        return Reason(Cause.NOT_WORTH_A_CHANGE, _outweighed(plan, spare, charge), spare)
    return None


def _outweighed(plan: Plan, spare: Pairing, charge: float) -> str:
    gained = sum(map(plan.problem.schedule.is_in_period, still_to_operate(spare)))
    balance = f"gains {count(gained, 'flight')}, and is charged {CHANGE_COST.format(charge)}"
    if plan.problem.costs:
        balance = f"saves no more than the {charge:,.0f} that it is charged"
    return (
        f"The pairing found for it among the uncovered flights {balance} for a new or changed "
        "crew. Other pairings with it were not weighed."
    )
