"""What the list of tries says about the search that the baseline and the tries have had."""

from collections.abc import Iterator, Mapping
from functools import lru_cache

from dashboard.actions.baselines import is_fixed, was_searched_for
from dashboard.display.tries import figures_in_words, looks_better
from dashboard.state.meeting import Baseline, Try
from dashboard.state.session_state import SessionState
from solver.model.text.wording import listed
from solver.whatif.sweeps.control import furthered, is_settled


def remarks_on_search(
    state: SessionState, baseline: Baseline, numbers: Mapping[Try, int]
) -> Iterator[str]:
    """They hold none of the user's text, so Markdown is safe."""
    first, best = baseline.first, baseline.best
    tries = state.meeting.tries_on(best.plan.problem.schedule)
    later = [t for t in tries[tries.index(first) + 1 :] if was_searched_for(t.plan)]
    if best is not first:
        now, before = figures_in_words(best.plan), figures_in_words(first.plan)
        if now != before:
            yield f"Further search, like the tries', took the baseline from {before} to {now}."
        if behind := [each for each in later if _is_overtaken(each, best)]:
            yield (
                f"The baseline's plan is now legal and better for {_named(behind, numbers)} too, "
                "so the loss there comes from the search, and not from a rule."
            )
    if best.plan.is_imported or is_settled(best.plan):
        return
    ahead = [each for each in later if looks_better(each.plan, best.plan)]
    if ahead and is_fixed(state, baseline):
        yield (
            "The baseline is the plan that crews were given, so it stays as it is, and part of a "
            "gain may come from further search. To leave that out, pin one of the tries."
        )
    elif unmatched := [each for each in ahead if each not in state.meeting.matched]:
        yield (
            f"Part of the gain of {_named(unmatched, numbers)} may come from search that the "
            "baseline did not get. Solve those rules again here to search both."
        )


@lru_cache(maxsize=64)
def _is_overtaken(each: Try, best: Try) -> bool:
    return furthered(each.plan, best.plan) is not each.plan


def _named(tries: list[Try], numbers: Mapping[Try, int]) -> str:
    if not all(each in numbers for each in tries):
        return "a try" if len(tries) == 1 else "some tries"
    return f"{'try' if len(tries) == 1 else 'tries'} {listed([str(numbers[t]) for t in tries])}"
