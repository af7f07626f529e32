"""A try against the baseline, in words that may hold the user's own text."""

from solver.model import Costs, Plan, SolveOptions, StopReason
from solver.model.objective import essentials_of
from solver.model.text.plain_words import in_plain_words
from solver.model.text.wording import count, listed
from solver.whatif import differences


def what_changed(base: Plan, plan: Plan) -> dict[str, str]:
    """Words for each setting that differs, by its key.

    The effort and the seed are left out, and so are rates unless both plans aim at least cost.
    """
    have_rates = base.problem.costs and plan.problem.costs
    return {
        change.key: f"{change.label}: {in_plain_words(new) if old != new else 'other ones'}"
        for change in differences([base, plan])
        if not hasattr(SolveOptions, change.key) and (have_rates or not Costs.knows(change.key))
        for old, new in [change.values]
    }


def described(plan: Plan, base: Plan, before: tuple[int, Plan] | None = None) -> str:
    """How `plan` differs from the baseline or, if shorter, from `before`: "As try 3; ..."."""
    changes, start = [*what_changed(base, plan).values()], "The same settings"
    if before and len(since := [*what_changed(before[1], plan).values()]) < len(changes):
        changes, start = since, f"As try {before[0]}"
        changes[:0] = [start] if since else []
    if plan.is_imported:
        return "; ".join(["Imported pairings", *what_changed(base, plan).values()])
    if plan.summary.stop_reason == StopReason.EDITED:
        edited = listed([pairing.id for pairing in plan.pairings if pairing in plan.edited])
        return "; ".join([*(changes or [start]), f"{edited or 'a pairing'} edited by hand"])
    return "; ".join(changes) or f"{start}, {'solved' if base.is_imported else 'in another run'}"


def figures_in_words(plan: Plan) -> str:
    """As in "605 flights with 40 crews", and the cost if that is the objective."""
    summary = plan.summary
    pilots = f" ({count(summary.pilots, 'pilot')})" if summary.pilots else ""
    cost = "" if summary.cost is None else f", at a cost of {summary.cost:,.0f}"
    crews = count(summary.crews, "crew")
    return f"{count(summary.covered, 'flight')} with {crews}{pilots}{cost}"


def looks_better(plan: Plan, base: Plan) -> bool:
    """By their figures alone. Plans with different objectives go by their flights."""
    new, old = plan.summary, base.summary
    if (new.cost is None) != (old.cost is None):
        return new.covered > old.covered
    return essentials_of(new)[1:] > essentials_of(old)[1:]


def with_change(amount: float, base: float | None) -> str:
    change = 0 if base is None else round(amount) - round(base)
    return f"{amount:,.0f} ({change:+,})" if change else f"{amount:,.0f}"
