"""How far a rule can be loosened, given the regulation and the other rules."""

from collections.abc import Mapping

from solver.model import Problem, Rules
from solver.model.rules.regulations import Limit, is_stricter
from solver.model.rules.rolling import DUTY_TIME, HEAVY, Window
from solver.model.rules.rules import BREAK, TRAVEL
from solver.model.settings import Value
from solver.model.text.plain_words import joined, message


def within_floor(rules: Rules, key: str, value: float | None) -> float | None:
    """`value`, or the regulation's where that is the stricter."""
    law = rules.floor.get(key)
    return law.value if law and is_stricter(key, law.value, value) else value


def is_idle(rules: Rules, key: str) -> bool:
    """Whether loosening `key` alone is sure to admit no further pairing."""
    rules = rules.in_force
    spec, law, window = Rules.specs()[key], rules.floor.get(key), Window.named(key)
    if spec.group == TRAVEL:
        return rules.max_deadheads < 1
    if spec.choices or (law and law.value == rules.value(key)):
        return True
    if window and window.kind == HEAVY:
        return rules.min_rest_after_heavy_hours is None
    if key == "min_rest_after_heavy_hours":
        return all(each.kind != HEAVY for each in rules.windows)
    if key == "fdp_cut_minutes":
        return rules.max_fdp_hours is None
    if key == "max_duty_hours":
        return any(
            each.kind == DUTY_TIME and hours < each.hours and hours <= rules.max_duty_hours
            for each, hours in rules.windows.items()
        )
    return spec.group == BREAK and key != "allow_break" and not rules.allow_break


def floor_note(problem: Problem, changes: Mapping[str, Value]) -> str:
    """Which of `changes`, already made to `problem`, a regulation overrules. Empty if none."""
    crews, notes = problem.crews, []
    for key in changes:
        overruled: dict[Limit, list[str]] = {}
        for group in crews.groups:
            if key not in group.rules and (law := crews.own_rules_of(group).tightened.get(key)):
                overruled.setdefault(law, []).append(group.name)
        for law, names in overruled.items():
            whose = f" for {', '.join(names)}" if len(names) < len(crews.groups) else ""
            rule, held = Rules.labelled(key), Problem.spec(key).format(law.value)
            notes.append(message("{} holds {} at {}{}.", law.section, rule, held, whose))
    return joined(notes)
