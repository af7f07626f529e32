"""Stored plans whose breaks are shorter than their regulation allows.

Early releases put no floor under the break. Their plans must still open, but are not called legal.
"""

from collections.abc import Sequence
from dataclasses import replace

from solver.model.pairing import Pairing
from solver.model.problem import Problem
from solver.model.rules.checker import Violation
from solver.model.text.wording import listed


def short_breaks(problem: Problem, pairings: Sequence[Pairing]) -> list[Violation]:
    """The faults of each pairing whose break meets the planner's rules, and not the floor."""
    crews, faults = problem.crews, []
    for pairing in pairings:
        if pairing.break_after is None:
            continue
        own = crews.own_rules_of(pairing)
        if "min_break_days" in own.tightened:
            faults += [
                fault
                for fault in crews.check(pairing, pairing.id)
                if (fault.rule == "allow_break" and own.allow_break)
                or (fault.rule == "min_break_days" and _meets(fault, own.min_break_days))
            ]
    return faults


def short_break_notes(faults: Sequence[Violation]) -> list[str]:
    if not (ids := list(dict.fromkeys(fault.pairing for fault in faults))):
        return []
    return [
        f"This plan is not legal: the break is shorter than the regulation's rest in "
        f"{listed(ids)}. An earlier version allowed that. Solve again, or revise it."
    ]


def _meets(fault: Violation, least: float) -> bool:
    return fault.measure is not None and replace(fault.measure, limit=least).is_legal
