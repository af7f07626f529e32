"""A try against the baseline, in words that may hold the user's own text."""

from solver.model import Plan, SolveOptions, StopReason
from solver.whatif import differences


def _what_changed(base: Plan, plan: Plan) -> list[str]:
    """The settings, but not the effort or the seed."""
    return [
        f"{change.label}: {new if old != new else 'other ones'}"
        for change in differences([base, plan])
        if not hasattr(SolveOptions, change.key)
        for old, new in [change.values]
    ]


def described(plan: Plan, base: Plan, before: tuple[int, Plan] | None = None) -> str:
    """Against the baseline, or against the numbered try `before` if that is shorter to say."""
    changes = _what_changed(base, plan)
    if before and len(since := _what_changed(before[1], plan)) < len(changes):
        changes = [f"As try {before[0]}", *since]
    if plan.summary.stop_reason == StopReason.EDITED:
        changes.append("edited by hand")
    return "; ".join(changes) or "The same settings"


def with_change(amount: float, base: float | None) -> str:
    change = 0 if base is None else round(amount) - round(base)
    return f"{amount:,.0f} ({change:+,})" if change else f"{amount:,.0f}"
